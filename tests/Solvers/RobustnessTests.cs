namespace MarkovianRobots.Tests;

/// <summary>Error estimates can be trusted, on the kinds of input that trouble other solvers.</summary>
public class RobustnessTests
{
    private static readonly Method[] Equations = [Method.Master, Method.FokkerPlanck];
    private static readonly Motif Tumbler = Catalogue.Motif1(9 * c + 1, 5, Turn.MeanCosine(-0.5));

    private static Arena Cube(int dimension, Formula field, double size = 1, Wall walls = Wall.Reflecting) =>
        dimension == 1 ? Arena.Line(size, field, walls)
        : dimension == 2 ? Arena.Plane(size, size, field, walls)
        : Arena.Space(size, size, size, field, walls);

    private static double[] Values(Answer answer) =>
        answer.Exits is { } exits
            ? [exits.Probabilities[Side.XHigh].Value]
            : [.. answer.Densities.SelectMany(density => density.Values)];

    [Test]
    public void The_true_error_stays_within_the_tolerance(
        [Range(1, 24)] int seed,
        [ValueSource(nameof(Equations))] Method method
    )
    {
        var random = RandomMotif.Seeded(seed, 4);
        Formula field = (seed % 4) switch
        {
            0 => x,
            1 => 1 + Sin(5 * x),
            2 => Exp(-Pow((x - 0.43) / 0.05, 2)),
            _ => Abs(x - 0.31) + Step(x - 0.77),
        };
        var study = new Study(
            random.Robot(speed: Math.Pow(10, -(seed % 3) * 0.8)),
            Cube(random.Dimension, field, 1, seed % 5 == 0 ? Wall.Periodic : Wall.Reflecting),
            Start.FromDensity(Exp(-20 * Pow(x - 0.5, 2)))
        );
        bool timed = seed % 6 == 1;
        var query = new Query(
            false,
            timed ? [0.7, 9] : null,
            timed ? 3e-6
                : random.Dimension == 1 ? 1e-9
                : 1e-7,
            [7, .. Enumerable.Repeat(1, random.Dimension - 1)]
        );
        var reference = query.Ask(study, method);
        Assert.That(reference.Run.Converged, reference.Run.ToString());
        foreach (double tolerance in new[] { 1e-3, timed ? 1e-4 : 1e-5 })
        {
            var answer = (query with { Tolerance = tolerance }).Ask(study, method);
            Assert.That(answer.Run.Converged);
            Assert.That(
                answer.Densities.Zip(reference.Densities, (a, b) => a.DistanceTo(b)),
                Is.All.LessThan(tolerance)
            );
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
            var robot = new Robot(
                Catalogue.Motif1((9 * c + 1) / second, 5 / second, Turn.Uniform),
                0.5 * metre / second,
                0.01 * metre * metre / second,
                1 / second
            );
            var arena = Cube(
                dimension,
                dimension == 1 ? x / metre : x * y / (metre * metre),
                metre,
                question == "exit" ? Wall.Absorbing : Wall.Reflecting
            );
            var query = new Query(
                question == "exit",
                question == "time" ? [0.5 * second] : null,
                1e-3,
                [4],
                null,
                question == "stationary"
                    ? new()
                    {
                        Robots = 64,
                        Duration = 20 * second,
                        BurnIn = 5 * second,
                    }
                    : new() { Robots = 64 }
            );
            var answer = query.Ask(
                new(
                    robot,
                    arena,
                    method == Method.Simulation
                        ? Start.At([.. Enumerable.Repeat(0.3 * metre, dimension)])
                        : Start.FromDensity(1 + x / metre)
                ),
                method
            );
            return answer.Exits is { } exits
                ? [exits.MeanTime.Value / second]
                : [.. Values(answer).Select(value => value * Math.Pow(metre, dimension))];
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

    [Test]
    public void Jumps_and_narrow_peaks_are_seen(
        [Values("step(x - 0.5)", "step(x - 0.4321)", "100*exp(-((x - 0.61)/1e-3)^2)", "50*step(1e-3 - abs(x - 0.33))")]
            string field,
        [Values(1, 3)] int dimension
    )
    {
        // With one moving state P ∝ 3 + 8c exactly, so each bin holds its integral of c.
        var study = new Study(
            new Robot(Catalogue.RunAndTumble(1 + 8 * c, 2), PerState.Of(("run", 0.3), ("tumble", 0))),
            Cube(dimension, field)
        );
        double[] integrals =
            field[0] == '1' ? [0, 0, 0.1 * Math.Sqrt(Math.PI), 0]
            : field[0] == '5' ? [0, 0.1, 0, 0]
            : [0, field.Contains("0.5", StringComparison.Ordinal) ? 0 : 0.0679, 0.25, 0.25];
        double[] exact = [.. integrals.Select(integral => (0.75 + 8 * integral) / (0.75 + 2 * integrals.Sum()))];
        var query = new Query(false, Tolerance: 1e-7, Bins: [4, .. Enumerable.Repeat(1, dimension - 1)]);
        foreach (var method in Equations)
            Assert.That(Distance(Values(query.Ask(study, method)), exact), Is.LessThan(1e-7), method.ToString());
        var robots = (
            query with
            {
                Robots = new()
                {
                    Robots = 512,
                    Duration = 60,
                    BurnIn = 30,
                },
            }
        ).Ask(study, Method.Simulation).Densities[0];
        ShouldMatch(new(robots.Values[2], robots.StandardErrors[2]), exact[2], 0.1);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Jumps_in_a_rate_or_in_the_plane_agree_with_robots([Values("rate", "face", "cell", "disc")] string kind)
    {
        var study =
            kind == "rate"
                ? new Study(new Robot(Catalogue.Motif1(1 + 9 * Step(c - 0.37), 5), 0.3), Arena.Line(1, x))
                : new(
                    new Robot(Tumbler, 0.5, 0.003),
                    Arena.Plane(
                        1,
                        1,
                        kind == "face" ? Step(x - 0.5) * y
                            : kind == "cell" ? Step(x - 0.4321) * y
                            : Step(0.09 - Pow(x - 0.5, 2) - Pow(y - 0.5, 2))
                    )
                );
        Assert.That(
            ShouldValidate(
                study,
                0.06,
                new()
                {
                    Bins = [4],
                    Tolerance = kind == "rate" ? null : 1e-3,
                    Simulation = new() { Robots = 8192, Duration = 400 },
                }
            ).Warnings,
            Has.Some.Contain("jumps")
        );
    }

    [Test]
    [Category("Slow"), Explicit]
    public void A_narrow_peak_in_the_plane_is_resolved(
        [Values(0.03, 3e-3)] double width,
        [ValueSource(nameof(Equations))] Method method
    )
    {
        var study = new Study(
            new Robot(Catalogue.RunAndTumble(1 + c, 1), PerState.Of(("run", 0.3), ("tumble", 0))),
            Arena.Plane(1, 1, Exp(-(Pow(x - 0.3, 2) + Pow(y - 0.7, 2)) / (width * width)) * 30)
        );
        double peak = 30 * Math.PI * width * width;
        double[] exact = [.. new[] { 0.5, 0.5 + peak, 0.5, 0.5 }.Select(mass => 4 * mass / (2 + peak))];
        Assert.That(
            Distance(Values(new Query(false, Tolerance: 1e-6, Bins: [2]).Ask(study, method)), exact),
            Is.LessThan(1e-6)
        );
    }

    // A slope too weak to matter keeps the other axis in the problem.
    [Test]
    [Category("Slow"), Explicit]
    public void A_jump_inside_a_cell_of_the_plane_gives_what_the_line_solver_gives([Values] bool alongY)
    {
        Density With(Formula field, int[] bins) =>
            MasterEquation.Stationary(new(new Robot(Tumbler, 0.5), Arena.Plane(1, 1, field)), 1e-3, bins);
        var plane = With(Step((alongY ? y : x) - 0.4321) + 1e-6 * (alongY ? x : y), alongY ? [1, 4] : [4, 1]);
        Assert.That(plane.Run.Cells.Min(), Is.GreaterThan(1));
        Assert.That(Distance(plane.Values, With(Step(x - 0.4321), [4, 1]).Values), Is.LessThan(1e-3));
    }

    [Test]
    public void Flat_fields_and_zero_speeds_give_flat_densities(
        [Values(1, 2, 3)] int dimension,
        [ValueSource(nameof(Equations))] Method method
    )
    {
        foreach (
            var study in new[]
            {
                new Study(new Robot(Tumbler, 1), Cube(dimension, 0.5)),
                new(new Robot(Tumbler, 0, 0.1), Cube(dimension, dimension == 1 ? x : x * y)),
                new(new Robot(Catalogue.Memoryless(1 + c, Turn.Uniform), 1), Cube(dimension, x)),
            }
        )
            Assert.That(new Query(false, Bins: [4]).Ask(study, method).Densities[0].Deviation, Is.LessThan(1e-7));
    }

    [Test]
    public void Very_large_Peclet_numbers()
    {
        var pressed = FokkerPlanck.Stationary(new DriftDiffusion(Arena.Line(1, 0), [1], 1e-9), bins: [4]);
        Assert.That(pressed.Values, Is.EqualTo(new[] { 0, 0, 0, 4 }).Within(1e-12));
        Assert.That(
            FokkerPlanck
                .Exit(new DriftDiffusion(Arena.Line(1, 0, Wall.Absorbing), [2], 1e-9, Start.At(0.3)), tolerance: 1e-4)
                .MeanTime.Value,
            Is.EqualTo(0.35).Within(0.35e-4)
        );
        // Two wells behind a barrier of e^100, the second tilted down by a known amount.
        var potential = Pow(Cos(2 * Pi * x), 2) - 0.02 * x;
        var wells = FokkerPlanck.Stationary(
            new DriftDiffusion(Arena.Line(1, 0), [-potential.Derivative("x")], 0.01),
            1e-7,
            [2]
        );
        Assert.That(wells.Values[1] / wells.Values[0], Is.EqualTo(Math.E).Within(1e-6));
        foreach (var method in Equations)
            Assert.That(
                new Query(false).Ask(new(Case("chase").Robot, Case("chase").Arena.WithFieldVelocity(100)), method)
                    is { Run.Converged: true, Densities: [{ Deviation: < 1e-5 }] }
            );
    }

    [Test]
    public void A_finer_grid_stays_right_and_an_impossible_tolerance_is_owned_up_to(
        [ValueSource(nameof(Equations))] Method method
    )
    {
        double[] exact = Flat(Expected("ramp-up").GetProperty(method == Method.Master ? "master" : "fokker_planck"));
        foreach (
            var query in new Query[]
            {
                new(false, null, 1e-6, [20], new() { Cells = [100_000] }),
                new(false, null, 1e-14, [20], new() { Effort = 0.02 }),
            }
        )
        {
            var answer = query.Ask(Case("ramp-up"), method);
            Assert.That(Distance(Values(answer), exact), Is.LessThan(answer.Run.ErrorEstimate + 1e-11));
            Assert.That(
                answer.Run.Converged || answer.Run.Warnings[0].Contains("not reached", StringComparison.Ordinal)
            );
        }
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Stiff_rates_cost_no_extra_steps_and_lose_no_mass([ValueSource(nameof(Equations))] Method method)
    {
        Answer With(double fast) =>
            new Query(false, [1, 1e4]).Ask(
                new(
                    new Robot(Catalogue.Clock([1 + 9 * c, fast, 5]), 0.1),
                    Arena.Line(1, x),
                    Start.FromDensity(Exp(-30 * Pow(x - 0.4, 2)))
                ),
                method
            );
        Assert.That(With(1e9).Run.Steps, Is.LessThan(1.3 * With(10).Run.Steps));
        Assert.That(With(1e9).Densities.Select(density => density.Mass), Is.All.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void A_late_brief_pulse_is_not_stepped_over(
        [Values("step(t - 900)*step(900.5 - t)", "exp(-((t - 900.25)/0.2)^2)")] string pulse,
        [ValueSource(nameof(Equations))] Method method
    )
    {
        // Before the pulse nothing changes, so the same pulse at t = 2 must give the same density.
        Density After(string formula, double time) =>
            new Query(false, [time], 1e-5, [5])
                .Ask(
                    new(new Robot(Climber, 0.5), Arena.Line(1, Formula.Parse(formula) * Pow(Sin(Pi * x / 2), 2))),
                    method
                )
                .Densities[0];
        Density late = After(pulse, 901),
            early = After(pulse.Replace("900", "2", StringComparison.Ordinal), 3);
        Assert.That(late.Deviation, Is.GreaterThan(0.01));
        Assert.That(late.DistanceTo(early), Is.LessThan(2e-5));
    }

    [Test]
    public void A_study_answers_alike_twice_from_two_threads_and_on_any_thread_count(
        [Values("three-states", "plane-fast")] string name,
        [Values] Method method
    )
    {
        var shared = Case(name);
        double[] Ask(Study study, int threads) =>
            Values(
                new Query(
                    false,
                    Tolerance: 3e-6,
                    Solver: new() { Threads = threads, AngularOrder = 5 },
                    Robots: new()
                    {
                        Threads = threads,
                        Robots = 100,
                        Duration = 50,
                    }
                ).Ask(study, method)
            );
        double[][] answers = [.. Enumerable.Range(1, 3).AsParallel().Select(threads => Ask(shared, threads))];
        Assert.That(answers, Is.All.EqualTo(Ask(Case(name), 1)));
    }

    [Test]
    public void Delegates_and_tables_give_what_formulas_give([Values] Method method)
    {
        var query = new Query(false, Tolerance: 1e-8, Bins: [10], Robots: new() { Robots = 512, Duration = 300 });
        double[] wanted = Values(query.Ask(Ramp(0.5), method == Method.Simulation ? Method.Master : method));
        var byDelegates = new Study(
            new Robot(
                Motif.Empty.Transition("1", "2", level => 9 * level + 1).Transition("2", "1", 5, Turn.Reverse),
                0.5
            ),
            Arena.Line(1, at => at)
        );
        foreach (
            var study in new[]
            {
                byDelegates,
                new(new Robot(Climber, 0.5), Arena.Line(1, Field.FromArray([0, 0.13, 0.5, 1], [0, 0.13, 0.5, 1]))),
            }
        )
            Assert.That(
                Distance(Values(query.Ask(study, method)), wanted),
                Is.LessThan(method == Method.Simulation ? 0.015 : 2e-8)
            );
    }

    [Test]
    public void A_solve_that_does_not_fit_is_refused_with_a_tolerance_that_does()
    {
        var options = new SolverOptions { MemoryLimit = 40_000_000 };
        string remedy = Refused(
            () => MasterEquation.Stationary(Case("plane"), 1e-11, options: options),
            "MB",
            "would fit"
        ).Remedy;
        Assert.That(
            MasterEquation
                .Stationary(
                    Case("plane"),
                    double.Parse(remedy.Split(' ')[3], System.Globalization.CultureInfo.InvariantCulture),
                    options: options
                )
                .Run.Converged
        );
    }

    [Test]
    public void Long_calls_report_progress_and_can_be_cancelled([Values] Method method)
    {
        using var stop = new CancellationTokenSource();
        Assert.Catch<OperationCanceledException>(() =>
            new Query(false, Tolerance: 1e-7).Ask(
                Case("space"),
                method,
                new ProgressRelay(_ => stop.Cancel()),
                stop.Token
            )
        );
    }

    [Test]
    public void A_missing_stationary_density_names_what_to_ask_for([Values] Method method)
    {
        Refused(() => new Query(false).Ask(Case("exit-ramp"), method), "a wall absorbs", "exit command");
        Refused(() => new Query(false).Ask(Case("pulsing"), method), "changes in time", "--times");
        Refused(() => new Query(true).Ask(Case("ramp-up"), method), "no wall absorbs");
    }
}
