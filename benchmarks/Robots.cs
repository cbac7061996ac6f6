namespace MarkovianRobots.Benchmarks;

/// <summary>The simulation against C++, and against the master equation at high precision.</summary>
internal static class Robots
{
    public static Density Simulate(Study study, long robots, double duration, int? threads = null) =>
        Simulation.Stationary(
            study,
            [study.Arena.Dimension == 1 ? 20 : 16],
            new()
            {
                Robots = robots,
                Duration = duration,
                BurnIn = 0,
                Threads = threads,
            }
        );

    public static void Race()
    {
        Header("Work", "Ours", "Peer", "Its time", "Speed-up", "Goal");
        Study ramp = Case("ramp-up"),
            plane = Case("plane");
        Timing ours = new(Warm(() => Simulate(ramp, 10_000, 20_000))),
            simd = Best(5, () => Peer("robots events-simd 10000 20000"));
        Harness.Race("Ramp, 10,000 robots × 20,000", ours, "`fixed-step`", Peer("robots fixed-step 10000 20000"), 10);
        Harness.Race("The same", ours, "`events-simd`", simd, 1);
        Harness.Race(
            "The same, whole process",
            Best(5, () =>
                new(
                    Shell(
                        $"{Tool} solve tests/Cases/ramp-up.toml --method ibm --bins 20 --robots 10000 --duration 20000 --burn-in 0"
                    ).Seconds
                )
            ),
            "`events-simd`",
            simd,
            1 / 1.3
        );
        Harness.Race(
            "The same, AVX-512 off",
            new(Alone("robots", 1, "DOTNET_EnableAVX512=0").Seconds),
            "`events-simd`, with AVX-512",
            simd,
            null
        );
        Harness.Race(
            "Plane, 10,000 robots × 5,000",
            new(Warm(() => Simulate(plane, 10_000, 5000))),
            "`plane`",
            Best(2, () => Peer("plane 10000 5000")),
            8
        );

        // A clock makes three real transitions in each cycle, and a cycle lasts the sum of its mean waits.
        double EachTransition(double middle)
        {
            var study = new Study(new Robot(Catalogue.Clock([5 + c, middle, 5]), 0.01), Arena.Line(1, x));
            return Warm(() => Simulate(study, 10_000, 5000)) / (3 / (1 / 5.5 + 1 / middle + 0.2));
        }

        double stiff = EachTransition(50_000) / EachTransition(5),
            threads = SpeedUp(count => Simulate(ramp, 10_000, 20_000, count));
        Header("Work", "Ratio", "Goal");
        Row(
            "Cost of a transition with one state 10,000 times faster, over even rates",
            Round(stiff),
            Against(stiff <= 3, "at most 3")
        );
        Row("Robots, two threads over one", Round(threads), Against(threads >= 1.8, "1.8"));
    }

    public static void Bias()
    {
        Header("Study", "Mean standard error", "Root mean square of z", "p");
        Study ramp = Case("ramp-up"),
            plane = Case("plane-fast");
        (string Name, Study Study, double Duration)[] studies =
        [
            ("ramp-up at speed 0.1", new(new Robot(ramp.Robot.Motif, 0.1), ramp.Arena), 500_000),
            ("ramp-fast", Case("ramp-fast"), 350_000),
            ("plane-fast without Dr", new(new Robot(plane.Robot.Motif, 0.5), plane.Arena), 30_000),
            ("plane-fast", plane, 1000),
        ];
        foreach (var (name, study, duration) in studies)
        {
            int[] bins = study.Arena.Dimension == 1 ? [10] : [3, 3];
            var validation = study.Validate(
                new()
                {
                    Bins = bins,
                    Tolerance = 1e-5,
                    Simulation = new() { Robots = 8192, Duration = duration },
                }
            );
            var (robots, exact) = (validation.Simulation.Densities[0], validation.Master!.Densities[0]);
            double z = Math.Sqrt(
                robots
                    .Values.Select(
                        (value, bin) => Math.Pow((value - exact.Values[bin]) / robots.StandardErrors![bin], 2)
                    )
                    .Average()
            );
            Row(
                name,
                $"{100 * robots.StandardErrors!.Sum() / robots.Values.Sum():0.000} %",
                $"{z:0.00}",
                $"{validation.PValue:0.00}"
            );
        }
    }
}
