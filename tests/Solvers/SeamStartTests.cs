namespace MarkovianRobots.Tests;

/// <summary>Points on a ring's seam or a bin's edge, and jumps that travel.</summary>
public class SeamStartTests
{
    private static readonly Robot Resting = new(
        Motif.Empty.Transition("run", "rest", 1 + 4 * c).Transition("rest", "run", 2, Turn.Uniform),
        PerState.Of(("run", 1), ("rest", 0))
    );

    [TestCase(1)]
    [TestCase(2, Category = "Slow", Explicit = true)]
    public void Both_ends_of_a_ring_are_one_start(int dimension)
    {
        double[] travel = dimension == 1 ? [0.4] : [0.4, 0];
        var arena = SolverHelpers.Cube(dimension, Step(x - 0.5), walls: Wall.Periodic).WithFieldVelocity(travel);
        var study = new Study(Resting, arena, Start.At(dimension == 1 ? [1] : [1, 0.5]));
        var densities = MasterEquation
            .Evolve(study, [0, 0.1], tolerance: 0.03, dimension == 1 ? [1] : [1, 3])
            .Densities;

        // At x = 0 the field is 0, where two robots in three run.
        Assert.That(densities[0].StateShares["run"].Value, Is.EqualTo(2.0 / 3).Within(0.01));
        Assert.That(densities[1].Mass, Is.EqualTo(1).Within(1e-3));
    }

    [Test]
    public void Robots_that_rest_on_the_seam_of_a_travelling_field_count_on_both_sides()
    {
        var arena = Arena.Line(1, 1 + Sin(2 * Pi * x), Wall.Periodic).WithFieldVelocity(0.4);
        var study = new Study(Resting, arena, Start.At(0).InState("rest"));
        var density = Simulation.Evolve(study, [0.043], [7], new() { Robots = 4000 }).Densities[0];
        Assert.That(density[0], Is.EqualTo(3.5).Within(4 * density.StandardErrors[0]));
    }

    [Test]
    public void A_front_that_reaches_a_bins_edge_at_varying_speed_counts_on_both_sides()
    {
        var robot = new Robot(Catalogue.Memoryless(1e-9, Turn.Reverse), speed: 0.5 + c);
        var study = new Study(robot, Arena.Line(1, Step(x - 0.5)), Start.At(0.5));
        var density = Simulation.Evolve(study, [0.4], [10], new() { Robots = 4000 }).Densities[0];
        Assert.That(density[2], Is.EqualTo(2.5).Within(4 * density.StandardErrors[2]));
    }

    [TestCase(1, 0.7, true)]
    [TestCase(1, 0.2, false)]
    [TestCase(2, 0.2, true)]
    [TestCase(2, 1.5, false)]
    public void The_master_equation_refuses_an_edge_that_robots_ride(int dimension, double travel, bool isRidden)
    {
        var arena = SolverHelpers.Cube(dimension, Step(x - 0.5), walls: Wall.Periodic);
        var robot = new Robot(Catalogue.Memoryless(3, Turn.Uniform), speed: 0.4 + c);
        var study = new Study(robot, arena.WithFieldVelocity(dimension == 1 ? [travel] : [travel, 0]));
        Evolution Solve() =>
            MasterEquation.Evolve(study, [0.2], tolerance: 0.01, SolverHelpers.BinsAlongX(4, dimension));

        if (isRidden)
            Refused(Solve, "ride its very edge");
        else
            Assert.That(Solve().Run.Converged);
    }
}
