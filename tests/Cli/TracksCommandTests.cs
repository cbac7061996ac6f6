namespace MarkovianRobots.Tests;

public class TracksCommandTests
{
    private const int Robots = 20;
    private const int Frames = 30;

    private static string Table()
    {
        var times = Enumerable.Range(0, Frames).Select(frame => 10.0 * frame);
        static IEnumerable<string> Rows(Track track) =>
            track.Coordinates().Select((at, frame) => $"{track.Name},{frame},{at.Exact()}\n");
        var rows = Simulation.Tracks(Ramp(0.01), times, new() { Robots = Robots }).SelectMany(Rows);
        return $"particle,frame,x\n{string.Concat(rows)}NA,3,0.5\n";
    }

    [Test]
    public void The_account_is_in_the_summary_the_page_and_the_json()
    {
        using var folder = new Folder();
        var table = TrackFile.Read(folder.Write("cells.csv", Table()));
        var estimate = TrackEstimate.InArena(table, Ramp(0.01).Arena, new() { Bins = [1] });
        var report = estimate.Report();
        var reading = System.Text.Json.Nodes.JsonNode.Parse(report.Json)["reading"];

        Assert.That(report.Summary, Does.Contain("Read 600 of 601 rows"));
        Assert.That(report.Html, Does.Contain("Read 600 of 601 rows"));
        Assert.That(((int)reading["tracks"], (int)reading["rows_left_out"]), Is.EqualTo((Robots, 1)));
        Assert.That(estimate.Warnings, Has.Some.Contains("--frame-time"));
    }

    [Test]
    public void A_report_never_replaces_the_tracks_that_it_is_made_from()
    {
        using var folder = new Folder();
        string text = Table();
        string path = folder.Write("tracks.csv", text);
        var report = TrackEstimate.InArena(TrackFile.Read(path), Ramp(0.01).Arena, new() { Bins = [1] }).Report();

        var refusal = Assert.Throws<StudyException>(() => report.Save(folder.Root));

        Assert.That(refusal.Message, Does.Contain("tracks.csv").And.Contain("another folder"));
        Assert.That(Directory.GetFiles(folder.Root), Is.EqualTo(new[] { path }));
        Assert.That(File.ReadAllText(path), Is.EqualTo(text));
    }

    [Test]
    public void A_given_noise_is_removed_from_the_diffusion()
    {
        using var folder = new Folder();
        string study = folder.Write("s.toml", SweepTests.Text);
        string tracks = folder.Write("cells.csv", Table());
        string[] call = ["tracks", study, tracks, "--frame-time", "10", "--lag", "10", "--bins", "1", "--noise"];
        double Diffusion(string noise) => ToolJson([.. call, noise]).GetProperty("diffusion")[0].GetDouble();

        // σ²/τ.
        Assert.That(Diffusion("0") - Diffusion("0.01"), Is.EqualTo(1e-5).Within(1e-12));
    }
}
