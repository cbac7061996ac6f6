namespace MarkovianRobots.Tests;

/// <summary>The reduction and its verdicts where speeds and Dr depend on one field.</summary>
public class SpeedTheoryTests
{
    private const double Rate = 3;

    private static IEnumerable<Formula> Speeds =>
        [0.1 + 0.5 * c, Exp(-20 * c), 0.2 + Step(c - 0.45), 1.1 + Sin(9 * c), c, Sqrt(c), Sqrt(Abs(c - 0.45))];

    private static Study OnRamp(Robot robot, int dimension = 1) =>
        new(robot, new Arena(Domain.Box([.. Enumerable.Repeat(1.0, dimension)], Wall.Reflecting), x));

    private static Robot Tumbler(Formula speed, double diffusivity = 0) =>
        new(Catalogue.Memoryless(Rate, Turn.Uniform), speed, diffusivity);

    private static void ShouldHaveDensity(Study study, Func<double, double> density)
    {
        var potential = Diagnosis.Of(study).Potential;
        foreach (double value in new[] { 1e-9, 0.01, 0.3, 0.4499, 0.46, 0.8 })
        {
            double wanted = Math.Log(density(value) / density(1));
            Assert.That(potential.At(value) - potential.At(1), Is.EqualTo(wanted).Within(1e-8), $"c = {value}");
        }

        // Rounding in c beside a zero must leave room for the solvers' default tolerance.
        Assert.That(2 * potential.Error, Is.LessThan(1e-6));
    }

    [TestCaseSource(nameof(Speeds))]
    public void One_state_has_a_density_of_one_over_its_speed(Formula speed)
    {
        var robot = new Robot(Catalogue.Memoryless(1 + 4 * c, Turn.Angle(70)), speed, rotationalDiffusivity: 2 - c);
        ShouldHaveDensity(OnRamp(robot, dimension: 2), value => 1 / speed.Evaluate(("c", value)));
    }

    [Test]
    public void D0_softens_that_law([ValueSource(nameof(Speeds))] Formula speed, [Values(1, 3)] int dimension)
    {
        const double Diffusivity = 0.002;
        double Density(double value) =>
            1 / Math.Sqrt(Math.Pow(speed.Evaluate(("c", value)), 2) + dimension * Rate * Diffusivity);
        ShouldHaveDensity(OnRamp(Tumbler(speed, Diffusivity), dimension), Density);
    }

    [Test]
    public void Abstract_speeds_and_Dr_have_closed_forms()
    {
        var (v, rotation, rate) = (Formula.Function("v"), Formula.Function("r"), Formula.Function("k"));
        var form = new Robot(Catalogue.Memoryless(rate, Turn.Uniform), v, 0, rotation).Reduce(3).ClosedForm;
        var runLength = v / (rate + 2 * rotation);
        Assert.That(Identical(form.Diffusion, v * runLength / 3));
        Assert.That(Identical(form.DriftCoefficient, v * runLength.Derivative("c") / 3));
    }

    [Test]
    public void A_speed_that_is_a_delegate_has_numbers_but_no_closed_form()
    {
        var reduction = OnRamp(Tumbler(Formula.Of(value => 1 + value, c))).Reduce();
        Refused(() => reduction.ClosedForm, "a speed is a delegate");
        Assert.That(reduction.At(0.5).Gathering, Is.EqualTo(-1 / 1.5).Within(1e-7));
    }

    [TestCase("0.1 + 0.5*c")]
    [TestCase("0.1 + 0.5*step(c - 0.3)")]
    public void A_light_driven_robot_gathers_by_its_speed_alone(string speed)
    {
        var behaviour = OnRamp(Tumbler(speed)).Reduce().Behaviour();
        Assert.That(behaviour.Kind, Is.EqualTo(ResponseKind.Orthokinetic));
        Assert.That(behaviour.Fields[0].Tendency, Is.EqualTo(Tendency.Downward));
        Assert.That(behaviour.Contrast, Is.EqualTo(6).Within(1e-9));
        Assert.That(behaviour.RunLength, Is.EqualTo(0.6 * 2 / Rate).Within(1e-3));
        Assert.That(behaviour.ToString(), Does.Contain("but not its speed").And.Not.Contain("chemotactic"));
    }

    [Test]
    public void The_parts_of_the_speed_and_of_the_states_are_told_apart()
    {
        var behaviour = OnRamp(new(Climber, 0.1 + 0.01 * c)).Reduce().Behaviour();
        Assert.That(behaviour.Kind, Is.EqualTo(ResponseKind.Both));
        Assert.That(behaviour.ToString(), Does.Contain("speed gathers robots downward, and the changing shares"));
    }

    [Test]
    public void A_speed_that_makes_up_for_rests_gathers_nothing()
    {
        // The share of time spent running is 5/(6 + c), so w does not depend on c.
        var speeds = PerState.Of(("run", 6 + c), ("tumble", 0));
        var behaviour = new Robot(Catalogue.RunAndTumble(1 + c, 5), speeds).Reduce().Behaviour(0, 1);
        Assert.That(behaviour.Responds, Is.False);
        Assert.That(behaviour.ToString(), Does.Contain("f = ∇D"));
    }

    [Test]
    public void A_Dr_that_varies_changes_D_and_gathers_nothing()
    {
        var robot = new Robot(Catalogue.Memoryless(1, Turn.Uniform), 1, rotationalDiffusivity: 1 + c);
        var behaviour = robot.Reduce(2).Behaviour(0, 1);
        Assert.That((behaviour.Responds, behaviour.ConstantDiffusion), Is.EqualTo((false, false)));
    }

    [Test]
    public void A_speed_that_vanishes_has_no_bound_on_its_contrast()
    {
        var behaviour = OnRamp(Tumbler(Sqrt(c))).Reduce().Behaviour();
        Assert.That(behaviour.Contrast, Is.EqualTo(double.PositiveInfinity));
        Assert.That(behaviour.ToString(), Does.Contain("no bound").And.Contain("ranges from 0 to 0.3333"));
    }

    [Test]
    public void One_field_of_any_name_is_as_c_is()
    {
        var light = Formula.Symbol("light");
        Reduction In(string name, Formula field) =>
            new Study(new(Catalogue.Motif1(1 + 9 * field, 5), 1 + field), Arena.Line(1, [(name, x)])).Reduce();

        var named = In("light", light);
        var usual = In("c", c);
        Assert.That(named.At(0.3).Gathering, Is.EqualTo(usual.At(0.3).Gathering));
        Assert.That(named.Behaviour(0, 2).Contrast, Is.EqualTo(usual.Behaviour(0, 2).Contrast));
        Assert.That(
            Identical(named.ClosedForm.DriftCoefficient.Substitute("light", c), usual.ClosedForm.DriftCoefficient)
        );
        Assert.That(named.Report(0.3).Summary.Replace("  ", ""), Does.Contain("grad(light)").And.Not.Match(@"\bc\b"));
        Assert.That(
            new FreeMotion(named.Robot, 1, ("light", 0.3)).MeanSquareDisplacement(2),
            Is.EqualTo(new FreeMotion(usual.Robot, 1, 0.3).MeanSquareDisplacement(2))
        );
    }
}
