using System.Text.Json;
using MarkovianRobots.Benchmarks;

namespace MarkovianRobots.Tests;

/// <summary>The command, its report, and the refusals that come before any long work.</summary>
public class FitCommandTests
{
    private static readonly Experiment Line = Experiment.Motif1;
    private static readonly string[] Varied = ["--vary", "v=0.005:0.5", "--vary", "k=0:50"];

    private static string Study =>
        FitTests.Changed(FitTests.Changed(Line.Text, "beta = 25", "beta = 5"), "\na = 8", "\na = 1");

    private static IEnumerable<TestCaseData> Swimmers =>
        [
            new("memoryless", Catalogue.Memoryless(1, Turn.MeanCosine(0.3))),
            new("run-and-tumble", Catalogue.RunAndTumble(1, 5, Turn.MeanCosine(0.3))),
            new("run-reverse", Catalogue.RunReverse(1, 2)),
            new("run-reverse-flick", Catalogue.RunReverseFlick(1, 2)),
            new("motif-1", Catalogue.Motif1(1, 5)),
        ];

    [Test]
    public void The_report_has_the_values_the_states_and_a_study_that_loads()
    {
        using var folder = new Folder();
        string study = folder.Write("s.toml", FitTests.Changed(Study, "\"2\"", "\"=<b>\""));
        var json = ToolJson([
            "fit",
            study,
            WriteTracks(folder),
            .. Varied,
            "--frame-time",
            "0.1",
            "--out",
            folder["out"],
        ]);

        double speed = json.GetProperty("parameters").GetProperty("v").GetDouble();
        ShouldMatch(new(speed, json.GetProperty("standard_error").GetProperty("v").GetDouble()), 0.05, mostError: 1e-3);
        Assert.That(json.GetProperty("noise").GetDouble(), Is.EqualTo(Line.Microscope.Noise).Within(10).Percent);
        Assert.That(json.GetProperty("p_value").GetDouble(), Is.InRange(0.001, 1));
        Assert.That(json.GetProperty("undetermined").GetArrayLength(), Is.Zero);
        Assert.That(StudyFile.Load(folder["out/fitted.toml"]).Study.Robot.Speeds[0].Evaluate(), Is.EqualTo(speed));
        Assert.That(SavedResult.Load(folder["out"]).Kind, Is.EqualTo("fit"));

        string[] states = File.ReadAllLines(folder["out/states.csv"]);
        Assert.That(states[0], Is.EqualTo("track,t,x,state,p_1,p_=<b>"));
        Assert.That(states, Has.Length.EqualTo(json.GetProperty("points").GetInt32() + 1).And.None.Contains(",=<b>"));
        Assert.That(File.ReadAllText(folder["out/report.html"]), Does.Contain("The rates").And.Not.Contain("=<b>"));
    }

    [Test, Category("Slow"), Explicit]
    public void Each_study_of_a_ranking_takes_the_bounds_and_settings_of_its_own_parameters()
    {
        using var folder = new Folder();
        string first = folder.Write(
            "deaf.toml",
            FitTests.Changed(FitTests.Changed(Study, "a + k*c", "4"), "k = 1", "m = 1")
        );
        string second = folder.Write("ramp.toml", Study);
        string[] flags = ["--frame-time", "0.1", "--versus", second, "--set", "m=2", "--out", folder["out"]];
        var json = ToolJson(["fit", first, WriteTracks(folder), .. Varied, .. flags]);

        static string Described(JsonElement entry) =>
            $"{entry.GetProperty("name")} {entry.GetProperty("parameters").GetPropertyCount()}";
        Assert.That(
            json.GetProperty("ranking").EnumerateArray().Select(Described),
            Is.EqualTo(new[] { "ramp 2", "deaf 1" })
        );
        Assert.That(File.Exists(folder["out/fitted-2.toml"]));
    }

