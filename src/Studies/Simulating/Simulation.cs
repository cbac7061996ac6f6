namespace MarkovianRobots;

/// <summary>
/// Individual robots, exact in time, on all cores. The simulation reads the motif's transitions and uses no grid, so it
/// checks the solvers' equations and their discretisation. It shares with them the evaluation of formulas and the
/// occupancy V that robots start from.
/// </summary>
/// <remarks>
/// Times and lengths are in the study's own units. Every call throws a <see cref="StudyException"/> if an argument or
/// an option is out of range, or if a robot meets a rate that is negative, not finite or above its bound. See
/// docs/methods.md, "Robots".
/// </remarks>
public static class Simulation
{
    // The usual sizes of runs, which are empirical. A density in time takes so many robots for each bin, within limits.
    private const long RobotsInBin = 4000;
    private const long FewestRobotsInTime = 400_000;
    private const long MostRobotsInTime = 2_000_000;
    private const long RobotsForTracks = 10;

    /// <summary>
    /// With so many rotational kicks between two points, a track's turning angles are Gaussian enough for a fit.
    /// </summary>
    private const double KicksInTrackFrame = 16;
    private const long RobotsForDisplacement = 20_000;
    private const long RobotsForRunTimes = 2048;

    /// <summary>A run that is counted may last until this many times the duration.</summary>
    private const double RunTimeHorizon = 100;

    /// <summary>
    /// The stationary density, as an average over time; for a travelling field, in the field's frame.
    /// </summary>
    /// <param name="study">The study.</param>
    /// <param name="bins">
    /// Bins along each axis, or one number for all: at least 1, and at most 1,000,000 in all. By default 40, about 16²
    /// or about 8³.
    /// </param>
    /// <param name="options">
    /// The size and the seed. By default the run aims at a standard error of 0.5 % in each bin (0.8 % in 2D, 1.5 % in
    /// 3D), within about half a minute on two cores.
    /// </param>
    /// <param name="progress">Receives the share done, from 0 to 1. By default nothing does.</param>
    /// <param name="cancellation">Stops the call. By default nothing does.</param>
    /// <returns>The density in each bin, with standard errors.</returns>
    /// <exception cref="StudyException">
    /// There is no unique stationary density; a run of automatic size would take too long; the run is too short to
    /// sample; an argument is out of range; or a robot meets an invalid rate.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var study = new Study(new Robot(Catalogue.Motif1(1 + 9 * c, 5), 0.5), Arena.Line(1, x));
    /// Density density = Simulation.Stationary(study, bins: [10]);
    /// Console.WriteLine($"{density.Values[0]} ± {density.StandardErrors![0]}");
    /// </code>
    /// </example>
    public static Density Stationary(
        Study study,
        IReadOnlyList<int>? bins = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        options.Check();
        var binning = Binning.For(study.Arena, bins);
        var diagnosis = Diagnosis.Of(study);
        diagnosis.RequireStationary();
        Capabilities.Require(study, Technique.Robots, Question.Stationary);

        ProgressRelay.Stage(progress, "Sizing the simulation");
        var plan = new StationaryPlan(study, binning, options, cancellation);
        var launcher = new Launcher(study, anyState: true);
        var setup = new Setup(plan.Rules, launcher, options, ObservedAxes(binning), cancellation);

        var stage = ProgressRelay.Stage(progress, $"Simulating {plan.Robots.Count()} robots", plan.Seconds);
        var ensemble = new Ensemble(setup, plan.Robots, stage) { Warnings = [.. diagnosis.Warnings, .. plan.Warnings] };
        var density = new StationaryRun(ensemble, binning, plan.BurnIn, plan.Duration).Run();
        return plan.IsCut ? density.With(WithCutWarning(density.Run)) : density;
    }

