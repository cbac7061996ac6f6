namespace MarkovianRobots.Tests;

/// <summary>Designs, objectives, sweeps and the step experiment, with named fields and varying speeds.</summary>
public class NamedFieldDesignTests
{
    private const string Text = """
        [parameters]
        gain = 1
        [robot]
        speed = "0.1*(1 + gain*light)"
        transitions = [{ from = "a", to = "a", rate = "5 + food", turn = "reverse" }]
        [arena]
        size = [1]
        fields = { food = "1 - x", light = "x" }
        """;

    private static readonly StudyFile TwoFields = StudyFile.Parse(Text);
    private static readonly Motif Tumbler = Motif.Empty.Transition("a", "a", 5, Turn.Uniform);

    /// <summary>The mean of x in P ∝ 1/(1 + x).</summary>
    private static readonly double MeanPlace = 1 / Math.Log(2) - 1;

    [Test]
    public void A_design_by_rates_takes_a_field_of_any_name([Values] bool byResponse)
    {
        InverseDesign In(string name)
        {
            var arena = Arena.Line(1, [(name, x)]);
            return byResponse
                ? InverseDesign.ForResponse($"1e-5*cos({name})", arena, 0.01)
                : InverseDesign.ForDensity($"2 + {name}", arena, 0.01);
        }

        var named = In("food");
        Assert.That(named.Achieved.Values, Is.EqualTo(In("c").Achieved.Values).Within(1e-12));
        Assert.That(StudyFile.Parse(StudyFile.Format(named.Study)).Study.Arena.FieldNames, Is.EqualTo(["food"]));
    }

    [Test]
    public void A_design_by_rates_names_what_it_cannot_take()
    {
        static DesignTemplate Template(Robot robot) => new(new(robot, Arena.Plane(1, 1, x)), lowRate: null);

        Refused(() => Template(new(Tumbler, 1 + c)).ForDensity(1 + c, default), "speed depends", "--paint");
        Refused(() => Template(new(Tumbler, 1, 0, c)).ForResponse(c, default), "rotational diffusivity depends");
        Refused(() => InverseDesign.ForDensity(1 + c, TwoFields.Study.Arena, 0.01), "one field");
        Refused(() => InverseDesign.ForDensity(1 + x, Arena.Line(1, x), 0.01), "--paint");

        var byState = Template(new(Climber, PerState.Of(("1", 0.2), ("2", 0))));
        Assert.That(byState.Warnings(), Has.One.Contain("the largest, 0.2"));
        Assert.That(Template(new(Climber, 0.2)).Warnings(), Is.Empty);
    }

    [Test]
    public void Objectives_take_several_fields([Values(Method.Master, Method.FokkerPlanck)] Method method)
    {
        double Of(Objective objective) => objective.Evaluate(TwoFields.Study, method);

        Assert.That(Of(Objective.TrackingOf("light")), Is.EqualTo(MeanPlace - 0.5).Within(1e-5));
        Assert.That(Of(Objective.TrackingOf("food")), Is.EqualTo(0.5 - MeanPlace).Within(1e-5));
        Assert.That(Of(Objective.Contrast), Is.EqualTo(2).Within(1e-3));
        Assert.That(Of(Objective.DistanceTo("1/(2 - food)")), Is.LessThan(1e-6));
        Refused(() => Of(Objective.Tracking), "food and light", "tracking=food");
        Refused(() => Of(Objective.TrackingOf("ligth")), "Did you mean \"light\"");
    }

    [Test]
    public void An_infinite_contrast_is_no_number()
    {
        var study = new Study(new Robot(Tumbler, Sqrt(c)), Arena.Line(1, x));
        Refused(() => Objective.Contrast.Evaluate(study), "contrast is infinite");
    }

    [Test, Category("Slow"), Explicit]
    public void The_tool_optimises_the_tracking_of_a_named_field()
    {
        using var folder = new Folder();
        string file = folder.Write("study.toml", Text);
        var json = ToolJson("design", file, "--objective", "tracking=food", "--vary", "gain=0.2:1");
        Assert.That(json.GetProperty("confirmed_value").GetDouble(), Is.EqualTo(0.5 - MeanPlace).Within(1e-4));
    }

    [Test]
    public void A_sweep_has_the_mean_of_each_field()
    {
        var rows = Sweep.Run(TwoFields, [new("gain", [0, 1])]).Rows;

        Assert.That(rows.Select(row => row["mean_light"]), Is.EqualTo(new[] { 0.5, MeanPlace }).Within(1e-4));
        Assert.That(rows.Select(row => row["mean_food"]), Is.EqualTo(new[] { 0.5, 1 - MeanPlace }).Within(1e-4));
    }

    [Test]
    public void A_point_with_other_fields_fails()
    {
        static Study Build(IReadOnlyDictionary<string, double> values) =>
            new(new Robot(Tumbler, 0.1), Arena.Line(1, [(values["p"] == 0 ? "food" : "light", x)]));

        Assert.That(Sweep.Run(Build, [new("p", [0, 1])]).Rows[1].Reason, Does.Contain("other fields"));
    }

    [Test]
    public void A_sweep_tells_names_tables_and_speeds_apart()
    {
        var first = Field.FromArray([0, 1], [0, 1]);
        var second = Field.FromArray([0, 1], [0, 0.5]);
        var sampled = Formula.Of(at => at, x);
        static Study In(params (string, Formula)[] fields) => new(new Robot(Tumbler, 1), Arena.Line(1, fields));
        static Study At(Formula speed) => new(new Robot(Tumbler, speed), Arena.Line(1, x));

        Study[] studies =
        [
            In(("c", x)),
            In(("a", x)),
            In(("A", x)),
            In(("a", first)),
            In(("a", second)),
            In(("a", x), ("b", sampled)),
            In(("b", x), ("a", sampled)),
            In(("a", x), ("b", Formula.Of(at => at * at, x))),
            In(("a", first), ("b", second)),
            In(("a", second), ("b", first)),
            In(("a", first), ("b", first), ("d", second)),
            In(("a", first), ("b", second), ("d", second)),
            At(1 + c),
            At(1 + 2 * c),
            At(1 + first.Substitute("x", c)),
            At(1 + second.Substitute("x", c)),
            At(Formula.Of(value => 1 + value, c)),
            At(Formula.Of(value => 2 + value, c)),
        ];
        Assert.That(studies.Select(StudyIdentityTests.IdentityOf), Is.Unique);
    }

    [Test]
    public void A_chase_after_several_fields_has_no_estimate_of_its_critical_speed()
    {
        var bump = 1 + Cos(2 * Pi * x);
        static ChaseCurve After(Formula speed, params (string, Formula)[] fields) =>
            ChaseCurve.Compute(new(new Robot(Tumbler, speed), Arena.Line(1, fields, Wall.Periodic)), [0.05], 1e-5, [8]);

        var one = After("0.1 + 0.2*light", ("light", bump));
        var two = After("0.1 + 0.1*(red + blue)", ("red", bump), ("blue", bump));
        Assert.That(two.Deviations, Is.EqualTo(one.Deviations).Within(2e-5));
        Assert.That(one.CriticalSpeed, Is.Positive);
        Assert.That(two.CriticalSpeed, Is.Null);
    }

    [Test]
    public void A_step_experiment_has_one_sensor() =>
        Refused(() => new StepExperiment(TwoFields.Study.Robot.Motif, x, 1, 3), "food", "one sensor");
}
