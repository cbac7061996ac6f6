namespace MarkovianRobots.Tests;

/// <summary>A solve that has no answer says so, and gives no numbers.</summary>
public class ConvergenceTests
{
    [Test]
    public void Time_stepping_that_runs_out_of_work_throws([Values(Method.Master, Method.FokkerPlanck)] Method method)
    {
        var query = new Query(Exits: false, Times: [600], Solver: new() { Effort = 1e-6 });
        var error = Assert.Throws<ConvergenceException>(() => query.Ask(Case("pulsing"), method));
        Assert.That(error.Message, Does.Contain("Time stepping stopped").And.Contain("effort"));
        Assert.That(error.LackedResources);
    }

    [Test, Category("Slow"), Explicit]
    public void A_chase_curve_with_a_point_short_of_its_tolerance_throws()
    {
        var study = new Study(new Robot(Climber, 0.01), Arena.Line(1, Pow(Sin(Pi * x), 2), Wall.Periodic));
        var error = Assert.Throws<ConvergenceException>(() =>
            ChaseCurve.Compute(study, speeds: [1e-4], tolerance: 1e-14, bins: [4])
        );
        Assert.That(error.Message, Does.Contain("At the speed"));
    }

    [Test]
    public void The_tool_exits_with_1_and_prints_no_density()
    {
        var (code, output, errors) = RunTool("solve", CasePath("pulsing"), "--times", "600", "--effort", "1e-6");
        Assert.That(code, Is.EqualTo(1));
        Assert.That(errors, Does.Contain("Time stepping stopped").And.Not.Contain("defect"));
        Assert.That(output, Is.Empty);
    }
}
