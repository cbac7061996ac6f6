using MathNet.Numerics;

namespace MarkovianRobots.Tests;

public class SimulationTests
{
    private static Arena Open(int dimension, double size = 1) =>
        dimension == 1 ? Arena.Line(size, 0, Wall.Periodic)
        : dimension == 2 ? Arena.Plane(size, size, 0, Wall.Periodic)
        : Arena.Space(size, size, size, 0, Wall.Periodic);

    private static void ShouldFollow(Density density, IEnumerable<double> shares)
    {
        double[] scores =
        [
            .. density
                .Values.Zip(density.StandardErrors, shares)
                .Select(row => (row.First - row.Third / density.Binning.BinVolume) / row.Second),
        ];
        Assert.That(scores.Select(Math.Abs), Is.All.LessThan(4.5));
    }

    [Test]
    public void The_telegraph_propagator_with_its_fronts([Values] bool scalar) =>
        ShouldFollow(
            Simulation
                .Evolve(
                    new(new Robot(Catalogue.Memoryless(2), 1), Arena.Line(2, 0), Start.At(1)),
                    [0.55],
                    [20],
                    new() { Scalar = scalar, Robots = 200_000 }
                )
                .Densities[0],
            ExactTests.Telegraph(2, 0.55, 20)
        );

    [Test]
    public void The_propagator_in_the_plane([Values] Method method)
    {
        // The share inside radius r is 1 − exp(−λ(t − √(t² − r²))); a strip holds, of each ring, the arc that falls into it.
        const double Rate = 30,
            Time = 0.6;
        double Below(double edge) =>
            Integrate.DoubleExponential(
                depth =>
                    Rate
                    * Math.Exp(-Rate * (Time - depth))
                    * (
                        1
                        - Math.Acos(Math.Clamp(edge / Math.Sqrt(Time * Time - depth * depth + 1e-300), -1, 1)) / Math.PI
                    ),
                0,
                Math.Sqrt(Time * Time - edge * edge),
                1e-11
            ) + (edge > 0 ? 1 - Math.Exp(-Rate * (Time - Math.Sqrt(Time * Time - edge * edge))) : 0);
        double[] below = [0, .. Enumerable.Range(1, 9).Select(i => Below(0.1 * i - 0.5)), 1],
            exact = [0, 0, .. below.Zip(below.Skip(1), (a, b) => b - a), 0, 0];
        (exact[1], exact[2], exact[11], exact[12]) = (
            Below(-0.5),
            exact[2] - Below(-0.5),
            exact[11] - Below(-0.5),
            Below(-0.5)
        );
        var density = new Query(false, [Time], 1e-5, [14, 1])
            .Ask(
                new(new Robot(Catalogue.Memoryless(Rate, Turn.Uniform), 1), Arena.Plane(1.4, 1, 0), Start.At(0.7, 0.5)),
                method
            )
            .Densities[0];
        if (method == Method.Simulation)
            ShouldFollow(density, exact);
        else
            Assert.That(
                Distance(density.Values.Select(value => value / 10), exact),
                method == Method.Master ? Is.LessThan(1e-5) : Is.InRange(0.005, 0.05)
            );
    }

    [Test]
    public void The_mean_square_displacement_of_run_and_tumble([Values(1, 2, 3)] int dimension)
    {
        double[] times = [0.3, 2, 20];
        var found = Simulation.MeanSquareDisplacement(
            new(new Robot(Catalogue.Memoryless(2, Turn.MeanCosine(0.3)), 1.5), Open(dimension)),
            times,
            new() { Robots = 10_000 }
        );
        const double Memory = 1 / (2 * 0.7);
        foreach (var (estimate, time) in found.Zip(times))
            ShouldMatch(
                estimate,
                2 * 2.25 * Memory * Memory * (time / Memory - 1 + Math.Exp(-time / Memory)),
                0.02 * estimate.Value
            );
    }

    [Test]
    public void Headings_decorrelate_at_the_rate_of_rotational_diffusion([Values(2, 3)] int dimension)
    {
        var tracks = Simulation.Tracks(
            new(new Robot(Motif.Empty.State("swim"), 1, 0, 0.4), Open(dimension)),
            [0, 1e-6, 1, 1 + 1e-6],
            new() { Robots = 20_000 }
        );
        ShouldMatch(
            Estimate.MeanOf(
                tracks.Select(track => track.Axes.Sum(along => (along[1] - along[0]) * (along[3] - along[2]) * 1e12))
            ),
            Math.Exp(-(dimension - 1) * 0.4),
            0.005
        );
    }

