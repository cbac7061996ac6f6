namespace MarkovianRobots;

/// <summary>How a fit is run.</summary>
public sealed record FitOptions
{
    /// <summary>
    /// The localisation error of one coordinate, a standard deviation in the study's units, from zero for none. By
    /// default it is fitted too.
    /// </summary>
    public double? Noise { get; init; }

    /// <summary>The seed of the search and of the simulated tracks: any number; by default 1.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use, from one; by default every core. Results do not depend on it.</summary>
    public int? Threads { get; init; }
}
