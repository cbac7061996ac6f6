using System.Globalization;

namespace MarkovianRobots.Tests;

/// <summary>Error estimates can be trusted, on the kinds of input that trouble other solvers.</summary>
public class RobustnessTests
{
    private const string JumpAtBinEdge = "step(x - 0.5)";
    private const string JumpInsideBin = "step(x - 0.4321)";
    private const string NarrowPeak = "100*exp(-((x - 0.61)/1e-3)^2)";
    private const string NarrowBlock = "50*step(1e-3 - abs(x - 0.33))";

    private static readonly Method[] Equations = [Method.Master, Method.FokkerPlanck];
    private static readonly Motif Tumbler = Catalogue.Motif1(9 * c + 1, 5, Turn.MeanCosine(-0.5));
    private static readonly Query Stationary = new(Exits: false);

    /// <summary>The integral of each rough field over each quarter of the unit line.</summary>
    private static readonly Dictionary<string, double[]> QuarterIntegrals = new()
    {
        [JumpAtBinEdge] = [0, 0, 0.25, 0.25],
        [JumpInsideBin] = [0, 0.0679, 0.25, 0.25],
        [NarrowPeak] = [0, 0, 0.1 * Math.Sqrt(Math.PI), 0],
        [NarrowBlock] = [0, 0.1, 0, 0],
    };

    private static IEnumerable<TestCaseData> RandomSolves()
    {
        const int Seeds = 24;
        const int SlowSeed = 9;
        foreach (int seed in Enumerable.Range(1, Seeds))
        {
            foreach (var method in Equations)
            {
                var solve = new TestCaseData(seed, method);
                yield return seed == SlowSeed ? solve.SetCategory("Slow").Explicit() : solve;
            }
        }
    }

    [TestCaseSource(nameof(RandomSolves))]
    public void The_true_error_stays_within_the_tolerance(int seed, Method method)
    {
        var study = RandomStudy(seed);
        bool inTime = seed % 6 == 1;
        double stationaryTolerance = study.Dimension == 1 ? 1e-9 : 1e-7;
        var query = new Query(
            Exits: false,
            Times: inTime ? [0.7, 9] : null,
            Tolerance: inTime ? 3e-6 : stationaryTolerance,
            Bins: BinsAlongX(7, study.Dimension)
        );
        var reference = query.Ask(study, method);
        Assert.That(reference.Run.Converged, reference.Run.ToString());

        double[] looserTolerances = [1e-3, inTime ? 1e-4 : 1e-5];
        foreach (double tolerance in looserTolerances)
        {
            var answer = (query with { Tolerance = tolerance }).Ask(study, method);
            var errors = answer.Densities.Zip(reference.Densities, (found, wanted) => found.DistanceTo(wanted));
            Assert.That(answer.Run.Converged);
            Assert.That(errors, Is.All.LessThan(tolerance));
        }
    }

    [Test]
    public void Units_change_nothing(
        [Values(1, 2)] int dimension,
        [Values] Method method,
        [Values("stationary", "time", "exit")] string question
    )
    {
        double[] In(double metre, double second)
        {
            var study = StudyInUnits(metre, second, dimension, method, absorbs: question == "exit");
            var answer = QueryInUnits(second, question).Ask(study, method);
            if (answer.Exits is { } exits)
                return [exits.MeanTime.Value / second];

            return Array.ConvertAll(Values(answer), value => value * Math.Pow(metre, dimension));
        }

        if (dimension > 1 && method == Method.Master && question == "exit")
        {
            Refused(() => In(1e-6, 3600), "not solved with absorbing walls in 2D");
            return;
        }

        // Powers of two near a million and an hour, so that robots draw the very same paths.
        Assert.That(Distance(In(1 << 20, 1.0 / 4096), In(1, 1)), Is.LessThan(1e-6));
        if (method != Method.Simulation)
            Assert.That(Distance(In(1e-6, 3600), In(1, 1)), Is.LessThan(1e-5));
    }

