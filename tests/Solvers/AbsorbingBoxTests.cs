using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>The master equation between absorbing walls, where more than one axis matters.</summary>
public class AbsorbingBoxTests
{
    private const double DefaultTolerance = 1e-3;

    /// <summary>The times are from discrete ordinates, in units of the tumble rate.</summary>
    [TestCase(2, 1, 1.313015, Category = "Slow", Explicit = true)]
    [TestCase(2, 5, 10.744343)]
    [TestCase(3, 5, 15.330926)]
    public void A_slab_solved_as_a_box_has_the_slab_s_exit_time(int dimension, double width, double meanTime)
    {
        // The field has no effect that can be seen, but it makes the second axis matter.
        var robot = new Robot(Catalogue.Memoryless(1 + 1e-12 * c, Turn.Uniform), speed: 1);
        var arena = Cube(dimension, y, width).WithWalls(Axis.X, Wall.Absorbing, Wall.Absorbing);
        var exits = MasterEquation.Exit(new(robot, arena, Start.At([.. Enumerable.Repeat(width / 2, dimension)])));

        Assert.That(exits.Run.Converged, exits.Run.ToString());
        Assert.That(exits.MeanTime.Value, Is.EqualTo(meanTime).Within(DefaultTolerance * meanTime));
        Assert.That(exits.Probabilities[Side.XHigh].Value, Is.EqualTo(0.5).Within(1e-5));
    }

    /// <summary>Coarse grids see too little of the layers of high orders, so this error is all of one sign.</summary>
    [Test, Category("Slow"), Explicit]
    public void A_wide_slab_solved_as_a_box_is_within_its_error(
        [Values(2, 3)] int dimension,
        [Values(10, 20)] int width
    )
    {
        var robot = new Robot(Catalogue.Memoryless(1 + 1e-12 * c, Turn.Uniform), speed: 1);
        Exits In(Formula field)
        {
            var arena = Cube(dimension, field, width).WithWalls(Axis.X, Wall.Absorbing, Wall.Absorbing);
            return MasterEquation.Exit(new(robot, arena, Start.At([.. Enumerable.Repeat(0.4 * width, dimension)])));
        }

        var box = In(y);
        double percent = 100 * box.Run.ErrorEstimate.Value;
        Assert.That(box.MeanTime.Value, Is.EqualTo(In(x).MeanTime.Value).Within(percent).Percent);
    }

    [TestCase(0.3, 0.6)]
    [TestCase(0.8, 0.45, Category = "Slow", Explicit = true)]
    public void Robots_that_hardly_turn_leave_a_side_by_the_angle_that_it_subtends(double startX, double startY)
    {
        var robot = new Robot(Catalogue.Memoryless(1e-7 * (1 + c), Turn.Uniform), speed: 1);
        var exits = MasterEquation.Exit(new(robot, Arena.Plane(1, 1, x, Wall.Absorbing), Start.At(startX, startY)));

        (Side Side, double Distance, double Along)[] walls =
        [
            (Side.XLow, startX, startY),
            (Side.XHigh, 1 - startX, startY),
            (Side.YLow, startY, startX),
            (Side.YHigh, 1 - startY, startX),
        ];
        double percent = 100 * exits.Run.ErrorEstimate.Value;
        double meanTime = 0;
        foreach (var (side, distance, along) in walls)
        {
            double angle = Math.Atan(along / distance) + Math.Atan((1 - along) / distance);
            meanTime += distance * (Math.Asinh(along / distance) + Math.Asinh((1 - along) / distance)) / Math.Tau;
            Assert.That(exits.Probabilities[side].Value, Is.EqualTo(angle / Math.Tau).Within(percent).Percent);
        }
        Assert.That(exits.MeanTime.Value, Is.EqualTo(meanTime).Within(percent).Percent);
        Assert.That(exits.Run.Converged, exits.Run.ToString());
    }

    /// <summary>The jump has no effect that can be seen. A start on it gets neither a face nor a blur.</summary>
    [TestCase(0.37, 0.37)]
    [TestCase(0.37, 0.6, Category = "Slow", Explicit = true)]
    public void A_jump_that_follows_no_axis_leaves_the_start_where_it_is(double startX, double startY)
    {
        const double Tolerance = 5e-3;
        var robot = new Robot(Catalogue.Memoryless(8 + 1e-12 * c, Turn.Uniform), speed: 1);
        Exits In(Formula field)
        {
            var arena = Cube(2, field).WithWalls(Axis.X, Wall.Absorbing, Wall.Absorbing);
            return MasterEquation.Exit(new(robot, arena, Start.At(startX, startY)), tolerance: Tolerance);
        }

        var box = In(Step(x - y));
        double inSlab = In(x).Probabilities[Side.XHigh].Value;
        Assert.That(box.Run.Converged, box.Run.ToString());
        Assert.That(box.Run.Cells.Max(), Is.LessThan(80));
        Assert.That(box.Probabilities[Side.XHigh].Value, Is.EqualTo(inSlab).Within(Tolerance * inSlab));
    }

