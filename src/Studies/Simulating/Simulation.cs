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
    public static Density Stationary(Study study, IReadOnlyList<int>? bins = null, SimulationOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        (options ??= new()).Check();
        var (binning, diagnosis) = (Binning.For(study.Arena, bins), Diagnosis.Of(study));
        diagnosis.RequireStationary();
        var plan = new StationaryPlan(study, binning, options, cancellation);
        var setup = new Setup(plan.Rules, new Launcher(study, anyState: true), options, Observed(binning), cancellation);
        return StationaryRun.Run(new(setup, plan.Robots, progress) { Warnings = [.. plan.Warnings, .. diagnosis.Warnings] }, binning, plan.BurnIn, plan.Duration);
    }

    /// <summary>The density at given times, from the study's start, with standard errors. By default 400,000 robots; more for many bins, fewer for long times.</summary>
    public static Evolution Evolve(Study study, IEnumerable<double> times, IReadOnlyList<int>? bins = null, SimulationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var binning = Binning.For(study.Arena, bins);
        double[] sorted = Binning.SortedTimes(times, binning.Total);
        double resolution = Math.Min(binning.Finest, study.Start.Point is null ? double.PositiveInfinity : study.Body.Speeds.Max() * sorted.FirstOrDefault(time => time > 0) / 10);
        long wanted = Math.Clamp(4000L * binning.Total, 400_000, 2_000_000);
        return TimedRuns.Densities(new Timing(study, options, wanted, sorted[^1], sorted[^1], resolution).Ensemble(Observed(binning), progress, cancellation), binning, sorted);
    }

    /// <summary>Exit probabilities, the mean exit time and, at any times given, the survival curve. By default up to 400,000 robots.</summary>
    public static Exits Exit(Study study, IEnumerable<double>? times = null, SimulationOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        double[] sorted = times is null ? [] : Binning.SortedTimes(times, 1);
        Diagnosis.Of(study).RequireExits();
        // A changing field's rates are bounded only up to a time, which is put back until every robot has left by then.
        double crossing = new StudyEquation(study, Method.Master).Scales().SlowTime, horizon = study.Arena.Changes ? crossing / 4 : 1e250;
        Exits Run(SimulationOptions? given, double typical, IProgress<double>? report)
        {
            for (double last = Math.Max(horizon, 1e6 * crossing); horizon <= last; horizon *= 4)
            {
                var timing = new Timing(study, given, 400_000, study.Arena.Changes ? horizon : 0, typical, study.Arena.Lengths.Min() / 10);
                if (TimedRuns.Exits(timing.Ensemble(new bool[study.Dimension], report, cancellation), sorted, horizon) is { } exits) return exits;
            }
            throw new StudyException($"Robots are still inside at t = {(horizon / 4).Text(3)}, so the mean exit time may be infinite.", "Ask for densities at given times (--times, or Evolve).");
        }

        return Run(options, options?.Robots is null ? Run((options ?? new()) with { Robots = 64, Seed = ~(options?.Seed ?? 1) }, 0, null).MeanTime.Value : 0, progress);
    }

    /// <summary>Single robots' positions at given times, not wrapped round periodic axes. By default 10 robots.</summary>
    public static IReadOnlyList<Track> Tracks(Study study, IEnumerable<double> times, SimulationOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        double[] sorted = Binning.SortedTimes(times, (double)(options?.Robots ?? 10) * study.Dimension, Limits.TrackPoints);
        return PathRuns.Tracks(new Timing(study, options, 10, sorted[^1], 0, 0).Ensemble([], progress, cancellation), sorted);
    }

    /// <summary>The mean square displacement from the start at given times, in increasing order, not wrapped round periodic axes. By default up to 20,000 robots.</summary>
    public static IReadOnlyList<Estimate> MeanSquareDisplacement(Study study, IEnumerable<double> times, SimulationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        double[] sorted = Binning.SortedTimes(times, 1);
        return PathRuns.MeanSquareDisplacement(Paths(study, options, 20_000, sorted[^1], sorted[^1], progress, cancellation), sorted);
    }

    /// <summary>The mean and variance of the runs that begin within a duration from the start, and the share that outlast each of some times. By default up to 2,048 robots.</summary>
    public static RunTimeSample RunTimes(Study study, double duration, IEnumerable<double>? times = null, SimulationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        double horizon = 100 * Limits.Positive(duration, "duration");
        return PathRuns.RunTimes(Paths(study, options, 2048, horizon, duration, progress, cancellation), duration, times is null ? [] : Binning.SortedTimes(times, 1), horizon);
    }

    private static bool[] Observed(Binning binning) => Array.ConvertAll(binning.Counts, count => count > 1);

    // Paths are followed one at a time, which is some fifty times slower than on vectors.
    private static Ensemble Paths(Study study, SimulationOptions? options, long wanted, double horizon, double span, IProgress<double>? progress, CancellationToken cancellation) =>
        study.Arena.Absorbs ? throw new StudyException("Robots that leave would bias displacements and run times.", "Use periodic or reflecting walls.", "walls")
        : new Timing(study, options, wanted, horizon, 50 * span, study.Arena.Lengths.Min() / 10).Ensemble([], progress, cancellation);

    /// <summary>A run from t = 0: as many robots as are wanted, unless that is over the budget when each costs the typical time.</summary>
    private sealed record Timing(Study Study, SimulationOptions? Options, long Wanted, double Horizon, double Typical, double Resolution)
    {
        public Ensemble Ensemble(bool[] observed, IProgress<double>? progress, CancellationToken cancellation)
        {
            var options = Options ?? new();
            options.Check();
            if (options.Duration is not null || options.BurnIn is not null)
                throw new StudyException("A duration or a burn-in is given, but these belong to a stationary density.", "Leave them out: this run starts at t = 0 and has its own times.");
            Rules For(long count) => new(Study, Horizon, Math.Min(0.02, 1 / Math.Sqrt(count)), Resolution);
            long robots = options.Robots ?? (long)Math.Clamp(StationaryPlan.TickBudget(options, Study.Dimension) / (Typical * For(Wanted).TickRate), Math.Min(Wanted, 2000), Wanted);
            return new(new(For(robots), new Launcher(Study), options, observed, cancellation), robots, progress) { Warnings = Diagnosis.Of(Study, Horizon).Warnings };
        }
    }
}
