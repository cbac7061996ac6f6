using System.Diagnostics;

namespace MarkovianRobots.Benchmarks;

/// <summary>Work that is measured in a process of its own, so that the peak memory is that of the work alone.</summary>
/// <param name="Name">Its name in the arguments <c>job NAME SIZE</c>.</param>
/// <param name="Work">Its usual size, in words.</param>
/// <param name="Run">Does a multiple of the usual size; at zero, a small run of the same kind.</param>
internal sealed record Job(string Name, string Work, Action<int> Run);

/// <summary>The best time of a job, and the peak memory of its process.</summary>
internal readonly record struct JobCost(double Seconds, double Megabytes)
{
    public Timing Timing => new(Seconds);

    public string Memory => $"{Megabytes:0} MB";
}

/// <summary>The jobs, and both sides of running one in a child process.</summary>
internal static class Jobs
{
    public const int UsualSize = 1;
    public const int LargeSize = 10;
    private const int WarmUpSize = 0;

    // On a given grid the angular order is fixed too, so that only the cells grow.
    private const int AngularOrder = 3;
    private const double GridTolerance = 1e-4;
    private const double BytesPerMegabyte = 1e6;

    /// <summary>The jobs whose work is in proportion to their size.</summary>
    public static readonly Job[] Scalable =
    [
        new("robots", "Robots: 10,000 on the ramp", ManyRobots),
        new("duration", "Duration: 20,000 on the ramp", LongSimulation),
        new("span", "Time span: 200 of spreading", LongSpreading),
        new("forcing", "Time span: 6 of pulsing", LongPulsing),
        new("line", "Cells in 1D: 20,000", FineLine),
        new("plane", "Cells in 2D: 96² (then 192 × 480)", FinePlane),
        new("box", "Cells in 3D: 16³ (then 32² × 40)", FineBox),
        new("sweep", "Sweep points: 10,000", LongSweep),
    ];

    /// <summary>A job that chooses its own grid, and so has one size.</summary>
    public static readonly Job Space = new("space", "Master equation, space at 2e-5", SpaceToTolerance);

    /// <summary>Runs a job in a child process, with any variables given as <c>NAME=value</c>.</summary>
    public static JobCost RunAlone(string name, int size, string environment = "")
    {
        double[] printed = Shell.Numbers($"{environment} {Shell.ThisProgram} job {name} {size}");
        return printed is [var seconds, var megabytes] ? new(seconds, megabytes) : default;
    }

    /// <summary>Prints the best seconds after a warm-up, and the peak memory in MB.</summary>
    public static void RunHere(string name, int size)
    {
        var job = Scalable.Append(Space).Single(job => job.Name == name);
        void CollectAndRun()
        {
            GC.Collect();
            job.Run(size);
        }

        job.Run(WarmUpSize);
        int runs = size == UsualSize ? 3 : 2;
        double seconds = Enumerable.Range(0, runs).Min(_ => Time.Once(CollectAndRun));

        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"{seconds} {process.PeakWorkingSet64 / BytesPerMegabyte}");
    }

    private static int Scaled(int size, int usual, int warmUp) => Math.Max(warmUp, usual * size);

    private static void ManyRobots(int size)
    {
        int robots = Scaled(size, usual: Robots.Count, warmUp: 2000);
        Robots.Simulate(Cases.Load("ramp-up"), robots, Robots.RampDuration);
    }

    private static void LongSimulation(int size)
    {
        int duration = Scaled(size, usual: Robots.RampDuration, warmUp: 2000);
        Robots.Simulate(Cases.Load("ramp-up"), Robots.Count, duration);
    }

    private static void LongSpreading(int size)
    {
        int end = Scaled(size, usual: 200, warmUp: 20);
        MasterEquation.Evolve(Cases.Load("spreading"), times: [2, end]);
    }

    private static void LongPulsing(int size)
    {
        int end = Scaled(size, usual: 6, warmUp: 1);
        MasterEquation.Evolve(Cases.Load("pulsing"), times: [end]);
    }

    private static void FineLine(int size)
    {
        int cells = Scaled(size, usual: 20_000, warmUp: 4000);
        MasterEquation.Stationary(Cases.Load("ramp-up"), options: new() { Cells = [cells] });
    }

    private static void FinePlane(int size)
    {
        const int WarmUpCells = 48;
        int[] cells = size == LargeSize ? [192, 480] : [WarmUpCells * (1 + size)];
        SolveOnGrid("plane", cells, bins: 16);
    }

    private static void FineBox(int size)
    {
        const int WarmUpCells = 8;
        int[] cells = size == LargeSize ? [32, 32, 40] : [WarmUpCells * (1 + size)];
        SolveOnGrid("space", cells, bins: 8);
    }

    private static void SolveOnGrid(string name, int[] cells, int bins)
    {
        var options = new SolverOptions { Cells = cells, AngularOrder = AngularOrder };
        MasterEquation.Stationary(Cases.Load(name), GridTolerance, [bins], options);
    }

    private static void LongSweep(int size) => Sweeps.Run(Scaled(size, usual: 10_000, warmUp: 3000));

    private static void SpaceToTolerance(int size)
    {
        double tolerance = size == WarmUpSize ? 1e-2 : 2e-5;
        MasterEquation.Stationary(Cases.Load("space"), tolerance, bins: [8]);
    }
}
