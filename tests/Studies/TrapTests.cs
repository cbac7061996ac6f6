using System.Text.Json;

namespace MarkovianRobots.Tests;

/// <summary>Exits with traps, captures and changing fields, by the master equation and by robots.</summary>
public class TrapTests
{
    private const double Tolerance = 1e-4;

    private static readonly Method[] Methods = [Method.Master, Method.Simulation];

    private static Exits Solve(Study study, Method method, double[] times = null, bool scalar = false)
    {
        var robots = new SimulationOptions { Robots = 20_000, Scalar = scalar };
        return new Query(Exits: true, times, Tolerance, Robots: robots).Ask(study, method).Exits;
    }

    private static Validation Validate(Study study, long robots)
    {
        var simulation = new SimulationOptions { Robots = robots };
        return study.Validate(new() { Tolerance = 1e-3, Simulation = simulation });
    }

    // A solver is held to its tolerance, and robots to their error bars.
    private static void ShouldBe(Estimate found, double exact)
    {
        if (found.StandardError == 0)
            Assert.That(found.Value, Is.EqualTo(exact).Within(Tolerance * exact));
        else
            ShouldMatch(found, exact, 0.03 * exact);
    }

    // A robot that moves at the speed 1 in the state "run", and not at all in "rest".
    private static Robot RunOrRest(Motif motif) => new(motif, PerState.Of(("run", 1), ("rest", 0)));

    // A robot rests in the middle until it is released at the rate c, and then needs half a time unit to a wall.
    private static Study Released(Formula field)
    {
        var robot = new Robot(Motif.Empty.Transition("rest", "run", c), PerState.Of(("rest", 0), ("run", 1)));
        return new(robot, Arena.Line(1, field, Wall.Absorbing), Start.At(0.5).InState("rest"));
    }

    // A robot runs until it is captured: by "found" at a given rate, or by "lost" at the rate 1.
    private static Study Hunter(Arena arena, Formula findingRate)
    {
        var motif = Motif
            .Empty.Transition("run", "run", 2, Turn.Uniform)
            .Transition("run", "found", findingRate)
            .Transition("run", "lost", 1);
        var robot = new Robot(motif, PerState.Of(("run", 1), ("found", 0), ("lost", 0)));
        return new(robot, arena, Start.Uniform.InState("run"));
    }

    // Robots are captured at the rate k/(1 + t), so that (1 + t)^−k of them are free.
    private static Study Fading(double k)
    {
        var motif = Motif.Empty.Transition("run", "run", 1, Turn.Uniform).Transition("run", "rest", c);
        return new(RunOrRest(motif), Arena.Line(1, k / (1 + t)), Start.Uniform.InState("run"));
    }

    // Short runs in a wide plane, until the field captures them.
    private static Study Search(string field) => StudyFile.Parse(SearchText(field)).Study;

    private static string SearchText(string field) =>
        $$"""
            [robot]
            speed = { run = 20, found = 0 }
            transitions = [
              { from = "run", to = "run", rate = 1, turn = "uniform" },
              { from = "run", to = "found", rate = "100*c" },
            ]
            [arena]
            size = [400, 400]
            field = "{{field}}"
            [start]
            state = "run"
            """;

