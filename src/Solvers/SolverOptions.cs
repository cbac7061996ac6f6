namespace MarkovianRobots;

/// <summary>How the master equation is stepped in time.</summary>
public enum SolverScheme
{
    /// <summary>Staggered differences, implicit steps and extrapolation, all chosen from the tolerance.</summary>
    Adaptive,

    /// <summary>The paper's central differences and forward Euler, for comparison. 1D, in time, without absorbing walls.</summary>
    CentralEuler,
}

/// <summary>Settings that a solver does not normally need.</summary>
public sealed record SolverOptions
{
    /// <summary>Fixes a uniform grid: cells along each axis (or one number for all), a multiple of the bins. The result is then not extrapolated.</summary>
    public IReadOnlyList<int>? Cells { get; init; }

    /// <summary>Fixes the highest angular order in 2D and 3D, from 1 to 127. The error estimate then leaves the angular part out.</summary>
    public int? AngularOrder { get; init; }

    /// <summary>The scheme; by default <see cref="SolverScheme.Adaptive"/>.</summary>
    public SolverScheme Scheme { get; init; }

    /// <summary>The step of <see cref="SolverScheme.CentralEuler"/>; by default the paper's 0.001. An unstable step is refused.</summary>
    public double? TimeStep { get; init; }

    /// <summary>The most threads to use; by default every core. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>The most bytes that a solve may take; by default half of the machine's memory.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Scales the work after which a solver stops refining and reports that it fell short. At the default, 1, that is within a few minutes.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>Where to ask for memory, if other solves run under the same limit.</summary>
    internal IMemoryShare? Share { get; init; }

    /// <summary>Leaves the bins as the solver gave them, before <see cref="Frames.WithoutNegatives"/>.</summary>
    internal bool KeepsNegatives { get; init; }
}
