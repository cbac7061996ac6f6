namespace MarkovianRobots.Tests;

public class WarningTests
{
    /// <summary>A motif with a transition for each two names.</summary>
    private static Motif MotifOf(string arrows)
    {
        var motif = Motif.Empty;
        foreach (string[] arrow in arrows.Split(' ').Chunk(2))
            motif = motif.Transition(arrow[0], arrow[1], 1, Turn.Uniform);
        return motif;
    }

    [Test]
    public void A_likely_misspelt_state_comes_first([Values("solve", "validate", "derive", "exit")] string command)
    {
        const string Slip = "State \"wiat\" is never left; did you mean \"wait\"?";
        string[] size = command switch
        {
            "validate" => ["--robots", "32", "--duration", "10"],
            "exit" => ["--tolerance", "0.1"],
            _ => [],
        };

        var (code, output, errors) = RunTool([command, InputPath("misspelt-state"), .. size]);

        string firstMessage = errors.Split('\n').First(line => !line.StartsWith("progress", StringComparison.Ordinal));
        Assert.That(firstMessage, Is.EqualTo($"warning: {Slip}"));
        if (code == 0)
            Assert.That(output, Does.StartWith(Slip));
    }

    [TestCase("run tumble tumble Run", "Run")]
    [TestCase("run tumble tumble run run tumbel", "tumbel")]
    [TestCase("run tumble tumble run rnu tumble", "rnu")]
    [TestCase("s0 s1 s1 s2", null)]
    [TestCase("step1 step2 step2 step3", null)]
    [TestCase("run run run found", null)]
    [TestCase("runA runB runB runA runB runC", null)]
    public void Slips_are_told_from_states_that_are_meant(string arrows, string slip)
    {
        var slips = Spelling.Slips(MotifOf(arrows));
        Assert.That(slips, slip is null ? Is.Empty : Has.One.Contain($"\"{slip}\""));
    }

    [TestCase("solve ramp-fast --robots 100", "--robots has no effect")]
    [TestCase("solve ramp-fast --method fokker-planck --seed 2", "--seed has no effect")]
    [TestCase(
        "solve ramp-fast --method robots --robots 64 --duration 10 --tolerance 1e-3",
        "--tolerance has no effect"
    )]
    [TestCase("exit exit-ramp --bins 5", "--bins has no effect")]
    [TestCase("solve spreading", "[start] has no effect")]
    public void A_flag_without_effect_gets_a_warning(string line, string warning)
    {
        string[] arguments = ToolLine.Arguments(line);
        Assert.That(RunTool(arguments).Errors, Does.Contain(warning));
        Assert.That(JsonReading.Texts(ToolJson(arguments), "warnings"), Has.One.Contain(warning));
    }

    [Test]
    public void A_key_without_effect_gets_a_warning()
    {
        var spinning = new Study(new Robot(Climber.Transition("1", "1", 3), 0.1, 0, 0.5), Arena.Line(1, x));
        var warnings = MasterEquation.Stationary(spinning).Run.Warnings;
        Assert.That(warnings, Has.One.Contain("no effect in 1D").And.One.Contain("1 → 1 has no effect"));

        string errors = RunTool("solve", InputPath("steep-rate")).Errors;
        Assert.That(errors, Does.Contain("parameter k has no effect").And.Not.Contain("parameter v"));

        Assert.That(RunTool("solve", CasePath("maxima"), "--tolerance", "1e-4").Errors, Does.Not.Contain("warning"));
    }
}
