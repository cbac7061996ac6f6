namespace MarkovianRobots;

/// <summary>Checks that several files can be pooled.</summary>
internal static class Replicates
{
    public static void RequireDistinct(IReadOnlyList<string> paths)
    {
        if (paths.Count == 0)
            throw new StudyException("No file of tracks is given.", "Give one or more.");

        var twice = paths.Where(File.Exists).GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1);
        if (twice is not null)
            throw new StudyException("The file is given twice.", "Give it once.", null, twice.Last());
    }

    public static void RequireAlike(IReadOnlyList<FileTracks> files)
    {
        const string convert =
            "Convert them to one unit, choose columns in one unit with --columns x=NAME,y=NAME, "
            + "or take the files one at a time.";
        Require(files, file => Standard(file.LengthUnit), unit => $"positions in {unit}", convert);
        Require(
            files,
            file => file.TimeUnit is { } unit && Standard(unit) == UnitNames.Frame ? "frames" : "times",
            clock => clock,
            "Give --frame-time if all have frames, or choose the times with --columns time=NAME."
        );
        Require(
            files,
            file => Standard(file.TimeUnit),
            unit => $"times in {unit}",
            "Convert them to one unit, or use their frames with --frame-time and --columns frame=NAME."
        );
        Require(
            files,
            file => Words.List(TrackRoles.Axes.Take(file.Pieces[0].Dimension)),
            axes => $"tracks along {axes}",
            "Drop the axes that some lack, with --columns z=none or y=none, or keep a constant z with z=NAME."
        );
    }

    /// <summary>A unit that only some files state is taken to hold for all, with a warning.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<FileTracks> files)
    {
        (string Name, Func<FileTracks, string?> Unit)[] quantities =
        [
            ("length", file => file.LengthUnit),
            ("time", file => file.TimeUnit),
        ];
        foreach (var (name, unit) in quantities)
        {
            if (files.Select(unit).OfType<string>().FirstOrDefault() is not { } stated)
                continue;

            foreach (var file in files.Where(file => unit(file) is null))
                yield return $"{file.Reading.File} states no unit of {name}, and is pooled with a file in {stated}.";
        }
    }

    private static string? Standard(string? unit) => unit is null ? null : UnitNames.Standard(unit);

    private static void Require(
        IReadOnlyList<FileTracks> files,
        Func<FileTracks, string?> trait,
        Func<string, string> words,
        string remedy
    )
    {
        var kinds = files.Where(file => trait(file) is not null).DistinctBy(trait).ToList();
        if (kinds is not [var one, var other, ..])
            return;

        string cause = $"This file has {words(trait(other)!)}, and {one.Reading.File} has {words(trait(one)!)}.";
        throw new StudyException(cause, remedy, null, other.Reading.File);
    }
}
