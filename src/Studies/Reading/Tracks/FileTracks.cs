namespace MarkovianRobots;

/// <summary>The tracks of one file, and what there is to say of them.</summary>
/// <param name="Reading">The account of its rows and columns.</param>
/// <param name="Pieces">The tracks, after any cuts.</param>
/// <param name="TracksBeforeCuts">The number of tracks that the file names and that have a point.</param>
/// <param name="TracksCut">How many of them split or merge.</param>
internal sealed record FileTracks(
    TableReading Reading,
    IReadOnlyList<Track> Pieces,
    int TracksBeforeCuts,
    int TracksCut
)
{
    public string? LengthUnit { get; init; }

    /// <summary>The unit of the file's clock; <see cref="UnitNames.Frame"/> if it counts frames.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>Whether every time equals its frame's number, as when a movie's frame interval was never set.</summary>
    public bool TimesAreFrames { get; init; }

    /// <summary>In a wide table, the positions that are left out, by reason. Its rows may be read in part.</summary>
    public IReadOnlyList<LeftOutRows> PositionsLeftOut { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A z that never changes is no axis, unless the user asks for it.</summary>
    public static int Dimension(int axes, Spots spots, TrackFileOptions options)
    {
        bool keepsZ = spots.VariesInZ || options.KeepsConstantZ || options.Choice(TrackRoles.Z) is not null;
        return keepsZ ? axes : Math.Min(axes, 2);
    }

    public static void RequireSpots(Spots spots, Ledger ledger, string path, int line)
    {
        if (spots.Count > 0)
            return;

        var reasons = ledger.LeftOut.Select(rows => $"{rows.Count.Count()} for {rows.Reason}");
        string cause =
            ledger.LeftOut.Count == 0
                ? "The file has no spots."
                : $"No row belongs to a track. All are left out: {Words.List(reasons)}.";
        throw new StudyException(cause, "Link the spots into tracks first, and check the columns.", null, path, line);
    }

    public static void RequireOrigin(int axes, TrackFileOptions options, string path)
    {
        if (!(options.Origin?.Count > axes))
            return;

        string cause = $"The origin has {options.Origin!.Count} coordinates, and the tracks have {axes}.";
        throw new StudyException(cause, "Give one for each axis, with points for decimals.", null, path);
    }
}
