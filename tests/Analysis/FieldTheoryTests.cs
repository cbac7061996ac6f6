namespace MarkovianRobots.Tests;

/// <summary>The reduction and its verdicts in several fields.</summary>
public class FieldTheoryTests
{
    private static readonly Formula Food = Formula.Symbol("food");
    private static readonly Formula Light = Formula.Symbol("light");

    private static readonly Robot Forager = new(
        Catalogue.Motif1(1 + 9 * Food, 8 - 6 * Light, Turn.Uniform),
        PerState.Of(("1", 0.5 + 0.3 * Light), ("2", 0.4)),
        diffusivity: 0.01
    );

    private static Study In(int dimension, Formula food, Formula light, Wall walls, Robot robot = null)
    {
        var box = Domain.Box([.. Enumerable.Repeat(1.0, dimension)], walls);
        return new(robot ?? Forager, new Arena(box, [("food", food), ("light", light)]));
    }

    private static Behaviour Crossed(Robot robot) => In(2, x, y, Wall.Reflecting, robot).Reduce().Behaviour();

    [TestCase(1, "x", "sin(3*x)", Wall.Reflecting, "None")]
    [TestCase(1, "sin(pi*x)^2", "sin(pi*x)^4", Wall.Periodic, "None")]
    [TestCase(1, "sin(pi*x)^2", "sin(pi*x + 1)^2", Wall.Periodic, "Laps")]
    [TestCase(1, "x", "x^2", Wall.Periodic, "Laps")]
    [TestCase(1, "x", "1 - x", Wall.Periodic, "None")]
    [TestCase(2, "x", "y", Wall.Reflecting, "Circulates")]
    [TestCase(2, "x*y", "exp(-x*y)", Wall.Reflecting, "None")]
    [TestCase(2, "x", "0.3", Wall.Periodic, "None")]
    [TestCase(2, "step(x - 0.4)", "step(y - 0.7)", Wall.Reflecting, "Circulates")]
    [TestCase(2, "step(x + y - 0.8)", "1 - step(x + y - 0.8)", Wall.Reflecting, "None")]
    [TestCase(2, "exp(-1e5*((x - 0.3)^2 + (y - 0.6)^2))", "x", Wall.Reflecting, "Circulates")]
    [TestCase(3, "x", "z", Wall.Reflecting, "Circulates")]
    [TestCase(2, "x", "y", Wall.Absorbing, "NoStationaryState")]
    public void A_current_needs_a_curl_or_a_lap(int dimension, string food, string light, Wall walls, string kind) =>
        Assert.That(Diagnosis.Of(In(dimension, food, light, walls)).Current.ToString(), Is.EqualTo(kind));

    [Test]
    public void Fields_that_each_act_through_a_factor_drive_no_current()
    {
        var behaviour = Crossed(new(Catalogue.Memoryless(1 + Food * Light, Turn.Uniform), (1 + Food) * Exp(-Light)));
        Assert.That(behaviour.CarriesCurrent, Is.False);
        Assert.That(behaviour.Fields.Select(field => field.Tendency), Is.EqualTo([Tendency.Downward, Tendency.Upward]));
        Assert.That(behaviour.Kind, Is.EqualTo(ResponseKind.Orthokinetic));
    }

    [Test]
    public void Nor_does_motif_1_without_noise_whatever_it_senses()
    {
        // With the lengths a and b run in the two states, all but a gradient is (b·da − a·db)/(a² + ab + b²), which
        // depends on a/b alone.
        var robot = new Robot(Forager.Motif, PerState.Of(("1", 0.5 + 0.3 * Light), ("2", 1 + Food)));
        Assert.That(Crossed(robot).CarriesCurrent, Is.False);
    }

    [Test]
    public void A_table_counts_as_its_formula_does()
    {
        double[] places = [.. Enumerable.Range(0, 11).Select(i => i / 10.0)];
        var table = Field.FromArray(places, [.. places.Select(at => at * at)]);
        Assert.That(Diagnosis.Of(In(2, table, y, Wall.Reflecting)).CarriesCurrent, Is.True);
        Assert.That(Diagnosis.Of(In(1, table, 1 - table, Wall.Periodic)).CarriesCurrent, Is.False);
    }

    [TestCase(0.1, 0, true)]
    [TestCase(0, 0.1, false)]
    public void A_pattern_that_travels_across_itself_carries_robots(double alongX, double alongY, bool carries)
    {
        var wave = Pow(Sin(Pi * x), 2);
        var several = In(2, wave, wave, Wall.Periodic).Travelling([alongX, alongY]);
        var one = new Study(new(Catalogue.Memoryless(1, Turn.Uniform), 1 + c), Arena.Plane(1, 1, wave, Wall.Periodic));
        Assert.That(several.Reduce().Behaviour().CarriesCurrent, Is.EqualTo(carries));
        Assert.That(one.Travelling([alongX, alongY]).Reduce().Behaviour().CarriesCurrent, Is.EqualTo(carries));
    }

