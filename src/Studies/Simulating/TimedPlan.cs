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

    /// <summary>The time for which a typical robot is followed.</summary>
    public double TypicalTime { get; init; }

    /// <summary>How often each robot's position is noted.</summary>
    public int Frames { get; init; }

    /// <summary>Whether robots are followed one at a time, rather than on vectors.</summary>
    public bool OneAtATime { get; init; }

    /// <summary>Whether each robot is followed only until it leaves, is captured or is stuck.</summary>
    public bool ToFates { get; init; }

    /// <summary>Rotational kicks are made for the run's precision, but for none coarser than this.</summary>
    public double CoarsestPrecision { get; init; } = 0.02;

    public long Robots => Options.Robots ?? Affordable();

    /// <summary>Whether the budget kept the run well short of the usual precision.</summary>
    public bool IsCut => Options.Robots is null && Robots < Wanted / 4;

    /// <summary>The expected time on two cores.</summary>
    public double Seconds => Robots * SecondsEach(Robots);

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

    public Ensemble Ensemble(bool[] observed, IProgress<double>? progress, CancellationToken cancellation)
    {
        long robots = Robots;
        var setup = new Setup(RulesFor(robots), new Launcher(Study), Options, observed, cancellation)
        {
            Traps = ToFates ? Study.Traps : null,
        };
        var stage = ProgressRelay.Stage(progress, $"Simulating {robots.Count()} robots", robots * SecondsEach(robots));
        return new(setup, robots, stage) { Warnings = Diagnosis.Of(Study, Horizon).Warnings };
    }

    // Rotational kicks grow with the error bars, so fewer robots are also cheaper ones.
    private long Affordable()
    {
        double robots = Math.Min(Wanted, RunCost.Budget / SecondsEach(Wanted));
        for (int pass = 0; pass < 2 && robots < Wanted; pass++)
            robots = Math.Min(Wanted, Math.Sqrt(robots * RunCost.Budget / SecondsEach((long)robots + 1)));
        return (long)Math.Max(robots, Math.Min(Wanted, FewestRobots));
    }

    private double SecondsEach(long robots)
    {
        var rules = RulesFor(robots);
        // A frame costs at least one round of ticks.
        double perFrame = RunCost.PerSighting + 8 * RunCost.PerTick(rules);
        return RunCost.PerLaunch + Frames * perFrame + TypicalTime * RunCost.PerRobotTime(rules, Options, OneAtATime);
    }

    private Rules RulesFor(long robots) =>
        new(Study, Horizon, Math.Min(CoarsestPrecision, 1 / Math.Sqrt(robots)), Resolution);
}
