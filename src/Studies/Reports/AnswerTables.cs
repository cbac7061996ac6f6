namespace MarkovianRobots;

/// <summary>The tables and array files of one or several methods' answers.</summary>
internal static class AnswerTables
{
    public static IEnumerable<Table> ForTerminal(Answer answer) =>
        answer.Exits is { } exits
            ? exits.Survival.Count > 0
                ? [Figures([answer]), Survival([answer])]
                : [Figures([answer])]
            : DensitiesForTerminal(answer);

    public static void Add(Page page, Answer[] answers)
    {
        if (answers[0].Exits is not null)
            page.Show(Figures(answers)).File("exits.csv", Figures(answers).WriteCsv);
        if (answers[0].Exits is { Survival.Count: > 0 })
            page.File("survival.csv", Survival(answers).WriteCsv);
        if (answers[0].Exits is null)
            page.File("density.csv", Densities(answers, components: true).WriteCsv);
        if (answers[0].Densities is [{ Time: not null }, ..])
            page.Show(Shares(answers)).File("times.csv", Shares(answers).WriteCsv);
        foreach (var answer in answers.Where(answer => answer.Densities is [{ Bins.Count: > 1 }, ..]))
        {
            string name = $"{Prefix(answer, answers)}density";
            page.File($"{name}.npy", GridFiles.Npy(answer.Densities, answer.Densities[0].Time is not null));
            page.Files.AddRange(GridFiles.VtkFiles(name, answer.Densities));
        }
        page.Note(answers.Select(answer => answer.Run.Summary));
    }

    private static IEnumerable<Table> DensitiesForTerminal(Answer answer)
    {
        if (answer.Densities[0].Bins.Count == 1)
            yield return Densities([answer], components: false);
        if (answer.Densities.Count > 1)
            yield return Shares([answer]);
    }

    private static string Prefix(Answer answer, Answer[] all) =>
        all.Length == 1 ? "" : ResultJson.MethodName(answer.Run.Method).Replace('-', '_') + "_";

    private static Table Densities(Answer[] answers, bool components)
    {
        var frames = answers[0].Densities;
        var bins = frames[0].Binning;
        List<(string Name, Func<int, double[]> Values)> columns = [];
        foreach (var answer in answers)
        {
            columns.Add(($"{Prefix(answer, answers)}density", frame => answer.Densities[frame].Means));
            if (answer.Densities[0].Errors is not null)
                columns.Add(($"{Prefix(answer, answers)}standard_error", frame => answer.Densities[frame].Errors!));
        }
        if (components && frames[0].Components is { } parts)
        {
            foreach (var (state, name) in parts.Motif.States.Index())
                columns.Add(($"state_{name}", frame => frames[frame].Components!.States[state]));
            foreach (int axis in Enumerable.Range(0, bins.Dimension))
                columns.Add(
                    ($"current_{SpaceTime.AxisNames[axis]}", frame => frames[frame].Components!.Currents[axis])
                );
        }
        // A centre such as 0.1125 is rounded, so that it does not print with a tail of nines.
        return new(
            [
                .. frames[0].Time is null ? Array.Empty<string>() : ["t"],
                .. SpaceTime.AxisNames.Take(bins.Dimension),
                .. columns.Select(column => column.Name),
            ],
            from frame in frames.Index()
            from bin in Enumerable.Range(0, bins.Total)
            select (frame.Item.Time is { } time ? [time] : Enumerable.Empty<double>())
                .Concat(bins.Centre(bin).Select(at => at.Rounded(14)))
                .Concat(columns.Select(column => column.Values(frame.Index)[bin]))
                .Cast<object?>()
        );
    }

    private static Table WithErrors(
        Answer[] answers,
        string key,
        string name,
        IEnumerable<(object Key, Func<Exits, Estimate> Read)> rows
    )
    {
        IEnumerable<T> Each<T>(Func<Answer, T> value, Func<Answer, T> error) =>
            answers.SelectMany(answer =>
                answer.Run.Method == Method.Simulation ? [value(answer), error(answer)] : new[] { value(answer) }
            );
        return new(
            [
                key,
                .. Each(answer => Prefix(answer, answers) + name, answer => Prefix(answer, answers) + "standard_error"),
            ],
            rows.Select(row =>
                Each<object?>(answer => row.Read(answer.Exits!).Value, answer => row.Read(answer.Exits!).StandardError)
                    .Prepend(row.Key)
            )
        );
    }

    private static Table Figures(Answer[] answers)
    {
        var first = answers[0].Exits!;
        List<(object Key, Func<Exits, Estimate> Read)> rows = [];
        foreach (var side in first.Probabilities.Keys.Where(_ => first.Study?.Domain.Absorbs != false))
            rows.Add(($"exit_probability_{NamedWall.NameOf(side)}", exits => exits.Probabilities[side]));
        rows.Add(("mean_exit_time", exits => exits.MeanTime));

        if (answers.Any(answer => answer.Exits!.HasTraps))
        {
            rows.Add(("never_leaving", exits => exits.NeverLeaving));
            rows.Add(("mean_time_of_leavers", exits => exits.MeanTimeOfLeavers));
        }
        foreach (string state in first.Captures.Keys)
        {
            rows.Add(($"capture_probability_{state}", exits => exits.Captures[state].Probability));
            rows.Add(($"mean_capture_time_{state}", exits => exits.Captures[state].MeanTime));
        }
        return WithErrors(answers, "figure", "value", rows);
    }

    // By time: the share in each state, and a solver's error.
    private static Table Shares(Answer[] answers)
    {
        List<(string Name, Func<int, double?> Value)> columns = [];
        foreach (var answer in answers)
        {
            string prefix = Prefix(answer, answers);
            var frames = answer.Densities;
            if (frames[0].ErrorEstimate is not null)
                columns.Add(($"{prefix}error_estimate", frame => frames[frame].ErrorEstimate));
            foreach (string state in frames[0].StateShares?.Keys ?? [])
            {
                columns.Add(($"{prefix}share_{state}", frame => frames[frame].StateShares![state].Value));
                if (frames[0].Errors is null)
                    continue;
                columns.Add(
                    ($"{prefix}standard_error_{state}", frame => frames[frame].StateShares![state].StandardError)
                );
            }
        }
        var rows = answers[0]
            .Densities.Select(
                (density, frame) => columns.Select(column => (object?)column.Value(frame)).Prepend(density.Time)
            );
        return new(["t", .. columns.Select(column => column.Name)], rows);
    }

    private static Table Survival(Answer[] answers) =>
        WithErrors(
            answers,
            "t",
            "survival",
            answers[0]
                .Exits!.Survival.Select(
                    (point, i) => ((object)point.Time, (Func<Exits, Estimate>)(exits => exits.Survival[i].Survivors))
                )
        );
}
