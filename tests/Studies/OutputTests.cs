using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MarkovianRobots.Tests;

public class OutputTests
{
    private static readonly string[] Hostile = ["<script>alert(1)</script>", "50%_{a}^{b}$", "=1+1", "\"&'\\"];

    [Test]
    public void An_error_bar_reaches_one_error_to_either_side()
    {
        const string Blue = "0,114,178";
        const string Vermilion = "213,94,0";
        var lineFromOneToThree = new Curve("", [0, 0], [1, 3]) { Colour = Palette.Blue };
        var twoWithErrorOne = new Curve("", [1], [2], [1]) { Colour = Palette.Vermilion };

        var drawn = XDocument.Parse(Figure.Of("", "", "", lineFromOneToThree, twoWithErrorOne).Svg);
        Assert.That(HeightsOfLine(drawn, Vermilion), Is.EqualTo(HeightsOfLine(drawn, Blue)).Within(1));
    }

    [Test]
    public void Users_text_stays_text_in_every_output([ValueSource(nameof(Hostile))] string text)
    {
        using var folder = new Folder();
        var motif = Motif.Empty.Transition(text, "b", 1 + c).Transition("b", text, 2, Turn.Reverse);
        var study = new Study(new Robot(motif, 1), Arena.Line(1, x), title: text);
        var robots = new SimulationOptions { Robots = 64, Duration = 10 };
        study.Validate(new() { Simulation = robots }).Report().Save(folder.Root);

        string page = File.ReadAllText(folder["report.html"]);
        Assert.That(page, Does.Not.Contain("<script"));
        Assert.That(page, Does.Not.Contain("http://www.w3.org/1999/xlink"));
        Assert.That(page, Does.Contain($"<h1>{PlainText.Escaped(text)}</h1>"));

        foreach (string svg in Directory.GetFiles(folder.Root, "*.svg"))
        {
            var elements = XDocument.Load(svg).Descendants().Select(element => element.Name.LocalName);
            Assert.That(elements, Has.None.EqualTo("script"));
        }
        string startOfName = text[..Math.Min(text.Length, 13)];
        Assert.That(XDocument.Load(folder["motif.svg"]).Root.Value, Does.Contain(startOfName));

        var titled = Figure.Of(text, "x", "y", new Curve("", [0, 1], [0, 1]));
        string visibleText = XDocument.Parse(titled.Svg).Root.Value.Replace("\u200B", "", StringComparison.Ordinal);
        Assert.That(visibleText, Does.Contain(text));

        Assert.That(SavedResult.Load(folder.Root).Study.ToString(), Is.EqualTo(study.ToString()));
        Assert.That(CsvLines(text, [text, -1.5]), Has.None.StartWith("=").And.Some.EqualTo("-1.5"));
    }

