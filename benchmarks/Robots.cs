namespace MarkovianRobots.Benchmarks;

/// <summary>
/// The simulation against C++ that is written for one study. Expect it to keep pace with thinning vectorised by hand,
/// to be ten times as fast as scalar code or more, and to pay no more for a transition when the rates are stiff.
/// </summary>
internal static class Robots
{
    public const int Count = 10_000;
    public const int RampDuration = 20_000;
    private const int PlaneDuration = 5000;
    private const int ClockDuration = 5000;
    private const int PlaneBins = 16;

    // A whole process may take this many times the peer's time, since the runtime has to start and compile.
    private const double StartAllowance = 1.3;
    private const double StiffCostGoal = 3;
    private const double TwoThreadsGoal = 1.8;

    /// <summary>The peers' work: the same bins, and no burn-in.</summary>
    public static Density Simulate(Study study, long robots, double duration, int? threads = null)
    {
        int bins = study.Arena.Dimension == 1 ? Peers.Bins : PlaneBins;
        var options = new SimulationOptions
        {
            Robots = robots,
            Duration = duration,
            BurnIn = 0,
            Threads = threads,
        };
        return Simulation.Stationary(study, [bins], options);
    }

    public static void Race()
    {
        Table.RaceHeader();
        RaceOnRamp();
        RaceInPlane();
        MeasureRatios();
    }

    private static void RaceOnRamp()
    {
        var ramp = Cases.Load("ramp-up");
        var ours = new Timing(Time.Warm(() => Simulate(ramp, Count, RampDuration)));
        var simd = Time.BestOf(runs: 5, () => Peers.Compiled($"robots events-simd {Count} {RampDuration}"));
        var fixedStep = Peers.Compiled($"robots fixed-step {Count} {RampDuration}");
        Table.RaceRow($"Ramp, {Count:N0} robots × {RampDuration:N0}", ours, "`fixed-step`", fixedStep, goal: 10);
        Table.RaceRow("The same", ours, "`events-simd`", simd, goal: 1);

        string command =
            $"{Shell.Tool} solve tests/Cases/ramp-up.toml --method ibm --bins {Peers.Bins} "
            + $"--robots {Count} --duration {RampDuration} --burn-in 0";
        var wholeProcess = Time.BestOf(runs: 5, () => Shell.WallTime(command));
        Table.RaceRow("The same, whole process", wholeProcess, "`events-simd`", simd, goal: 1 / StartAllowance);

        var narrowVectors = Jobs.RunAlone("robots", Jobs.UsualSize, environment: "DOTNET_EnableAVX512=0").Timing;
        Table.RaceRow("The same, AVX-512 off", narrowVectors, "`events-simd`, with AVX-512", simd, goal: null);
    }

    private static void RaceInPlane()
    {
        var plane = Cases.Load("plane");
        var ours = new Timing(Time.Warm(() => Simulate(plane, Count, PlaneDuration)));
        var theirs = Time.BestOf(runs: 2, () => Peers.Compiled($"plane {Count} {PlaneDuration}"));
        Table.RaceRow($"Plane, {Count:N0} robots × {PlaneDuration:N0}", ours, "`plane`", theirs, goal: 8);
    }

    private static void MeasureRatios()
    {
        var ramp = Cases.Load("ramp-up");
        double stiffCost = CostOfTransition(middleRate: 50_000) / CostOfTransition(middleRate: 5);
        double speedUp = Time.SpeedUpOnTwoThreads(threads => Simulate(ramp, Count, RampDuration, threads));

        Table.Header("Work", "Ratio", "Goal");
        Table.Row(
            "Cost of a transition with one state 10,000 times faster, over even rates",
            Table.Round(stiffCost),
            Table.Goal($"at most {StiffCostGoal}", stiffCost <= StiffCostGoal)
        );
        Table.Row("Robots, two threads over one", Table.Round(speedUp), Table.AtLeast(TwoThreadsGoal, speedUp));
    }

    // A clock makes three real transitions in each cycle, and a cycle lasts the sum of its mean waits.
    private static double CostOfTransition(double middleRate)
    {
        const double BaseRate = 5;
        const double MeanField = 0.5;
        const int TransitionsPerCycle = 3;
        var clock = Catalogue.Clock([BaseRate + c, middleRate, BaseRate]);
        var study = new Study(new Robot(clock, speed: 0.01), Arena.Line(length: 1, field: x));

        double cycleDuration = 1 / (BaseRate + MeanField) + 1 / middleRate + 1 / BaseRate;
        double transitionRate = TransitionsPerCycle / cycleDuration;
        return Time.Warm(() => Simulate(study, Count, ClockDuration)) / transitionRate;
    }
}
