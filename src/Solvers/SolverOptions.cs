namespace MarkovianRobots;

/// <summary>
/// Settings that <see cref="MasterEquation"/> and <see cref="FokkerPlanck"/> do not normally need. A solver checks them
/// when it is called.
/// </summary>
/// <example>
/// <code>
/// var study = new Study(new Robot(Catalogue.Motif1(9 * c + 1, 5), speed: 0.05), Arena.Line(1, x));
/// var options = new SolverOptions { Threads = 1, MemoryLimit = 500_000_000, Effort = 2 };
/// Console.WriteLine(MasterEquation.Stationary(study, options: options).Run);
/// </code>
/// </example>
public sealed record SolverOptions
{
    /// <summary>
    /// Fixes a uniform grid: the cells along each axis, or one number for all. Each is from 4 to 10,000,000, and a
    /// multiple of the bins. By default the solver chooses and refines its own grid.
    /// </summary>
    /// <remarks>
    /// The result is then not extrapolated. The adaptive scheme estimates its error by a further solve on twice the
    /// cells.
    /// </remarks>
    public IReadOnlyList<int>? Cells { get; init; }

    /// <summary>
    /// Fixes the highest angular order of the master equation in 2D and 3D, from 1 to 127. The error estimate then
    /// leaves the angular part out. By default the order is raised as far as the tolerance needs.
    /// </summary>
    public int? AngularOrder { get; init; }

    /// <summary>The scheme; by default <see cref="SolverScheme.Adaptive"/>.</summary>
    public SolverScheme Scheme { get; init; }

    /// <summary>
    /// The step of <see cref="SolverScheme.CentralEuler"/>, in the study's unit of time and above zero; by default the
    /// paper's 0.001. An unstable step is refused, and so is any step with the adaptive scheme.
    /// </summary>
    public double? TimeStep { get; init; }

    /// <summary>The most threads to use, from 1 to 4,096; by default every core. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>The most bytes that a solve may take; by default half of the machine's memory.</summary>
    /// <remarks>
    /// A solve that needs more is refused, or stops short of its tolerance with a warning. Before it builds a large
    /// grid, a solver forces a garbage collection only if the grid would otherwise not fit within this limit, or in
    /// the free memory.
    /// </remarks>
    public long? MemoryLimit { get; init; }

    /// <summary>
    /// Scales the work after which a solver stops refining and reports that it fell short. It is a factor above zero.
    /// At the default, 1, a solver stops within a few minutes.
    /// </summary>
    public double Effort { get; init; } = 1;

    /// <summary>Where to ask for memory, if other solves run under the same limit.</summary>
    internal IMemoryShare? Share { get; init; }

    /// <summary>
    /// Leaves the bins as the solver gave them, without <see cref="ProbabilityVector.WithoutNegatives"/>.
    /// </summary>
    internal bool KeepsNegatives { get; init; }
}
