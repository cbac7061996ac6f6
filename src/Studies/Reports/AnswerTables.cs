namespace MarkovianRobots;

/// <summary>Which tables and array files go with one or several methods' answers to one question.</summary>
internal static class AnswerTables
{
    public static IEnumerable<Table> ForTerminal(Answer answer)
    {
        if (answer.Exits is { } exits)
        {
            yield return ExitTables.Figures([answer]);
            if (exits.Survival.Count > 0)
                yield return ExitTables.Survival([answer]);
            yield break;
        }

        if (answer.Densities[0].Binning.Dimension == 1)
            yield return DensityTables.ByBin([answer], withComponents: false);
        if (answer.Densities.Count > 1)
            yield return DensityTables.ByTime([answer]);
    }

    /// <summary>Adds the tables and the files, and then a line on each run.</summary>
    public static void Add(Page page, Answer[] answers)
    {
        if (answers[0].Exits is null)
            AddDensities(page, answers);
        else
            AddExits(page, answers);
        page.Note(answers.Select(answer => answer.Run.Summary));
    }

    /// <summary>The start of the names of an answer's columns and files, such as "ibm_"; none if it is alone.</summary>
    public static string Prefix(Answer answer, Answer[] all) =>
        all.Length == 1 ? "" : ResultJson.MethodName(answer.Run.Method).Replace('-', '_') + "_";

    private static void AddExits(Page page, Answer[] answers)
    {
        var figures = ExitTables.Figures(answers);
        page.Show(figures).File("exits.csv", figures.WriteCsv);
        if (answers[0].Exits!.Survival.Count > 0)
            page.File("survival.csv", ExitTables.Survival(answers).WriteCsv);
    }

    private static void AddDensities(Page page, Answer[] answers)
    {
        page.File("density.csv", DensityTables.ByBin(answers, withComponents: true).WriteCsv);
        if (answers[0].Densities[0].Time is not null)
        {
            var byTime = DensityTables.ByTime(answers);
            page.Show(byTime).File("times.csv", byTime.WriteCsv);
        }
        foreach (var answer in answers.Where(answer => answer.Densities is [{ Binning.Dimension: > 1 }, ..]))
            AddArrays(page, $"{Prefix(answer, answers)}density", answer.Densities);
    }

    private static void AddArrays(Page page, string name, IReadOnlyList<Density> frames)
    {
        page.File($"{name}.npy", NpyFormat.Content(frames, withTimeAxis: frames[0].Time is not null));
        foreach (var file in VtkFormat.Files(name, frames))
            page.File(file.Path, file.Content);
    }
}