    [TestCase("--frame-time 0.1 --vary bta=1:9", "no parameter \"bta\". Did you mean \"beta\"?")]
    [TestCase("--frame-time 0.1", "--vary NAME=LOW:HIGH")]
    [TestCase("--frame-time 0.1 --vary v=2:1", "lower")]
    [TestCase("--frame-time 0.1 --vary v=0.01:1 --set v=2", "both set and varied")]
    [TestCase("--frame-time 0.1 --vary a=-9:-5", "negative")]
    [TestCase("--frame-time 0.1 --vary v=0.01:1 --scale 30", "outside the arena")]
    [TestCase("--frame-time 0.1 --vary v=0.01:1 --scale 0.001", "--scale")]
    [TestCase("--frame-time 0.001 --vary v=0.01:0.1", "--frame-time")]
    [TestCase("--frame-time 0.1 --vary v=0.01:1 --noise 0.5", "not in pixels")]
    [TestCase("--frame-time 0.1 --vary v=0.01:1 --noise -1", "zero or above")]
    public void Bad_flags_are_refused_with_a_remedy(string flags, string words)
    {
        using var folder = new Folder();
        var (code, _, errors) = RunTool([
            "fit",
            folder.Write("s.toml", Study),
            WriteTracks(folder),
            .. flags.Split(' '),
        ]);
        Assert.That(code, Is.EqualTo(2));
        Assert.That(errors, Does.Contain(words));
    }

    [Test]
    public void Tracks_and_studies_that_cannot_be_fitted_are_refused()
    {
        var inPlane = Experiment.RunAndTumble.Tracks(500, seed: 1);
        var bounds = new Dictionary<string, Interval> { ["v"] = new(1, 50) };
        FitModel In(Func<double, Arena> arena, Motif motif = null) =>
            new(values => new(new Robot(motif ?? Catalogue.RunReverse(1, 2), values["v"]), arena(values["v"])), bounds);

        Refused(
            () => Fitter.Fit(Line.Model(), Line.Tracks(50, seed: 1)),
            "at least 200 steps",
            "more or longer tracks"
        );
        Refused(() => Fitter.Fit(Line.Model(), inPlane), "move in 2D, and the study is 1D");
        Refused(() => Fitter.Fit(In(_ => Arena.Plane(1, 1, x)), Line.Tracks(500, seed: 1)), "move in 1D");
        Refused(() => Fitter.Fit(In(_ => Arena.Space(1000, 400, 9, z)), inPlane), "depends on z");
        Refused(() => Fitter.Fit(In(_ => Arena.Space(1000, 400, 9, x, Wall.Absorbing)), inPlane), "walls across z");
        Refused(() => In(speed => Arena.Line(speed, x)), "v changes the arena's size");
        Refused(() => In(_ => Arena.Line(1, x), Climber.Transition("2", "held", 1)), "equilibrium");
        Refused(
            () => In(_ => Arena.Line(1, x), Catalogue.Clock([.. Enumerable.Repeat<Formula>(1, 13)])),
            "limit of 12"
        );
        Refused(() => Fitter.Rank([Line.Model(), Line.Model()], inPlane), "own name");
        Refused(() => Fitter.Rank([Line.Model(), Experiment.RunAndTumble.Model()], inPlane), "differ in their size");
    }

    [Test]
    public void A_fit_reports_progress_and_stops_when_it_is_cancelled()
    {
        using var source = new CancellationTokenSource();
        var progress = new ProgressRelay(_ => source.Cancel());
        var tracks = Line.Tracks(1000, seed: 1);
        Assert.Catch<OperationCanceledException>(() => Fitter.Fit(Line.Model(), tracks, null, progress, source.Token));
    }

    [TestCaseSource(nameof(Swimmers))]
    public void A_starting_file_is_the_motif_of_the_catalogue(string name, Motif motif)
    {
        var file = StudyFile.Load(Path.Combine(Root, "examples", "studies", "swimmers", name + ".toml"));
        static IEnumerable<(int, int, double, string)> Arrows(Motif of) =>
            of.Transitions.Select(arrow =>
                (of.IndexOf(arrow.From), of.IndexOf(arrow.To), arrow.Rate.Evaluate(("c", 0.3)), arrow.Turn.ToString())
            );

        Assert.That(Arrows(file.Study.Robot.Motif), Is.EqualTo(Arrows(motif)));
        Assert.That(file.UnusedParameters, Is.Empty);
    }

    private static string WriteTracks(Folder folder)
    {
        static IEnumerable<string> Rows(Track track) =>
            track.Times.Zip(track.Coordinates(), (time, at) =>
                $"{track.Name},{Math.Round(10 * time).Exact()},{at.Exact()}\n"
            );
        return folder.Write(
            "cells.csv",
            $"particle,frame,x\n{string.Concat(Line.Tracks(3000, seed: 1).SelectMany(Rows))}"
        );
    }
}
