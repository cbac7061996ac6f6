namespace MarkovianRobots;

/// <summary>How estimates are taken from tracks. Whatever is left out is chosen from the tracks.</summary>
public sealed record TrackOptions
{
    /// <summary>
    /// The time over which a step is taken, in the tracks' unit. It is above zero, and is rounded to whole frames. By
    /// default the shortest, in doublings of a frame, at which successive steps show no correlation, as far as the
    /// tracks are long enough.
    /// </summary>
    public double? Lag { get; init; }

    /// <summary>
    /// Bins along each axis, or one number for all: at least one, and at most 100,000 in all. By default 10, 6² or 4³.
    /// </summary>
    public IReadOnlyList<int>? Bins { get; init; }

    /// <summary>
    /// The localisation error of one coordinate, a standard deviation in the arena's units, from zero for none. By
    /// default it is estimated from the tracks.
    /// </summary>
    public double? Noise { get; init; }

    /// <summary>The seed of the robots that give a study's prediction: any number; by default 1.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use, from one; by default every core. Results do not depend on it.</summary>
    public int? Threads { get; init; }
}
