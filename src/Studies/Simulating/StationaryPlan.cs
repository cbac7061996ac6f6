namespace MarkovianRobots;

/// <summary>Chooses the burn-in and the size of a stationary simulation from the slowest relaxation time τ.</summary>
internal sealed class StationaryPlan
{
    /// <summary>More robots would only spend more on their burn-in.</summary>
    private const long UsualRobots = 2048;

    /// <summary>
    /// Whole multiples of these fill the vectors: the first in a run of usual size, the second in a small one.
    /// </summary>
    private const long FullBatch = 512,
        SmallBatch = 32;

    /// <summary>After so many τ, what is left of the start is below 1e-4 of it.</summary>
    private const double UsualBurnIn = 10;

    /// <summary>The shortest time of counting, in τ: in a run of usual size, and in the smallest.</summary>
    private const double UsualDuration = 10,
        ShortDuration = 1;

    private readonly double relaxation;

    /// <summary>A bin's relative variance is about this over robots × duration.</summary>
    private readonly double scatter;

    /// <summary>The seconds for one robot in unit time.</summary>
    private readonly double cost;

    public StationaryPlan(Study study, Binning binning, SimulationOptions options, CancellationToken cancellation)
    {
        relaxation = Relaxation.Time(study, cancellation);
        int spread = Math.Max(1, binning.Counts.Count(count => count > 1));
        double goal = spread switch
        {
            1 => 0.005,
            2 => 0.008,
            _ => 0.015,
        };
        scatter = Scatter(study, binning, spread);

        var usual = new Rules(study, 0, goal, binning.Finest, 1 / relaxation);
        cost = RunCost.PerRobotTime(usual, options);
        double wanted = scatter / (goal * goal);
        // Where the goal is cheap, a little more is taken.
        double spare = Math.Min(RunCost.Budget / cost / 100, 1e5 * binning.Total / usual.TickRate);
        Size(options, Math.Min(RunCost.Budget / cost, Math.Max(wanted, spare)));

        double precision = Math.Sqrt(scatter / (Robots * Duration));
        IsCut = options.Robots is null && precision > 1.5 * goal;
        double slowestClock =
            options.Scheme == SimulationScheme.FixedStep ? 0 : Math.Max(100 / Duration, 1 / relaxation);
        Rules = new(study, 0, Math.Min(0.02, precision), binning.Finest, slowestClock);
        Seconds = RunCost.PerRobotTime(Rules, options) * Robots * (BurnIn + Duration) * Idling(Robots);
        if (options is { Robots: null, Duration: null, BurnIn: null })
            RunCost.RequireAffordable(
                Seconds,
                $"The study takes about {relaxation.Text(2)} time units to relax",
                "--robots"
            );

        double memory = 0.3 * Math.Min(1, relaxation / Duration) * Math.Exp(-BurnIn / relaxation);
        double noise = Math.Min(precision, Math.Sqrt((double)binning.Total / Robots));
        Warnings = options.BurnIn is not null && memory > noise / 2 ? [ShortBurnInWarning()] : [];
    }

    public double BurnIn { get; private set; }

    public double Duration { get; private set; }

    public long Robots { get; private set; }

    public Rules Rules { get; }

    /// <summary>The expected time on two cores.</summary>
    public double Seconds { get; }

    /// <summary>Whether the budget kept the run well short of the usual precision.</summary>
    public bool IsCut { get; }

    public string[] Warnings { get; }

    private static long Batches(double robots, long batch) => Math.Max(1, (long)Math.Min(robots, 1e6) / batch) * batch;

    // Diffusion returns to a small bin less often in more dimensions.
    private double Scatter(Study study, Binning binning, int spread)
    {
        double across = Math.Pow(binning.Total, 1.0 / spread);
        double returns = spread switch
        {
            1 => 2,
            2 => 2 + 3 * Math.Log(across),
            _ => 5 * across,
        };
        double crossing = Math.Min(relaxation, binning.Size.Max() / study.Coefficients.TopSpeed);
        return relaxation * returns + crossing * binning.Total / across;
    }

    // Spreads a total of counted time over the robots.
    private void Size(SimulationOptions options, double robotTime)
    {
        BurnIn = options.BurnIn ?? UsualBurnIn * relaxation;
        double shortest = options.Duration ?? UsualDuration * relaxation;
        double affordable = RunCost.Budget / cost / (BurnIn + shortest);
        if (options.Robots is null && affordable < FullBatch)
        {
            SizeSmall(options);
            return;
        }

        double useful = options.Duration is null ? UsualRobots : robotTime / shortest;
        Robots = options.Robots ?? Batches(Math.Min(useful, affordable), FullBatch);
        Duration = options.Duration ?? Math.Max(shortest, robotTime / Robots);
        if (options.Robots is null && options.Duration is null)
            Duration = Math.Min(Duration, Math.Max(shortest, RunCost.Most / cost / Robots - BurnIn));
    }

    // Few robots on long runs waste the least on their burn-in.
    private void SizeSmall(SimulationOptions options)
    {
        double robotTime = RunCost.Most / cost;
        double usual = options.Duration ?? UsualDuration * relaxation;
        double affordable = robotTime / ((options.BurnIn ?? ShortBurnIn(FullBatch)) + usual);
        Robots = Math.Min(FullBatch, Batches(affordable - SmallBatch, SmallBatch));
        BurnIn = options.BurnIn ?? ShortBurnIn(Robots);

        double left = robotTime / (Robots * Idling(Robots)) - BurnIn;
        Duration = options.Duration ?? Math.Clamp(left, ShortDuration * relaxation, 2 * usual);
    }

    // With few robots, vectors wait for the one that ticks most.
    private static double Idling(long robots) => 1 + (double)SmallBatch / robots;

    // What is left of the start, e^(−t/τ), is then a third of the robots' noise 1/√N.
    private double ShortBurnIn(long robots) => relaxation * Math.Log(3 * Math.Sqrt(robots));

    private string ShortBurnInWarning() =>
        $"The burn-in of {BurnIn.Text(3)} is short beside the relaxation time of about {relaxation.Text(2)}, so the "
        + "density may still remember its start. Leave the burn-in out to have it chosen.";
}
