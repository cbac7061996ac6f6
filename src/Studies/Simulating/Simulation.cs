namespace MarkovianRobots;

/// <summary>
/// Individual robots, exact in time, on whole vectors and all cores. The simulation reads the motif's transitions and
/// uses no grid, so it checks the solvers' equations and their discretisation. It shares with them the evaluation of
/// formulas and the occupancy V that robots start from. Arguments are those of <see cref="MasterEquation"/>.
/// </summary>
public static class Simulation
{
    /// <summary>The stationary density with standard errors; for a travelling field, in the field's frame.</summary>
    /// <exception cref="StudyException">There is no unique stationary density, or a delegate's rate exceeds its bound.</exception>
    public static Density Stationary(
        Study study,
        IReadOnlyList<int>? bins = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        (options ??= new()).Check();
        var (binning, diagnosis) = (Binning.For(study.Arena, bins), Diagnosis.Of(study));
        diagnosis.RequireStationary();
        Capabilities.Require(study, Technique.Robots, Question.Stationary);
        ProgressRelay.Stage(progress, "Sizing the simulation");
        var plan = new StationaryPlan(study, binning, options, cancellation);
        var setup = new Setup(
            plan.Rules,
            new Launcher(study, anyState: true),
            options,
            Observed(binning),
            cancellation
        );
        var stage = ProgressRelay.Stage(progress, $"Simulating {plan.Robots.Count()} robots", plan.Seconds);
        var ensemble = new Ensemble(setup, plan.Robots, stage) { Warnings = [.. diagnosis.Warnings, .. plan.Warnings] };
        var density = new StationaryRun(ensemble, binning, plan.BurnIn, plan.Duration).Run();
        return plan.IsCut ? density.With(Cut(density.Run)) : density;
    }

    /// <summary>The density at given times, from the study's start, with standard errors. By default 400,000 robots; more for many bins, fewer for long times.</summary>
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
        double resolution = Math.Min(
            binning.Finest,
            study.Start.Point is null
                ? double.PositiveInfinity
                : study.Coefficients.TopSpeed * sorted.FirstOrDefault(time => time > 0) / 10
        );
        long wanted = Math.Clamp(4000L * binning.Total, 400_000, 2_000_000);
        var plan = new TimedPlan(study, TimedPlan.Checked(options), wanted, sorted[^1], resolution)
        {
            TypicalTime = sorted[^1],
            Frames = sorted.Length,
        };
        // Robots that leave or come to rest cost less than the plan takes them to.
        if (options?.Robots is null && !study.Traps.EndsInExits)
            RequireAffordable(plan);

        var evolution = TimedRuns.Densities(plan.Ensemble(Observed(binning), progress, cancellation), binning, sorted);
        if (!plan.IsCut || evolution.Run.Precision is null)
            return evolution;

        var run = Cut(evolution.Run);
        return new(evolution.Densities.Select(density => density.With(run)));
    }

    /// <summary>
    /// Probabilities and mean times of exits and captures and, at any times given, the survival curve. By default up
    /// to 400,000 robots.
    /// </summary>
    public static Exits Exit(
        Study study,
        IEnumerable<double>? times = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Capabilities.Require(study, Technique.Robots, Question.Exit);
        double[] sorted = times is null ? [] : Binning.SortedTimes(times, 1);
        return new ExitSimulation(study, sorted, options, progress, cancellation).Run();
    }

    /// <summary>Single robots' positions at given times, not wrapped round periodic axes. By default 10 robots.</summary>
    public static IReadOnlyList<Track> Tracks(
        Study study,
        IEnumerable<double> times,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Capabilities.Require(study, Technique.Robots, Question.Tracks);
        double[] sorted = Binning.SortedTimes(
            times,
            (double)(options?.Robots ?? 10) * study.Dimension,
            Limits.TrackPoints
        );
        var plan = new TimedPlan(study, TimedPlan.Checked(options), 10, sorted[^1], 0)
        {
            TypicalTime = sorted[^1],
            OneAtATime = true,
        };
        return PathRuns.Tracks(plan.Ensemble([], progress, cancellation), sorted);
    }

    /// <summary>The mean square displacement from the start at given times, in increasing order, not wrapped round periodic axes. By default up to 20,000 robots.</summary>
    public static IReadOnlyList<Estimate> MeanSquareDisplacement(
        Study study,
        IEnumerable<double> times,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        double[] sorted = Binning.SortedTimes(times, 1);
        return PathRuns.MeanSquareDisplacement(
            Paths(study, options, 20_000, sorted[^1], sorted[^1], progress, cancellation),
            sorted
        );
    }

    /// <summary>The mean and variance of the runs that begin within a duration from the start, and the share that outlast each of some times. By default up to 2,048 robots.</summary>
    public static RunTimeSample RunTimes(
        Study study,
        double duration,
        IEnumerable<double>? times = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        double horizon = 100 * Limits.Positive(duration, "duration");
        return PathRuns.RunTimes(
            Paths(study, options, 2048, horizon, duration, progress, cancellation),
            duration,
            times is null ? [] : Binning.SortedTimes(times, 1),
            horizon
        );
    }

    private static bool[] Observed(Binning binning) => Array.ConvertAll(binning.Counts, count => count > 1);

    private static RunRecord Cut(RunRecord run) =>
        run with
        {
            Warnings = [.. run.Warnings, RunCost.Bought(run, "in a typical bin")],
        };

    private static void RequireAffordable(TimedPlan plan) =>
        RunCost.RequireAffordable(
            plan.Seconds,
            $"Each robot must be followed to t = {plan.TypicalTime.Text(3)}",
            "--robots"
        );

    private static Ensemble Paths(
        Study study,
        SimulationOptions? options,
        long wanted,
        double horizon,
        double span,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        Capabilities.Require(study, Technique.Robots, Question.PathStatistics);
        var plan = new TimedPlan(study, TimedPlan.Checked(options), wanted, horizon, study.Domain.Lengths.Min() / 10)
        {
            TypicalTime = span,
            OneAtATime = true,
        };
        return plan.Ensemble([], progress, cancellation);
    }
}
