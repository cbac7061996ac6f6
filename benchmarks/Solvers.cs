namespace MarkovianRobots.Benchmarks;

/// <summary>
/// The master equation against SciPy, SUNDIALS, a spectral solver in NumPy and the paper's scheme.
/// A peer's settings are the fastest found that still reach the error.
/// Ours is only told the tolerance, builds its study afresh each time, and estimates its own error as well.
/// Expect it to beat finite differences about tenfold or more, and the spectral solver on half of the studies.
/// </summary>
internal static class Solvers
{
    private const double LineError = 1e-6;
    private const double BoxError = 2e-5;

    // The chase has no spectral reference, so our own solution at this tolerance stands in.
    private const double ChaseReferenceTolerance = 1e-9;
    private const double TwoThreadsGoal = 1.5;

    public static void RaceFiniteDifferences()
    {
        Table.RaceHeader();
        RaceOnRamp();
        RaceSpreading();
        RaceInPlane();
    }

    /// <summary>Both at their loosest settings that reach an error; then ours with it as the tolerance.</summary>
    public static void RaceSpectral()
    {
        (string Name, double Error)[] races =
        [
            ("ramp-up", LineError),
            ("spreading", LineError),
            ("long-runs", LineError),
            ("pulsing", LineError),
            ("plane", BoxError),
            ("plane-fast", BoxError),
        ];
        Table.RaceHeader();
        foreach (var (name, error) in races)
        {
            var (theirs, settings) = Peers.Spectral(name, error);
            var loosest = OursAtLoosest(name, error);
            Table.RaceRow($"{name}, to an error of {error:0e0}", loosest, $"Spectral, {settings}", theirs, goal: 1);

            var atTolerance = Ours(name, error);
            Table.RaceRow($"The same, at the tolerance {error:0e0}", atTolerance, "The same", theirs, goal: 2);
        }
    }

    /// <summary>The chase curve, with the error of the paper's scheme as our tolerance.</summary>
    public static void RaceChase()
    {
        var chase = Cases.Load("chase");
        var speeds = Variation.Logarithmic("speed", from: 1e-5, to: 1e-2, count: 40).Values;
        double[] Densities(double tolerance)
        {
            var curve = ChaseCurve.Compute(new Study(chase.Robot, chase.Arena), speeds, tolerance, [Peers.Bins]);
            return [.. curve.Densities.SelectMany(density => density.Values)];
        }

        Table.RaceHeader();
        double[] reference = Densities(ChaseReferenceTolerance);
        void Race(string peer, int cells, double step, double duration)
        {
            var theirs = Peers.Compiled($"chase {cells} {step} {duration}", reference);
            double seconds = Time.Warm(() => Densities(theirs.Error));
            double error = Cases.Error(Densities(theirs.Error), reference, Peers.Bins);
            Table.RaceRow("Chase curve, 40 speeds", new Timing(seconds, error), peer, theirs, goal: 1000);
        }

        Race("`chase`, the paper's 100 cells and step 0.001", cells: 100, step: 0.001, duration: 4000);
        Race("`chase`, 100 cells, step 0.05", cells: 100, step: 0.05, duration: 4000);
        Race("`chase`, 400 cells, step 0.01", cells: 400, step: 0.01, duration: 8000);
    }

    /// <summary>Robots from a point or a disc, on the default bins.</summary>
    public static void MeasurePointStarts()
    {
        const double Tolerance = 1e-3;
        const double SecondsInPlane = 10;
        const double SecondsInSpace = 60;
        var drop = Cases.Load("drop");
        var open = new Study(drop.Robot, Arena.Plane(1, 1, drop.Arena.Field, Wall.Absorbing), drop.Start);
        var space = new Study(drop.Robot, Arena.Space(1, 1, 1, drop.Arena.Field), Start.At(0.43, 0.52, 0.5));
        var disc = new Study(
            drop.Robot,
            drop.Arena,
            Start.FromDensity(Step(0.01 - Pow(x - 0.43, 2) - Pow(y - 0.52, 2)))
        );
        void Measure(string work, Study study, double time, double goalSeconds)
        {
            var run = MasterEquation.Evolve(study, [time], Tolerance).Run;
            double seconds = run.Elapsed.TotalSeconds;
            string goal = Table.Goal($"{goalSeconds} s", run.Converged && seconds < goalSeconds);
            Table.Row(work, $"{Table.Round(seconds)} s", $"{run.ErrorEstimate:0.0e0}", goal);
        }

        Table.Header("Work", "Time", "Error estimate", "Goal");
        foreach (double time in (double[])[0.3, 0.8, 1, 2])
        {
            Measure($"drop on 16 × 16 bins, at t = {time}", drop, time, SecondsInPlane);
            Measure("The same with absorbing walls", open, time, SecondsInPlane);
            Measure("The same from a disc", disc, time, SecondsInPlane);
            Measure("The same from a point in 3D, on 8 × 8 × 8 bins", space, time, SecondsInSpace);
        }
    }

