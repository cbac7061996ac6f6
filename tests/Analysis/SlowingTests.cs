namespace MarkovianRobots.Tests;

/// <summary>The power with which the mean speed vanishes, and what follows for densities and exits.</summary>
public class SlowingTests
{
    private const string Saturating = "c/(c + 0.001)";
    private const string Valley = "abs(x - 0.3)";
    private const string Dark = "max(0, x - 0.3)";

    private static Robot Tumbler(Formula speed, Formula rate) => new(Catalogue.Memoryless(rate, Turn.Uniform), speed);

    /// <summary>State "a" has a speed and a way out of its own; "b" has a speed, and ends at the rate 5.</summary>
    private static Robot TwoStates(Formula speedOfA, Formula rateOutOfA, Formula speedOfB)
    {
        var motif = Motif.Empty.Transition("a", "b", rateOutOfA, Turn.Uniform).Transition("b", "a", 5, Turn.Uniform);
        return new(motif, PerState.Of(("a", speedOfA), ("b", speedOfB)));
    }

    private static Study Leaving(Robot robot, Formula field) =>
        new(robot, Arena.Line(1, field, Wall.Absorbing), Start.At(0.6));

    private static Diagnosis OnLine(Robot robot, Formula field) => Diagnosis.Of(new(robot, Arena.Line(1, field)));

    private static void PileUp(Robot robot, Formula field) =>
        Refused(() => MasterEquation.Stationary(new Study(robot, Arena.Line(1, field))), "pile up for ever");

    [TestCase(Saturating, "x")]
    [TestCase("c/(c + 1e-9)", "x")]
    [TestCase("c/(c + 1e-9)", Valley)]
    [TestCase("c/(c + 1e-8)", "(x - 0.37)^2")]
    [TestCase("30*c/(c + 0.05)", "10*abs(sin(7*x - 1))")]
    [TestCase("tanh(1e5*c)", "1 + cos(5*x)")]
    [TestCase("sqrt(c)*c/(c + 1e-8)", Valley)]
    public void A_speed_that_saturates_has_the_power_of_its_foot(string speed, string field) =>
        PileUp(Tumbler(speed, 5), field);

    [Test]
    public void So_has_a_delegate()
    {
        var speed = Formula.Of(value => value / (value + 1e-4), c);
        PileUp(Tumbler(speed, 5), x);
    }

    [Test]
    public void So_has_a_rate_of_waking() => PileUp(TwoStates(0, "c/(c + 1e-5)", 1), Valley);

    [Test]
    public void So_has_the_edge_of_a_dark_region([Values] bool isOfSpeed)
    {
        Formula fading = "max(0, c - 0.3)/(max(0, c - 0.3) + 1e-6)";
        var robot = isOfSpeed ? Tumbler(fading, 5) : TwoStates(0, fading, 1);
        Assert.That(new ExitOutlook(Leaving(robot, x)).EndlessWait, Does.Contain("fades to zero"));
    }

    [TestCase("c + 1e-3*sqrt(c)", "x", "power 0.5")]
    [TestCase("sqrt(c)/(sqrt(c) + 0.01)", "x", "power 0.5")]
    [TestCase("c^0.25", "(x - 0.37)^2", "power 0.5")]
    [TestCase("c/(c + 1e-14)", "x", "may not exist")]
    [TestCase("c*(1 - log(c + 1e-300))", "x", "may not exist")]
    public void A_power_below_one_is_trusted_only_once_it_has_settled(string speed, string field, string words)
    {
        var diagnosis = OnLine(Tumbler(speed, 5), field);
        Assert.That(diagnosis.HasStationary);
        Assert.That(diagnosis.Warnings, Has.One.Contain(words));
    }

    [Test]
    public void The_powers_of_a_speed_and_of_the_share_that_runs_add_up()
    {
        PileUp(TwoStates(0, 5 * Sqrt(c), Sqrt(c)), x);
        Assert.That(OnLine(TwoStates(0, "5*c^0.3", Sqrt(c)), x).Warnings, Has.One.Contain("power 0.8"));
    }

    [Test]
    public void A_rate_may_vanish_beyond_the_zero_of_the_speed()
    {
        var study = new Study(TwoStates(0, "food", "sqrt(light)"), Arena.Plane(1, 1, [("light", x), ("food", y)]));
        Assert.That(Diagnosis.Of(study).Warnings, Has.Some.Contain("may not exist"));
    }

