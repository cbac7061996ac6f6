using System.Xml.Linq;

namespace MarkovianRobots.Tests;

public class ResultFolderTests
{
    private static readonly double[] Times = [0.25, 0.5, 2];

    private static readonly Lazy<Evolution> ThreeFrames = new(() =>
    {
        var study = new Study(new Robot(Climber, 0.5), Arena.Plane(1, 1, x));
        return Simulation.Evolve(study, Times, bins: [2, 2], new() { Robots = 64 });
    });

    private static Evolution OneFrame => new(ThreeFrames.Value.Densities.Take(1));

    private static IEnumerable<string> Names(Folder folder, string pattern = "*") =>
        Directory.GetFiles(folder.Root, pattern).Select(Path.GetFileName);

    private static Dictionary<string, string> Contents(Folder folder) =>
        Names(folder).ToDictionary(name => name, name => File.ReadAllText(folder[name]));

    /// <summary>Replaces three old files, adds one and removes one, in seven renames of which some may fail.</summary>
    private static void WriteOver(Folder folder, Func<string, string, bool> refusesRename)
    {
        void Move(string from, string to)
        {
            if (refusesRename(from, to))
                throw new IOException("The file is in use.");
            File.Move(from, to, overwrite: true);
        }

        string[] names = ["a.csv", "added.csv", "b.csv", "c.csv"];
        var files = names.Select(name => new PendingFile(folder[name], Output.Text("new")));
        Output.Write(files, stale: [folder["stale.csv"]], Move);
    }

    /// <summary>Makes the report of a series in a folder look as version 1.0 wrote it.</summary>
    private static void MakeVersion1(Folder folder)
    {
        File.Delete(folder[FolderManifest.FileName]);
        File.Delete(folder["density.pvd"]);
        File.Delete(folder["times.csv"]);
        string json = File.ReadAllText(folder["result.json"]);
        folder.Write("result.json", json.Replace(ResultJson.Version, "1.0.0", StringComparison.Ordinal));
    }

    private static Folder WithOldFiles()
    {
        var folder = new Folder();
        foreach (string name in new[] { "a.csv", "b.csv", "c.csv", "stale.csv" })
            folder.Write(name, "old " + name);
        return folder;
    }

    [Test]
    public void Whichever_rename_fails_the_folder_is_as_it_was([Range(1, 7)] int failing)
    {
        using var folder = WithOldFiles();
        var before = Contents(folder);
        int renames = 0;
        bool Refuses(string from, string to)
        {
            renames++;
            return renames == failing;
        }

        var error = Assert.Throws<StudyException>(() => WriteOver(folder, Refuses));
        Assert.That(error.Message, Does.Contain("in use").And.Contain("Earlier results are unchanged"));
        Assert.That(Contents(folder), Is.EquivalentTo(before));
    }

    [Test]
    public void A_rollback_that_fails_says_which_files_are_new_and_loses_none()
    {
        using var folder = WithOldFiles();
        bool Refuses(string from, string to)
        {
            bool setsAsideB = from == folder["b.csv"];
            bool putsBackA = to == folder["a.csv"] && File.Exists(to);
            return setsAsideB || putsBackA;
        }

        var error = Assert.Throws<StudyException>(() => WriteOver(folder, Refuses));
        Assert.That(error.Message, Does.Contain("New files: a.csv. Old files: b.csv, c.csv."));
        Assert.That(error.Message, Does.Not.Contain("unchanged"));
        string backup = Contents(folder).Single(file => file.Value == "old a.csv").Key;
        Assert.That(error.Message, Does.Contain($"The earlier a.csv is kept as {folder[backup]}"));
    }

    [Test]
    public void A_write_that_succeeds_leaves_only_the_new_files()
    {
        using var folder = WithOldFiles();
        WriteOver(folder, (_, _) => false);
        Assert.That(Contents(folder).Values, Is.EqualTo(Enumerable.Repeat("new", 4)));
    }

    [Test]
    public void A_rerun_removes_our_stale_files_and_none_of_the_users([Values] bool ofVersion1)
    {
        using var folder = new Folder();
        using var fresh = new Folder();
        string[] own = ["density_7.vti", "tracks.csv", "sweep.svg", "points.log"];
        foreach (string name in own)
            folder.Write(name, "mine");
        ThreeFrames.Value.Report().Save(folder.Root);
        if (ofVersion1)
            MakeVersion1(folder);
        string edited = folder.Write("density_1.vti", "edited");
        File.SetLastWriteTimeUtc(edited, DateTime.UtcNow.AddMinutes(1));

        var report = Simulation.Exit(Ramp(0.5, Wall.Absorbing), options: new() { Robots = 64 }).Report();
        report.Save(folder.Root);
        report.Save(fresh.Root);
        Assert.That(Names(folder), Is.EquivalentTo(Names(fresh).Concat(own).Append("density_1.vti")));
    }

    [Test]
    public void A_designed_study_outlives_the_next_run()
    {
        using var folder = new Folder();
        PendingFile[] files = [new("design.toml", Output.Text("study")), new("a.csv", Output.Text("table"))];
        ResultFolder.Save(folder.Root, files, inputs: []);
        ResultFolder.Save(folder.Root, files: [], inputs: []);
        Assert.That(Names(folder), Is.EquivalentTo(new[] { "design.toml", FolderManifest.FileName }));
    }

    [Test]
    public void A_series_has_a_collection_with_its_times_and_no_stale_frames([Values] bool inReport)
    {
        using var folder = new Folder();
        void Save(Evolution evolution)
        {
            if (inReport)
                evolution.Report().Save(folder.Root);
            else
                evolution.SaveVtk(folder["density.pvd"]);
        }

        Save(ThreeFrames.Value);
        var dataSets = XDocument.Load(folder["density.pvd"]).Descendants("DataSet").ToList();
        var listedTimes = dataSets.Select(dataSet => (double)dataSet.Attribute("timestep"));
        var listedFrames = dataSets.Select(dataSet => File.ReadAllText(folder[dataSet.Attribute("file").Value]));
        Assert.That(listedTimes, Is.EqualTo(Times));
        Assert.That(listedFrames, Is.EqualTo(ThreeFrames.Value.Densities.Select(VtkFormat.Image)));

        folder.Write("density_3.vti", "mine");
        Save(OneFrame);
        Assert.That(Names(folder, "*.vti"), Is.EquivalentTo(new[] { "density_0.vti", "density_3.vti" }));
    }

    [Test]
    public void A_series_under_another_extension_is_refused()
    {
        using var folder = new Folder();
        var error = Assert.Throws<StudyException>(() => OneFrame.SaveVtk(folder["a.vti"]));
        Assert.That(error.Remedy, Does.Contain(".pvd"));
    }
}