    /// <summary>The density at given times, from the study's start.</summary>
    /// <param name="study">The study.</param>
    /// <param name="times">
    /// From 1 to 10,000 times, each zero or above. They are sorted, and repeats are dropped.
    /// </param>
    /// <param name="bins">
    /// Bins along each axis, or one number for all: at least 1, and at most 1,000,000 in all. By default 40, about 16²
    /// or about 8³.
    /// </param>
    /// <param name="options">
    /// The size and the seed, without a duration or a burn-in. By default 400,000 robots: up to 2,000,000 for many
    /// bins, and fewer for long times.
    /// </param>
    /// <param name="progress">Receives the share done, from 0 to 1. By default nothing does.</param>
    /// <param name="cancellation">Stops the call. By default nothing does.</param>
    /// <returns>
    /// A density with standard errors for each time. Robots that have left are missing from its mass.
    /// </returns>
    /// <exception cref="StudyException">
    /// A run of automatic size would take too long; an argument is out of range; or a robot meets an invalid rate.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var study = new Study(new Robot(Catalogue.Memoryless(2), 1), Arena.Line(2, 0), Start.At(1));
    /// Evolution spreading = Simulation.Evolve(study, times: [0.2, 0.5], bins: [20]);
    /// Console.WriteLine(spreading.Densities[1]);
    /// </code>
    /// </example>
    public static Evolution Evolve(
        Study study,
        IEnumerable<double> times,
        IReadOnlyList<int>? bins = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Capabilities.Require(study, Technique.Robots, Question.InTime);
        var binning = Binning.For(study.Arena, bins);
        double[] sorted = Binning.SortedTimes(times, binning.Total);
        double resolution = ResolutionInTime(study, binning, sorted);
        long wanted = Math.Clamp(RobotsInBin * binning.Total, FewestRobotsInTime, MostRobotsInTime);
        var plan = new TimedPlan(study, TimedPlan.Checked(options), wanted, sorted[^1], resolution)
        {
            TypicalTime = sorted[^1],
            Frames = sorted.Length,
            FilledBins = study.Start is { Point: null, Density: null } ? binning.Total : 1,
        };

        // Robots that leave or come to rest cost less than the plan takes them to.
        if (options?.Robots is null && !study.Traps.EndsInExits)
        {
            string because = $"Each robot must be followed to t = {plan.TypicalTime.Text(3)}";
            RunCost.RequireAffordable(plan.Seconds, because, "--robots");
        }

        var ensemble = plan.Ensemble(ObservedAxes(binning), progress, cancellation);
        var evolution = TimedRuns.Densities(ensemble, binning, sorted);
        if (!plan.IsCut || evolution.Run.Precision is null)
            return evolution;

        var run = WithCutWarning(evolution.Run);
        return new(evolution.Densities.Select(density => density.With(run)));
    }

    /// <summary>The probabilities and mean times of exits and captures, from the study's start.</summary>
    /// <param name="study">A study with an absorbing wall, or with a state that captures.</param>
    /// <param name="times">
    /// The times of the survival curve: from 1 to 10,000, each zero or above. By default there is no curve.
    /// </param>
    /// <param name="options">
    /// The size and the seed, without a duration or a burn-in. By default up to 400,000 robots.
    /// </param>
    /// <param name="progress">Receives the share done, from 0 to 1. By default nothing does.</param>
    /// <param name="cancellation">Stops the call. By default nothing does.</param>
    /// <returns>The probabilities, the mean times and the survival curve, with standard errors.</returns>
    /// <exception cref="StudyException">
    /// Nothing absorbs or captures; following the robots to the end would take too long; an argument is out of range;
    /// or a robot meets an invalid rate.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1(1 + 9 * c, 5), 0.5);
    /// var corridor = new Study(robot, Arena.Line(1, x, Wall.Absorbing), Start.At(0.5));
    /// Exits exits = Simulation.Exit(corridor, options: new() { Robots = 10_000 });
    /// Console.WriteLine(exits.Probabilities[Side.XHigh]);
    /// </code>
    /// </example>
    public static Exits Exit(
        Study study,
        IEnumerable<double>? times = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Capabilities.Require(study, Technique.Robots, Question.Exit);
        return new ExitSimulation(study, SortedOrNone(times), options, progress, cancellation).Run();
    }

    /// <summary>Single robots' positions at given times, not wrapped round periodic axes.</summary>
    /// <param name="study">The study.</param>
    /// <param name="times">
    /// From 1 to 10,000,000 times, each zero or above. They are sorted, and repeats are dropped. All tracks together
    /// may hold 50,000,000 coordinates.
    /// </param>
    /// <param name="options">The size and the seed, without a duration or a burn-in. By default 10 robots.</param>
    /// <param name="progress">Receives the share done, from 0 to 1. By default nothing does.</param>
    /// <param name="cancellation">Stops the call. By default nothing does.</param>
    /// <returns>A track for each robot, named from "1" on. It ends early if a wall absorbs the robot.</returns>
    /// <exception cref="StudyException">An argument is out of range, or a robot meets an invalid rate.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var study = new Study(new Robot(Catalogue.Memoryless(2, Turn.Uniform), 1), Arena.Plane(1, 1, 0));
    /// foreach (Track track in Simulation.Tracks(study, times: [0, 1, 2]))
    ///     Console.WriteLine(string.Join(", ", track.Coordinates(Axis.X)));
    /// </code>
    /// </example>
    public static IReadOnlyList<Track> Tracks(
        Study study,
        IEnumerable<double> times,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Capabilities.Require(study, Technique.Robots, Question.Tracks);
        double valuesAtEachTime = (double)(options?.Robots ?? RobotsForTracks) * study.Dimension;
        double[] sorted = Binning.SortedTimes(times, valuesAtEachTime, Limits.TrackPoints);
        double frameTime = sorted.Length > 1 ? (sorted[^1] - sorted[0]) / (sorted.Length - 1) : double.PositiveInfinity;
        var plan = new TimedPlan(study, TimedPlan.Checked(options), RobotsForTracks, sorted[^1], Resolution: 0)
        {
            TypicalTime = sorted[^1],
            OneAtATime = true,
            LongestKickWait = frameTime / KicksInTrackFrame,
        };
        return PathRuns.Tracks(plan.Ensemble([], progress, cancellation), sorted);
    }