    // With v = y^a and a rate y^b, the leavers spend ∫ min(1, y^(1 + b − a))/v dy beside the zero.
    [TestCase("c", "5", true)]
    [TestCase("c", "5*c", false)]
    [TestCase("c", "5*sqrt(c)", false)]
    [TestCase("c^1.5", "5*c", true)]
    [TestCase("c^2", "5*c", true)]
    public void Leavers_wait_for_ever_only_if_enough_come_back(string speed, string rate, bool isEndless)
    {
        var outlook = new ExitOutlook(Leaving(Tumbler(speed, rate), Valley));
        Assert.That(outlook.EndlessWait is not null, Is.EqualTo(isEndless));
        Assert.That(outlook.EndlessCreep is null, Is.EqualTo(isEndless));
    }

    [Test]
    public void Robots_that_pass_a_zero_come_back_from_their_endless_rests() =>
        Assert.That(new ExitOutlook(Leaving(TwoStates(0, Sqrt(c), Sqrt(c)), Valley)).EndlessWait, Is.Not.Null);

    [Test]
    public void A_state_that_stalls_alone_is_named_and_left_to_robots()
    {
        var study = Leaving(TwoStates(c, 5 * c, 1), Dark);
        Refused(() => MasterEquation.Exit(study), "No grid gives this answer", "x = 0.3", "--method ibm");
        Assert.That(Diagnosis.Of(study).Warnings, Has.One.Contain("in state \"a\" stop for ever"));
    }

    // The references are from simulations with exact flights, and have standard errors of 0.005.
    [TestCase(Valley, 1.714), TestCase(Dark, 1.373)]
    [Category("Slow"), Explicit]
    public void Where_some_creep_for_ever_the_others_have_a_mean_time(string field, double expected)
    {
        var study = new Study(TwoStates(c, 5 * c, 1), Arena.Line(1, field, Wall.Absorbing), Start.At(0.6).InState("b"));
        var exits = Simulation.Exit(study, options: new() { Robots = 40_000 });
        var time = exits.MeanTimeOfLeavers;
        Assert.That(time.Value, Is.EqualTo(expected).Within(4 * double.Hypot(time.StandardError, 0.005)));
        Assert.That(exits.MeanTime.Value, Is.EqualTo(double.PositiveInfinity));
    }

    [Test, Category("Slow"), Explicit]
    public void No_robot_passes_a_steep_zero([Values(Valley, "abs(sin(3*x - 1))")] string field)
    {
        var study = Leaving(Tumbler(Saturating, 5), field);
        Refused(() => MasterEquation.Exit(study), "No grid gives this answer");

        var exits = Simulation.Exit(study, options: new() { Robots = 5000 });
        Assert.That(exits.Probabilities[Side.XLow].Value, Is.Zero);
        Assert.That(exits.MeanTime.Value, Is.EqualTo(double.PositiveInfinity));
        Assert.That(exits.Run.Warnings, Has.One.Contain("within rounding"));
    }

    [Test, Category("Slow"), Explicit]
    public void No_robot_steps_over_a_narrow_zero()
    {
        var exits = Simulation.Exit(Leaving(Tumbler("c/(c + 1e-4)", 5), Valley), options: new() { Robots = 200 });
        Assert.That(exits.Probabilities[Side.XLow].Value, Is.Zero);
    }

    [Test]
    public void A_zero_too_narrow_for_any_stride_is_refused() =>
        Refused(() => Simulation.Exit(Leaving(Tumbler("c/(c + 1e-7)", 5), Valley)), "step over", "x = 0.3");

    [Test]
    public void A_swim_into_a_steep_zero_takes_few_strides()
    {
        var rules = new Rules(Leaving(Tumbler(Saturating, 5), Valley), horizon: 0, precision: 0.01, resolution: 0.1);
        var swim = new WalkerSwim(rules, rules.VaryingSpeeds!, rules.Strides!);
        const double Duration = 0.2;
        double speed = swim.MeanSpeed(new([0.4, 0, 0, 0], [-1, 0, 0], State: 0, SpeedFactor: 1), Duration, reach: 0.4);
        Assert.That(speed * Duration, Is.EqualTo(0.1).Within(1e-12));
        Assert.That(swim.StridesTried, Is.LessThan(10_000));
    }

    [TestCase(0, false), TestCase(0.01, true)]
    public void A_jump_is_warned_of_only_where_the_equations_can_differ(double diffusivity, bool canDiffer)
    {
        var robot = new Robot(Catalogue.Memoryless(5, Turn.Uniform), 0.1 + 0.4 * c, diffusivity);
        var density = FokkerPlanck.Stationary(new Study(robot, Arena.Line(1, Step(x - 0.5))));
        Assert.That(density.Run.Warnings, canDiffer ? Has.One.Contain("can differ") : Is.Empty);
    }
}
