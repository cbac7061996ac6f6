using System.Diagnostics;

namespace MarkovianRobots.Tests;

public class ToolTests
{
    private static Process Start(params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(
                Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                [Path.Combine(AppContext.BaseDirectory, "markovian-robots.dll"), .. arguments]
            )
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );

    [Test]
    public void Validate_prints_its_keys_and_writes_its_folder()
    {
        using var folder = new Folder();
        var json = ToolJson("validate", CasePath("ramp-fast"), "--seed", "7", "--out", folder["a/b"]);
        Assert.That(
            (
                json.GetProperty("agrees").GetBoolean(),
                json.GetProperty("reduction_holds").GetBoolean(),
                json.GetProperty("seed").GetInt32(),
                json.GetProperty("format_version").GetInt32()
            ),
            Is.EqualTo((true, false, 7, 1))
        );
        Assert.That(
            json.GetProperty("reduction_error").GetDouble(),
            Is.EqualTo(
                MasterEquation.Stationary(Case("ramp-fast")).DistanceTo(FokkerPlanck.Stationary(Case("ramp-fast")))
            )
        );
        Assert.That(
            Directory.GetFiles(folder["a/b"]).Select(Path.GetFileName),
            Is.SupersetOf(
                new[]
                {
                    "report.html",
                    "result.json",
                    "density.svg",
                    "residuals.svg",
                    "motif.svg",
                    "field.svg",
                    "density.csv",
                }
            )
        );
    }

    [Test]
    public void Derive_solve_and_exit_print_their_keys()
    {
        var derived = ToolJson("derive", CasePath("maxima"), "--at", "0.5,1");
        Assert.That(
            Formula.Parse(derived.GetProperty("drift_coefficient_formula").GetString()).Evaluate(("c", 1)),
            Is.EqualTo(derived.GetProperty("drift_coefficient")[1].GetDouble()).Within(1e-16)
        );
        Assert.That(
            (
                derived.GetProperty("responds").GetBoolean(),
                derived.GetProperty("constant_diffusion").GetBoolean(),
                derived.GetProperty("diffusion_formula").GetString()
            ),
            Is.EqualTo((true, true, "101/2200000"))
        );
        var solved = ToolJson(
            "solve",
            CasePath("pulsing"),
            "--method",
            "IBM",
            "--times",
            "6,1.5",
            "--bins",
            "20",
            "--robots",
            "1e4"
        );
        Assert.That(
            (
                solved.GetProperty("times")[0].GetDouble(),
                solved.GetProperty("density")[1].GetArrayLength(),
                solved.GetProperty("standard_error").GetArrayLength()
            ),
            Is.EqualTo((1.5, 20, 2))
        );
        Assert.That(
            ToolJson("exit", CasePath("exit-ramp")).GetProperty("exit_probability").GetProperty("x_high").GetDouble(),
            Is.EqualTo(0.4932757842152).Within(1e-6)
        );
    }

    [Test]
    public void Design_writes_a_study_that_validate_accepts()
    {
        using var folder = new Folder();
        Assert.That(
            ToolJson("design", CasePath("ramp-fast"), "--density", "1 + c/2", "--out", folder.Root)
                .GetProperty("feasible")
                .GetBoolean()
        );
        Assert.That(ToolJson("validate", folder["design.toml"]).GetProperty("agrees").GetBoolean());
        var best = ToolJson(
            "design",
            folder.Write("s.toml", SweepTests.Text),
            "--set",
            "v=0.01",
            "--objective",
            "mass=0.5:1",
            "--vary",
            "k=0:4"
        );
        Assert.That(
            (
                best.GetProperty("parameters").GetProperty("k").GetDouble(),
                best.GetProperty("reduction_holds").GetBoolean()
            ),
            Is.EqualTo((4.0, true)).Within(1e-3)
        );
    }