    public static void MeasureThreads()
    {
        var space = Cases.Load("space");
        void Solve(int threads) => MasterEquation.Stationary(space, BoxError, bins: [8], new() { Threads = threads });

        double speedUp = Time.SpeedUpOnTwoThreads(Solve);
        Table.Header("Work", "Ratio", "Goal");
        Table.Row(
            "Master equation in 3D, two threads over one",
            Table.Round(speedUp),
            Table.AtLeast(TwoThreadsGoal, speedUp)
        );
    }

    /// <summary>Our warm time for a case, and our error against its reference.</summary>
    public static Timing Ours(string name, double tolerance)
    {
        var loaded = Cases.Load(name);
        int[] bins = Cases.Bins(name);
        double[]? times = Cases.Times(name);
        IReadOnlyList<Density> Solve(Study study)
        {
            if (times is null)
                return [MasterEquation.Stationary(study, tolerance, bins)];

            return MasterEquation.Evolve(study, times, tolerance, bins).Densities;
        }

        var densities = Solve(loaded);
        var values = densities.SelectMany(density => density.Values);
        double error = Cases.Error(values, Cases.Reference(name), densities[0].Values.Count);
        double seconds = Time.Warm(() => Solve(new Study(loaded.Robot, loaded.Arena, loaded.Start)));
        return new(seconds, error);
    }

    // The peers are tuned on their measured error too.
    private static Timing OursAtLoosest(string name, double error)
    {
        double[] tolerances = [100 * error, 10 * error, error];
        return tolerances.Select(tolerance => Ours(name, tolerance)).First(timing => timing.Error <= error);
    }

    private static void RaceOnRamp()
    {
        var ours = Ours("ramp-up", LineError);
        var sciPy = Time.BestOf(runs: 5, () => Peers.SciPy("ramp-up 240"));
        Table.RaceRow("Stationary, ramp-up at 1e-6", ours, "SciPy, 240 cells", sciPy, goal: 20);
    }

    private static void RaceSpreading()
    {
        const string Work = "In time, spreading, at the loosest tolerance tried that gives 1e-6";
        const string Radau = "SciPy, 3,200 cells, Radau at 1e-5";
        var ours = Ours("spreading", LineError);
        var radau = Time.BestOf(runs: 3, () => Peers.SciPy("spreading 3200 1e-5"));
        var loosest = OursAtLoosest("spreading", LineError);
        Table.RaceRow(Work, loosest, Radau, radau, goal: 20);
        Table.RaceRow("The same, at the tolerance 1e-6", ours, Radau, radau, goal: 10);

        var arkode = Time.BestOf(runs: 3, () => Peers.Compiled("arkode 4600 5e-5 4", Cases.Reference("spreading")));
        Table.RaceRow("The same", ours, "ARKODE, 4,600 cells, order 4 at 5e-5", arkode, goal: 2);
    }

    private static void RaceInPlane()
    {
        const string SciPy = "SciPy, 128² cells, order 3";
        const string Command = $"{Shell.Tool} solve tests/Cases/plane.toml --bins 16 --tolerance 2e-5";
        var ours = Ours("plane", BoxError);
        var sciPy = Peers.SciPy("plane 128 3");
        var wholeProcess = Time.BestOf(runs: 3, () => Shell.WallTime(Command));
        Table.RaceRow("Stationary, plane at 2e-5", ours, SciPy, sciPy, goal: 30);
        Table.RaceRow("The same, whole process", wholeProcess, SciPy, sciPy, goal: 12);

        var tuned = Peers.SciPy("plane 112 2");
        Table.RaceRow("The same, warm", ours, "SciPy, 112² cells, order 2", tuned, goal: null);
    }
}