    [Test]
    public void Run_times_match_their_distribution()
    {
        var runs = Simulation.RunTimes(
            new(new Robot(Catalogue.Adaptive(3, 1, 10), 1), Open(1)),
            100,
            [0.5],
            new() { Robots = 1024 }
        );
        ShouldMatch(runs.Mean, 1.1, 0.005);
        ShouldMatch(runs.Variance, 1.01, 0.02);
        ShouldMatch(runs.Survival[0], (10 * Math.Exp(-0.5) - Math.Exp(-5)) / 9, 0.003);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void All_three_methods_agree_on_random_motifs([Range(1, 12)] int seed)
    {
        var random = RandomMotif.Seeded(seed, 4);
        Formula field = random.Dimension == 1 ? x : Pow(Sin(Pi * x / 2) * Sin(Pi * y), 2);
        var arena =
            random.Dimension == 1 ? Arena.Line(1, field)
            : random.Dimension == 2 ? Arena.Plane(1, 1, field)
            : Arena.Space(1, 1, 1, field);
        int[] bins = [.. new[] { 4, 3, 1 }.Take(random.Dimension)];
        ShouldValidate(
            new(random.Robot(speed: 0.6), arena),
            0.05,
            new()
            {
                Bins = bins,
                Tolerance = 3e-4,
                Simulation = new() { Robots = 4096, Duration = 500 },
            }
        );
        Assert.That(
            ReductionCheck
                .Of(
                    new Query(false, Bins: bins).Ask(new(random.Robot(speed: 0.005), arena), Method.Master),
                    new Query(false, Bins: bins).Ask(new(random.Robot(speed: 0.005), arena), Method.FokkerPlanck)
                )
                .Holds
        );
    }

    [Test]
    public void Every_turn_agrees_with_the_master_equation_on_both_engines(
        [Values(2, 3)] int dimension,
        [Range(0, 5)] int kind,
        [Values] bool scalar
    )
    {
        Turn turn = kind switch
        {
            0 => Turn.Uniform,
            1 => Turn.MeanCosine(-0.6),
            2 => Turn.Angle(130),
            3 => Turn.Cone(70),
            4 => Turn.MeanCosine(1.6 * c - 0.8),
            _ => Turn.Distribution(angle => angle * angle),
        };
        var arena = dimension == 2 ? Arena.Plane(1, 1, x) : Arena.Space(1, 1, 1, x);
        ShouldValidate(
            new(new Robot(Catalogue.Memoryless(12, turn), 1), arena, Start.FromDensity(Exp(-80 * Pow(x - 0.5, 2)))),
            0.15,
            new()
            {
                Times = [0.4],
                Tolerance = 1e-4,
                Bins = [10, .. Enumerable.Repeat(1, dimension - 1)],
                Simulation = new() { Scalar = scalar, Robots = scalar ? 40_000 : 400_000 },
            }
        );
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Many_states_use_the_larger_tables([Values(3, 7, 20)] int states) =>
        ShouldValidate(
            new(
                new Robot(
                    Catalogue.Clock([.. Enumerable.Range(0, states).Select(i => states * (i == 0 ? 0.2 + 3 * c : 3))]),
                    0.4
                ),
                Arena.Line(1, x)
            ),
            0.06,
            new()
            {
                Bins = [5],
                Simulation = new() { Robots = 2048, Duration = 2000 },
            }
        );

    [Test]
    public void Flights_longer_than_the_box_fold_correctly(
        [Values(Wall.Reflecting, Wall.Periodic)] Wall walls,
        [Values] bool scalar
    )
    {
        // Without turns a robot is at ±7.3 from its start: at 0.45 or 0.85 after folding, and at 0.55 or 0.95 on the ring.
        var density = Simulation
            .Evolve(
                new(new Robot(Motif.Empty.State("fly"), 1), Arena.Line(1, 0, walls), Start.At(0.25)),
                [7.3],
                [10],
                new() { Scalar = scalar, Robots = 1000 }
            )
            .Densities[0];
        Assert.That(
            density.Values.Index().Where(bin => bin.Item > 0).Select(bin => bin.Index),
            Is.EqualTo(walls == Wall.Reflecting ? [4, 9] : new[] { 5, 9 })
        );
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Exits_are_unbiased_with_D0(
        [Values(0.0, 0.002, 0.3)] double diffusivity,
        [Values] bool bothAbsorb,
        [Values] bool scalar
    )
    {
        var study = new Study(
            new Robot(Climber, 0.5, diffusivity),
            Arena.Line(1, x).WithWalls(Axis.X, bothAbsorb ? Wall.Absorbing : Wall.Reflecting, Wall.Absorbing),
            Start.At(0.6)
        );
        var validation = ShouldValidate(
            study,
            scalar ? 0.06 : 0.02,
            new()
            {
                Simulation = new() { Scalar = scalar, Robots = scalar ? 20_000 : 200_000 },
            }
        );
        Assert.That(
            validation
                .Answers.SelectMany(answer => answer.Exits.Survival)
                .Select(point => point.Survivors.Value + point.Exited.Values.Sum()),
            Is.All.EqualTo(1).Within(1e-11)
        );
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Exits_in_a_changing_field_and_densities_of_survivors()
    {
        var study = new Study(
            new Robot(Climber, 0.5, 0.01),
            Arena.Line(1, x * Pow(Sin(t), 2), Wall.Absorbing),
            Start.At(0.4)
        );
        ShouldValidate(study, 0.02, new() { Tolerance = 1e-4 });
        Assert.That(
            ShouldValidate(
                study,
                0.06,
                new()
                {
                    Times = [1, 3],
                    Tolerance = 1e-5,
                    Bins = [10],
                }
            )
                .Master.Densities[1]
                .Mass,
            Is.InRange(0.1, 0.9)
        );
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Travelling_fields_agree_in_time([Values(1, 2)] int dimension)
    {
        var wave = Pow(Sin(Pi * x), 2);
        var arena =
            dimension == 1
                ? Arena.Line(1, wave, Wall.Periodic).WithFieldVelocity(-0.13)
                : Arena
                    .Plane(1, 1, wave * y)
                    .WithWalls(Axis.X, Wall.Periodic, Wall.Periodic)
                    .WithFieldVelocity(-0.13, 0);
        ShouldValidate(
            new(
                new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.MeanCosine(-0.5)), 0.4, 0.005),
                arena,
                Start.FromDensity(1.2 + Sin(2 * Pi * x))
            ),
            0.06,
            new()
            {
                Times = [0, 2.3],
                Bins = [5],
                Tolerance = 1e-3,
                Simulation = new() { Robots = 2_000_000 },
            }
        );
    }

    [Test]
    [Category("Slow"), Explicit]
    public void A_changing_field_in_the_plane_agrees() =>
        ShouldValidate(
            new(
                new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.Uniform), 0.5, 0.005, 1),
                Arena.Plane(2, 1, Pow(Sin(Pi * x / 2) * Cos(Pi * y) * Sin(t), 2))
            ),
            0.04,
            new()
            {
                Times = [2],
                Bins = [4],
                Tolerance = 1e-3,
            }
        );

    [Test]
    public void Both_vector_widths_draw_the_same_robots([Values("three-states", "plane-fast", "cone-3d")] string name)
    {
        double[] On(SimulationOptions options) =>
            [.. Simulation.Evolve(Case(name), [3], [5], options).Densities[0].Values];
        double[] portable = On(new() { Robots = 1000, Portable = true });
        Assert.That(On(new() { Robots = 1000, Wide = true }), Is.EqualTo(portable));
    }

    [Test]
    public unsafe void Vector_random_numbers_match_their_scalar_twins()
    {
        var streams = Enumerable.Range(0, Lanes.Widest).Select(robot => new RandomStream(5, robot)).ToArray();
        ulong[] words = [.. streams.Select(stream => stream.A), .. streams.Select(stream => stream.B)];
        double[] halvings = new double[Lanes.Widest],
            sines = new double[Lanes.Widest];
        fixed (ulong* state = words)
        fixed (
            double* first = halvings,
                second = sines
        )
        {
            for (int draw = 0; draw < 2000; draw++)
            {
                PortableLanes.Store(
                    first,
                    RandomLanes<PortableLanes>.Halvings(RandomLanes<PortableLanes>.Next((double*)state, Lanes.Widest))
                );
                PortableLanes.Store(second, RandomLanes<PortableLanes>.Sin(Math.PI * (draw / 1999.0 - 0.5)));
                Assert.That(
                    halvings[1],
                    Is.EqualTo(-Math.Log2(1 - (streams[1].Next() >> 12) / Math.Pow(2, 52))).Within(2e-7)
                );
                Assert.That(sines[1], Is.EqualTo(Math.Sin(Math.PI * (draw / 1999.0 - 0.5))).Within(1e-9));
            }
        }
    }

    [Test]
    public void Robots_from_one_point_and_neighbouring_seeds_take_different_paths([Values(1, 2, 3)] int dimension)
    {
        var study = new Study(
            new Robot(Catalogue.Memoryless(5, Turn.Uniform), 1),
            Open(dimension),
            Start.At([.. Enumerable.Repeat(0.5, dimension)])
        );
        var ends = Enumerable
            .Range(0, 8)
            .SelectMany(seed => Simulation.Tracks(study, [20], new() { Seed = seed, Robots = 50 }))
            .Select(track => track.Coordinates()[0]);
        Assert.That(ends, Is.Unique);
        Assert.That(
            Enumerable
                .Range(0, 8)
                .Select(seed =>
                    string.Join(
                        ',',
                        Simulation.Evolve(study, [1], [6], new() { Seed = seed, Robots = 500 }).Densities[0].Values
                    )
                ),
            Is.Unique
        );
    }

    [Test]
    public void A_delegate_that_outruns_its_bound_is_an_error(
        [Values] bool scalar,
        [Values(100, -1, double.NaN)] double spike
    )
    {
        // The spike falls between the samples that a study takes of a delegate.
        var motif = Motif.Empty.Transition(
            "1",
            "1",
            level => Math.Abs(level - 0.30002) < 1e-5 ? spike : 1,
            Turn.Reverse
        );
        Refused(
            () =>
                Simulation.Evolve(
                    new(new Robot(motif, 1), Arena.Line(1, x)),
                    [100],
                    [2],
                    new() { Scalar = scalar, Robots = 20_000 }
                ),
            spike > 0 ? "above their bound" : "negative or not finite",
            "c = 0.3000"
        );
        Refused(
            () =>
                new Study(
                    new Robot(Motif.Empty.Transition("1", "1", level => 3 * level, Turn.Reverse, bound: 2), 1),
                    Arena.Line(1, x)
                ),
            "above its bound of 2"
        );
    }

    [Test]
    public void The_papers_fixed_steps_converge_to_the_exact_result()
    {
        var study = new Study(new Robot(Catalogue.Memoryless(4), 1), Open(1));
        // Steps of h with reversal probability p = 4h give the long-time diffusion h(1 − p)/(2p), against the exact 1/8.
        foreach (double step in new[] { 0.1, 0.02 })
        {
            double p = 4 * step,
                r = 1 - 2 * p,
                n = 10 / step;
            ShouldMatch(
                Simulation.MeanSquareDisplacement(
                    study,
                    [10],
                    new()
                    {
                        Scheme = SimulationScheme.FixedStep,
                        TimeStep = step,
                        Robots = 8000,
                    }
                )[0],
                step * step * (n * (1 + r) / (1 - r) - 2 * r * (1 - Math.Pow(r, n)) / Math.Pow(1 - r, 2)),
                0.05
            );
        }
        Refused(
            () => Simulation.Evolve(study, [1], null, new() { Scheme = SimulationScheme.FixedStep, TimeStep = 0.3 }),
            "no probability"
        );
    }

    [Test]
    public void The_burn_in_follows_the_slowest_relaxation()
    {
        Assert.That(Relaxation.Time(Case("ramp-up"), default), Is.EqualTo(9000).Within(10).Percent);
        Assert.That(
            Simulation
                .Stationary(
                    Case("ramp-up"),
                    [5],
                    new()
                    {
                        Robots = 2048,
                        Duration = 10_000,
                        BurnIn = 0,
                    }
                )
                .Run.Warnings,
            Has.Some.Contain("burn-in").And.Some.Contain("not yet stationary")
        );
    }
}
