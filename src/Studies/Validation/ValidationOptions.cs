namespace MarkovianRobots;

/// <summary>What a validation compares, and how closely.</summary>
public sealed record ValidationOptions
{
    /// <summary>Compares densities at these times. Without them: exits if a wall absorbs, and otherwise the stationary density.</summary>
    public IReadOnlyList<double>? Times { get; init; }

    /// <summary>Bins along each axis, or one number for all.</summary>
    public IReadOnlyList<int>? Bins { get; init; }

    /// <summary>The solvers' tolerance; by default 1e-6 in 1D, and 1e-4 in 2D and 3D.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The largest probability of reporting a disagreement where there is none; by default 0.001.</summary>
    public double FalseAlarmRate { get; init; } = 0.001;

    /// <summary>The reduction holds if its error is at most this share of the response; by default 0.05.</summary>
    public double ReductionShare { get; init; } = 0.05;

    /// <summary>The solvers' other settings.</summary>
    public SolverOptions? Solver { get; init; }

    /// <summary>The size and the seed of the simulation.</summary>
    public SimulationOptions? Simulation { get; init; }
}
