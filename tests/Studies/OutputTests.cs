using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace MarkovianRobots.Tests;

public class OutputTests
{
    private static readonly string[] Hostile = ["<script>alert(1)</script>", "50%_{a}^{b}$", "=1+1", "\"&'\\"];

    private static string Fixture(string name) => Path.Combine(Root, "tests", "Fixtures", "format-1", name);

    [Test]
    public void An_error_bar_reaches_one_error_to_either_side()
    {
        var drawn = System.Xml.Linq.XDocument.Parse(
            Figure.Of("", "", "", new("", [0, 0], [1, 3]) { Colour = 0 }, new("", [1], [2], [1]) { Colour = 1 }).Svg
        );
        double[] Heights(string colour) =>
            [
                .. drawn
                    .Descendants()
                    .First(shape =>
                        shape.Name.LocalName == "polyline"
                        && shape.ToString().Contains(colour, StringComparison.Ordinal)
                    )
                    .Attribute("points")
                    .Value.Split(' ')
                    .Select(point =>
                        double.Parse(point.Split(',')[1], System.Globalization.CultureInfo.InvariantCulture)
                    )
                    .Order(),
            ];
        Assert.That(Heights("213,94,0"), Is.EqualTo(Heights("0,114,178")).Within(1));
    }

    [Test]
    public void Users_text_stays_text_in_every_output([ValueSource(nameof(Hostile))] string text)
    {
        using var folder = new Folder();
        var study = new Study(
            new Robot(Motif.Empty.Transition(text, "b", 1 + c).Transition("b", text, 2, Turn.Reverse), 1),
            Arena.Line(1, x),
            null,
            text
        );
        study
            .Validate(
                new()
                {
                    Simulation = new() { Robots = 64, Duration = 10 },
                }
            )
            .Report()
            .Save(folder.Root);
        Assert.That(
            File.ReadAllText(folder["report.html"]),
            Does.Not.Contain("<script")
                .And.Not.Contain("http://www.w3.org/1999/xlink")
                .And.Contain($"<h1>{Drawing.Escaped(text)}</h1>")
        );
        foreach (string svg in Directory.GetFiles(folder.Root, "*.svg"))
            Assert.That(
                XDocument.Load(svg).Descendants().Select(element => element.Name.LocalName),
                Has.None.EqualTo("script")
            );
        Assert.That(XDocument.Load(folder["motif.svg"]).Root.Value, Does.Contain(text[..Math.Min(text.Length, 13)]));
        Assert.That(
            XDocument
                .Parse(Figure.Of(text, "x", "y", new Curve("", [0, 1], [0, 1])).Svg)
                .Root.Value.Replace("\u200B", "", StringComparison.Ordinal),
            Does.Contain(text)
        );
        Assert.That(SavedResult.Load(folder.Root).Study.ToString(), Is.EqualTo(study.ToString()));
        using var csv = new MemoryStream();
        new Table(
            [text],
            [
                [text],
                [-1.5],
            ]
        ).WriteCsv(csv);
        Assert.That(
            Encoding.UTF8.GetString(csv.ToArray()).Split('\n'),
            Has.None.StartWith("=").And.Some.EqualTo("-1.5")
        );
    }

    [Test]
    public void No_output_depends_on_the_locale([Values("de-DE", "tr-TR", "sv-SE")] string locale)
    {
        static string Everything()
        {
            var study = StudyFile
                .Parse(
                    SweepTests
                        .Text.ToUpperInvariant()
                        .Replace("*C", "*c", StringComparison.Ordinal)
                        .Replace("\"X\"", "\"x - 0.05\"\nWALLS = \"PERIODIC\"", StringComparison.Ordinal)
                )
                .Study;
            string all = string.Concat(
                study
                    .Validate(
                        new()
                        {
                            Simulation = new()
                            {
                                Robots = 64,
                                Duration = 100,
                                BurnIn = 10,
                                Threads = 1,
                            },
                        }
                    )
                    .Report()
                    .Html,
                study.Reduce().Report(0.5).Json,
                StudyFile.Format(study),
                MasterEquation.Stationary(Case("plane-fast"), 1e-2).Report().Html,
                GridFiles.Vtk(FokkerPlanck.Stationary(Case("plane-fast"))),
                Refused(() => Turn.Angle(-1.5)).Message
            );
            return System.Text.RegularExpressions.Regex.Replace(all, @", [\d.e-]+ s\b", "");
        }

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string wanted = Everything();
        // Built by hand, so that the test bites on a machine without locale data too.
        var culture = (CultureInfo)
            (
                CultureInfo.GetCultures(CultureTypes.AllCultures).FirstOrDefault(known => known.Name == locale)
                ?? CultureInfo.InvariantCulture
            ).Clone();
        (
            culture.NumberFormat.NumberDecimalSeparator,
            culture.NumberFormat.NumberGroupSeparator,
            culture.NumberFormat.NegativeSign
        ) = (",", ".", "−");
        CultureInfo.CurrentCulture = culture;
        Assert.That(Everything(), Is.EqualTo(wanted));
    }

