namespace MarkovianRobots;

/// <summary>The sentences and warnings of a <see cref="TrackTable"/>. See "The account" in docs/tables.md.</summary>
internal sealed class TrackAccount(IReadOnlyList<FileTracks> files, Gaps[] gapsByFile, TrackFileOptions options)
{
    /// <summary>Intervals that differ by more than this share are not the same clock.</summary>
    private const double IntervalTolerance = 0.01;

    /// <summary>An interval comes from a clock that may jitter, so few of its digits are shown.</summary>
    private const int IntervalDigits = 4;

    /// <summary>The user's own numbers are shown about as they were written.</summary>
    private const int OptionDigits = 10;

    public IEnumerable<string> Sentences(TrackTable table) =>
        [.. files.SelectMany(FileSentences), TracksSentence(table), .. ConversionSentences(table.Dimension)];

    public IEnumerable<string> Warnings()
    {
        foreach (var (file, gaps) in files.Zip(gapsByFile))
        {
            string prefix = files.Count > 1 ? $"{file.Reading.File}: " : "";
            if (ClockWarning(file, gaps) is { } clockWarning)
                yield return prefix + clockWarning;
            foreach (string warning in file.Warnings)
                yield return prefix + warning;
        }
        foreach (string warning in Replicates.Warnings(files))
            yield return warning;
    }

    private static IEnumerable<string> FileSentences(FileTracks file)
    {
        foreach (string sentence in file.Reading.Sentences)
            yield return sentence;

        bool hasClock = file.Reading.Columns.Any(column => column.Role is TrackRoles.Time or TrackRoles.Frame);
        if (!hasClock)
            yield return "Each row is taken as the next frame.";
        if (file.PositionsLeftOut.Count > 0)
            yield return $"Of the positions in its rows, left out {LeftOutRows.Listed(file.PositionsLeftOut)}.";
    }

    /// <summary>Points that are not one frame apart suggest that the column of frames holds times.</summary>
    private static string? FrameTimeWarning(double frameTime, Gaps gaps)
    {
        if (gaps.Interval is not { } interval)
            return null;

        double frames = interval / frameTime;
        if (Math.Abs(frames - 1) < IntervalTolerance)
            return null;

        return $"Points are usually {frames.Text(IntervalDigits)} frames apart, which is a time of "
            + $"{(frames * frameTime).Text(IntervalDigits)}. If that column holds times, leave out --frame-time.";
    }

    private string TracksSentence(TrackTable table)
    {
        string text =
            $"{Words.Counted(table.TracksBeforeCuts, "track")} in {table.Dimension}D, "
            + $"with {Words.Counted(table.Points, "point")} and {Words.Counted(table.Gaps, "gap")}";
        var intervals = gapsByFile.Select(gaps => gaps.Interval).OfType<double>();
        List<string> shownIntervals = [.. intervals.Select(interval => interval.Text(IntervalDigits)).Distinct()];
        if (shownIntervals.Count > 0)
            text += $"; the usual time between points is {Words.List(shownIntervals, "or")}";
        if (table.TracksCut == 0)
            return $"{text}.";

        string pieces = Words.Counted(table.Tracks.Count, "piece");
        return $"{text}. Cutting {table.TracksCut.Count()} of them at splits and merges leaves {pieces}.";
    }

    private IEnumerable<string> ConversionSentences(int dimension)
    {
        List<string> steps = [];
        if (options.Origin is not null)
        {
            var coordinates = options.OriginIn(dimension).Select(at => at.Text(OptionDigits));
            steps.Add($"measured from ({string.Join(", ", coordinates)})");
        }
        if (options.Scale != 1)
            steps.Add($"multiplied by {options.Scale.Text(OptionDigits)}");
        if (steps.Count > 0)
            yield return $"Positions are {Words.List(steps)}.";
        if (options.FrameTime is { } time)
            yield return $"Frames are multiplied by {time.Text(OptionDigits)} to give times.";
    }

    private string? ClockWarning(FileTracks file, Gaps gaps)
    {
        if (options.FrameTime is { } frameTime)
            return FrameTimeWarning(frameTime, gaps);
        if (UnitNames.IsFrames(file.TimeUnit))
        {
            return "The table has frames and no times, so one frame is taken as one time unit. "
                + "Give --frame-time if it is not.";
        }
        if (file.TimesAreFrames)
        {
            return "Every time equals its frame's number, as when the frame interval was never set. "
                + "Give --frame-time if frames are not one time unit apart.";
        }
        return null;
    }
}
