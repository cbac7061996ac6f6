using static MarkovianRobots.Tests.SimulationHelpers;

namespace MarkovianRobots.Tests;

/// <summary>The simulation's own machinery: its vectors, its seeds, its checks and its plan.</summary>
public class SimulationTests
{
    [Test]
    public void Both_vector_widths_draw_the_same_robots([Values("three-states", "plane-fast", "cone-3d")] string name)
    {
        double[] DensityWith(SimulationOptions options) =>
            [.. Simulation.Evolve(Case(name), [3], [5], options).Densities[0].Values];

        double[] portable = DensityWith(new() { Robots = 1000, Portable = true });
        Assert.That(DensityWith(new() { Robots = 1000, Wide = true }), Is.EqualTo(portable));
    }

    [Test]
    public void Vector_random_numbers_match_their_scalar_twins()
    {
        const int Draws = 2000;
        const int Lane = 1;
        using var memory = new Scratch(3 * Lanes.Widest);
        var rows = new RowBlock(memory.AsRow(), Lanes.Widest);
        Row wordsA = rows[0];
        Row wordsB = rows[1];
        Row results = rows[2];
        for (int robot = 0; robot < Lanes.Widest; robot++)
        {
            var stream = new RandomStream(5, robot);
            wordsA[robot] = BitConverter.UInt64BitsToDouble(stream.A);
            wordsB[robot] = BitConverter.UInt64BitsToDouble(stream.B);
        }

        var twin = new RandomStream(5, Lane);
        for (int draw = 0; draw < Draws; draw++)
        {
            var bits = RandomLanes<PortableLanes>.Next(wordsA, wordsB, 0);
            results.Store(0, RandomLanes<PortableLanes>.ExponentialBase2(bits));
            double uniform = 1 - (twin.Next() >> 12) / Math.Pow(2, 52);
            Assert.That(results[Lane], Is.EqualTo(-Math.Log2(uniform)).Within(2e-7));

            double angle = Math.PI * (draw / (Draws - 1.0) - 0.5);
            results.Store(0, RandomLanes<PortableLanes>.Sin(angle));
            Assert.That(results[Lane], Is.EqualTo(Math.Sin(angle)).Within(1e-9));
        }
    }

    [Test]
    public void Robots_from_one_point_and_neighbouring_seeds_take_different_paths([Values(1, 2, 3)] int dimension)
    {
        var robot = new Robot(Catalogue.Memoryless(5, Turn.Uniform), 1);
        var study = new Study(robot, OpenSpace(dimension), Start.At([.. Enumerable.Repeat(0.5, dimension)]));
        var seeds = Enumerable.Range(0, 8);

        var tracks = seeds.SelectMany(seed => Simulation.Tracks(study, [20], new() { Seed = seed, Robots = 50 }));
        Assert.That(tracks.Select(track => track.Coordinates()[0]), Is.Unique);

        var runs = seeds.Select(seed => Simulation.Evolve(study, [1], [6], new() { Seed = seed, Robots = 500 }));
        Assert.That(runs.Select(run => string.Join(',', run.Densities[0].Values)), Is.Unique);
    }

    [Test]
    public void A_start_density_with_a_jump_is_drawn_evenly_up_to_it([Values(1, 2, 3)] int dimension)
    {
        var study = new Study(
            new Robot(Climber, 1),
            SolverHelpers.Cube(dimension, x),
            Start.FromDensity(Step(0.37 - x))
        );
        int[] bins = SolverHelpers.BinsAlongX(4, dimension);
        var drawn = Simulation.Evolve(study, times: [0], bins, new() { Robots = 20_000 }).Densities[0];
        ShouldMatch(new(drawn.Values[0], drawn.StandardErrors[0]), 1 / 0.37, mostError: 0.02);
    }

    [Test]
    public void A_delegate_that_outruns_its_bound_is_an_error(
        [Values] bool scalar,
        [Values(100, -1, double.NaN)] double spike
    )
    {
        static Study OnRamp(Motif motif) => new(new Robot(motif, 1), Arena.Line(1, x));

        // The spike falls between the samples that a study takes of a delegate.
        double SpikedRate(double field) => Math.Abs(field - 0.30002) < 1e-5 ? spike : 1;
        var spiked = Motif.Empty.Transition("1", "1", SpikedRate, Turn.Reverse);
        Refused(
            () => Simulation.Evolve(OnRamp(spiked), [100], [2], new() { Scalar = scalar, Robots = 20_000 }),
            spike > 0 ? "above their bound" : "negative or not finite",
            "c = 0.3000"
        );

        Refused(
            () => OnRamp(Motif.Empty.Transition("1", "1", field => 3 * field, Turn.Reverse, bound: 2)),
            "above its bound of 2"
        );
    }

    [Test]
    public void The_burn_in_follows_the_slowest_relaxation()
    {
        // With the rates a = 9x + 1 and b = 5, and v = 0.01, the reduction has D = v²(a² + b²)/(2ab(a + b)) and the
        // drift 9v²b/(a(a + b)²). Between walls at 0 and 1 its slowest mode has the decay time 9030, by shooting.
        // Without the drift, the estimate (∫dx/√D)²/π² gives 9160.
        var study = Case("ramp-up");
        Assert.That(Relaxation.Time(study, default), Is.EqualTo(9000).Within(10).Percent);

        var withoutBurnIn = new SimulationOptions
        {
            Robots = 2048,
            Duration = 10_000,
            BurnIn = 0,
        };
        var warnings = Simulation.Stationary(study, [5], withoutBurnIn).Run.Warnings;
        Assert.That(warnings, Has.Some.Contain("burn-in").And.Some.Contain("not yet stationary"));
    }
}
