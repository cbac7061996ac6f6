namespace MarkovianRobots;

/// <summary>
/// The Fokker–Planck equation of a study's reduction, or of your own f and D, in 1D, 2D and 3D. Arguments and results
/// are those of <see cref="MasterEquation"/>.
/// </summary>
public static class FokkerPlanck
{
    /// <summary>The stationary density, by a study's reduction. See <see cref="MasterEquation.Stationary"/>.</summary>
    public static Density Stationary(
        Study study,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) =>
        new Solver(
            new StudyEquation(study, Method.FokkerPlanck),
            tolerance,
            options,
            progress,
            cancellation
        ).Stationary(bins);

    /// <summary>The stationary density, by your own f and D. See <see cref="MasterEquation.Stationary"/>.</summary>
    public static Density Stationary(
        DriftDiffusion equation,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new Solver(new OwnEquation(equation), tolerance, options, progress, cancellation).Stationary(bins);

    /// <summary>The density at given times, by a study's reduction. See <see cref="MasterEquation.Evolve"/>.</summary>
    public static Evolution Evolve(
        Study study,
        IEnumerable<double> times,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) =>
        new Solver(new StudyEquation(study, Method.FokkerPlanck), tolerance, options, progress, cancellation).Evolve(
            times,
            bins
        );

    /// <summary>The density at given times, by your own f and D. See <see cref="MasterEquation.Evolve"/>.</summary>
    public static Evolution Evolve(
        DriftDiffusion equation,
        IEnumerable<double> times,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new Solver(new OwnEquation(equation), tolerance, options, progress, cancellation).Evolve(times, bins);

    /// <summary>Exits through absorbing walls, by a study's reduction. See <see cref="MasterEquation.Exit"/>.</summary>
    public static Exits Exit(
        Study study,
        IEnumerable<double>? times = null,
        double? tolerance = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) =>
        new Solver(new StudyEquation(study, Method.FokkerPlanck), tolerance, options, progress, cancellation).Exit(
            times
        );

    /// <summary>Exits through absorbing walls, by your own f and D. See <see cref="MasterEquation.Exit"/>.</summary>
    public static Exits Exit(
        DriftDiffusion equation,
        IEnumerable<double>? times = null,
        double? tolerance = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new Solver(new OwnEquation(equation), tolerance, options, progress, cancellation).Exit(times);
}
