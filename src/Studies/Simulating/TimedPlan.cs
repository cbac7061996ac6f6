namespace MarkovianRobots;

/// <summary>A run from t = 0: as many robots as are wanted, unless that is over the budget.</summary>
/// <param name="Study">The study.</param>
/// <param name="Options">The user's settings.</param>
/// <param name="Wanted">The usual number of robots.</param>
/// <param name="Horizon">The time up to which the rates must be bounded.</param>
/// <param name="Resolution">The smallest length that the run reports on.</param>
internal sealed record TimedPlan(Study Study, SimulationOptions Options, long Wanted, double Horizon, double Resolution)
{
    /// <summary>Fewer robots give no useful error bars.</summary>
    public const long FewestRobots = 64;

    /// <summary>The usual <see cref="CoarsestPrecision"/>. It is empirical.</summary>
    public const double UsualCoarsestPrecision = 0.02;

    /// <summary>With this many times fewer robots than are wanted, the error bars are twice as wide.</summary>
    private const long CutFactor = 4;

    private const string RoundingWarning =
        "Simulated robots that come within rounding of a zero of their speed stay there, though exact ones may turn "
        + "and come back. Where the speed falls to zero within a small part of a run, that holds many of them.";

    /// <summary>The time for which a typical robot is followed.</summary>
    public double TypicalTime { get; init; }

    /// <summary>How often each robot's position is noted.</summary>
    public int Frames { get; init; }

    /// <summary>Whether robots are followed one at a time, rather than on vectors.</summary>
    public bool OneAtATime { get; init; }

    /// <summary>Whether each robot is followed only until it leaves, is captured or is stuck.</summary>
    public bool ToFates { get; init; }

    /// <summary>Rotational kicks are made for the run's precision, but for none coarser than this.</summary>
    public double CoarsestPrecision { get; init; } = UsualCoarsestPrecision;

    /// <summary>A cap on the mean time between rotational kicks; by default none.</summary>
    public double LongestKickWait { get; init; } = double.PositiveInfinity;

    /// <summary>The bins over which the robots are surely spread, each with an error bar that much wider.</summary>
    public double FilledBins { get; init; } = 1;

    public long Robots => Options.Robots ?? AffordableRobots();

    /// <summary>Whether the budget kept the run well short of the usual precision.</summary>
    public bool IsCut => Options.Robots is null && IsWellShort(Robots);

    /// <summary>The expected time on two cores.</summary>
    public double Seconds
    {
        get
        {
            long robots = Robots;
            return robots * SecondsEach(robots);
        }
    }

    /// <summary>The options, or the default ones; refused if they are invalid for a run from t = 0.</summary>
    public static SimulationOptions Checked(SimulationOptions? options)
    {
        options ??= new();
        options.Check();
        if (options.Duration is null && options.BurnIn is null)
            return options;

        throw new StudyException(
            "A duration or a burn-in is given, but these belong to a stationary density.",
            "Leave them out: this run starts at t = 0 and has its own times."
        );
    }

    /// <summary>The resolution of a run without bins, as if it had ten across the arena's shortest side.</summary>
    public static double ResolutionWithoutBins(Study study)
    {
        const double BinsAcross = 10;
        return study.Domain.Lengths.Min() / BinsAcross;
    }

    /// <summary>Whether so many robots are far fewer than are wanted.</summary>
    public bool IsWellShort(long robots) => robots < Wanted / CutFactor;

    /// <summary>Begins the stage of simulating, and returns the robots for it.</summary>
    /// <param name="observed">
    /// For each axis, whether positions along it are read; empty if robots run one at a time.
    /// </param>
    /// <param name="progress">Receives the stage and its share done.</param>
    /// <param name="cancellation">Stops the run.</param>
    public Ensemble Ensemble(bool[] observed, IProgress<double>? progress, CancellationToken cancellation)
    {
        long robots = Robots;
        var rules = RulesFor(robots);
        var setup = new Setup(rules, new Launcher(Study), Options, observed, cancellation)
        {
            Traps = ToFates ? Study.Traps : null,
        };
        var stage = ProgressRelay.Stage(progress, $"Simulating {robots.Count()} robots", robots * SecondsEach(rules));
        var warnings = Diagnosis.Of(Study, Horizon).Warnings;
        return new(setup, robots, stage)
        {
            Warnings = rules.RestingSpeed > 0 ? [.. warnings, RoundingWarning] : warnings,
        };
    }

    /// <summary>
    /// Solves N·SecondsEach(N) = budget roughly. Rotational kicks grow with the error bars, so fewer robots are also
    /// cheaper ones. Each pass takes the geometric mean of N and of what the budget buys at N's price.
    /// </summary>
    private long AffordableRobots()
    {
        const int Passes = 2;
        double robots = Math.Min(Wanted, RunCost.Budget / SecondsEach(Wanted));
        for (int pass = 0; pass < Passes && robots < Wanted; pass++)
        {
            double price = SecondsEach((long)robots + 1);
            robots = Math.Min(Wanted, Math.Sqrt(robots * RunCost.Budget / price));
        }
        return (long)Math.Max(robots, Math.Min(Wanted, FewestRobots));
    }

    private double SecondsEach(long robots) => SecondsEach(RulesFor(robots));

    private double SecondsEach(Rules rules)
    {
        // A frame costs at least one round of ticks, however soon it follows the last. The count is empirical.
        const double TicksInFrame = 8;
        double perFrame = RunCost.PerSighting + TicksInFrame * RunCost.PerTick(rules);
        return RunCost.PerLaunch + Frames * perFrame + TypicalTime * RunCost.PerRobotTime(rules, Options, OneAtATime);
    }

    /// <exception cref="StudyException">The strides that a zero of the speed needs are too short.</exception>
    private SpeedBarrier AffordableBarrier()
    {
        // With more, even the fewest robots take many seconds to leave. Empirical.
        const double MostStridesInCrossing = 2e5;
        var diagnosis = Diagnosis.Of(Study, Horizon);
        if (diagnosis.Barrier.LongestStride * MostStridesInCrossing >= ExitOutlook.CrossingTime(Study))
            return diagnosis.Barrier;

        throw new StudyException(
            "The speed falls to zero so steeply that simulated robots would step over a place which none can pass. "
                + $"In truth {diagnosis.EndlessRest!.Cause}.",
            "Let the speed fall more gently, keep it above zero, or give a diffusivity.",
            "speed"
        );
    }

    private Rules RulesFor(long robots)
    {
        double precision = Math.Min(CoarsestPrecision, 1 / Math.Sqrt(robots));
        double binNoise = Math.Sqrt(FilledBins);
        return new(
            Study,
            Horizon,
            precision,
            Resolution,
            longestKickWait: LongestKickWait,
            binNoise: binNoise,
            barrier: AffordableBarrier()
        );
    }
}
