namespace MarkovianRobots;

/// <summary>What a sweep computes at each point, and where.</summary>
public sealed record SweepOptions
{
    /// <summary>The method; by default the master equation.</summary>
    public Method Method { get; init; }

    /// <summary>Takes the density at this time. Without it: exits if a wall absorbs, and otherwise the stationary density.</summary>
    public double? Time { get; init; }

    /// <summary>Bins along each axis, or one number for all.</summary>
    public IReadOnlyList<int>? Bins { get; init; }

    /// <summary>A solver's tolerance.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The size and the seed of a simulation. Each point gets a seed of its own from this one.</summary>
    public SimulationOptions? Simulation { get; init; }

    /// <summary>The most threads to use, on each rank of a cluster; by default every core. The table does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The most bytes that the solves of one process may take together. By default it is half of the machine's memory,
    /// divided among the ranks on that machine. It may change when a sweep is resumed.
    /// </summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Each point's <see cref="SolverOptions.Effort"/>. It may change when a sweep is resumed.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>A folder that keeps each point as it is finished, and gets the table and the report. The same sweep resumes from it; another is refused.</summary>
    public string? Folder { get; init; }

    /// <summary>Shares the points among MPI ranks. Only the first rank touches the folder and gets the rows.</summary>
    public Cluster? Cluster { get; init; }
}
