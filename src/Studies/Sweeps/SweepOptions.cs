namespace MarkovianRobots;

/// <summary>What a sweep computes at each point, and where.</summary>
public sealed record SweepOptions
{
    /// <summary>The method; by default the master equation.</summary>
    public Method Method { get; init; }

    /// <summary>
    /// Takes the density at this time, zero or above, in the study's unit of time. By default: exits if a wall absorbs
    /// or a state traps at the first valid point, and otherwise the stationary density.
    /// </summary>
    public double? Time { get; init; }

    /// <summary>
    /// Bins along each axis, or one number for all: at least 1, and at most 1,000,000 bins in all. By default 40 in 1D,
    /// 16 along each side of a square and 8 of a cube, and in other boxes more along the longer sides.
    /// </summary>
    public IReadOnlyList<int>? Bins { get; init; }

    /// <summary>
    /// A solver's bound on the L1 error, or for exits on the relative error: from 1e-14 to below 1. By default 1e-6 in
    /// 1D, and 1e-4 in 2D and 3D, or there 1e-3 for the master equation's exits.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// The size and the seed of a simulation; by default chosen for each point, with the seed 1. Each point gets a seed
    /// of its own from this one. The threads are those of <see cref="Threads"/>.
    /// </summary>
    public SimulationOptions? Simulation { get; init; }

    /// <summary>
    /// The most threads to use, on each rank of a cluster: 1 to 4,096, and by default every core. The table does not
    /// depend on it.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The most bytes that the solves of one process may take together, above zero. By default it is half of the
    /// machine's memory, divided among the ranks on that machine. It may change when a sweep is resumed.
    /// </summary>
    public long? MemoryLimit { get; init; }

    /// <summary>
    /// Each point's <see cref="SolverOptions.Effort"/>: a factor above zero, by default 1. It may change when a sweep
    /// is resumed.
    /// </summary>
    public double Effort { get; init; } = 1;

    /// <summary>
    /// A folder that keeps each point as it is finished, and gets the table and the report; by default none. The same
    /// sweep resumes from it, and tries again the points that lacked memory or effort. Another sweep is refused.
    /// </summary>
    public string? Folder { get; init; }

    /// <summary>
    /// Shares the points among MPI ranks; by default this process does them all. Only the first rank touches the folder
    /// and gets the rows.
    /// </summary>
    public Cluster? Cluster { get; init; }
}
