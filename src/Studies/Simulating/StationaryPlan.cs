namespace MarkovianRobots;

/// <summary>Chooses the burn-in and the size of a stationary simulation from the slowest relaxation time τ.</summary>
/// <remarks>
/// With N robots counted for a time T, a bin's relative variance is about S/(N·T). The scatter S is a time: about how
/// long one robot takes to give a bin an independent sample. N·T is chosen to meet a goal for that variance, as far
/// as <see cref="RunCost"/> allows. See docs/methods.md, "Robots". The numbers here are empirical.
/// </remarks>
internal sealed class StationaryPlan
{
    /// <summary>A run counts as cut if its standard error is more than this many times the goal.</summary>
    private const double CutFactor = 1.5;

    /// <summary>Samples are taken at ticks, so every state ticks at least this often in the time of counting.</summary>
    private const double FewestTicks = 100;

    private readonly double relaxation;
    private readonly StationarySize size;

    public StationaryPlan(Study study, Binning binning, SimulationOptions options, CancellationToken cancellation)
    {
        relaxation = Relaxation.Time(study, cancellation);
        int binnedAxes = Math.Max(1, binning.Counts.Count(count => count > 1));
        double goal = PrecisionGoal(binnedAxes);
        double scatter = Scatter(study, binning, binnedAxes);

        // The rules depend on the size, so the size is found with those of a run that meets the goal.
        var rulesAtGoal = new Rules(study, 0, goal, binning.Finest, slowestClock: 1 / relaxation);
        double cost = RunCost.PerRobotTime(rulesAtGoal, options);
        double neededTime = scatter / (goal * goal);
        double wantedTime = Math.Max(neededTime, CheapRobotTime(cost, binning, rulesAtGoal));
        size = new StationarySizing(options, relaxation, cost).For(Math.Min(RunCost.Budget / cost, wantedTime));

        double precision = Math.Sqrt(scatter / (Robots * Duration));
        IsCut = options.Robots is null && precision > CutFactor * goal;
        double kickPrecision = Math.Min(TimedPlan.UsualCoarsestPrecision, precision);
        Rules = new(study, 0, kickPrecision, binning.Finest, SlowestClock(options));
        Seconds = RunCost.PerRobotTime(Rules, options) * Robots * (BurnIn + Duration) * StationarySizing.Idling(Robots);
        if (options is { Robots: null, Duration: null, BurnIn: null })
        {
            string because = $"The study takes about {relaxation.Text(2)} time units to relax";
            RunCost.RequireAffordable(Seconds, because, "--robots");
        }

        bool isBurnInShort = options.BurnIn is not null && RemembersStart(precision, binning);
        Warnings = isBurnInShort ? [ShortBurnInWarning()] : [];
    }

    public long Robots => size.Robots;

    public double BurnIn => size.BurnIn;

    public double Duration => size.Duration;

    public Rules Rules { get; }

    /// <summary>The expected time on two cores.</summary>
    public double Seconds { get; }

    /// <summary>Whether the budget kept the run well short of the usual precision.</summary>
    public bool IsCut { get; }

    public string[] Warnings { get; }

    /// <summary>The relative standard error in a bin that a run aims at.</summary>
    private static double PrecisionGoal(int binnedAxes) =>
        binnedAxes switch
        {
            1 => 0.005,
            2 => 0.008,
            _ => 0.015,
        };

    /// <summary>The N·T that is taken even where less would meet the goal, because it costs next to nothing.</summary>
    private static double CheapRobotTime(double cost, Binning binning, Rules rules)
    {
        const double RunsInBudget = 100;
        const double TicksInBin = 1e5;
        return Math.Min(RunCost.Budget / cost / RunsInBudget, TicksInBin * binning.Total / rules.ClockRate);
    }

    /// <summary>S, as the sum of a part for robots that diffuse and a part for robots that swim straight.</summary>
    private double Scatter(Study study, Binning binning, int binnedAxes)
    {
        // Diffusion returns to a small bin less often in more dimensions.
        double binsAcross = Math.Pow(binning.Total, 1.0 / binnedAxes);
        double relaxationsToReturn = binnedAxes switch
        {
            1 => 2,
            2 => 2 + 3 * Math.Log(binsAcross),
            _ => 5 * binsAcross,
        };

        // One crossing of the arena visits one line of bins.
        double crossingTime = Math.Min(relaxation, binning.Size.Max() / study.Until(0).TopSpeed);
        return relaxation * relaxationsToReturn + crossingTime * binning.Total / binsAcross;
    }

    /// <summary>Fixed steps are not sampled at ticks, and need no floor.</summary>
    private double SlowestClock(SimulationOptions options) =>
        options.FixedStep is null ? Math.Max(FewestTicks / Duration, 1 / relaxation) : 0;

    /// <summary>Whether what is left of the start, averaged over the run, is more than half of the noise.</summary>
    private bool RemembersStart(double precision, Binning binning)
    {
        // How far a start typically is from the stationary density.
        const double StartDeviation = 0.3;
        double remainder = StartDeviation * Math.Min(1, relaxation / Duration) * Math.Exp(-BurnIn / relaxation);

        // No time average is noisier than one look at the robots.
        double noise = Math.Min(precision, Math.Sqrt((double)binning.Total / Robots));
        return remainder > noise / 2;
    }

    private string ShortBurnInWarning() =>
        $"The burn-in of {BurnIn.Text(3)} is short beside the relaxation time of about {relaxation.Text(2)}, so the "
        + "density may still remember its start. Leave the burn-in out to have it chosen.";
}
