namespace MarkovianRobots.Benchmarks;

/// <summary>
/// The master equation against SciPy, SUNDIALS, a spectral solver in NumPy and the paper's scheme.
/// A peer's settings are the fastest found that still reach the error.
/// Ours is only told the tolerance, builds its study afresh each time, and estimates its own error as well.
/// </summary>
internal static class Solvers
{
    public static void Race()
    {
        RaceHeader();
        Harness.Race(
            "Stationary, ramp-up at 1e-6",
            Ours("ramp-up", 1e-6),
            "SciPy, 240 cells",
            Best(5, () => SciPy("ramp-up 240")),
            20
        );
        var spreading = Ours("spreading", 1e-6);
        var radau = Best(3, () => SciPy("spreading 3200 1e-5"));
        Harness.Race(
            "In time, spreading, at the loosest tolerance tried that gives 1e-6",
            Loosest("spreading", 1e-6),
            "SciPy, 3,200 cells, Radau at 1e-5",
            radau,
            20
        );
        Harness.Race("The same, at the tolerance 1e-6", spreading, "SciPy, 3,200 cells, Radau at 1e-5", radau, 10);
        Harness.Race(
            "The same",
            spreading,
            "ARKODE, 4,600 cells, order 4 at 5e-5",
            Best(3, () => Peer("arkode 4600 5e-5 4", Reference("spreading"))),
            2
        );

        Timing plane = Ours("plane", 2e-5),
            scipy = SciPy("plane 128 3");
        var tool = Best(3, () => new(Shell($"{Tool} solve tests/Cases/plane.toml --bins 16 --tolerance 2e-5").Seconds));
        Harness.Race("Stationary, plane at 2e-5", plane, "SciPy, 128² cells, order 3", scipy, 30);
        Harness.Race("The same, whole process", tool, "SciPy, 128² cells, order 3", scipy, 12);
        Harness.Race("The same, warm", plane, "SciPy, 112² cells, order 2", SciPy("plane 112 2"), null);
    }

    /// <summary>Both at their loosest settings that reach an error; then ours with it as the tolerance.</summary>
    public static void RaceSpectral()
    {
        (string Name, double Error)[] races =
        [
            ("ramp-up", 1e-6),
            ("spreading", 1e-6),
            ("long-runs", 1e-6),
            ("pulsing", 1e-6),
            ("plane", 2e-5),
            ("plane-fast", 2e-5),
        ];
        RaceHeader();
        foreach (var (name, error) in races)
        {
            var (theirs, settings) = Spectral(name, error);
            string peer = $"Spectral, {settings}";
            Harness.Race($"{name}, to an error of {error:0e0}", Loosest(name, error), peer, theirs, 1);
            Harness.Race($"The same, at the tolerance {error:0e0}", Ours(name, error), "The same", theirs, null);
        }
    }

    public static void RaceChase()
    {
        RaceHeader();
        var (chase, speeds) = (Case("chase"), Variation.Logarithmic("speed", 1e-5, 1e-2, 40).Values);
        double[] Curve(double tolerance) =>
            [
                .. ChaseCurve
                    .Compute(new(chase.Robot, chase.Arena), speeds, tolerance, [20])
                    .Densities.SelectMany(density => density.Values),
            ];
        double[] exact = Curve(1e-9);
        foreach (
            var (peer, settings) in new[]
            {
                ("`chase`, the paper's 100 cells and step 0.001", "100 0.001 4000"),
                ("`chase`, 100 cells, step 0.05", "100 0.05 4000"),
                ("`chase`, 400 cells, step 0.01", "400 0.01 8000"),
            }
        )
        {
            var theirs = Peer($"chase {settings}", exact);
            Harness.Race(
                "Chase curve, 40 speeds",
                new(Warm(() => Curve(theirs.Error)), Error(Curve(theirs.Error), exact, 20)),
                peer,
                theirs,
                1000
            );
        }
    }

    public static void Threads()
    {
        var space = Case("space");
        double ratio = SpeedUp(threads => MasterEquation.Stationary(space, 2e-5, [8], new() { Threads = threads }));
        Header("Work", "Ratio", "Goal");
        Row("Master equation in 3D, two threads over one", Round(ratio), Against(ratio >= 1.5, "1.5"));
    }

    /// <summary>Error against time, as docs/images/error-time.svg.</summary>
    public static void Plot()
    {
        static Curve Of(string name, int colour, IEnumerable<Timing> timings) =>
            timings.OrderBy(timing => timing.Error).ToList() is var all && all.Count > 0
                ? new(
                    name,
                    [.. all.Select(timing => Math.Log10(timing.Seconds))],
                    [.. all.Select(timing => Math.Log10(timing.Error))]
                )
                {
                    Colour = colour,
                }
                : new(name, [], []);
        static Curve Mine(string name, params double[] tolerances) =>
            Of("MarkovianRobots", 0, tolerances.Select(tolerance => Ours(name, tolerance)));
        static Curve Theirs(string name, params string[] settings) =>
            Of("SciPy", 1, settings.Select(setting => SciPy($"{name} {setting}")));
        static Figure Panel(string title, params Curve[] curves) =>
            Figure.Of(title, "log₁₀ of the seconds", "log₁₀ of the L1 error", curves);
        string[] arkode = ["400 1e-3 4", "1600 1e-4 4", "4600 2e-5 4", "12800 1e-7 4"];
        Figure
            .Grid(
                1,
                Panel(
                    "Stationary, ramp-up",
                    Mine("ramp-up", 1e-4, 1e-8, 1e-10),
                    Theirs("ramp-up", "20", "240", "2400", "24000")
                ),
                Panel(
                    "In time, spreading",
                    Mine("spreading", 1e-3, 1e-5, 1e-6, 1e-8),
                    Theirs("spreading", "400 1e-3", "1600 1e-4", "3200 1e-5", "12800 1e-7"),
                    Of("ARKODE", 2, arkode.Select(setting => Peer($"arkode {setting}", Reference("spreading"))))
                ),
                Panel(
                    "Stationary, plane (the reference is good to 5e-6)",
                    Mine("plane", 1e-3, 2e-5, 3e-6),
                    Theirs("plane", "16 2", "32 2", "64 2", "112 2")
                )
            )
            .Save("docs/images/error-time.svg");
    }

    private static void RaceHeader() => Header("Work", "Ours", "Peer", "Its time", "Speed-up", "Goal");

    // The peers are tuned on their measured error too.
    private static Timing Loosest(string name, double error) =>
        Enumerable
            .Range(0, 3)
            .Select(digits => Ours(name, error * Math.Pow(10, 2 - digits)))
            .First(timing => timing.Error <= error);

    private static Timing Ours(string name, double tolerance)
    {
        var model = Case(name);
        var expected = Expected(name);
        int[] bins = [.. Flat(expected.GetProperty("bins")).Select(count => (int)count)];
        double[]? times = expected.TryGetProperty("times", out var given) ? Flat(given) : null;
        IReadOnlyList<Density> Solve(Study study) =>
            times is null
                ? [MasterEquation.Stationary(study, tolerance, bins)]
                : MasterEquation.Evolve(study, times, tolerance, bins).Densities;

        var densities = Solve(model);
        var values = densities.SelectMany(density => density.Values);
        double error = Error(values, Reference(name), densities[0].Values.Count);
        return new(Warm(() => Solve(new(model.Robot, model.Arena, model.Start))), error);
    }
}
