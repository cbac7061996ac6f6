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
    /// <summary>The unit of the positions, as the file states it.</summary>
    public string? LengthUnit { get; init; }

    /// <summary>The unit of the file's clock; <see cref="UnitNames.Frame"/> if it counts frames.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>Whether every time equals its frame's number, as when a movie's frame interval was never set.</summary>
    public bool TimesAreFrames { get; init; }

    /// <summary>In a wide table, the positions that are left out, by reason. Its rows may be read in part.</summary>
    public IReadOnlyList<LeftOutRows> PositionsLeftOut { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
