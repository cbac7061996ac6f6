using System.Diagnostics;
using static MarkovianRobots.Tests.ToolLine;

namespace MarkovianRobots.Tests;

public class ToolTests
{
    [Test]
    public void Validate_prints_its_keys_and_writes_its_folder()
    {
        using var folder = new Folder();
        var json = ToolJson(Arguments("validate ramp-fast --seed 7 --out", folder["a/b"]));

        var study = Case("ramp-fast");
        double reductionError = MasterEquation.Stationary(study).DistanceTo(FokkerPlanck.Stationary(study));
        Assert.That(json.GetProperty("agrees").GetBoolean(), Is.True);
        Assert.That(json.GetProperty("reduction_holds").GetBoolean(), Is.False);
        Assert.That(json.GetProperty("seed").GetInt32(), Is.EqualTo(7));
        Assert.That(json.GetProperty("format_version").GetInt32(), Is.EqualTo(1));
        Assert.That(json.GetProperty("reduction_error").GetDouble(), Is.EqualTo(reductionError));

        string[] figures = ["density.svg", "residuals.svg", "motif.svg", "field.svg"];
        string[] expected = ["report.html", "result.json", "density.csv", .. figures];
        Assert.That(Directory.GetFiles(folder["a/b"]).Select(Path.GetFileName), Is.SupersetOf(expected));
    }

    [Test]
    public void Derive_prints_its_keys()
    {
        var json = ToolJson(Arguments("derive maxima --at 0.5,1"));

        var drift = Formula.Parse(json.GetProperty("drift_coefficient_formula").GetString());
        double driftAtOne = json.GetProperty("drift_coefficient")[1].GetDouble();
        Assert.That(drift.Evaluate(("c", 1)), Is.EqualTo(driftAtOne).Within(1e-16));
        Assert.That(json.GetProperty("responds").GetBoolean(), Is.True);
        Assert.That(json.GetProperty("constant_diffusion").GetBoolean(), Is.True);
        Assert.That(json.GetProperty("diffusion_formula").GetString(), Is.EqualTo("101/2200000"));
    }

    [Test]
    public void Solve_prints_its_keys()
    {
        var json = ToolJson(Arguments("solve pulsing --method IBM --times 6,1.5 --bins 20 --robots 1e4"));

        Assert.That(json.GetProperty("times")[0].GetDouble(), Is.EqualTo(1.5));
        Assert.That(json.GetProperty("density")[1].GetArrayLength(), Is.EqualTo(20));
        Assert.That(json.GetProperty("standard_error").GetArrayLength(), Is.EqualTo(2));
    }

    [Test]
    public void Exit_prints_its_keys()
    {
        var probabilities = ToolJson(Arguments("exit exit-ramp")).GetProperty("exit_probability");
        Assert.That(probabilities.GetProperty("x_high").GetDouble(), Is.EqualTo(0.4932757842152).Within(1e-6));
    }

    [Test]
    public void Design_writes_a_study_that_validate_accepts()
    {
        using var folder = new Folder();
        var design = ToolJson("design", CasePath("ramp-fast"), "--density", "1 + c/2", "--out", folder.Root);
        Assert.That(design.GetProperty("feasible").GetBoolean());

        var validation = ToolJson("validate", folder["design.toml"]);
        Assert.That(validation.GetProperty("agrees").GetBoolean());
    }

    [Test]
    public void Design_optimises_a_parameter()
    {
        using var folder = new Folder();
        string study = folder.Write("s.toml", SweepTests.Text);
        var best = ToolJson(["design", study, .. Arguments("--set v=0.01 --objective mass=0.5:1 --vary k=0:4")]);

        Assert.That(best.GetProperty("parameters").GetProperty("k").GetDouble(), Is.EqualTo(4.0).Within(1e-3));
        Assert.That(best.GetProperty("reduction_holds").GetBoolean(), Is.True);
    }

    [Test]
    public void Tracks_runs()
    {
        static IEnumerable<string> Rows(Track track) =>
            track.Coordinates().Select((at, frame) => $"{track.Name},{frame},{(100 * at).Exact()}\n");

        using var folder = new Folder();
        var times = Enumerable.Range(0, 300).Select(frame => 10.0 * frame);
        var tracks = Simulation.Tracks(Ramp(0.05), times, new() { Robots = 40 });
        string table = folder.Write("t.csv", "particle,frame,x\n" + string.Concat(tracks.SelectMany(Rows)));
        string study = folder.Write("s.toml", SweepTests.Text);
        string[] flags = Arguments("--set v=0.05 --frame-time 10 --scale 0.01 --bins 5 --out", folder["out"]);

        var json = ToolJson(["tracks", study, table, .. flags]);

        var diffusion = json.GetProperty("diffusion");
        double predicted = json.GetProperty("diffusion_predicted")[2].GetDouble();
        Assert.That(diffusion[2].GetDouble(), Is.EqualTo(predicted).Within(10).Percent);
        Assert.That(Flat(json.GetProperty("table").GetProperty("diffusion")), Is.EqualTo(Flat(diffusion)));
    }

