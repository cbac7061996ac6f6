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
        RequireSame(
            files,
            file => InUnit("positions", file.LengthUnit),
            "Convert them to one unit, choose columns in one unit with --columns x=NAME,y=NAME, "
                + "or take the files one at a time."
        );
        RequireSame(
            files,
            Clock,
            "Give --frame-time if all have frames, or choose the times with --columns time=NAME."
        );
        RequireSame(
            files,
            file => InUnit("times", file.TimeUnit),
            "Convert them to one unit, or use their frames with --frame-time and --columns frame=NAME."
        );
        RequireSame(
            files,
            Axes,
            "Drop the axes that some lack, with --columns z=none or y=none, or keep a constant z with z=NAME."
        );
    }

    /// <summary>A unit that only some files state is taken to hold for all, with a warning.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<FileTracks> files) =>
        [
            .. UnstatedUnits(files, "length", file => file.LengthUnit),
            .. UnstatedUnits(files, "time", file => file.TimeUnit),
        ];

    private static IEnumerable<string> UnstatedUnits(
        IReadOnlyList<FileTracks> files,
        string quantity,
        Func<FileTracks, string?> unitOf
    )
    {
        string? stated = files.Select(unitOf).FirstOrDefault(unit => unit is not null);
        if (stated is null)
            yield break;

        foreach (var file in files.Where(file => unitOf(file) is null))
            yield return $"{file.Reading.File} states no unit of {quantity}, and is pooled with a file in {stated}.";
    }

    private static string? InUnit(string quantity, string? unit) =>
        unit is null ? null : $"{quantity} in {UnitNames.Standard(unit)}";

    private static string Clock(FileTracks file)
    {
        bool countsFrames = file.TimeUnit is { } unit && UnitNames.Standard(unit) == UnitNames.Frame;
        return countsFrames ? "frames" : "times";
    }

    private static string Axes(FileTracks file) =>
        $"tracks along {Words.List(TrackRoles.Axes.Take(file.Pieces[0].Dimension))}";

    /// <param name="files">The files.</param>
    /// <param name="describe">What a file has, in words; null if it does not say.</param>
    /// <param name="remedy">What to do if two files differ.</param>
    private static void RequireSame(IReadOnlyList<FileTracks> files, Func<FileTracks, string?> describe, string remedy)
    {
        var kinds = files.Where(file => describe(file) is not null).DistinctBy(describe).ToList();
        if (kinds is not [var one, var other, ..])
            return;

        string cause = $"This file has {describe(other)}, and {one.Reading.File} has {describe(one)}.";
        throw new StudyException(cause, remedy, null, other.Reading.File);
    }
}