    [Test]
    public void No_output_depends_on_the_locale([Values("de-DE", "tr-TR", "sv-SE")] string locale)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string wanted = OneOfEveryOutput();
        CultureInfo.CurrentCulture = WithForeignNumbers(locale);
        Assert.That(OneOfEveryOutput(), Is.EqualTo(wanted));
    }

    [Test]
    public void A_failed_write_leaves_earlier_files_whole()
    {
        using var folder = new Folder();
        folder.Write("a.csv", "earlier");
        var written = new PendingFile(folder["a.csv"], Output.Text("later"));
        var failing = new PendingFile(folder["b.csv"], _ => throw new IOException("No space left on device"));

        var error = Assert.Throws<StudyException>(() => Output.Write([written, failing]));
        Assert.That(error.Message, Does.Contain("b.csv").And.Contain("No space"));
        Assert.That(Directory.GetFiles(folder.Root).Select(File.ReadAllText), Is.EqualTo(new[] { "earlier" }));
    }

    [Test]
    public void Arrays_are_written_in_each_formats_order()
    {
        const int ValueBytes = 3 * 2 * sizeof(double);
        using var folder = new Folder();
        var density = MasterEquation.Stationary(Case("plane-fast"), 1e-2, [3, 2]);
        density.SaveNpy(folder["a.npy"]);
        density.SaveVtk(folder["a.vti"]);

        const int HeaderStart = 10;
        byte[] npy = File.ReadAllBytes(folder["a.npy"]);
        int headerLength = npy[HeaderStart - sizeof(ushort)];
        int valuesStart = HeaderStart + headerLength;
        Assert.That(Encoding.ASCII.GetString(npy, HeaderStart, headerLength), Does.Contain("'shape': (3, 2,)"));
        Assert.That(valuesStart % 64, Is.Zero);
        Assert.That(npy.Length - valuesStart, Is.EqualTo(ValueBytes));
        Assert.That(BitConverter.ToDouble(npy, valuesStart + sizeof(double)), Is.EqualTo(density[0, 1]));

        var firstArray = XDocument.Load(folder["a.vti"]).Descendants("DataArray").First();
        byte[] vtk = Convert.FromBase64String(firstArray.Value);
        Assert.That(BitConverter.ToInt32(vtk), Is.EqualTo(ValueBytes));
        Assert.That(BitConverter.ToDouble(vtk, sizeof(int) + sizeof(double)), Is.EqualTo(density[1, 0]));
    }

    [Test]
    public void Results_load_again_unchanged(
        [Values] Method method,
        [Values("stationary", "time", "exit")] string question
    )
    {
        static IEnumerable<string> WithoutSeconds(Report report) =>
            report.Json.Split('\n').Where(line => !line.Contains("\"seconds\"", StringComparison.Ordinal));

        using var folder = new Folder();
        bool asksExits = question == "exit";
        double[] times = question == "stationary" ? null : [1, 2];
        var query = new Query(asksExits, times, Tolerance: 1e-3, Bins: [5], Robots: new() { Robots = 64 });
        var study = Ramp(0.5, asksExits ? Wall.Absorbing : Wall.Reflecting);
        var report = AnswerReport.Of(query.Ask(study, method));
        report.Save(folder.Root);

        var saved = SavedResult.Load(folder.Root);
        var again = saved.Density?.Report() ?? saved.Evolution?.Report() ?? saved.Exits.Report();
        Assert.That(WithoutSeconds(again), Is.EqualTo(WithoutSeconds(report)));
    }

    [Test]
    public void Files_of_format_1_still_open()
    {
        double[] ramp = Flat(Expected("ramp-fast").GetProperty("master"));
        var density = SavedResult.Load(Fixture("density.json")).Density;
        Assert.That(Distance(density.Values, ramp), Is.LessThan(1e-6));
        var twiceRightward = density.InState("2", 1).Zip(density.InState("1", 1), (a, b) => 2 * (a + b));
        Assert.That(twiceRightward, Is.EqualTo(density.Values).Within(1e-9));

        Assert.That(SavedResult.Load(Fixture("evolution.json")).Evolution.Times, Is.EqualTo(new[] { 2, 20 }));
        ShouldMatch(SavedResult.Load(Fixture("exits.json")).Exits.MeanTime, 30.98135794052, 0.1);

        var validation = SavedResult.Load(Fixture("validation.json")).Validation;
        Assert.That(validation.Agrees, Is.True);
        Assert.That(validation.ReductionHolds, Is.False);
        Assert.That(validation.Simulation.Run.Seed, Is.EqualTo(7));
        Assert.That(validation.Report().Html, Does.Contain("does NOT hold"));

        foreach (string kind in new[] { "reduction", "tracks", "design", "optimum", "atlas" })
            Assert.That(SavedResult.Load(Fixture(kind + ".json")).Kind, Is.EqualTo(kind));
    }

    [Test]
    public void A_sweep_folder_of_format_1_opens_and_resumes_without_computing()
    {
        using var folder = new Folder();
        File.Copy(Fixture("sweep/points.log"), folder["points.log"]);
        var saved = SavedResult.Load(Fixture("sweep"));
        var file = StudyFile.Parse(saved.StudyText);

        var resumed = Sweep.Run(file, saved.Sweep.Variations, new() { Folder = folder.Root });
        Assert.That(File.ReadAllText(folder["points.log"]), Is.EqualTo(File.ReadAllText(Fixture("sweep/points.log"))));
        Assert.That(resumed.ToString(), Is.EqualTo(saved.Sweep.ToString()));
    }

    [Test]
    public void A_damaged_or_later_result_is_refused()
    {
        using var folder = new Folder();
        string json = File.ReadAllText(Fixture("density.json"));
        string later = json.Replace("\"format_version\": 1", "\"format_version\": 99", StringComparison.Ordinal);
        Refused(() => SavedResult.Load(folder.Write("cut.json", json[..500])), "not a whole result");
        Refused(() => SavedResult.Load(folder.Write("new.json", later)), "Update the library");
    }

    [Test]
    public void A_notebook_gets_a_picture_or_mathematics_for_each_kind()
    {
        var study = Case("ramp-fast");
        var onLine = MasterEquation.Stationary(study);
        var inSpace = MasterEquation.Stationary(Case("space"), 1e-2, [2]);
        object[] pictured = [study, study.Robot.Motif, onLine, inSpace];
        Assert.That(pictured.Select(Notebook.Html), Is.All.Contain("<svg"));
        Assert.That(Notebook.Html(study.Reduce()), Does.Contain("<mfrac>"));

        var sweep = Sweep.Run(StudyFile.Parse(SweepTests.Text), [new("k", [1])]);
        Assert.That(Notebook.Html(sweep), Does.Contain("<table>"));
    }

    private static string Fixture(string name) => Path.Combine(Root, "tests", "Fixtures", "format-1", name);

    /// <summary>The y of each point of the first line in a colour, in increasing order.</summary>
    private static double[] HeightsOfLine(XDocument svg, string colour)
    {
        var lines = svg.Descendants().Where(shape => shape.Name.LocalName == "polyline");
        var line = lines.First(shape => shape.ToString().Contains(colour, StringComparison.Ordinal));
        string[] points = line.Attribute("points").Value.Split(' ');
        return [.. points.Select(point => double.Parse(point.Split(',')[1], CultureInfo.InvariantCulture)).Order()];
    }

    /// <summary>The CSV of a table with one column.</summary>
    private static string[] CsvLines(string heading, object[] cells)
    {
        using var csv = new MemoryStream();
        new Table([heading], cells.Select(cell => new[] { cell })).WriteCsv(csv);
        return Encoding.UTF8.GetString(csv.ToArray()).Split('\n');
    }

    /// <summary>Pages, JSON, a study file, VTK and an error, without the seconds that runs took.</summary>
    private static string OneOfEveryOutput()
    {
        // Capitals, because Turkish has another small letter for I.
        string inCapitals = SweepTests.Text.ToUpperInvariant().Replace("*C", "*c", StringComparison.Ordinal);
        string periodic = inCapitals.Replace("\"X\"", "\"x - 0.05\"\nWALLS = \"PERIODIC\"", StringComparison.Ordinal);
        var study = StudyFile.Parse(periodic).Study;
        var robots = new SimulationOptions
        {
            Robots = 64,
            Duration = 100,
            BurnIn = 10,
            Threads = 1,
        };
        string all = string.Concat(
            study.Validate(new() { Simulation = robots }).Report().Html,
            study.Reduce().Report(0.5).Json,
            StudyFile.Format(study),
            MasterEquation.Stationary(Case("plane-fast"), 1e-2).Report().Html,
            VtkFormat.Image(FokkerPlanck.Stationary(Case("plane-fast"))),
            Refused(() => Turn.Angle(-1.5)).Message
        );
        return Regex.Replace(all, @", [\d.e-]+ s\b", "");
    }

    // The signs are set by hand, so that the test bites on a machine without locale data too.
    private static CultureInfo WithForeignNumbers(string locale)
    {
        var known = CultureInfo.GetCultures(CultureTypes.AllCultures).FirstOrDefault(each => each.Name == locale);
        var culture = (CultureInfo)(known ?? CultureInfo.InvariantCulture).Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NumberGroupSeparator = ".";
        culture.NumberFormat.NegativeSign = "−";
        return culture;
    }
}
