using System.Text.Json;

namespace MarkovianRobots.Tests;

/// <summary>A verdict says no more than the run can show.</summary>
public class OutcomeTests
{
    private static Study Fast { get; } = Ramp(1);

    private static Study Leaving { get; } = Ramp(1, Wall.Absorbing);

    private static Validation Validate(string kind, long robots, int bins = 10)
    {
        var study = kind == "exit" ? Leaving : Fast;
        var options = new ValidationOptions
        {
            Times = kind == "time" ? [0.5, 2] : null,
            Bins = [bins],
            Tolerance = 1e-4,
            Simulation = new() { Robots = robots, Duration = kind == "stationary" ? 2 : null },
        };
        return study.Validate(options);
    }

    private static string OnRobots(Validation validation) => validation.Verdict[1];

    private static string OnReduction(Validation validation) => validation.Verdict[2];

    [Test]
    public void Few_robots_are_inconclusive_and_enough_agree([Values("stationary", "time", "exit")] string kind)
    {
        var few = Validate(kind, 32);
        Assert.That(few.Outcome, Is.EqualTo(Outcome.Inconclusive));
        Assert.That(few.Conclusive, Is.False);
        Assert.That(few.Agrees, Is.True);
        Assert.That(OnRobots(few), Does.Contain("inconclusive").And.Contain("Raise --robots").And.Not.Contain("agree"));

        Assert.That(Validate(kind, 20_000).Outcome, Is.EqualTo(Outcome.Agree));
    }

    [Test]
    public void One_bin_shows_nothing()
    {
        var validation = Validate("stationary", 1024, bins: 1);
        Assert.That(OnRobots(validation), Does.Contain("inconclusive").And.Contain("Raise --bins"));
    }

    [Test]
    public void A_time_that_the_solver_cannot_resolve_is_named_and_spoils_no_other()
    {
        var study = new Study(new Robot(Catalogue.Memoryless(1), 1), Arena.Line(2, 0), Start.At(1));
        var options = new ValidationOptions
        {
            Times = [0.55, 20],
            Bins = [20],
            Solver = new() { Cells = [40] },
            Simulation = new() { Robots = 20_000 },
        };
        var validation = study.Validate(options);
        Assert.That(validation.Outcome, Is.EqualTo(Outcome.Inconclusive));
        Assert.That(OnRobots(validation), Does.Contain("inconclusive at t = 0.55:"));
        Assert.That(OnRobots(validation), Does.Contain("master equation's error"));

        // Robots that are wrong at the easy time are still caught.
        var lopsided = new Study(new Robot(Catalogue.Motif1(1 + 4 * c, 1), 1), Arena.Line(2, x), Start.At(1));
        var wrong = Simulation.Evolve(lopsided, [20], [20], new() { Robots = 20_000 }).Densities[0];
        var robots = new Answer([validation.Simulation.Densities[0], wrong]);
        var judged = new Judgement(study, validation.Master, reduced: null, robots, new()).Conclude(noReduction: "");
        Assert.That(judged.Outcome, Is.EqualTo(Outcome.Disagree));
    }

    [Test]
    public void A_capped_bound_is_not_printed_as_a_p_value([Values(1, 0.996)] double bound)
    {
        var master = new Answer([MasterEquation.Stationary(Fast)]);
        Assert.That(Verdicts.OnRobots(bound, 0.001, master, null), Does.Contain("agree").And.Not.Contain("p ="));
    }

    [Test]
    public void A_rough_solution_leaves_the_reduction_open()
    {
        var options = new ValidationOptions
        {
            Bins = [4],
            ReductionShare = 0.01,
            Solver = new() { Cells = [4] },
            Simulation = new() { Robots = 32, Duration = 1000 },
        };
        var validation = Ramp(0.05).Validate(options);
        Assert.That(validation.ReductionConclusive, Is.False);
        Assert.That(OnReduction(validation), Does.StartWith("Whether the reduction holds is open"));
    }

    [Test, Category("Slow"), Explicit]
    public void A_point_start_in_the_plane_is_conclusive_with_an_error_for_each_time()
    {
        var run = RunTool("validate", InputPath("point-start"), "--times", "1,5,20", "--tolerance", "0.01", "--json");

        var json = JsonDocument.Parse(run.Output).RootElement;
        double[] errors = Flat(json.GetProperty("master").GetProperty("error_estimates"));
        Assert.That(json.GetProperty("conclusive").GetBoolean(), Is.True);
        Assert.That(errors, Has.Length.EqualTo(3).And.Unique.And.All.LessThan(0.01));
    }
}