    [Test, Category("Slow"), Explicit]
    public void Exits_of_random_motifs_are_within_their_error_of_one_high_order([Values(1, 2, 5, 11)] int seed)
    {
        var study = RandomStudy(seed);
        var solved = MasterEquation.Exit(study);
        var fine = MasterEquation.Exit(study, tolerance: 3e-4, options: new() { AngularOrder = 47 });

        double percent = 100 * (solved.Run.ErrorEstimate.Value + fine.Run.ErrorEstimate.Value);
        Assert.That(solved.Run.Converged, solved.Run.ToString());
        Assert.That(solved.MeanTime.Value, Is.EqualTo(fine.MeanTime.Value).Within(percent).Percent);
        foreach (var (side, probability) in fine.Probabilities)
            Assert.That(solved.Probabilities[side].Value, Is.EqualTo(probability.Value).Within(percent).Percent);
    }

    [Test, Category("Slow"), Explicit]
    public void A_box_with_two_open_sides_matches_an_independent_simulation()
    {
        var expected = Expected("exit-plane");
        var errors = expected.GetProperty("standard_error");
        var exits = MasterEquation.Exit(Case("exit-plane"));

        double meanTime = expected.GetProperty("mean_exit_time").GetDouble();
        double timeSlack = DefaultTolerance * meanTime + 4 * errors.GetProperty("mean_exit_time").GetDouble();
        double probability = expected.GetProperty("exit_probability").GetProperty("x_high").GetDouble();
        Assert.That(exits.Run.Converged);
        Assert.That(exits.MeanTime.Value, Is.EqualTo(meanTime).Within(timeSlack));
        Assert.That(exits.Probabilities[Side.XHigh].Value, Is.EqualTo(probability).Within(DefaultTolerance));
    }

    [Test, Category("Slow"), Explicit]
    public void Exits_of_random_motifs_are_within_their_error_of_the_robots([Range(1, 12)] int seed)
    {
        var study = RandomStudy(seed);
        var solved = MasterEquation.Exit(study, options: new() { Effort = 0.1 });
        var robots = Simulation.Exit(study, options: new() { Robots = 200_000 });
        double error = solved.Run.ErrorEstimate.Value;

        void ShouldAgree(double found, Estimate sampled, double scale) =>
            Assert.That(found, Is.EqualTo(sampled.Value).Within(error * scale + 4 * sampled.StandardError));
        Assert.That(error, Is.LessThan(0.02), solved.Run.ToString());
        ShouldAgree(solved.MeanTime.Value, robots.MeanTime, scale: solved.MeanTime.Value);
        foreach (var (side, probability) in solved.Probabilities)
            ShouldAgree(probability.Value, robots.Probabilities[side], scale: 1);
    }

    [Test, Category("Slow"), Explicit]
    public void Densities_in_time_lose_the_same_mass_as_the_robots()
    {
        var robot = new Robot(Tumbler, speed: 0.5, rotationalDiffusivity: 0.3);
        var arena = Cube(2, x * y).WithWalls(Axis.X, Wall.Reflecting, Wall.Absorbing);
        var study = new Study(robot, arena, Start.FromDensity(Exp(-10 * (Pow(x - 0.6, 2) + Pow(y - 0.4, 2)))));

        var solved = MasterEquation.Evolve(study, times: [1], tolerance: DefaultTolerance, bins: [2]).Densities[0];
        var robots = Simulation.Evolve(study, times: [1], bins: [2], new() { Robots = 200_000 }).Densities[0];
        Assert.That(solved.Mass, Is.InRange(0.7, 0.95));
        foreach (var (bin, value) in solved.Values.Index())
            ShouldMatch(new(robots.Values[bin], robots.StandardErrors[bin]), value, mostError: 0.005);
    }

    /// <summary>Runs from a tenth of the arena to its whole length, among walls of every kind.</summary>
    private static Study RandomStudy(int seed)
    {
        int dimension = seed % 6 == 0 ? 3 : 2;
        var robot = RandomMotif.Seeded(seed, 3).Robot(speed: Math.Pow(3, seed % 3) / 2);
        var across = (seed % 4) switch
        {
            0 => Wall.Periodic,
            1 => Wall.Reflecting,
            _ => Wall.Absorbing,
        };
        var arena = Cube(dimension, x * (2 + Sin(2 * Pi * y)) / 3)
            .WithWalls(Axis.X, seed % 5 == 0 ? Wall.Reflecting : Wall.Absorbing, Wall.Absorbing)
            .WithWalls(Axis.Y, across, across);
        var start = seed % 7 == 0 ? null : Start.At(new[] { 0.3, 0.6, 0.5 }[..dimension]);
        return new(robot, arena, start);
    }
}
