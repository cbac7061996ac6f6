using MarkovianRobots.Gallery;

namespace MarkovianRobots.Tests;

/// <summary>Each example gives the number that it opens with. The larger simulations are cut short.</summary>
public class GalleryTests
{
    private static readonly SimulationOptions Short = new()
    {
        Robots = 64,
        Duration = 2000,
        BurnIn = 0,
    };

    [Test]
    public void The_ramp_has_the_contrast_of_the_reference()
    {
        double[] reference = Flat(Expected("ramp-up").GetProperty("master"));
        Assert.That(Gallery.Ramp.Run(Short).Value, Is.EqualTo(reference.Max() / reference.Min()).Within(1e-5));
    }

    [Test]
    public void The_target_seeker_is_just_below_the_contrast_bound() =>
        Assert.That(Tasks.Run().Value, Is.InRange(1.57, Math.Pow(10, 20.0 / 101)));

    [Test]
    public void The_chase_has_the_critical_speed_of_the_paper() =>
        Assert.That(Chase.Run().Value, Is.EqualTo(3e-4).Within(1).Percent);

    [Test, Category("Slow"), Explicit]
    public void The_reduction_in_the_plane_is_as_far_from_the_master_equation_as_in_the_reference()
    {
        var expected = Expected("plane");
        double distance = Distance(Flat(expected.GetProperty("fokker_planck")), Flat(expected.GetProperty("master")));
        Assert.That(Plane.Run(Short).Value, Is.EqualTo(distance).Within(25).Percent);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void The_source_in_space_has_the_contrast_of_the_reference()
    {
        double[] reference = Flat(Expected("space").GetProperty("master"));
        Assert.That(Space.Run(Short).Value, Is.EqualTo(reference.Max() / reference.Min()).Within(1e-3));
    }

    [Test]
    public void The_real_robot_leaves_on_the_bright_side() =>
        Assert.That(RealRobot.Run().Value, Is.EqualTo(0.6687).Within(5e-5));

    // The slope's standard error is about 0.04.
    [Test, Category("Slow"), Explicit]
    public void The_bacterium_follows_linear_response() =>
        Assert.That(Bacterium.Run().Value, Is.EqualTo(4.0 / 3).Within(0.15));

    [Test, Category("Slow"), Explicit]
    public void The_painted_picture_is_the_wanted_one() =>
        Assert.That(Painted.Run(bins: 32, Short with { Duration = 10 }).Value, Is.LessThan(0.01));

    [Test]
    public void The_clock_gathers_as_its_reduction_says()
    {
        var robot = new Robot(Catalogue.Clock([9 * c + 1, 15, 15, 15]), 0.1);
        var reduced = FokkerPlanck.Stationary(new Study(robot, Arena.Line(1, x)));
        Assert.That(Clock.Run().Value, Is.EqualTo(reduced.Contrast).Within(5).Percent);
    }
}