    [Test]
    public void A_failed_write_leaves_earlier_files_whole()
    {
        using var folder = new Folder();
        folder.Write("a.csv", "earlier");
        Assert.That(
            Assert
                .Throws<StudyException>(() =>
                    Output.Write([
                        (folder["a.csv"], Output.Text("later")),
                        (folder["b.csv"], _ => throw new IOException("No space left on device")),
                    ])
                )
                .Message,
            Does.Contain("b.csv").And.Contain("No space")
        );
        Assert.That(Directory.GetFiles(folder.Root).Select(File.ReadAllText), Is.EqualTo(new[] { "earlier" }));
    }

    [Test]
    public void Arrays_are_written_in_each_formats_order()
    {
        using var folder = new Folder();
        var density = MasterEquation.Stationary(Case("plane-fast"), 1e-2, [3, 2]);
        density.SaveNpy(folder["a.npy"]);
        density.SaveVtk(folder["a.vti"]);
        byte[] npy = File.ReadAllBytes(folder["a.npy"]),
            vtk = Convert.FromBase64String(XDocument.Load(folder["a.vti"]).Descendants("DataArray").First().Value);
        Assert.That(
            (
                Encoding.ASCII.GetString(npy, 10, npy[8]).Contains("'shape': (3, 2,)", StringComparison.Ordinal),
                (10 + npy[8]) % 64,
                npy.Length - 10 - npy[8]
            ),
            Is.EqualTo((true, 0, 48))
        );
        Assert.That(
            (BitConverter.ToDouble(npy, 10 + npy[8] + 8), BitConverter.ToDouble(vtk, 4 + 8), BitConverter.ToInt32(vtk)),
            Is.EqualTo((density[0, 1], density[1, 0], 48))
        );
    }

    [Test]
    public void Results_load_again_unchanged(
        [Values] Method method,
        [Values("stationary", "time", "exit")] string question
    )
    {
        using var folder = new Folder();
        var report = Reports.Of(
            new Query(
                question == "exit",
                question == "stationary" ? null : [1, 2],
                1e-3,
                [5],
                null,
                new() { Robots = 64 }
            ).Ask(Ramp(0.5, question == "exit" ? Wall.Absorbing : Wall.Reflecting), method)
        );
        report.Save(folder.Root);
        var saved = SavedResult.Load(folder.Root);
        static IEnumerable<string> Lines(string json) =>
            json.Split('\n').Where(line => !line.Contains("\"seconds\"", StringComparison.Ordinal));
        Assert.That(
            Lines((saved.Density?.Report() ?? saved.Evolution?.Report() ?? saved.Exits.Report()).Json),
            Is.EqualTo(Lines(report.Json))
        );
    }

    [Test]
    public void Files_of_format_1_still_open()
    {
        double[] ramp = Flat(Expected("ramp-fast").GetProperty("master"));
        var density = SavedResult.Load(Fixture("density.json")).Density;
        Assert.That(Distance(density.Values, ramp), Is.LessThan(1e-6));
        Assert.That(
            density.InState("2", 1).Zip(density.InState("1", 1), (a, b) => 2 * (a + b)),
            Is.EqualTo(density.Values).Within(1e-9)
        );
        Assert.That(SavedResult.Load(Fixture("evolution.json")).Evolution.Times, Is.EqualTo(new[] { 2, 20 }));
        ShouldMatch(SavedResult.Load(Fixture("exits.json")).Exits.MeanTime, 30.98135794052, 0.1);
        var validation = SavedResult.Load(Fixture("validation.json")).Validation;
        Assert.That(
            (validation.Agrees, validation.ReductionHolds, validation.Simulation.Run.Seed),
            Is.EqualTo((true, false, 7))
        );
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
        var resumed = Sweep.Run(
            StudyFile.Parse(saved.StudyText),
            saved.Sweep.Variations,
            new() { Folder = folder.Root }
        );
        Assert.That(File.ReadAllText(folder["points.log"]), Is.EqualTo(File.ReadAllText(Fixture("sweep/points.log"))));
        Assert.That(resumed.ToString(), Is.EqualTo(saved.Sweep.ToString()));
    }

    [Test]
    public void A_damaged_or_later_result_is_refused()
    {
        using var folder = new Folder();
        string json = File.ReadAllText(Fixture("density.json"));
        Refused(() => SavedResult.Load(folder.Write("cut.json", json[..500])), "not a whole result");
        Refused(
            () =>
                SavedResult.Load(
                    folder.Write(
                        "new.json",
                        json.Replace("\"format_version\": 1", "\"format_version\": 99", StringComparison.Ordinal)
                    )
                ),
            "Update the library"
        );
    }

    [Test]
    public void A_notebook_gets_a_picture_or_mathematics_for_each_kind()
    {
        var study = Case("ramp-fast");
        Assert.That(
            new object[]
            {
                study,
                study.Robot.Motif,
                MasterEquation.Stationary(study),
                MasterEquation.Stationary(Case("space"), 1e-2, [2]),
            }.Select(Notebook.Html),
            Is.All.Contain("<svg")
        );
        Assert.That(Notebook.Html(study.Reduce()), Does.Contain("<mfrac>"));
        Assert.That(
            Notebook.Html(Sweep.Run(StudyFile.Parse(SweepTests.Text), [new("k", [1])])),
            Does.Contain("<table>")
        );
    }
}
