using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>The tracks of one or more files, with an account of what was read.</summary>
public sealed class TrackTable
{
    private readonly IReadOnlyList<FileTracks> files;
    private readonly TrackFileOptions options;
    private readonly Gaps[] gapsByFile;

    internal TrackTable(IReadOnlyList<FileTracks> files, TrackFileOptions options)
    {
        this.files = files;
        this.options = options with { Origin = options.Origin?.ToArray() };
        gapsByFile = [.. files.Select(file => MarkovianRobots.Gaps.Of(file.Pieces))];
        Files = [.. files.Select(file => file.Reading)];
        Tracks = files.Count == 1 ? [.. files[0].Pieces] : [.. files.SelectMany(NamedByFile)];
        Points = Tracks.Sum(track => (long)track.TimeArray.Length);

        var account = new TrackAccount(files, gapsByFile, this.options);
        Account = [.. account.Sentences(this)];
        Warnings = [.. account.Warnings()];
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
    public long Gaps => gapsByFile.Sum(gaps => gaps.Count);

    /// <summary>The number of rows that were read, in all files.</summary>
    public long RowsRead => Files.Sum(file => file.RowsRead);

    /// <summary>The number of rows that were left out, in all files.</summary>
    public long RowsLeftOut => Files.Sum(file => file.RowsLeftOut);

    internal int Dimension => Tracks[0].Dimension;

    /// <summary>Puts the account into words.</summary>
    /// <returns>The <see cref="Account"/>, with each of its entries on a line.</returns>
    public override string ToString() => string.Join('\n', Account);

    internal JsonObject Json() =>
        new()
        {
            ["tracks"] = Tracks.Count,
            ["tracks_before_cuts"] = TracksBeforeCuts,
            ["tracks_cut"] = TracksCut,
            ["points"] = Points,
            ["gaps"] = Gaps,
            ["axes"] = Dimension,
            ["rows_read"] = RowsRead,
            ["rows_left_out"] = RowsLeftOut,
            ["frame_time"] = options.FrameTime,
            ["scale"] = options.Scale,
            ["origin"] = new JsonArray([.. options.OriginIn(Dimension).Select(at => JsonValue.Create(at))]),
            ["files"] = new JsonArray([.. files.Zip(gapsByFile, FileJson)]),
        };

    private static JsonObject FileJson(FileTracks file, Gaps gaps)
    {
        var json = file.Reading.Json();
        json["length_unit"] = file.LengthUnit;
        json["time_unit"] = file.TimeUnit;
        json["interval"] = gaps.Interval;
        json["positions_left_out"] = new JsonArray([.. file.PositionsLeftOut.Select(rows => rows.Json())]);
        return json;
    }

    /// <summary>The tracks with their file's number before their names, as in 2:7.</summary>
    private static IEnumerable<Track> NamedByFile(FileTracks file, int index) =>
        file.Pieces.Select(track => new Track($"{index + 1}:{track.Name}", track.TimeArray, track.Axes, trusted: true));
}
