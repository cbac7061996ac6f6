using static MarkovianRobots.Tests.SimulationHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Robots that never turn, at speeds that vary: their paths are known, so no statistics are needed.</summary>
public class SwimTests
{
    private const double Precision = 1e-3;

    private static readonly Motif Straight = Catalogue.Memoryless(0);

    private static readonly SimulationOptions[] Engines =
    [
        new() { Wide = true },
        new() { Portable = true },
        new() { Scalar = true },
        new() { Scheme = SimulationScheme.FixedStep, TimeStep = 0.05 },
    ];

    private static IEnumerable<TestCaseData> Journeys()
    {
        var fromMiddle = Abs(x - 0.5);
        TestCaseData Journey(string name, Formula speed, double time) =>
            new(speed, time) { TestName = $"{{m}}({name})" };
        yield return Journey("ramp", 0.1 + 2 * fromMiddle, Math.Log(11) / 2);
        yield return Journey("edge", 1 - 0.99 * Step(fromMiddle - 0.37), 0.37 + 13);
        yield return Journey("edge by the wall", 0.1 + 0.9 * Step(fromMiddle - 0.49), 4.9 + 0.01);
        yield return Journey("thin stripe", 1 - 0.999 * Step(5e-5 - Abs(fromMiddle - 0.3)), 0.4999 + 0.1);
        yield return Journey("switched on", Step(t - 3), 3.5);
        yield return Journey("flashes", Step(0.01 - Mod(t, 0.3)) * 9, 5 * 0.3 + 0.05 / 9);
        yield return Journey("delegate", Formula.Of(s => s < 0.2 ? 1 : 0.1, fromMiddle), 0.2 + 3);
        yield return Journey("table", Field.FromArray([0, 0.5, 1], [2, 2, 2]) * t, Math.Sqrt(0.5));
    }

    [TestCaseSource(nameof(Journeys))]
    public void The_time_to_a_wall_is_the_integral_of_one_over_the_speed(Formula speed, double time)
    {
        var study = new Study(new Robot(Straight, c), Arena.Line(1, speed, Wall.Absorbing), Start.At(0.5));
        foreach (var engine in Engines)
        {
            List<double> times = [];
            using var crowd = CrowdOf(study, engine, horizon: 20, robots: 20);
            crowd.FateMet = (_, exitTime) => times.Add(exitTime);
            crowd.RunToFates(horizon: 20);
            Assert.That(times, Has.Count.EqualTo(20).And.All.EqualTo(time).Within(50 * Precision).Percent, $"{engine}");
        }
    }

    [Test]
    public void Vectors_follow_the_paths_of_their_scalar_twin(
        [Range(1, 3)] int dimension,
        [Values(Wall.Reflecting, Wall.Periodic)] Wall walls
    )
    {
        Formula[] axes = [x, y, z];
        var squaredRadius = axes.Take(dimension).Select(axis => Pow(axis - 0.4, 2)).Aggregate((a, b) => a + b);
        var arena = UnitArena(dimension, Step(0.09 - squaredRadius) + x * (1 + Sin(t)), walls);
        if (walls == Wall.Periodic)
            arena = arena.WithFieldVelocity([0.05, .. new double[dimension - 1]]);
        var motif = Motif.Empty.Transition("a", "b", 1e-9).Transition("b", "c", 1e-9).Transition("c", "a", 1e-9);
        var study = new Study(new Robot(motif, PerState.Of(("a", 0.2 + c), ("b", 0.7), ("c", 4 - c))), arena);

        double[] Ends(SimulationOptions engine)
        {
            List<double> coordinates = [];
            using var crowd = CrowdOf(study, engine, horizon: 2, robots: 37);
            crowd.AdvanceTo(2);
            crowd.Report((position, _) => coordinates.AddRange(position[..dimension]));
            return [.. coordinates.Order()];
        }

        double[] scalar = Ends(new() { Scalar = true });
        Assert.That(Ends(new() { Wide = true }), Is.EqualTo(scalar).Within(Precision));
        Assert.That(Ends(new() { Portable = true }), Is.EqualTo(scalar).Within(Precision));
    }

    [Test]
    public void A_robot_rides_an_edge_that_it_can_neither_pass_nor_lose()
    {
        var arena = Arena.Line(1, Step(0.5 - x), Wall.Periodic).WithFieldVelocity(0.3);
        var study = new Study(new Robot(Straight, c), arena, Start.At(0.4));
        var tracks = Simulation.Tracks(study, [0, 1, 2], new() { Robots = 8 });
        double[] forwards = [.. tracks.Select(track => track.Coordinates(Axis.X)[2]).Where(end => end > 0.4)];
        Assert.That(forwards, Is.Not.Empty.And.All.EqualTo(0.5 + 0.3 * 2).Within(2e-3));
    }

    [Test]
    public void A_robot_never_passes_a_simple_zero_of_its_speed()
    {
        var study = new Study(new Robot(Straight, Abs(c - 0.7)), Arena.Line(1, x), Start.At(0.6));
        foreach (var track in Simulation.Tracks(study, [0, 5, 1000], new() { Robots = 8 }))
            Assert.That(track.Coordinates(Axis.X), Is.All.AtMost(0.7));
    }

    [Test]
    public void A_delegate_that_gives_an_invalid_speed_is_refused([Values(-1, double.NaN)] double fault)
    {
        bool isFaulty = false;
        var study = new Study(
            new Robot(Straight, Formula.Of(value => isFaulty ? fault : 1 + value, c)),
            Arena.Line(1, x)
        );
        foreach (var engine in Engines)
        {
            isFaulty = false;
            using var crowd = CrowdOf(study, engine, horizon: 1, robots: 4);
            isFaulty = true;
            Refused(() => crowd.AdvanceTo(1), "The speed is", "x = ");
        }
    }

    private static Crowd CrowdOf(Study study, SimulationOptions engine, double horizon, int robots)
    {
        var rules = new Rules(study, horizon, Precision, resolution: 0);
        return Crowd.Create(new(rules, new Launcher(study), engine, [true, true, true], default), 0, robots);
    }
}
