namespace MarkovianRobots;

/// <summary>
/// Models from study files that share one list of bounds and settings. Each takes the names that it has.
/// </summary>
internal static class FitCandidates
{
    public static List<FitModel> Of(
        IReadOnlyList<string> paths,
        Dictionary<string, Interval> bounds,
        Dictionary<string, double> settings
    )
    {
        var files = paths.Select(StudyFile.Load).ToList();
        string[] known = [.. files.SelectMany(file => file.Parameters)];
        foreach (string name in bounds.Keys.Concat(settings.Keys).Where(name => !files.Exists(file => Has(file, name))))
        {
            if (files is [var only])
                only.Locating(() => only.Definitions.Known(name));
            throw new StudyException(
                $"None of the studies has a parameter {Words.Quoted(name)}.",
                Words.Suggest(name, known)
            );
        }

        string[] stems = [.. paths.Select(path => Path.GetFileNameWithoutExtension(path))];
        bool stemsDiffer = stems.Distinct().Count() == stems.Length;
        FitModel Model(StudyFile file, int index)
        {
            var own = bounds.Where(bound => Has(file, bound.Key)).ToDictionary();
            if (own.Count == 0 && bounds.Count > 0)
                throw new StudyException(
                    "None of this study's parameters is varied.",
                    "Add --vary for one.",
                    file: paths[index]
                );

            var set = file.Setting(settings.Where(setting => Has(file, setting.Key)).ToDictionary());
            return new(set, own, stemsDiffer ? stems[index] : paths[index]);
        }
        return [.. files.Select(Model)];
    }

    private static bool Has(StudyFile file, string name) => file.Parameters.Contains(FormulaParser.Canonical(name));
}
