namespace MarkovianRobots.Tests;

/// <summary>Speeds and Dr that reach zero.</summary>
public class StallTests
{
    private const string Radius = "sqrt((x - 0.43)^2 + (y - 0.52)^2)";
    private const string Distance = "sqrt((x - 0.43)^2 + (y - 0.52)^2 + (z - 0.3)^2)";

    private static Study Lit(int dimension, Formula light, double diffusivity = 0, Wall walls = Wall.Reflecting)
    {
        var box = Domain.Box([.. Enumerable.Repeat(1.0, dimension)], walls);
        return new(new(Catalogue.Memoryless(2, Turn.Uniform), c, diffusivity), new Arena(box, light));
    }

    private static StudyException HasNoDensity(Study study, params string[] words)
    {
        var error = Assert.Throws<StudyException>(Diagnosis.Of(study).RequireStationary);
        foreach (string word in words)
            Assert.That(error.Message, Does.Contain(word));
        return error;
    }

    [TestCase(1, "x", "x = 0")]
    [TestCase(1, "1 + cos(2*pi*x)", "x = 0.5")]
    [TestCase(1, "(x - 0.37)^4", "x = 0.37")]
    [TestCase(1, "sqrt(x)*(1 - x)", "x = 1")]
    [TestCase(1, "sqrt(max(0, 0.3 - x)) + max(0, x - 0.3)", "x = 0.3")]
    [TestCase(2, "y", "y = 0")]
    [TestCase(2, "abs(x - y)", "y = ")]
    [TestCase(2, $"abs({Radius} - 0.2)", "y = ")]
    [TestCase(2, $"{Radius}^2", "x = 0.43, y = 0.52")]
    [TestCase(2, "x^2 + y^4", "x = 0, y = 0")]
    [TestCase(3, $"{Radius}^2", "x = 0.43, y = 0.52")]
    [TestCase(3, $"{Distance}^3", "z = 0.3")]
    public void Robots_pile_up_where_one_over_the_speed_has_no_integral(int dimension, string light, string place)
    {
        var error = HasNoDensity(Lit(dimension, light), "pile up for ever", place, "Keep the speed above zero");
        Assert.That(error.Subject, Is.EqualTo("speed"));
        Assert.That(Diagnosis.Of(Lit(dimension, light, diffusivity: 0.01)).HasStationary);
    }

    [TestCase(1, "sqrt(x)", "leave it again")]
    [TestCase(1, "sqrt(abs(x - 0.37))", "cut the arena")]
    [TestCase(2, "sqrt(x*y)", "power 0.5")]
    [TestCase(2, Radius, "power 1.")]
    [TestCase(2, "x + y", "power 1.")]
    [TestCase(3, Radius, "power 1.")]
    [TestCase(3, $"{Distance}^2", "power 2.")]
    [TestCase(2, "x + y^3", "may not exist")]
    public void Any_other_zero_is_warned_of(int dimension, string light, string words)
    {
        var diagnosis = Diagnosis.Of(Lit(dimension, light));
        Assert.That(diagnosis.HasStationary);
        Assert.That(diagnosis.Warnings, Has.One.Contain(words));
    }

    [TestCase(1, "max(0, x - 0.3)", true)]
    [TestCase(1, "step(x - 0.3)", false)]
    [TestCase(1, "sqrt(max(0, x - 0.3))", false)]
    [TestCase(2, $"max(0, {Radius} - 0.01)", true)]
    public void A_dark_region_stops_robots(int dimension, string light, bool isNeverReached)
    {
        HasNoDensity(Lit(dimension, light), "in a region around", "pile up for ever");
        var outlook = new ExitOutlook(Lit(dimension, light, walls: Wall.Absorbing));
        Assert.That(outlook.EndlessWait is not null, Is.EqualTo(isNeverReached));
        Assert.That(outlook.Traps.MayStick);

        double[] dark = dimension == 1 ? [0.1] : [0.43, 0.52];
        Assert.That(outlook.Traps.Stuck(dark, time: 0), Is.All.True);
        Assert.That(outlook.Traps.Stuck([0.9, 0.9], time: 0), Is.All.False);
    }

    [TestCase("x", true)]
    [TestCase("sqrt(x)", false)]
    public void The_mean_exit_time_is_infinite_beside_a_sink(string light, bool isInfinite)
    {
        var outlook = new ExitOutlook(Lit(1, light, walls: Wall.Absorbing));
        Assert.That(outlook.Warnings, isInfinite ? Has.One.Contain("mean time is infinite") : Is.Empty);
    }

    [TestCase("exp(-40*x)")]
    [TestCase("1e-9 + x")]
    public void A_speed_that_is_only_small_is_no_zero(string light) =>
        Assert.That(Diagnosis.Of(Lit(1, light)).Warnings, Is.Empty);

    [Test]
    public void Another_state_that_moves_gives_a_density()
    {
        var robot = new Robot(Climber, PerState.Of(("1", c), ("2", 0.1)));
        var study = new Study(robot, Arena.Line(1, Max(0, x - 0.5)));
        Assert.That(Diagnosis.Of(study).HasStationary && Diagnosis.Of(study).HasReduction);
        Assert.That(Diagnosis.Of(study).Warnings, Is.Empty);
        Assert.That(study.Traps.Stuck([0.1], time: 0), Is.All.False);
    }

    [Test]
    public void A_pattern_that_travels_frees_robots_unless_it_moves_along_its_zero()
    {
        var study = Lit(2, 1 + Cos(2 * Pi * x), walls: Wall.Periodic);
        Assert.That(Diagnosis.Of(study.Travelling([0.1, 0])).HasStationary);
        HasNoDensity(study.Travelling([0, 0.1]), "x = 0.5");
    }

    [Test]
    public void A_field_may_jump_over_the_values_without_speed()
    {
        var robot = new Robot(Catalogue.Memoryless(2), Max(0, Abs(c) - 0.5));
        Assert.That(Diagnosis.Of(new Study(robot, Arena.Line(1, 2 * Step(x - 0.4) - 1))).HasStationary);
    }

    [TestCase(false, "ballistic")]
    [TestCase(true, "own line")]
    public void Without_Dr_over_a_range_there_is_no_reduction(bool reverses, string words)
    {
        var motif = Catalogue.Memoryless(1, reverses ? Turn.Reverse : Turn.None);
        Study With(Formula rotation) => new(new(motif, 1, 0, rotation), Arena.Plane(1, 1, x));
        Refused(() => With(Max(0, c - 0.5)).Reduce(), "for c from 0 to 0.5", words);
        Assert.That(Diagnosis.Of(With(c)).HasReduction);
        Assert.That(Diagnosis.Of(With(c)).Warnings, reverses ? Is.Empty : Has.One.Contain("D diverges"));
    }

    [Test]
    public void Several_fields_are_at_fault_only_where_the_arena_combines_them_so()
    {
        var robot = new Robot(Catalogue.Memoryless("max(0, a + b - 0.5)", Turn.Uniform), 1);
        Study With(Formula b) => new(robot, Arena.Plane(1, 1, [("a", x), ("b", b)]));
        Refused(() => With(y).Reduce(), "in a region around x = ", "ballistic");
        Assert.That(Diagnosis.Of(With(1 - x)).HasReduction);
    }

    [Test]
    public void Two_fields_can_make_a_zero_together()
    {
        var robot = new Robot(Catalogue.Memoryless(2, Turn.Uniform), "a^2 + b^2");
        HasNoDensity(new(robot, Arena.Plane(1, 1, [("a", x - 0.2), ("b", y - 0.7)])), "x = 0.2, y = 0.7");
    }
}
