namespace MarkovianRobots;

/// <summary>Chooses the burn-in and the size of a stationary simulation from the slowest relaxation time τ.</summary>
internal sealed class StationaryPlan
{
    private const long UsualRobots = 2048, FewestRobots = 512;

    public StationaryPlan(Study study, Binning binning, SimulationOptions options, CancellationToken cancellation)
    {
        double relaxation = Relaxation.Time(study, cancellation);
        // A bin's relative variance is about scatter/(robots × duration): diffusion returns to a small bin less often in more dimensions.
        int spread = Math.Max(1, binning.Counts.Count(count => count > 1));
        double across = Math.Pow(binning.Total, 1.0 / spread), goal = spread == 1 ? 0.005 : spread == 2 ? 0.008 : 0.015;
        double crossing = Math.Min(relaxation, binning.Size.Max() / study.Body.Speeds.Max());
        double scatter = relaxation * (spread == 1 ? 2 : spread == 2 ? 2 + 3 * Math.Log(across) : 5 * across) + crossing * binning.Total / across;
        double rate = options.Scheme == SimulationScheme.FixedStep ? 1 / (options.TimeStep ?? 0.01) : new Rules(study, 0, goal, binning.Finest).TickRate;
        rate = Math.Max(rate, 1 / relaxation);
        double budget = TickBudget(options, study.Dimension) / rate, robotTime = Math.Min(budget, Math.Max(scatter / (goal * goal), Math.Min(budget / 100, 1e5 * binning.Total / rate)));

        // After 10 τ, what is left of the start is below 1e-4 of it.
        BurnIn = options.BurnIn ?? 10 * relaxation;
        double affordable = options.Duration is { } given ? Math.Min(robotTime / given, budget / (BurnIn + given)) : Math.Min(UsualRobots, budget / (BurnIn + 10 * relaxation));
        Robots = options.Robots ?? (long)Math.Clamp(affordable, FewestRobots, 1_000_000) / FewestRobots * FewestRobots;
        Duration = options.Duration ?? Math.Max(10 * relaxation, robotTime / Robots);
        if (options is { Robots: null, Duration: null, BurnIn: null } && Robots * (BurnIn + Duration) > 100 * budget)
        {
            throw new StudyException($"The study takes about {relaxation.Text(2)} time units to relax, so a stationary simulation needs some {(Robots * (BurnIn + Duration) * rate).Text(1)} steps.",
                "Use a solver, a higher speed or a smaller arena; or give the robots, the duration and the burn-in yourself.", "speed");
        }
        double precision = Math.Sqrt(scatter / (Robots * Duration));
        Rules = new(study, 0, Math.Min(0.02, precision), binning.Finest, options.Scheme == SimulationScheme.FixedStep ? 0 : Math.Max(100 / Duration, 1 / relaxation));
        bool unsettled = options.BurnIn is not null && 0.3 * Math.Min(1, relaxation / Duration) * Math.Exp(-BurnIn / relaxation) > Math.Min(precision, Math.Sqrt((double)binning.Total / Robots)) / 2;
        Warnings = !unsettled ? []
            : [$"The burn-in of {BurnIn.Text(3)} is short beside the relaxation time of about {relaxation.Text(2)}, so the density may still remember its start. Leave the burn-in out to have it chosen."];
    }

    public double BurnIn { get; }

    public double Duration { get; }

    public long Robots { get; }

    public Rules Rules { get; }

    public string[] Warnings { get; }

    /// <summary>The ticks that a run of automatic size may take: some ten seconds on two cores. It does not depend on the machine, so neither does the result.</summary>
    public static double TickBudget(SimulationOptions options, int dimension) => options.Scheme == SimulationScheme.FixedStep || options.Scalar ? 4e8 : dimension == 1 ? 2e10 : 6e9;
}
