namespace MarkovianRobots;

/// <summary>What a file of tracks does not say about itself.</summary>
public sealed record TrackFileOptions
{
    /// <summary>
    /// The time between frames, above zero. If it is given, frames are used even where the table has times, and a
    /// column of times is taken for frames where there is no other.
    /// </summary>
    public double? FrameTime { get; init; }

    /// <summary>The length of one unit of the table's positions, such as a pixel. Above zero; by default 1.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The table's coordinates of the arena's corner, before the scale. Those not given are zero.</summary>
    public IReadOnlyList<double>? Origin { get; init; }

    /// <summary>
    /// The column for any of "track", "time", "frame", "x", "y" and "z": its name, or its number from one.
    /// "none" drops y or z, or for "track" says that the table is a single track.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>The body part to follow in a DeepLabCut table that has several.</summary>
    public string? BodyPart { get; init; }

    /// <summary>DeepLabCut's points with a lower likelihood are left out. From 0 to 1; by default 0.</summary>
    public double? MinLikelihood { get; init; }

    /// <summary>The sheet of an .xlsx workbook that has several.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether z stays an axis though it never changes.</summary>
    internal bool KeepsConstantZ { get; init; }

    /// <summary>The user's choice of a column for a role, if there is one.</summary>
    internal string? Choice(string role) => Columns?.FirstOrDefault(pair => Entry.Plain(pair.Key) == role).Value;

    internal void Validate()
    {
        Limits.Positive(FrameTime ?? 1, "time between frames");
        Limits.Positive(Scale, "scale");
        if (Origin is not null && (Origin.Count > SpaceTime.AxisNames.Length || !Origin.All(double.IsFinite)))
            throw new StudyException("The origin is not a point.", "Give one to three finite numbers.");
        if (MinLikelihood is { } least and not (>= 0 and <= 1))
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