    [Test]
    public void Each_field_is_judged_over_the_values_that_the_arena_has()
    {
        // The speed rises with light only where there is more food than light.
        var robot = new Robot(Catalogue.Memoryless(1, Turn.Uniform), 2 - Pow(Food - Light, 2));
        Tendency OfLight(Formula light) =>
            In(2, x, light, Wall.Reflecting, robot).Reduce().Behaviour().Fields[1].Tendency;
        Assert.That(OfLight(y), Is.EqualTo(Tendency.Both));
        Assert.That(OfLight(x * y), Is.EqualTo(Tendency.Downward));
    }

    [Test]
    public void A_threshold_is_a_response_and_a_field_that_is_not_sensed_is_none()
    {
        var robot = new Robot(Catalogue.Motif1(1 + 9 * Step(Food - 0.3), 5, Turn.Uniform), 1);
        var behaviour = Crossed(robot);
        Assert.That(behaviour.Fields.Select(field => field.Tendency), Is.EqualTo([Tendency.Upward, Tendency.None]));
        Assert.That(behaviour.ToString(), Does.Contain("does not sense light"));
        Assert.That(Diagnosis.Of(In(2, x, y, Wall.Reflecting, robot)).Warnings, Has.One.Contain("light has no effect"));
    }

    [Test]
    public void Flat_fields_are_no_sign_of_adaptation()
    {
        string verdict = In(1, 0.5, 0.5, Wall.Periodic).Reduce().Behaviour().ToString();
        Assert.That(verdict, Does.Contain("food is flat").And.Contain("D depends on the fields"));
        Assert.That(verdict, Does.Not.Contain("adapts"));
    }

    [Test]
    public void Each_field_has_its_length_scale()
    {
        var behaviour = In(1, x, Pow(x, 4), Wall.Reflecting).Reduce().Behaviour();
        Assert.That(behaviour.Fields.Select(field => field.Scale.Value), Is.EqualTo([1, 0.25]).Within(1e-3));
        Assert.That(behaviour.ToString(), Does.Contain("shortest length scale, which is 0.25 for light"));
    }

    [Test]
    public void Members_that_presume_one_field_say_so()
    {
        var reduction = In(2, x, y, Wall.Reflecting).Reduce();
        var local = reduction.At(("light", 0.2), ("food", 0.7));
        var behaviour = reduction.Behaviour();
        Func<object>[] members =
        [
            () => reduction.At(0.5),
            () => reduction.Behaviour(0, 1),
            () => reduction.Report(0.5),
            () => reduction.ClosedForm.DriftCoefficient,
            () => Catalogue.CriticalSpeed(reduction, 1, 1),
            () => local.C,
            () => local.DriftCoefficient,
            () => local.DiffusionSlope,
            () => local.Gathering,
            () => behaviour.FieldRange,
            () => behaviour.Trends,
            () => behaviour.GathersAt,
            () => behaviour.Contrast,
            () => behaviour.FieldScale,
        ];
        foreach (var member in members)
            Refused(member, "presumes one field, and there are 2: food and light");

        Assert.That(local.ValueOf("food"), Is.EqualTo(0.7));
        Refused(() => reduction.At(("food", 1)), "light has no value");
        Refused(() => local.GatheringOf("lihgt"), "Did you mean \"light\"");
    }

    [Test]
    public void A_robot_without_an_arena_is_reduced_over_named_fields()
    {
        var robot = new Robot(Catalogue.Memoryless("k(food)", Turn.Uniform), "v(light)");
        var form = robot.ReduceOver(2, "food", "light").ClosedForm;
        Assert.That(Identical(form.DriftCoefficientOf("food"), "-v(light)^2*k'(food)/(2*k(food)^2)"));
        Assert.That(Identical(form.DriftCoefficientOf("light"), "v(light)*v'(light)/(2*k(food))"));
        Assert.That(form.ToLatex(), Does.Contain(@"\chi_{\mathrm{light}}\,\nabla \mathrm{light}"));
        Refused(() => new Robot(Climber, 1, "light").ReduceOver(1, "light"), "D0 depends on light");
    }

    [Test]
    public void Rates_that_are_kept_whole_have_a_slope_for_each_field()
    {
        // Expanded, these powers would lose their digits.
        var rate = 1 + Pow(Food - 1000, 6) * (1 + Light);
        var robot = new Robot(Catalogue.Motif1(rate, 5, Turn.Uniform), 2 + Pow(Food - 1000 - Light, 7));
        var reduction = In(2, 1000 + x, y, Wall.Reflecting, robot).Reduce();
        (string, double)[] fields = [("food", 1000.8), ("light", 0.1)];
        foreach (string name in reduction.FieldNames)
        {
            double found = reduction.ClosedForm.DriftCoefficientOf(name).Evaluate(fields);
            Assert.That(found, Is.EqualTo(reduction.At(fields).DriftCoefficientOf(name)).Within(1e-7).Percent);
        }
    }
}
