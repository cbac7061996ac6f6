using System.Diagnostics;

namespace MarkovianRobots.Benchmarks;

/// <summary>How time and memory grow with the work. Each job runs in a process of its own, after a small run of the same kind.</summary>
internal static class Scaling
{
    /// <summary>Each job takes a multiple of its usual size; zero is the warm-up.</summary>
    public static readonly (string Name, string Work, Action<int> Run)[] Jobs =
    [
        ("robots", "Robots: 10,000 on the ramp", size =>
            Robots.Simulate(Case("ramp-up"), Math.Max(2000, 10_000 * size), 20_000)
        ),
        ("duration", "Duration: 20,000 on the ramp", size =>
            Robots.Simulate(Case("ramp-up"), 10_000, Math.Max(2000, 20_000 * size))
        ),
        ("span", "Time span: 200 of spreading", size =>
            MasterEquation.Evolve(Case("spreading"), [2, Math.Max(20, 200 * size)])
        ),
        ("forcing", "Time span: 6 of pulsing", size => MasterEquation.Evolve(Case("pulsing"), [Math.Max(1, 6 * size)])),
        ("line", "Cells in 1D: 20,000", size =>
            MasterEquation.Stationary(Case("ramp-up"), options: new() { Cells = [Math.Max(4000, 20_000 * size)] })
        ),
        ("plane", "Cells in 2D: 96² (then 192 × 480)", size =>
            MasterEquation.Stationary(
                Case("plane"),
                1e-4,
                [16],
                new() { Cells = size == 10 ? [192, 480] : [48 + 48 * size], AngularOrder = 3 }
            )
        ),
        ("box", "Cells in 3D: 16³ (then 32² × 40)", size =>
            MasterEquation.Stationary(
                Case("space"),
                1e-4,
                [8],
                new() { Cells = size == 10 ? [32, 32, 40] : [8 + 8 * size], AngularOrder = 3 }
            )
        ),
        ("sweep", "Sweep points: 10,000", size => RunSweep(Math.Max(3000, 10_000 * size))),
        ("space", "", size => MasterEquation.Stationary(Case("space"), size == 0 ? 1e-2 : 2e-5, [8])),
    ];

    public static void RunJob(string name, int size)
    {
        var run = Jobs.Single(job => job.Name == name).Run;
        run(0);
        Console.WriteLine(
            $"{Enumerable.Range(0, size == 1 ? 3 : 2).Min(_ => Seconds(() => { GC.Collect(); run(size); }))} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6}"
        );
    }

    public static void Measure()
    {
        Header(
            "Usual size",
            "Time",
            "Peak memory",
            "At ten times the size",
            "Its memory",
            "Growth of time",
            "Growth of memory",
            "Goal"
        );
        foreach (var (name, work, _) in Jobs.SkipLast(1))
        {
            var (usual, large) = (Alone(name, 1), Alone(name, 10));
            Row(
                work,
                new Timing(usual.Seconds),
                $"{usual.Megabytes:0} MB",
                new Timing(large.Seconds),
                $"{large.Megabytes:0} MB",
                Round(large.Seconds / usual.Seconds),
                Round(large.Megabytes / usual.Megabytes),
                Against(large.Seconds <= 14 * usual.Seconds && large.Megabytes <= 11 * usual.Megabytes, "14 and 11")
            );
        }
        var space = Alone("space", 1);
        Header("Work", "Figure", "Goal");
        Row(
            "Master equation, space at 2e-5",
            $"{new Timing(space.Seconds)}, {space.Megabytes:0} MB",
            Against(space.Megabytes < 2000, "under 2 GB")
        );
    }

    public static void Sweeps()
    {
        string folder = Path.Combine("artifacts", "ranks");
        double Ranks(int count) =>
            Shell(
                $"rm -rf {folder} && UCX_TLS=self,sm mpirun.mpich -launcher fork -hosts 127.0.0.1 -iface lo -n {count} {Tool} sweep examples/studies/ramp.toml "
                    + $"--set v=0.2 --vary k=0:9:100 --method ibm --robots 2048 --duration 6000 --threads 1 --out {folder}"
            ).Seconds;
        // Both sides do as many points, so that neither is the best of several.
        double Small() => Enumerable.Range(0, 50).Sum(_ => Seconds(() => RunSweep(1000)));
        Warm(() => RunSweep(1000));
        double before = Small(),
            growth = Seconds(() => RunSweep(100_000)) / (before + Small()),
            ranks = Ranks(1) / Ranks(2);
        Header("Work", "Figure", "Goal");
        Row(
            "Cost of a point in a sweep of 100,000, over one of 1,000",
            $"{growth:0.00}",
            Against(Math.Round(growth, 1) <= 1, "1.0")
        );
        Row("Two single-threaded MPI ranks over one, whole process", Round(ranks), Against(ranks >= 1.7, "1.7"));
    }

    private static void RunSweep(int points) =>
        Sweep.Run(StudyFile.Load("examples/studies/ramp.toml"), [Variation.Linear("k", 0, 9, points)]);
}
