namespace MarkovianRobots;

/// <summary>What a file of tracks does not say about itself.</summary>
public sealed record TrackFileOptions
{
    /// <summary>
    /// The time between frames in the study's units, from 1e-60 to 1e60. If it is given, frames are used even where the
    /// table has times, and a column of times is taken for frames where there is no other. By default the table's times
    /// are used, or else one frame is one time unit.
    /// </summary>
    public double? FrameTime { get; init; }

    /// <summary>
    /// The length, in the study's units, of one unit of the table's positions, such as a pixel. From 1e-60 to 1e60; by
    /// default 1.
    /// </summary>
    public double Scale { get; init; } = 1;

    /// <summary>
    /// The arena's corner in the table's own units, before the <see cref="Scale"/>: a finite number for x, and for y
    /// and z if the table has them. Those not given are zero, as all are by default.
    /// </summary>
    public IReadOnlyList<double>? Origin { get; init; }

    /// <summary>
    /// The column for any of "track", "time", "frame", "x", "y" and "z": its name, or its number from one. "none" drops
    /// y or z. For "track" it says that no column names the tracks, and for "frame" that each row of a wide table is
    /// the next frame. Roles that are not given are found by name, as all are by default.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>The body part to follow in a DeepLabCut table. By default the table must have just one.</summary>
    public string? BodyPart { get; init; }

    /// <summary>
    /// DeepLabCut's points with a lower likelihood are left out. From 0 to 1. By default all are kept, with a warning
    /// if any is below 0.5.
    /// </summary>
    public double? MinLikelihood { get; init; }

    /// <summary>The name of the sheet in an .xlsx workbook. By default just one sheet may hold anything.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether z stays an axis though it never changes.</summary>
    internal bool KeepsConstantZ { get; init; }

    /// <summary>The user's choice of a column for a role, if there is one.</summary>
    internal string? Choice(string role) => Columns?.FirstOrDefault(pair => Entry.Plain(pair.Key) == role).Value;

    /// <summary>The origin with so many coordinates, filled up with zeros.</summary>
    internal double[] OriginIn(int dimension) =>
        [.. Enumerable.Range(0, dimension).Select(axis => Origin?.ElementAtOrDefault(axis) ?? 0)];

    /// <summary>Checks all that needs no file.</summary>
    internal void Validate()
    {
        Limits.Positive(FrameTime ?? 1, "time between frames");
        Limits.Positive(Scale, "scale");
        if (Origin is not null && (Origin.Count > SpaceTime.MostAxes || !Origin.All(double.IsFinite)))
            throw new StudyException("The origin is not a point.", "Give one to three finite numbers.");
        if (MinLikelihood is { } least && !(least >= 0 && least <= 1))
            throw new StudyException($"The least likelihood is {least.Text()}.", "Give a number from 0 to 1.");

        foreach (string role in Columns?.Keys ?? [])
        {
            if (TrackRoles.All.Contains(Entry.Plain(role)))
                continue;

            string cause = $"A column cannot be taken for {Words.Quoted(role)}.";
            throw new StudyException(cause, Words.Suggest(role, TrackRoles.All));
        }
    }
}