    [Test]
    public void Tracks_and_atlas_run()
    {
        using var folder = new Folder();
        var tracks = Simulation.Tracks(
            Ramp(0.05),
            Enumerable.Range(0, 300).Select(i => 10.0 * i),
            new() { Robots = 40 }
        );
        string table = folder.Write(
            "t.csv",
            "particle,frame,x\n"
                + string.Concat(
                    tracks.SelectMany(track =>
                        track.Coordinates().Select((at, frame) => $"{track.Name},{frame},{(100 * at).Exact()}\n")
                    )
                )
        );
        var json = ToolJson(
            "tracks",
            folder.Write("s.toml", SweepTests.Text),
            table,
            "--set",
            "v=0.05",
            "--frame-time",
            "10",
            "--scale",
            "0.01",
            "--bins",
            "5",
            "--out",
            folder["out"]
        );
        Assert.That(
            json.GetProperty("diffusion")[2].GetDouble(),
            Is.EqualTo(json.GetProperty("diffusion_predicted")[2].GetDouble()).Within(10).Percent
        );
        var columns = json.GetProperty("table");
        Assert.That(Flat(columns.GetProperty("diffusion")), Is.EqualTo(Flat(json.GetProperty("diffusion"))));
        Assert.That(
            ToolJson("atlas", "--states", "2", "--out", folder["atlas"]).GetProperty("count").GetInt32(),
            Is.EqualTo(1 + new MotifCensus(2).Motifs(9).Count())
        );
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
        var (code, output, errors) = RunTool([
            .. line.Split(' ').Select(word => File.Exists(CasePath(word)) ? CasePath(word) : word),
        ]);
        Assert.That((code, output), Is.EqualTo((2, "")));
        Assert.That(errors, Does.Contain(words).And.Not.Contain("   at "));
    }

    [Test]
    public void A_missed_tolerance_exits_with_1_and_an_unwritable_folder_is_found_first()
    {
        using var folder = new Folder();
        Assert.That(
            RunTool("solve", CasePath("ramp-up"), "--cells", "40") is (1, not "", var warning)
                && warning.Contains("was not reached", StringComparison.Ordinal)
        );
        Assert.That(
            RunTool(
                "validate",
                CasePath("ramp-up"),
                "--robots",
                "1e9",
                "--out",
                Path.Combine(folder.Write("file", ""), "out")
            )
                is (2, "", var error)
                && error.Contains("cannot be written", StringComparison.Ordinal)
        );
    }

    [Test, Platform(Exclude = "Win")]
    public void An_interrupt_exits_with_130_and_leaves_earlier_results_whole()
    {
        using var folder = new Folder();
        using var tool = Start("validate", CasePath("ramp-up"), "--robots", "1e6", "--out", folder["out"]);
        while (!Directory.Exists(folder["out"]) && !tool.WaitForExit(20)) { }
        folder.Write("out/result.json", "earlier");
        Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]).WaitForExit();
        tool.WaitForExit();
        Assert.That((tool.ExitCode, tool.StandardOutput.ReadToEnd()), Is.EqualTo((130, "")));
        Assert.That(Directory.GetFiles(folder["out"]).Select(File.ReadAllText), Is.EqualTo(new[] { "earlier" }));
    }

    [Test]
    public void A_killed_sweep_resumes_and_ends_with_the_same_table()
    {
        using var folder = new Folder();
        string[] sweep =
        [
            "sweep",
            folder.Write("s.toml", SweepTests.Text),
            "--vary",
            "k=-2:9:60",
            "--method",
            "ibm",
            "--robots",
            "256",
            "--duration",
            "600",
            "--out",
        ];
        var journal = new FileInfo(folder["killed/points.log"]);
        using (var tool = Start([.. sweep, folder["killed"]]))
        {
            for (; !(journal.Exists && journal.Length > 2500) && !tool.WaitForExit(5); journal.Refresh()) { }
            tool.Kill();
            tool.WaitForExit();
        }
        Assert.That(File.ReadAllLines(journal.FullName), Has.Length.InRange(5, 59));
        Assert.That(
            (RunTool([.. sweep, folder["killed"]]).Code, RunTool([.. sweep, folder["whole"], "--threads", "1"]).Code),
            Is.EqualTo((0, 0))
        );
        Assert.That(
            File.ReadAllText(folder["killed/sweep.csv"]),
            Is.EqualTo(File.ReadAllText(folder["whole/sweep.csv"]))
        );
    }
}
