using static MarkovianRobots.Tests.SimulationHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Simulated robots against the solvers.</summary>
public class SimulationAgreementTests
{
    [Test]
    [Category("Slow"), Explicit]
    public void All_three_methods_agree_on_random_motifs([Range(1, 12)] int seed)
    {
        var random = RandomMotif.Seeded(seed, 4);
        Formula field = random.Dimension == 1 ? x : Pow(Sin(Pi * x / 2) * Sin(Pi * y), 2);
        var arena = UnitArena(random.Dimension, field);
        int[] bins = [.. new[] { 4, 3, 1 }.Take(random.Dimension)];
        var options = new ValidationOptions
        {
            Bins = bins,
            Tolerance = 3e-4,
            Simulation = new() { Robots = 4096, Duration = 500 },
        };
        ShouldValidate(new(random.Robot(speed: 0.6), arena), 0.05, options);

        var slow = new Study(random.Robot(speed: 0.005), arena);
        var query = new Query(false, Bins: bins);
        Assert.That(ReductionCheck.Of(query.Ask(slow, Method.Master), query.Ask(slow, Method.FokkerPlanck)).Holds);
    }

    [Test]
    public void Every_turn_agrees_with_the_master_equation_on_both_engines(
        [Values(2, 3)] int dimension,
        [Range(0, 6)] int kind,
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
            5 => Turn.MeanAngle(68, 36),
            _ => Turn.Distribution(angle => angle * angle),
        };
        var robot = new Robot(Catalogue.Memoryless(12, turn), 1);
        var start = Start.FromDensity(Exp(-80 * Pow(x - 0.5, 2)));
        var options = new ValidationOptions
        {
            Times = [0.4],
            Tolerance = 1e-4,
            Bins = [10, .. Enumerable.Repeat(1, dimension - 1)],
            Simulation = new() { Scalar = scalar, Robots = scalar ? 40_000 : 400_000 },
        };
        ShouldValidate(new(robot, UnitArena(dimension, x), start), 0.15, options);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Many_states_use_the_larger_tables([Values(3, 7, 20)] int states)
    {
        Formula RateOutOf(int state) => states * (state == 0 ? 0.2 + 3 * c : 3);
        var clock = Catalogue.Clock([.. Enumerable.Range(0, states).Select(RateOutOf)]);
        var options = new ValidationOptions
        {
            Bins = [5],
            Simulation = new() { Robots = 2048, Duration = 2000 },
        };
        ShouldValidate(new(new Robot(clock, 0.4), Arena.Line(1, x)), 0.06, options);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Exits_are_unbiased_with_D0(
        [Values(0.0, 0.002, 0.3)] double diffusivity,
        [Values] bool bothAbsorb,
        [Values] bool scalar
    )
    {
        var lowWall = bothAbsorb ? Wall.Absorbing : Wall.Reflecting;
        var arena = Arena.Line(1, x).WithWalls(Axis.X, lowWall, Wall.Absorbing);
        var study = new Study(new Robot(Climber, 0.5, diffusivity), arena, Start.At(0.6));
        var simulation = new SimulationOptions { Scalar = scalar, Robots = scalar ? 20_000 : 200_000 };

        var validation = ShouldValidate(study, scalar ? 0.06 : 0.02, new() { Simulation = simulation });

        var points = validation.Answers.SelectMany(answer => answer.Exits.Survival);
        var totals = points.Select(point => point.Survivors.Value + point.Exited.Values.Sum());
        Assert.That(totals, Is.All.EqualTo(1).Within(1e-11));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Exits_in_a_changing_field_and_densities_of_survivors()
    {
        var arena = Arena.Line(1, x * Pow(Sin(t), 2), Wall.Absorbing);
        var study = new Study(new Robot(Climber, 0.5, 0.01), arena, Start.At(0.4));
        ShouldValidate(study, 0.02, new() { Tolerance = 1e-4 });

        var inTime = new ValidationOptions
        {
            Times = [1, 3],
            Tolerance = 1e-5,
            Bins = [10],
        };
        var validation = ShouldValidate(study, 0.06, inTime);
        Assert.That(validation.Master.Densities[1].Mass, Is.InRange(0.1, 0.9));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Travelling_fields_agree_in_time([Values(1, 2)] int dimension)
    {
        var wave = Pow(Sin(Pi * x), 2);
        var ring = Arena.Line(1, wave, Wall.Periodic);
        var channel = Arena.Plane(1, 1, wave * y).WithWalls(Axis.X, Wall.Periodic, Wall.Periodic);
        var arena = dimension == 1 ? ring.WithFieldVelocity(-0.13) : channel.WithFieldVelocity(-0.13, 0);
        var robot = new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.MeanCosine(-0.5)), 0.4, 0.005);
        var options = new ValidationOptions
        {
            Times = [0, 2.3],
            Bins = [5],
            Tolerance = 1e-3,
            Simulation = new() { Robots = 2_000_000 },
        };
        ShouldValidate(new(robot, arena, Start.FromDensity(1.2 + Sin(2 * Pi * x))), 0.06, options);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void A_changing_field_in_the_plane_agrees()
    {
        var robot = new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.Uniform), 0.5, 0.005, 1);
        var arena = Arena.Plane(2, 1, Pow(Sin(Pi * x / 2) * Cos(Pi * y) * Sin(t), 2));
        var options = new ValidationOptions
        {
            Times = [2],
            Bins = [4],
            Tolerance = 1e-3,
        };
        ShouldValidate(new(robot, arena), 0.04, options);
    }
}
