using System.Text.Json.Nodes;
using static MarkovianRobots.TableReading;

namespace MarkovianRobots;

/// <summary>The tracks of one or more files, with an account of what was read.</summary>
public sealed class TrackTable
{
    // Intervals that differ by more than this share are not the same clock.
    private const double IntervalTolerance = 0.01;

    private readonly IReadOnlyList<FileTracks> files;
    private readonly TrackFileOptions options;
    private readonly Gaps[] gaps;

    internal TrackTable(IReadOnlyList<FileTracks> files, TrackFileOptions options)
    {
        this.files = files;
        this.options = options with { Origin = options.Origin?.ToArray() };
        gaps = [.. files.Select(file => MarkovianRobots.Gaps.Of(file.Pieces))];
        Files = [.. files.Select(file => file.Reading)];
        Tracks = files is [var only] ? [.. only.Pieces] : [.. files.SelectMany(Numbered)];
        Points = Tracks.Sum(track => (long)track.Moments.Length);
        Account = [.. files.SelectMany(Sentences), TracksSentence(), .. ConversionSentences()];
        Warnings = [.. files.Zip(gaps, WarningsOf).SelectMany(each => each), .. Replicates.Warnings(files)];
    }

    /// <summary>
    /// The tracks in the study's units, after any cuts. The pieces of track 7 are named 7/1, 7/2, ...; with several
    /// files, track 7 of the second is 2:7. A piece may be a single point.
    /// </summary>
    public IReadOnlyList<Track> Tracks { get; }

    /// <summary>What was read, in a few sentences.</summary>
    public IReadOnlyList<string> Account { get; }

    /// <summary>What may have been read otherwise than it was meant.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The rows and columns of each file.</summary>
    public IReadOnlyList<TableReading> Files { get; }

    /// <summary>The number of tracks that the files name and that have a point.</summary>
    public int TracksBeforeCuts => files.Sum(file => file.TracksBeforeCuts);

    /// <summary>How many of those split or merge, and were cut.</summary>
    public int TracksCut => files.Sum(file => file.TracksCut);

    /// <summary>The number of points in all tracks.</summary>
    public long Points { get; }

    /// <summary>The number of intervals within tracks that are over 1.5 times their file's median.</summary>
    public long Gaps => gaps.Sum(each => each.Count);

    /// <summary>The number of rows that were read, in all files.</summary>
    public long RowsRead => Files.Sum(file => file.RowsRead);

    /// <summary>The number of rows that were left out, in all files.</summary>
    public long RowsLeftOut => Files.Sum(file => file.RowsLeftOut);

    /// <summary>The account, a sentence on each line.</summary>
    public override string ToString() => string.Join('\n', Account);

    internal JsonObject Json() =>
        new()
        {
            ["tracks"] = Tracks.Count,
            ["tracks_before_cuts"] = TracksBeforeCuts,
            ["tracks_cut"] = TracksCut,
            ["points"] = Points,
            ["gaps"] = Gaps,
            ["axes"] = Tracks[0].Dimension,
            ["rows_read"] = RowsRead,
            ["rows_left_out"] = RowsLeftOut,
            ["frame_time"] = options.FrameTime,
            ["scale"] = options.Scale,
            ["origin"] = new JsonArray([.. Origin().Select(coordinate => JsonValue.Create(coordinate))]),
            ["files"] = new JsonArray([.. files.Zip(gaps, Json)]),
        };

    private static JsonObject Json(FileTracks file, Gaps gaps)
    {
        var json = file.Reading.Json();
        json["length_unit"] = file.LengthUnit;
        json["time_unit"] = file.TimeUnit;
        json["interval"] = gaps.Interval;
        json["positions_left_out"] = new JsonArray([.. file.PositionsLeftOut.Select(TableReading.Json)]);
        return json;
    }

    private static IEnumerable<Track> Numbered(FileTracks file, int index) =>
        file.Pieces.Select(track => new Track($"{index + 1}:{track.Name}", track.Moments, track.Axes, trusted: true));

    private static IEnumerable<string> Sentences(FileTracks file)
    {
        foreach (string sentence in file.Reading.Sentences)
            yield return sentence;
        if (!file.Reading.Columns.Any(column => column.Role is TrackRoles.Time or TrackRoles.Frame))
            yield return "Each row is taken as the next frame.";
        if (file.PositionsLeftOut.Count > 0)
            yield return $"Of the positions in its rows, left out {Reasons(file.PositionsLeftOut)}.";
    }

    private IEnumerable<double> Origin() =>
        Enumerable.Range(0, Tracks[0].Dimension).Select(axis => options.Origin?.ElementAtOrDefault(axis) ?? 0);

    private string TracksSentence()
    {
        string text =
            $"{Counted(TracksBeforeCuts, "track")} in {Tracks[0].Dimension}D, "
            + $"with {Counted(Points, "point")} and {Counted(Gaps, "gap")}";
        var intervals = gaps.Select(each => each.Interval?.Text(4)).OfType<string>().Distinct().ToList();
        if (intervals.Count > 0)
            text += $"; the usual time between points is {Words.List(intervals, "or")}";
        if (TracksCut == 0)
            return $"{text}.";

        return $"{text}. Cutting {TracksCut.Count()} of them at splits and merges "
            + $"leaves {Counted(Tracks.Count, "piece")}.";
    }

    private IEnumerable<string> ConversionSentences()
    {
        List<string> steps = [];
        if (options.Origin is not null)
            steps.Add($"measured from ({string.Join(", ", Origin().Select(at => at.Text(10)))})");
        if (options.Scale != 1)
            steps.Add($"multiplied by {options.Scale.Text(10)}");
        if (steps.Count > 0)
            yield return $"Positions are {Words.List(steps)}.";
        if (options.FrameTime is { } time)
            yield return $"Frames are multiplied by {time.Text(10)} to give times.";
    }

    private IEnumerable<string> WarningsOf(FileTracks file, Gaps gapsOfFile) =>
        ClockWarnings(file, gapsOfFile)
            .Concat(file.Warnings)
            .Select(warning => files.Count > 1 ? $"{file.Reading.File}: {warning}" : warning);

    private IEnumerable<string> ClockWarnings(FileTracks file, Gaps gapsOfFile)
    {
        bool countsFrames = file.TimeUnit is { } unit && UnitNames.Standard(unit) == UnitNames.Frame;
        if (options.FrameTime is { } frameTime)
        {
            if (gapsOfFile.Interval / frameTime is not { } frames || Math.Abs(frames - 1) < IntervalTolerance)
                yield break;

            yield return $"Points are usually {frames.Text(4)} frames apart, which is a time of "
                + $"{(frames * frameTime).Text(4)}. If that column holds times, leave out --frame-time.";
        }
        else if (countsFrames)
        {
            yield return "The table has frames and no times, so one frame is taken as one time unit. "
                + "Give --frame-time if it is not.";
        }
        else if (file.TimesAreFrames)
        {
            yield return "Every time equals its frame's number, as when the frame interval was never set. "
                + "Give --frame-time if frames are not one time unit apart.";
        }
    }
}
