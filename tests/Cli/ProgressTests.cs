using System.Globalization;
using static MarkovianRobots.Tests.ToolLine;

namespace MarkovianRobots.Tests;

public class ProgressTests
{
    [Test]
    public void The_time_left_comes_from_the_plan_and_then_from_the_pace()
    {
        double now = 0;
        var clock = new StageClock("validate", () => now);
        var stage = ProgressRelay.Stage(ProgressRelay.Part(clock, 0.3, 1), "Simulating", expectedSeconds: 20);
        now = 1;
        Assert.That(clock.Status(), Is.EqualTo("Simulating: about 19 s left"));

        stage.Report(0.1);
        now = 31;
        stage.Report(0.2);
        Assert.That(clock.Status(), Is.EqualTo("Simulating: 20 %, about 4 min left"));
    }

    [Test]
    public void A_resumed_sweep_is_timed_by_its_new_points_alone()
    {
        double now = 0.01;
        var clock = new StageClock("sweep", () => now);
        clock.Report(0.5);
        now = 10.01;
        clock.Report(0.6);
        Assert.That(clock.Status(), Is.EqualTo("sweep: 60 %, about 40 s left"));
    }

    [Test]
    public void Findings_and_progress_come_without_a_terminal_and_survive_an_interrupt([Values] bool json)
    {
        using var folder = new Folder();
        using var interrupt = new CancellationTokenSource();
        using var output = new StringWriter();
        using var errors = new Watched(line =>
        {
            if (line.StartsWith("progress: Simulating 1,000,000 robots", StringComparison.Ordinal))
                interrupt.Cancel();
        });
        string earlier = folder.Write("result.json", "earlier");
        string[] arguments = Arguments("validate ramp-up --robots 1e6 --out", folder.Root);
        if (json)
            arguments = [.. arguments, "--json"];

        int code = Tool.Run(arguments, new(output, errors), interrupt.Token);

        Assert.That(code, Is.EqualTo(Tool.Interrupted));
        Assert.That(output.ToString(), Does.Contain("Robots gather at x = 1").And.Contain("The reduction holds"));
        Assert.That(errors.ToString(), Does.Match(@"robots: .*about \d+ \w+ left"));
        Assert.That(File.ReadAllText(earlier), Is.EqualTo("earlier"));

        var kept = SavedResult.Load(folder["unfinished"]).Json.GetProperty("master").GetProperty("density");
        Assert.That(Flat(kept), Is.EqualTo(MasterEquation.Stationary(Case("ramp-up")).Values));

        Assert.That(RunTool("solve", CasePath("ramp-up"), "--out", folder.Root).Code, Is.Zero);
        Assert.That(folder["unfinished"], Does.Not.Exist);
    }

    [Test]
    public void An_automatic_run_is_planned_for_half_a_minute_at_most(
        [Values("steep-rate", "clock-30", "narrow-spot")] string name
    )
    {
        var study = Input(name);
        var plan = new StationaryPlan(study, Binning.For(study.Arena, null), new(), default);
        Assert.That(plan.Seconds, Is.InRange(1, 30));
        Assert.That(plan.IsCut, Is.EqualTo(name != "narrow-spot"));
    }

    [Test, Category("Slow"), Explicit]
    public void A_run_that_was_cut_says_what_it_bought([Values("steep-rate", "clock-30")] string name)
    {
        var validation = Input(name).Validate();
        string precision = validation.Simulation.Run.Precision?.Percent();
        Assert.That(validation.Agrees, Is.True);
        Assert.That(validation.Warnings, Has.One.Contain($"standard error of {precision}"));
    }

    [Test]
    public void Small_groups_that_share_a_crowd_have_honest_errors()
    {
        var exact = MasterEquation.Stationary(Ramp(1), bins: [4]).Values;
        IEnumerable<double> SquaredScores(int seed)
        {
            var options = new SimulationOptions
            {
                Seed = seed,
                Robots = 64,
                Duration = 100,
                Threads = 1,
            };
            var run = Simulation.Stationary(Ramp(1), [4], options);
            return exact.Select((value, bin) => Math.Pow((run.Values[bin] - value) / run.StandardErrors[bin], 2));
        }

        // The variance of Student's t with 31 degrees of freedom.
        double meanSquare = Enumerable.Range(1, 200).SelectMany(SquaredScores).Average();
        Assert.That(meanSquare, Is.EqualTo(31.0 / 29).Within(0.25));
    }

    private sealed class Watched(Action<string> onLine) : StringWriter(CultureInfo.InvariantCulture)
    {
        public override void WriteLine(string value)
        {
            base.WriteLine(value);
            onLine(value);
        }
    }
}