    [TestCase(Method.Master, false)]
    [TestCase(Method.Simulation, false)]
    [TestCase(Method.Simulation, true)]
    public void A_trap_gives_probabilities_and_the_mean_times_of_each_fate(Method method, bool scalar)
    {
        // The chance to leave before a trap of rate s is the Laplace transform of the telegraph process's exit time.
        const double Speed = 0.2;
        const double Reversals = 5;
        const double Trap = 0.02;
        static double Leaving(double s)
        {
            double k = Math.Sqrt(s * (s + 2 * Reversals)) / Speed;
            return 1 / (Math.Cosh(k / 2) + s / (Speed * k) * Math.Sinh(k / 2));
        }

        // Minus its slope in s is the leavers' share times their mean time.
        double leaving = Leaving(Trap);
        double moment = (Leaving(Trap - 1e-6) - Leaving(Trap + 1e-6)) / 2e-6;

        var exits = Solve(Input("exit-with-trap-state"), method, times: [1000], scalar);
        Assert.That(leaving / 2, Is.EqualTo(0.2848).Within(5e-5));
        ShouldBe(exits.Probabilities[Side.XLow], leaving / 2);
        ShouldBe(exits.NeverLeaving, 1 - leaving);
        ShouldBe(exits.MeanTimeOfLeavers, moment / leaving);
        ShouldBe(exits.Captures["rest"].Probability, 1 - leaving);
        ShouldBe(exits.Captures["rest"].MeanTime, 1 / Trap - moment / (1 - leaving));
        ShouldBe(exits.Survival[0].Survivors, 1 - leaving);
        Assert.That(exits.MeanTime.Value, Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void Capture_is_an_exit_in_every_dimension(
        [ValueSource(nameof(Methods))] Method method,
        [Values(1, 2, 3)] int dimension
    )
    {
        var arena = new Arena(Domain.Box([.. Enumerable.Repeat(1.0, dimension)], Wall.Reflecting), 3);
        var exits = Solve(Hunter(arena, c), method, times: [0.25]);
        ShouldBe(exits.Captures["found"].Probability, 0.75);
        ShouldBe(exits.Captures["lost"].MeanTime, 0.25);
        ShouldBe(exits.MeanTime, 0.25);
        ShouldBe(exits.Survival[0].Survivors, Math.Exp(-1));
        Assert.That(exits.Survival[0].Captured["found"], Is.EqualTo(0.75 * (1 - Math.Exp(-1))).Within(0.012));
    }

    [Test, Category("Slow"), Explicit]
    public void Capture_in_a_field_over_the_plane_validates()
    {
        var study = Hunter(Arena.Plane(1, 1, Pow(Cos(Pi * x) * Cos(Pi * y / 2), 2)), 8 * c);
        var validation = Validate(study, robots: 100_000);
        Assert.That(validation.Outcome, Is.EqualTo(Outcome.Agree), validation.ToString());
        Assert.That(validation.Sensitivity, Is.LessThan(0.03));
        Assert.That(validation.FokkerPlanck, Is.Null);
    }

    [Test]
    public void A_changing_field_is_judged_over_all_times([ValueSource(nameof(Methods))] Method method)
    {
        ShouldBe(Solve(Input("exit-light-switched-on"), method).MeanTime, 3.25);
        ShouldBe(Solve(Input("exit-rising-field-hangs"), method).MeanTime, 0.5 + Math.Sqrt(Math.PI / 2));
        ShouldBe(Solve(Released(Step(t - 300)), method).MeanTime, 301.5);
    }

    [TestCase(Method.Master, "step(1 - t)")]
    [TestCase(Method.Simulation, "step(1 - t)")]
    [TestCase(Method.Master, "exp(-t)", Category = "Slow", Explicit = true)]
    [TestCase(Method.Simulation, "exp(-t)")]
    [TestCase(Method.Simulation, "2/(1 + t)^3", Category = "Slow", Explicit = true)]
    public void A_light_that_goes_out_leaves_robots_behind(Method method, string field)
    {
        // Each field has the integral one.
        var exits = Solve(Released(field), method);
        ShouldBe(exits.NeverLeaving, Math.Exp(-1));
        ShouldBe(exits.Probabilities[Side.XHigh], (1 - Math.Exp(-1)) / 2);
        double meanTime = exits.Undecided > 0 ? double.NaN : double.PositiveInfinity;
        Assert.That(exits.MeanTime.Value, Is.EqualTo(meanTime));
        if (field == "step(1 - t)")
            ShouldBe(exits.MeanTimeOfLeavers, 0.5 + (1 - 2 / Math.E) / (1 - 1 / Math.E));
    }

    [Test]
    public void Robots_stick_where_their_way_out_is_shut(
        [ValueSource(nameof(Methods))] Method method,
        [Values] bool fades
    )
    {
        // Robots head straight for a wall, stop at the rate 1, and go on only to the right of the middle.
        var wayOut = fades ? Max(0, c - 0.5) : 2 * Step(c - 0.5);
        var robot = RunOrRest(Motif.Empty.Transition("run", "rest", 1).Transition("rest", "run", wayOut));
        var study = new Study(robot, Arena.Line(1, x, Wall.Absorbing), Start.At(0.5).InState("run"));
        var exits = Solve(study, method);

        double left = Math.Exp(-0.5) / 2;
        ShouldBe(exits.Probabilities[Side.XLow], left);
        ShouldBe(exits.NeverLeaving, 0.5 - left);
        if (fades)
            Assert.That(exits.MeanTimeOfLeavers.Value, Is.EqualTo(double.PositiveInfinity));
        else
            ShouldBe(exits.MeanTimeOfLeavers, (left * 0.5 + 0.5 * 0.75) / (left + 0.5));
    }

    [Test]
    public void A_long_tail_is_in_the_mean_time_or_in_its_error([Values(1.1, 2)] double k)
    {
        var exits = Solve(Fading(k), Method.Master);
        double allowed = Math.Max(Tolerance, exits.Run.ErrorEstimate.Value);
        Assert.That(exits.MeanTime.Value * (k - 1), Is.EqualTo(1).Within(allowed));
        Assert.That(exits.Run.Converged, Is.EqualTo(k == 2));
    }

    [Test]
    public void A_tail_without_a_mean_is_owned_up_to()
    {
        var exits = Solve(Fading(1), Method.Master);
        Assert.That(exits.MeanTime.Value, Is.EqualTo(double.PositiveInfinity));
        ShouldBe(exits.Captures["rest"].Probability, 1);

        var robots = Simulation.Exit(Fading(1.1), options: new() { Robots = 1000 });
        Assert.That(robots.Run.Warnings, Has.Some.Contain("very long waits").Or.Some.Contain("still free"));
    }

    [Test]
    public void A_few_robots_that_wait_for_a_late_light_are_waited_for()
    {
        var motif = Motif.Empty.Transition("run", "rest", 0.004).Transition("rest", "run", c);
        var arena = Arena.Line(1, Step(t - 1000), Wall.Absorbing);
        var study = new Study(RunOrRest(motif), arena, Start.At(0.5).InState("run"));
        var exits = Solve(study, Method.Simulation);
        Assert.That(exits.NeverLeaving.Value, Is.Zero);
        ShouldMatch(exits.MeanTime, 0.5 + 1000.75 * (1 - Math.Exp(-0.002)), 0.5);
    }

    [Test]
    public void A_wait_too_rare_for_the_robots_is_no_disagreement()
    {
        var motif = Motif
            .Empty.Transition("run", "run", 1, Turn.Uniform)
            .Transition("run", "rest", 1e-6)
            .Transition("rest", "run", 1e-6);
        var study = new Study(RunOrRest(motif), Arena.Line(1, 0, Wall.Absorbing), Start.Uniform.InState("run"));
        var validation = Validate(study, robots: 5000);
        Assert.That(validation.Outcome, Is.EqualTo(Outcome.Inconclusive), validation.ToString());
    }

    [Test]
    public void A_way_out_that_fades_at_the_wall_has_no_mean_time()
    {
        var robot = RunOrRest(Motif.Empty.Transition("run", "rest", 1).Transition("rest", "run", 5 * c, Turn.Uniform));
        Study In(Formula field) => new(robot, Arena.Line(1, field, Wall.Absorbing), Start.At(0.5));

        var exits = Solve(In(x), Method.Master);
        Assert.That(exits.MeanTime.Value, Is.EqualTo(double.PositiveInfinity));
        Assert.That(exits.Run.Converged);
        ShouldBe(exits.Probabilities[Side.XLow], 0.5);

        string[] fieldsWithDarkness = ["step(1 - t)", "exp(-t)", "step(x - 0.4)"];
        foreach (string field in fieldsWithDarkness)
            Refused(() => FokkerPlanck.Exit(In(field)), "master equation");
    }

    [Test]
    public void Robots_on_lines_have_probabilities_but_no_mean_time()
    {
        var arena = Arena.Plane(1, 1, 0).WithWalls(Axis.X, Wall.Absorbing, Wall.Absorbing);
        var study = new Study(new Robot(Motif.Empty.State("run"), 1), arena, Start.At(0.3, 0.5));
        var exits = Simulation.Exit(study, options: new() { Robots = 4000 });
        ShouldMatch(exits.Probabilities[Side.XLow], 0.5, 0.01);
        Assert.That(exits.MeanTime.Value, Is.EqualTo(double.PositiveInfinity));
        Assert.That(exits.Run.Warnings, Has.Some.Contain("The mean time is infinite"));
    }

    [Test]
    public void A_start_in_the_trap_and_the_reduced_equation_are_refused_by_name()
    {
        var study = Input("exit-with-trap-state");
        var inEquilibrium = new Study(study.Robot, study.Arena);
        Refused(() => MasterEquation.Exit(inEquilibrium), "captured by state \"rest\"", "Name a start state");
        Refused(() => FokkerPlanck.Exit(study), "state \"rest\"", "master equation and robots");
        Refused(() => MasterEquation.Stationary(Input("capture")), "the exit command");
    }

    [Test]
    public void Robots_report_the_share_in_each_state()
    {
        var hunter = Hunter(Arena.Plane(1, 1, 3), c);
        var evolution = Simulation.Evolve(hunter, times: [0.25], bins: [1], new() { Robots = 20_000 });
        ShouldBe(evolution.Densities[0].StateShares["found"], 0.75 * (1 - Math.Exp(-1)));

        var flat = new Study(new Robot(Climber, 1), Arena.Line(1, 1));
        var robots = Simulation.Stationary(flat, bins: [2], new() { Robots = 64, Duration = 500 });
        ShouldBe(robots.StateShares["1"], 1.0 / 3);
        ShouldBe(MasterEquation.Stationary(flat).StateShares["1"], 1.0 / 3);

        var json = ToolJson("solve", InputPath("capture"), "--method", "robots", "--times", "100", "--robots", "1000");
        Assert.That(json.GetProperty("state_share").GetProperty("found")[0].GetDouble(), Is.InRange(0.2, 0.5));
    }

    [Test]
    public void Traps_are_written_and_read_back([Values("master", "ibm")] string method)
    {
        using var folder = new Folder();
        string[] flags = ["--method", method, "--robots", "2000", "--times", "30", "--tolerance", "1e-3"];
        var json = ToolJson(["exit", InputPath("exit-with-trap-state"), .. flags, "--out", folder.Root]);
        Assert.That(json.GetProperty("mean_exit_time").ValueKind, Is.EqualTo(JsonValueKind.Null));

        var exits = SavedResult.Load(folder.Root).Exits;
        Assert.That(exits.MeanTime.Value, Is.EqualTo(double.PositiveInfinity));
        Assert.That(exits.Captures["rest"].Probability.Value, Is.EqualTo(0.43).Within(0.05));
        Assert.That(exits.MeanTimeOfLeavers.Value, Is.EqualTo(json.GetProperty("mean_time_of_leavers").GetDouble()));
        Assert.That(exits.Survival[0].Captured["rest"], Is.InRange(0.2, 0.43));
    }

    [Test]
    public void A_sweep_has_columns_for_captures()
    {
        var sweep = Sweep.Run(values => Hunter(Arena.Line(1, values["k"]), c), [new Variation("k", [0, 1, 3])]);
        var found = sweep.Rows.Select(row => row["capture_probability_found"]);
        Assert.That(found, Is.EqualTo(new[] { 0, 0.5, 0.75 }).Within(1e-6));
    }

    [Test]
    public void The_master_equation_gives_the_exits_of_a_channel()
    {
        var (code, output, errors) = RunTool("exit", InputPath("exit-channel"));
        Assert.That(code, Is.Zero, errors);
        Assert.That(output, Does.Contain("100 % at x_high").And.Contain("Master equation"));

        // 1802.7 ± 4.3 by robots.
        double meanTime = ToolJson("exit", InputPath("exit-channel")).GetProperty("mean_exit_time").GetDouble();
        ShouldMatch(new(1802.7, 4.3), meanTime);
    }

    [Test]
    public void Exit_takes_a_method_that_serves_and_names_it()
    {
        using var folder = new Folder();
        string path = folder.Write("sharp.toml", SearchText("step(20^2 - (x-200)^2 - (y-200)^2)"));
        var (code, _, errors) = RunTool("exit", path, "--robots", "64");
        Assert.That(code, Is.Zero, errors);
        Assert.That(errors, Does.Contain("The method is ibm (robots)"));
    }

    [Test]
    public void A_trap_that_needs_a_huge_grid_is_left_to_robots()
    {
        var sharp = Search("step(20^2 - (x-200)^2 - (y-200)^2)");
        var smooth = Search("0.01*exp(-((x-200)^2 + (y-200)^2)/3200)");

        Assert.That(sharp.MethodForExits(), Is.EqualTo(Method.Simulation));
        Assert.That(smooth.MethodForExits(), Is.EqualTo(Method.Master));
        Assert.That(MasterReach.Obstacle(sharp, Question.Exit, new() { Effort = 2 }), Is.Null);

        var validation = sharp.Validate(new() { Simulation = new() { Robots = 64 } });
        Assert.That(validation.ToString(), Does.Contain("inconclusive: the master equation would need over"));
        Assert.That(validation.ToString(), Does.Not.Contain("would have seen"));
    }
}
