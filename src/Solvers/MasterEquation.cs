namespace MarkovianRobots;

/// <summary>
/// The full master equation in position, heading and state, in 1D, 2D and 3D. The solver refines its grid until the
/// tolerance is met; if it cannot be, the result's <see cref="RunRecord.Converged"/> is false and a warning says why.
/// </summary>
public static class MasterEquation
{
    /// <summary>The stationary density; for a travelling field, in the field's frame.</summary>
    /// <param name="study">The study.</param>
    /// <param name="tolerance">The bound on the L1 error of the bins' probabilities. By default 1e-6 in 1D, and 1e-4 in 2D and 3D.</param>
    /// <param name="bins">Bins along each axis, or one number for all. By default 40, about 16² or about 8³.</param>
    /// <param name="options">Rarely needed settings.</param>
    /// <param name="progress">Receives the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <exception cref="StudyException">There is no unique stationary density, or the solve would not fit in memory.</exception>
    public static Density Stationary(
        Study study,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) =>
        new Solver(new StudyEquation(study, Method.Master), tolerance, options, progress, cancellation).Stationary(
            bins
        );

    /// <summary>The density at given times, from the study's start. Times are sorted, and only these are stored.</summary>
    /// <param name="study">The study.</param>
    /// <param name="times">The times, zero or above.</param>
    /// <param name="tolerance">The bound on the L1 error of the bins' probabilities at each time. By default 1e-6 in 1D, and 1e-4 in 2D and 3D.</param>
    /// <param name="bins">Bins along each axis, or one number for all.</param>
    /// <param name="options">Rarely needed settings.</param>
    /// <param name="progress">Receives the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the call.</param>
    public static Evolution Evolve(
        Study study,
        IEnumerable<double> times,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) =>
        options?.Scheme == SolverScheme.CentralEuler
            ? CentralEuler.Evolve(study, times, tolerance, bins, options, progress, cancellation)
            : new Solver(new StudyEquation(study, Method.Master), tolerance, options, progress, cancellation).Evolve(
                times,
                bins
            );

    /// <summary>Probabilities and mean times of exits through absorbing walls, in 1D, and of captures.</summary>
    /// <param name="study">The study.</param>
    /// <param name="times">Times for the survival curve, if it is wanted.</param>
    /// <param name="tolerance">The bound on the relative error of each figure, and on the absolute error of the survival curve. By default 1e-6 in 1D, and 1e-4 in 2D and 3D.</param>
    /// <param name="options">Rarely needed settings.</param>
    /// <param name="progress">Receives the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the call.</param>
    public static Exits Exit(
        Study study,
        IEnumerable<double>? times = null,
        double? tolerance = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new Solver(new StudyEquation(study, Method.Master), tolerance, options, progress, cancellation).Exit(times);
}
