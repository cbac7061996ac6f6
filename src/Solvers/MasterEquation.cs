namespace MarkovianRobots;

/// <summary>
/// The full master equation in position, heading and state, in 1D, 2D and 3D. Unlike <see cref="FokkerPlanck"/>, it
/// holds however long the runs are.
/// </summary>
/// <remarks>
/// The solver refines its grid until its error estimate meets the tolerance. If it cannot, the result's
/// <see cref="RunRecord.Converged"/> is false, and a warning says why. docs/methods.md gives the methods.
/// </remarks>
public static class MasterEquation
{
    /// <summary>Solves for the stationary density; for a travelling field, in the field's frame.</summary>
    /// <param name="study">The study. Its start plays no part.</param>
    /// <param name="tolerance">
    /// The bound on the L1 error of the bins' probabilities. From 1e-14 to below 1; by default 1e-6 in 1D, and 1e-4 in
    /// 2D and 3D.
    /// </param>
    /// <param name="bins">
    /// The bins along each axis, or one number for all: at least one, and at most 1,000,000 in all. By default 40 in
    /// 1D, about 16² in 2D and about 8³ in 3D.
    /// </param>
    /// <param name="options">Rarely needed settings; by default those of a new <see cref="SolverOptions"/>.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>
    /// The mean density in each bin, with a mass of one, and the densities of the states, the polarisation and the
    /// current.
    /// </returns>
    /// <exception cref="StudyException">
    /// There is no unique stationary density, as when a wall absorbs or the field changes in time; an argument is out
    /// of range; or the solve would not fit in memory.
    /// </exception>
    /// <exception cref="ConvergenceException">
    /// The equations of the first grids cannot be solved, or not within the effort.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1(9 * c + 1, 5), speed: 0.05);
    /// var study = new Study(robot, Arena.Line(1, x));
    /// Density density = MasterEquation.Stationary(study, tolerance: 1e-8, bins: [20]);
    /// Console.WriteLine(density.Contrast);
    /// </code>
    /// </example>
    public static Density Stationary(
        Study study,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => NewSolver(study, tolerance, options, progress, cancellation).Stationary(bins);

    /// <summary>Solves for the density at given times, from the study's start. Only these times are stored.</summary>
    /// <param name="study">The study.</param>
    /// <param name="times">
    /// From 1 to 10,000 times, zero or above, in the study's unit of time. They are sorted, and each counts once.
    /// </param>
    /// <param name="tolerance">
    /// The bound on the L1 error of the bins' probabilities at each time. From 1e-14 to below 1; by default 1e-6 in 1D,
    /// and 1e-4 in 2D and 3D, or there 1e-3 from a point start.
    /// </param>
    /// <param name="bins">
    /// The bins along each axis, or one number for all: at least one, and at most 1,000,000 in all. By default 40 in
    /// 1D, about 16² in 2D and about 8³ in 3D.
    /// </param>
    /// <param name="options">Rarely needed settings; by default those of a new <see cref="SolverOptions"/>.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>
    /// A density for each time, as seen from the arena, each with its own error estimate. Absorbing walls lower its
    /// mass.
    /// </returns>
    /// <exception cref="StudyException">
    /// The field or a rate is not valid at some time up to the last; the central Euler
    /// scheme is chosen, but does not serve the study or is unstable; an argument is out of range; or the solve would
    /// not fit in memory.
    /// </exception>
    /// <exception cref="ConvergenceException">
    /// The first grids cannot be stepped to the last time, or not within the effort.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1(9 * c + 1, 5), speed: 0.05);
    /// var study = new Study(robot, Arena.Line(1, x), Start.FromDensity(Exp(-50 * Pow(x - 0.5, 2))));
    /// Evolution evolution = MasterEquation.Evolve(study, times: [10, 100], tolerance: 1e-4);
    /// Console.WriteLine(evolution.Densities[1].Deviation);
    /// </code>
    /// </example>
    public static Evolution Evolve(
        Study study,
        IEnumerable<double> times,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        if (options?.Scheme == SolverScheme.CentralEuler)
            return CentralEuler.Evolve(study, times, tolerance, bins, options, progress, cancellation);

        return NewSolver(study, tolerance, options, progress, cancellation).Evolve(times, bins);
    }

    /// <summary>
    /// Solves for the probabilities and mean times of exits through absorbing walls, and of captures.
    /// </summary>
    /// <param name="study">The study, with an absorbing wall or a state that captures.</param>
    /// <param name="times">
    /// Times for the survival curve: from 1 to 10,000, zero or above, in the study's unit of time. By default there is
    /// no curve.
    /// </param>
    /// <param name="tolerance">
    /// The bound on the relative error of each probability and mean time, and on the absolute error of the survival
    /// curve. From 1e-14 to below 1; by default 1e-6 in 1D, and 1e-3 in 2D and 3D.
    /// </param>
    /// <param name="options">Rarely needed settings; by default those of a new <see cref="SolverOptions"/>.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The probabilities, the mean times, and the survival curve if times were given.</returns>
    /// <exception cref="StudyException">
    /// No robot can leave, or all start captured; the field or a rate is not valid at some
    /// time; an argument is out of range; or the solve would not fit in memory.
    /// </exception>
    /// <exception cref="ConvergenceException">
    /// The first grids cannot be solved within the effort, or robots leave too late or too rarely to be followed.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1(9 * c + 1, 5), speed: 0.05);
    /// var study = new Study(robot, Arena.Line(1, x, Wall.Absorbing), Start.At(0.5));
    /// Exits exits = MasterEquation.Exit(study);
    /// Console.WriteLine($"{exits.Probabilities[Side.XHigh]} leave up the ramp; mean time {exits.MeanTime}");
    /// </code>
    /// </example>
    public static Exits Exit(
        Study study,
        IEnumerable<double>? times = null,
        double? tolerance = null,
        SolverOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => NewSolver(study, tolerance, options, progress, cancellation).Exit(times);

    private static Solver NewSolver(
        Study study,
        double? tolerance,
        SolverOptions? options,
        IProgress<double>? progress,
        CancellationToken cancellation
    ) => new(new StudyEquation(study, Method.Master), tolerance, options, progress, cancellation);
}