    [Test]
    public void Atlas_runs()
    {
        using var folder = new Folder();
        var json = ToolJson(Arguments("atlas --states 2 --out", folder["atlas"]));
        Assert.That(json.GetProperty("count").GetInt32(), Is.EqualTo(1 + new MotifCensus(2).Motifs(9).Count()));
    }

    [TestCase("valdate", "Did you mean \"validate\"?")]
    [TestCase("solve", "missing")]
    [TestCase("solve absent.toml", "absent.toml: There is no such file")]
    [TestCase("solve ramp-up --tolerence 1", "Did you mean \"--tolerance\"?")]
    [TestCase("solve ramp-up --tolerance 0,1", "point for decimals")]
    [TestCase("solve ramp-up --tolerance 0", "from 1e-14")]
    [TestCase("solve ramp-up --method mastr", "Did you mean \"master\"?")]
    [TestCase("solve ramp-up --bins 4,4", "1 axes")]
    [TestCase("solve ramp-up --times -1", "time is -1")]
    [TestCase("solve ramp-up --method ibm --robots 1", "at least two")]
    [TestCase("solve ramp-up --scheme fixed-step", "does not belong")]
    [TestCase("solve ramp-up --set k=1", "no parameter \"k\"")]
    [TestCase("solve exit-ramp", "exit-ramp.toml:12: There is no stationary density")]
    [TestCase("derive ramp-up --at -1", "ramp-up.toml:6: The rate of 1 → 2 is -8")]
    [TestCase("solve ramp-up --out --json", "--out needs a value, but is followed by the flag --json")]
    [TestCase("sweep chase --vary low=1:2:3", "--out")]
    public void Bad_input_exits_with_2_and_no_stack_trace(string line, string words)
    {
        var (code, output, errors) = RunTool(Arguments(line));
        Assert.That(code, Is.EqualTo(2));
        Assert.That(output, Is.Empty);
        Assert.That(errors, Does.Contain(words).And.Not.Contain("   at "));
    }

    [Test]
    public void A_missed_tolerance_exits_with_1()
    {
        var (code, output, errors) = RunTool(Arguments("solve ramp-up --cells 40"));
        Assert.That(code, Is.EqualTo(1));
        Assert.That(output, Is.Not.Empty);
        Assert.That(errors, Does.Contain("was not reached"));
    }

    [Test]
    public void An_unwritable_folder_is_found_first()
    {
        using var folder = new Folder();
        string insideAFile = Path.Combine(folder.Write("file", ""), "out");

        var (code, output, errors) = RunTool(Arguments("validate ramp-up --robots 1e9 --out", insideAFile));

        Assert.That(code, Is.EqualTo(2));
        Assert.That(output, Is.Empty);
        Assert.That(errors, Does.Contain("cannot be written"));
    }

    [Test, Platform(Exclude = "Win")]
    public void An_interrupt_exits_with_130_and_leaves_earlier_results_whole()
    {
        using var folder = new Folder();
        using var tool = ToolProcess.Start(Arguments("validate ramp-up --robots 1e6 --out", folder["out"]));
        WaitUntil(() => Directory.Exists(folder["out"]), tool, pauseMilliseconds: 20);
        folder.Write("out/result.json", "earlier");

        Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]).WaitForExit();
        tool.WaitForExit();

        Assert.That(tool.ExitCode, Is.EqualTo(130));
        Assert.That(tool.StandardOutput.ReadToEnd(), Is.Empty);
        Assert.That(Directory.GetFiles(folder["out"]).Select(File.ReadAllText), Is.EqualTo(new[] { "earlier" }));
    }

    [Test, Category("Slow"), Explicit]
    public void A_killed_sweep_resumes_and_ends_with_the_same_table()
    {
        using var folder = new Folder();
        string study = folder.Write("s.toml", SweepTests.Text);
        string[] sweep = ["sweep", study, .. Arguments("--vary k=-2:9:60 --method ibm --robots 256 --duration 600")];
        string journal = folder["killed/points.log"];
        using (var tool = ToolProcess.Start([.. sweep, "--out", folder["killed"]]))
        {
            WaitUntil(() => new FileInfo(journal) is { Exists: true, Length: > 2500 }, tool, pauseMilliseconds: 5);
            tool.Kill();
            tool.WaitForExit();
        }
        Assert.That(File.ReadAllLines(journal), Has.Length.InRange(5, 59));

        Assert.That(RunTool([.. sweep, "--out", folder["killed"]]).Code, Is.Zero);
        Assert.That(RunTool([.. sweep, "--out", folder["whole"], "--threads", "1"]).Code, Is.Zero);
        string resumed = File.ReadAllText(folder["killed/sweep.csv"]);
        Assert.That(resumed, Is.EqualTo(File.ReadAllText(folder["whole/sweep.csv"])));
    }

    /// <summary>Waits for a condition, or for the tool to end without it.</summary>
    private static void WaitUntil(Func<bool> condition, Process tool, int pauseMilliseconds)
    {
        while (!condition())
        {
            if (tool.WaitForExit(pauseMilliseconds))
                return;
        }
    }
}