    [TestCase(JumpAtBinEdge, 1)]
    [TestCase(JumpAtBinEdge, 3)]
    [TestCase(JumpInsideBin, 1)]
    [TestCase(JumpInsideBin, 3)]
    [TestCase(NarrowPeak, 1)]
    [TestCase(NarrowPeak, 3, Category = "Slow", Explicit = true)]
    [TestCase(NarrowBlock, 1)]
    [TestCase(NarrowBlock, 3)]
    public void Jumps_and_narrow_peaks_are_seen(string field, int dimension)
    {
        // With one moving state P ∝ 3 + 8c exactly, so each bin holds its integral of c.
        var robot = new Robot(Catalogue.RunAndTumble(1 + 8 * c, 2), PerState.Of(("run", 0.3), ("tumble", 0)));
        var study = new Study(robot, Cube(dimension, field));
        double[] integrals = QuarterIntegrals[field];
        double[] exact = Array.ConvertAll(integrals, integral => (0.75 + 8 * integral) / (0.75 + 2 * integrals.Sum()));

        var query = Stationary with { Tolerance = 1e-7, Bins = BinsAlongX(4, dimension) };
        foreach (var method in Equations)
            Assert.That(Distance(Values(query.Ask(study, method)), exact), Is.LessThan(1e-7), method.ToString());

        var run = new SimulationOptions
        {
            Robots = 512,
            Duration = 60,
            BurnIn = 30,
        };
        var robots = (query with { Robots = run }).Ask(study, Method.Simulation).Densities[0];
        ShouldMatch(new(robots.Values[2], robots.StandardErrors[2]), exact[2], 0.1);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Jumps_in_a_rate_or_in_the_plane_agree_with_robots([Values("rate", "face", "cell", "disc")] string kind)
    {
        static Study InPlane(Formula field) => new(new Robot(Tumbler, 0.5, 0.003), Arena.Plane(1, 1, field));

        var study = kind switch
        {
            "rate" => new Study(new Robot(Catalogue.Motif1(1 + 9 * Step(c - 0.37), 5), 0.3), Arena.Line(1, x)),
            "face" => InPlane(Step(x - 0.5) * y),
            "cell" => InPlane(Step(x - 0.4321) * y),
            _ => InPlane(Step(0.09 - Pow(x - 0.5, 2) - Pow(y - 0.5, 2))),
        };
        var options = new ValidationOptions
        {
            Bins = [4],
            Tolerance = kind == "rate" ? null : 1e-3,
            Simulation = new() { Robots = 8192, Duration = 400 },
        };
        var validation = ShouldValidate(study, sensitivity: 0.06, options);
        Assert.That(validation.Warnings, Has.Some.Contain("jumps"));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void A_narrow_peak_in_the_plane_is_resolved(
        [Values(0.03, 3e-3)] double width,
        [ValueSource(nameof(Equations))] Method method
    )
    {
        // P ∝ 2 + c exactly, and the whole peak lies in the second of four bins.
        var robot = new Robot(Catalogue.RunAndTumble(1 + c, 1), PerState.Of(("run", 0.3), ("tumble", 0)));
        var field = Exp(-(Pow(x - 0.3, 2) + Pow(y - 0.7, 2)) / (width * width)) * 30;
        double peakMass = 30 * Math.PI * width * width;
        double[] masses = [0.5, 0.5 + peakMass, 0.5, 0.5];
        double[] exact = Array.ConvertAll(masses, mass => 4 * mass / (2 + peakMass));

        var query = Stationary with { Tolerance = 1e-6, Bins = [2] };
        var answer = query.Ask(new(robot, Arena.Plane(1, 1, field)), method);
        Assert.That(Distance(Values(answer), exact), Is.LessThan(1e-6));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void A_jump_inside_a_cell_of_the_plane_gives_what_the_line_solver_gives([Values] bool alongY)
    {
        static Density Solve(Formula field, int[] bins) =>
            MasterEquation.Stationary(new(new Robot(Tumbler, 0.5), Arena.Plane(1, 1, field)), tolerance: 1e-3, bins);

        // A slope too weak to matter keeps the other axis in the problem.
        var along = alongY ? y : x;
        var across = alongY ? x : y;
        var plane = Solve(Step(along - 0.4321) + 1e-6 * across, alongY ? [1, 4] : [4, 1]);
        var line = Solve(Step(x - 0.4321), [4, 1]);
        Assert.That(plane.Run.Cells.Min(), Is.GreaterThan(1));
        Assert.That(Distance(plane.Values, line.Values), Is.LessThan(1e-3));
    }

    [Test]
    public void Flat_fields_and_zero_speeds_give_flat_densities(
        [Values(1, 2, 3)] int dimension,
        [ValueSource(nameof(Equations))] Method method
    )
    {
        Study[] studies =
        [
            new(new Robot(Tumbler, speed: 1), Cube(dimension, 0.5)),
            new(new Robot(Tumbler, speed: 0, diffusivity: 0.1), Cube(dimension, dimension == 1 ? x : x * y)),
            new(new Robot(Catalogue.Memoryless(1 + c, Turn.Uniform), speed: 1), Cube(dimension, x)),
        ];
        var query = Stationary with { Bins = [4] };
        foreach (var study in studies)
            Assert.That(query.Ask(study, method).Densities[0].Deviation, Is.LessThan(1e-7));
    }

    [Test]
    public void Very_large_Peclet_numbers()
    {
        // Pressed against a wall, all robots are in the last bin.
        var pressed = new DriftDiffusion(Arena.Line(1, 0), drift: [1], diffusion: 1e-9);
        var atWall = FokkerPlanck.Stationary(pressed, bins: [4]);
        Assert.That(atWall.Values, Is.EqualTo(new[] { 0, 0, 0, 4 }).Within(1e-12));

        // Carried out, they take the distance over the drift.
        var carried = new DriftDiffusion(Arena.Line(1, 0, Wall.Absorbing), drift: [2], diffusion: 1e-9, Start.At(0.3));
        Assert.That(FokkerPlanck.Exit(carried, tolerance: 1e-4).MeanTime.Value, Is.EqualTo(0.35).Within(0.35e-4));

        // Two wells behind a barrier of e^100, the second tilted down by a known amount.
        var potential = Pow(Cos(2 * Pi * x), 2) - 0.02 * x;
        var doubleWell = new DriftDiffusion(Arena.Line(1, 0), drift: [-potential.Derivative("x")], diffusion: 0.01);
        var wells = FokkerPlanck.Stationary(doubleWell, tolerance: 1e-7, bins: [2]);
        Assert.That(wells.Values[1] / wells.Values[0], Is.EqualTo(Math.E).Within(1e-6));

        // A field that travels far faster than the robots leaves them evenly spread.
        var outrun = new Study(Case("chase").Robot, Case("chase").Arena.WithFieldVelocity(100));
        foreach (var method in Equations)
        {
            var answer = Stationary.Ask(outrun, method);
            Assert.That(answer.Run.Converged);
            Assert.That(answer.Densities.Single().Deviation, Is.LessThan(1e-5));
        }
    }

    [Test, Category("Slow"), Explicit]
    public void A_finer_grid_stays_right_and_an_impossible_tolerance_is_owned_up_to(
        [ValueSource(nameof(Equations))] Method method
    )
    {
        double[] exact = Flat(Expected("ramp-up").GetProperty(method == Method.Master ? "master" : "fokker_planck"));
        Query[] queries =
        [
            new(Exits: false, Tolerance: 1e-6, Bins: [20], Solver: new() { Cells = [100_000] }),
            new(Exits: false, Tolerance: 1e-14, Bins: [20], Solver: new() { Effort = 0.02 }),
        ];
        foreach (var query in queries)
        {
            var answer = query.Ask(Case("ramp-up"), method);
            Assert.That(Distance(Values(answer), exact), Is.LessThan(answer.Run.ErrorEstimate + 1e-11));
            if (!answer.Run.Converged)
                Assert.That(answer.Run.Warnings[0], Does.Contain("not reached"));
        }
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Stiff_rates_cost_no_extra_steps_and_lose_no_mass([ValueSource(nameof(Equations))] Method method)
    {
        Answer Solve(double middleRate)
        {
            var robot = new Robot(Catalogue.Clock([1 + 9 * c, middleRate, 5]), 0.1);
            var study = new Study(robot, Arena.Line(1, x), Start.FromDensity(Exp(-30 * Pow(x - 0.4, 2))));
            return new Query(Exits: false, Times: [1, 1e4]).Ask(study, method);
        }

        var stiff = Solve(1e9);
        Assert.That(stiff.Run.Steps, Is.LessThan(1.3 * Solve(10).Run.Steps));
        Assert.That(stiff.Densities.Select(density => density.Mass), Is.All.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void A_late_brief_pulse_is_not_stepped_over(
        [Values("step(t - 900)*step(900.5 - t)", "exp(-((t - 900.25)/0.2)^2)")] string pulse,
        [ValueSource(nameof(Equations))] Method method
    )
    {
        Density After(string formula, double time)
        {
            var field = Formula.Parse(formula) * Pow(Sin(Pi * x / 2), 2);
            var study = new Study(new Robot(Climber, 0.5), Arena.Line(1, field));
            return new Query(Exits: false, Times: [time], Tolerance: 1e-5, Bins: [5]).Ask(study, method).Densities[0];
        }

        // Before the pulse nothing changes, so the same pulse at t = 2 must give the same density.
        var late = After(pulse, 901);
        var early = After(pulse.Replace("900", "2", StringComparison.Ordinal), 3);
        Assert.That(late.Deviation, Is.GreaterThan(0.01));
        Assert.That(late.DistanceTo(early), Is.LessThan(2e-5));
    }

    [Test]
    public void A_study_answers_alike_twice_from_two_threads_and_on_any_thread_count(
        [Values("three-states", "plane-fast")] string name,
        [Values] Method method
    )
    {
        double[] Ask(Study study, int threads)
        {
            var solver = new SolverOptions { Threads = threads, AngularOrder = 5 };
            var robots = new SimulationOptions
            {
                Threads = threads,
                Robots = 100,
                Duration = 50,
            };
            return Values(new Query(Exits: false, Tolerance: 3e-6, Solver: solver, Robots: robots).Ask(study, method));
        }

        var shared = Case(name);
        double[][] answers = [.. Enumerable.Range(1, 3).AsParallel().Select(threads => Ask(shared, threads))];
        Assert.That(answers, Is.All.EqualTo(Ask(Case(name), threads: 1)));
    }

    [Test]
    public void Delegates_and_tables_give_what_formulas_give([Values] Method method)
    {
        var motif = Motif.Empty.Transition("1", "2", field => 9 * field + 1).Transition("2", "1", 5, Turn.Reverse);
        var byDelegates = new Study(new Robot(motif, 0.5), Arena.Line(1, position => position));
        var table = Field.FromArray([0, 0.13, 0.5, 1], [0, 0.13, 0.5, 1]);
        var byTable = new Study(new Robot(Climber, 0.5), Arena.Line(1, table));

        bool simulates = method == Method.Simulation;
        var run = new SimulationOptions { Robots = 512, Duration = 300 };
        var query = new Query(Exits: false, Tolerance: 1e-8, Bins: [10], Robots: run);
        double[] wanted = Values(query.Ask(Ramp(0.5), simulates ? Method.Master : method));
        foreach (var study in new[] { byDelegates, byTable })
            Assert.That(Distance(Values(query.Ask(study, method)), wanted), Is.LessThan(simulates ? 0.015 : 2e-8));
    }

    [Test]
    public void A_solve_that_does_not_fit_is_refused_with_a_tolerance_that_does()
    {
        var options = new SolverOptions { MemoryLimit = 40_000_000 };
        Density Solve(double tolerance) => MasterEquation.Stationary(Case("plane"), tolerance, options: options);

        // The remedy begins "A tolerance of 1e-5 would fit."
        string remedy = Refused(() => Solve(1e-11), "MB", "would fit").Remedy;
        double suggested = double.Parse(remedy.Split(' ')[3], CultureInfo.InvariantCulture);
        Assert.That(Solve(suggested).Run.Converged);
    }

    [Test]
    public void Long_calls_report_progress_and_can_be_cancelled([Values] Method method)
    {
        using var stop = new CancellationTokenSource();
        var cancelAtFirstReport = new ProgressRelay(_ => stop.Cancel());
        var query = Stationary with { Tolerance = 1e-7 };
        Assert.Catch<OperationCanceledException>(() =>
            query.Ask(Case("space"), method, cancelAtFirstReport, stop.Token)
        );
    }

    [Test]
    public void A_missing_stationary_density_names_what_to_ask_for([Values] Method method)
    {
        Refused(() => Stationary.Ask(Case("exit-ramp"), method), "a wall absorbs", "exit command");
        Refused(() => Stationary.Ask(Case("pulsing"), method), "changes in time", "--times");
        Refused(() => new Query(Exits: true).Ask(Case("ramp-up"), method), "no wall absorbs");
    }

    private static Arena Cube(int dimension, Formula field, double size = 1, Wall walls = Wall.Reflecting) =>
        new(Domain.Box([.. Enumerable.Repeat(size, dimension)], walls), field);

    private static int[] BinsAlongX(int count, int dimension) => [count, .. Enumerable.Repeat(1, dimension - 1)];

    /// <summary>The values of all densities of an answer, in a row.</summary>
    private static double[] Values(Answer answer) => [.. answer.Densities.SelectMany(density => density.Values)];

    /// <summary>A random motif, with a field, a speed and walls that each cycle with the seed.</summary>
    private static Study RandomStudy(int seed)
    {
        var random = RandomMotif.Seeded(seed, 4);
        Formula field = (seed % 4) switch
        {
            0 => x,
            1 => 1 + Sin(5 * x),
            2 => Exp(-Pow((x - 0.43) / 0.05, 2)),
            _ => Abs(x - 0.31) + Step(x - 0.77),
        };
        var robot = random.Robot(speed: Math.Pow(10, -(seed % 3) * 0.8));
        var walls = seed % 5 == 0 ? Wall.Periodic : Wall.Reflecting;
        var start = Start.FromDensity(Exp(-20 * Pow(x - 0.5, 2)));
        return new(robot, Cube(random.Dimension, field, size: 1, walls), start);
    }

    /// <summary>One and the same study, given the numbers that stand for a metre and a second.</summary>
    private static Study StudyInUnits(double metre, double second, int dimension, Method method, bool absorbs)
    {
        var robot = new Robot(
            Catalogue.Motif1((9 * c + 1) / second, 5 / second, Turn.Uniform),
            speed: 0.5 * metre / second,
            diffusivity: 0.01 * metre * metre / second,
            rotationalDiffusivity: 1 / second
        );
        var field = dimension == 1 ? x / metre : x * y / (metre * metre);
        var arena = Cube(dimension, field, size: metre, absorbs ? Wall.Absorbing : Wall.Reflecting);
        double[] point = [.. Enumerable.Repeat(0.3 * metre, dimension)];
        var start = method == Method.Simulation ? Start.At(point) : Start.FromDensity(1 + x / metre);
        return new(robot, arena, start);
    }

    private static Query QueryInUnits(double second, string question)
    {
        var robots = new SimulationOptions { Robots = 64 };
        if (question == "stationary")
            robots = robots with { Duration = 20 * second, BurnIn = 5 * second };

        double[] times = question == "time" ? [0.5 * second] : null;
        return new(Exits: question == "exit", times, Tolerance: 1e-3, Bins: [4], Robots: robots);
    }
}