    /// <summary>The mean square displacement from the start, not wrapped round periodic axes.</summary>
    /// <param name="study">A study without absorbing walls.</param>
    /// <param name="times">
    /// From 1 to 10,000 times, each zero or above. They are sorted, and repeats are dropped.
    /// </param>
    /// <param name="options">
    /// The size and the seed, without a duration or a burn-in. By default up to 20,000 robots.
    /// </param>
    /// <param name="progress">Receives the share done, from 0 to 1. By default nothing does.</param>
    /// <param name="cancellation">Stops the call. By default nothing does.</param>
    /// <returns>A length squared with its standard error for each time, in increasing order of time.</returns>
    /// <exception cref="StudyException">
    /// A wall absorbs; an argument is out of range; or a robot meets an invalid rate.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var ring = new Study(new Robot(Catalogue.Memoryless(2), 1), Arena.Line(1, 0, Wall.Periodic));
    /// Console.WriteLine(Simulation.MeanSquareDisplacement(ring, times: [1, 10])[1]);
    /// </code>
    /// </example>
    public static IReadOnlyList<Estimate> MeanSquareDisplacement(
        Study study,
        IEnumerable<double> times,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        double[] sorted = Binning.SortedTimes(times, 1);
        var plan = PathPlan(study, options, RobotsForDisplacement, horizon: sorted[^1], typicalTime: sorted[^1]);
        return PathRuns.MeanSquareDisplacement(plan.Ensemble([], progress, cancellation), sorted);
    }

    /// <summary>
    /// The statistics of the runs that begin within a duration from the start. Each is followed to its end.
    /// </summary>
    /// <param name="study">A study without absorbing walls, whose motif turns.</param>
    /// <param name="duration">The time within which a run must begin: above zero, and many mean run times.</param>
    /// <param name="times">
    /// The times of the survival curve: from 1 to 10,000, each zero or above. By default there is no curve.
    /// </param>
    /// <param name="options">
    /// The size and the seed, without a duration or a burn-in. By default up to 2,048 robots.
    /// </param>
    /// <param name="progress">Receives the share done, from 0 to 1. By default nothing does.</param>
    /// <param name="cancellation">Stops the call. By default nothing does.</param>
    /// <returns>The mean and the variance of the run time, and the share of runs that outlast each time.</returns>
    /// <exception cref="StudyException">
    /// A wall absorbs; almost no run begins within the duration, or one lasts past 100 times the duration; an argument
    /// is out of range; or a robot meets an invalid rate.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var ring = new Study(new Robot(Catalogue.Memoryless(2), 1), Arena.Line(1, 0, Wall.Periodic));
    /// Console.WriteLine(Simulation.RunTimes(ring, duration: 50).Mean);
    /// </code>
    /// </example>
    public static RunTimeSample RunTimes(
        Study study,
        double duration,
        IEnumerable<double>? times = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        double horizon = RunTimeHorizon * Limits.Positive(duration, "duration");
        var plan = PathPlan(study, options, RobotsForRunTimes, horizon, typicalTime: duration);
        var ensemble = plan.Ensemble([], progress, cancellation);
        return new RunTimeSurvey(ensemble, duration, SortedOrNone(times), horizon).Run();
    }

    private static double[] SortedOrNone(IEnumerable<double>? times) =>
        times is null ? [] : Binning.SortedTimes(times, 1);

    private static bool[] ObservedAxes(Binning binning) => Array.ConvertAll(binning.Counts, count => count > 1);

    /// <summary>
    /// A bin; or, from a point, a tenth of the way that robots have swum by the first time after zero.
    /// </summary>
    private static double ResolutionInTime(Study study, Binning binning, double[] times)
    {
        const double PartsOfFirstSpread = 10;
        if (study.Start.Point is null)
            return binning.Finest;

        double firstSpread = study.Until(times[^1]).TopSpeed * times.FirstOrDefault(time => time > 0);
        return Math.Min(binning.Finest, firstSpread / PartsOfFirstSpread);
    }

    private static RunRecord WithCutWarning(RunRecord run) =>
        run with
        {
            Warnings = [.. run.Warnings, RunCost.Bought(run, "in a typical bin")],
        };

    /// <summary>The plan of a run that gathers statistics along single paths.</summary>
    private static TimedPlan PathPlan(
        Study study,
        SimulationOptions? options,
        long wanted,
        double horizon,
        double typicalTime
    )
    {
        Capabilities.Require(study, Technique.Robots, Question.PathStatistics);
        return new(study, TimedPlan.Checked(options), wanted, horizon, TimedPlan.ResolutionWithoutBins(study))
        {
            TypicalTime = typicalTime,
            OneAtATime = true,
        };
    }
}
