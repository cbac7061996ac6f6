namespace MarkovianRobots.Tests;

/// <summary>The field that gives a wanted density, against exact results and the master equation.</summary>
public class PaintingTests
{
    private const double Tumbles = 20;

    private static readonly Formula Wave = 3 + Sin(2 * Pi * x);
    private static readonly Formula Linear = 0.1 + 0.4 * c;

    private static string LightDriven => Path.Combine(Root, "examples", "studies", "light-driven.toml");

    [Test]
    public void A_linear_speed_gets_a_formula_that_is_exact_however_long_the_runs()
    {
        var motif = Motif.Empty.Transition("swim", "swim", 0.1 + c, Turn.Uniform);
        var painting = Painting.ForDensity(Wave, new(new Robot(motif, Linear), Arena.Line(1, x)));

        // Speeds of 0.2 and 0.4 have the ratio 2, and lie in the middle of 0.1 to 0.5.
        Assert.That(painting.ClosedForm.Evaluate("x", [0.25, 0.75]), Is.EqualTo(new[] { 0.25, 0.75 }).Within(1e-8));
        Assert.That(painting.ContrastLimit, Is.EqualTo(5).Within(1e-7));
        Assert.That((painting.Feasible, painting.Confirmed), Is.EqualTo((true, true)));
        Assert.That(Distance(painting.Achieved.Values, BinMeans(WaveAt, 100)), Is.LessThan(1e-6));
    }

    [Test]
    public void With_D0_the_pattern_follows_the_exact_reduced_density()
    {
        const double Diffusivity = 0.001;
        static double DensityAt(double field) => Math.Pow(Math.Pow(0.1 + 0.4 * field, 2) + Tumbles * Diffusivity, -0.5);

        var painting = Painting.ForDensity(Wave, Swimmer(Linear, Diffusivity));

        double[] places = [0.101, 0.251, 0.501, 0.751];
        var ratios = places.Select(at => DensityAt(painting.Study.Arena.FieldAt([at])) / WaveAt(at)).ToList();
        Assert.That(ratios, Is.All.EqualTo(ratios[0]).Within(1e-6).Percent);
        Assert.That(painting.ContrastLimit, Is.EqualTo(DensityAt(0) / DensityAt(1)).Within(1e-7));
        Assert.That(painting.ClosedForm, Is.Null);
    }

    [Test]
    public void A_robot_that_gathers_by_its_rates_can_paint_too()
    {
        var painting = Painting.ForDensity(10 + Cos(Pi * x), Ramp(speed: 0.01));

        Assert.That(painting.Plan.Tones.GathersUp);
        Assert.That(
            Distance(painting.Achieved.Values, BinMeans(at => 10 + Math.Cos(Math.PI * at), 100)),
            Is.LessThan(1e-4)
        );
    }

    [TestCase("0.1 + (c - 0.3)^2", 0.3, 1, 5.9, true)]
    [TestCase("0.1 + (c - 0.7)^2", 0, 0.7, 5.9, true)]
    [TestCase("0.1 + 0.5*min(c, 0.6)", 0, 0.6, 4, false)]
    [TestCase("0.1 + 0.5*max(c, 0.2)", 0.2, 1, 3, false)]
    [TestCase("0.1 + 0.5*c + step(c - 0.6)", 0, 0.6, 4, true)]
    public void The_design_keeps_to_the_steady_stretch_with_most_contrast(
        string speed,
        double low,
        double high,
        double limit,
        bool saysSo
    )
    {
        var painting = Painting.ForDensity(Wave, Swimmer(speed));

        var stretch = painting.Plan.Tones.Stretch;
        Assert.That(new[] { stretch.Low, stretch.High }, Is.EqualTo(new[] { low, high }).Within(0.01));
        Assert.That(painting.ContrastLimit, Is.EqualTo(limit).Within(0.1).Percent);
        Assert.That(painting.Error, Is.LessThan(1e-4));
        Assert.That(painting.ToString().Contains("turns or jumps", StringComparison.Ordinal), Is.EqualTo(saysSo));
    }

    [Test]
    public void Too_much_contrast_gets_the_least_background()
    {
        var painting = Painting.ForDensity(x, Swimmer(Linear));

        // (1 + B)/B = 5 gives B = 1/4, and the L1 distance of 2x from (4x + 1)/3 is 1/6.
        Assert.That((painting.Feasible, painting.Confirmed), Is.EqualTo((false, true)));
        Assert.That(painting.WantedContrast, Is.EqualTo(double.PositiveInfinity));
        Assert.That(Distance(painting.Achieved.Values, BinMeans(at => at + 0.25, 100)), Is.LessThan(1e-6));
        Assert.That(painting.Error, Is.EqualTo(1.0 / 6).Within(1e-6));
        Assert.That(painting.ToString(), Does.Contain("can NOT be reached").And.Contain("at most 5"));
    }

    [Test]
    public void A_flat_wish_gets_the_middle_of_the_range()
    {
        var painting = Painting.ForDensity(1, Swimmer(Linear), new() { FieldRange = new(2, 4) });
        Assert.That(painting.Study.Arena.FieldAt([0.3]), Is.EqualTo(3).Within(1e-9));
        Assert.That(painting.Confirmed, Is.True);
    }

    [Test]
    public void A_miss_is_put_down_to_its_cause()
    {
        var ripples = 10 + Sin(12 * Pi * x);
        var coarse = Painting.ForDensity(ripples, Swimmer(Linear), new() { Pixels = [16] });
        var longRuns = Painting.ForDensity(ripples, Ramp(speed: 1));

        Assert.That((coarse.Confirmed, longRuns.Confirmed), Is.EqualTo((false, false)));
        Assert.That(coarse.ToString(), Does.Contain("Raise --pixels").And.Not.Contain("runs that are short"));
        Assert.That(longRuns.ToString(), Does.Contain("runs that are short").And.Not.Contain("--pixels"));
    }

    [Test]
    public void Detail_that_the_pixels_lose_counts_whatever_the_bins()
    {
        // Each pixel and each bin holds whole waves, so the pattern is blank, and misses by the mean of |sin|/2.
        var painting = Painting.ForDensity(
            2 + Sin(200 * Pi * x),
            Swimmer(Linear),
            new() { Pixels = [20], Bins = [10] }
        );

        Assert.That(painting.Confirmed, Is.False);
        Assert.That(painting.Error, Is.EqualTo(1 / Math.PI).Within(1).Percent);
        Assert.That(painting.UsedRange.Width, Is.Zero.Within(1e-9));
        Assert.That(painting.ToString(), Does.Contain("Raise --pixels").And.Contain($"from {painting.UsedRange}"));
    }

    [Test, Category("Slow"), Explicit]
    public void Pixels_too_coarse_for_a_closed_form_are_named()
    {
        var fine = Painting.ForDensity(2 + Sin(250 * Pi * x), Swimmer(Linear), new() { Bins = [10], Tolerance = 0.01 });

        Assert.That(fine.Report().Warnings, Has.Some.Contain("500 pixels of pattern.csv are too coarse"));
        Assert.That(Painting.ForDensity(Wave, Swimmer(Linear)).Report().Warnings, Is.Empty);
    }

    [Test]
    public void Detail_that_the_bins_hide_is_not_confirmed()
    {
        // The pixels show the waves, but runs are too long for robots to follow them.
        var waves = 10 + Sin(40 * Pi * x);
        var hidden = Painting.ForDensity(waves, Ramp(speed: 1), new() { Bins = [20] });
        var shown = Painting.ForDensity(waves, Ramp(speed: 1));

        Assert.That((hidden.Confirmed, shown.Confirmed), Is.EqualTo(((bool?)null, false)), hidden.ToString());
        Assert.That(hidden.ToString(), Does.Contain("hide 100 %").And.Contain("--bins 160"));
    }

    [Test]
    public void The_noise_of_rounding_is_not_shown()
    {
        var proportional = Painting.ForDensity(2 + x, new(Swimmer(c).Robot, Arena.Line(1, 0.1 + x)));
        var wholeRange = Painting.ForDensity(x, Swimmer(Linear));

        Assert.That(proportional.ClosedForm.ToString(), Is.EqualTo("1.44/(2 + x)"));
        Assert.That(wholeRange.ToString(), Does.Contain(", from 0 to 1."));
    }

    [Test]
    public void What_cannot_be_painted_is_refused()
    {
        var robot = Swimmer(Linear).Robot;
        Painting In(Arena arena) => Painting.ForDensity(Wave, new(robot, arena));
        Painting With(PaintingOptions options) => Painting.ForDensity(Wave, Swimmer(Linear), options);

        Refused(() => Painting.ForDensity(x - 0.5, Swimmer(Linear)), "wanted density is negative");
        Refused(() => Painting.ForDensity(1 / x, Swimmer(Linear)), "wanted density is not finite at x = 0");
        Refused(() => Painting.ForDensity(0, Swimmer(Linear)), "zero everywhere");
        Refused(() => Painting.ForDensity(1 + c, Swimmer(Linear)), "variable c");
        Refused(() => Painting.ForDensity(Wave, Swimmer(0.1)), "is the same for c from 0 to 1");
        Refused(() => Painting.ForDensity(Wave, Swimmer(0.1 + Step(c - 0.5))), "only by jumps");
        Refused(() => Painting.ForDensity(Wave, Swimmer(Sqrt(c))), "Robots stop", "--field-range");
        Refused(() => With(new() { FieldRange = new(-1, 1) }), "negative", "--field-range");
        Refused(() => With(new() { FieldRange = new(1, 0) }), "range is 1 to 0");
        Refused(() => With(new() { Pixels = [1] }), "at least two");
        Refused(() => With(new() { Pixels = [8, 8] }), "2 counts of pixels");
        Refused(() => In(Arena.Line(1, 0)), "is flat", "--field-range");
        Refused(() => In(Arena.Line(1, x, Wall.Absorbing)), "a wall absorbs");
        Refused(() => In(Arena.Line(1, x, Wall.Periodic).WithFieldVelocity(1)), "static field");
        Refused(() => In(Arena.Line(1, [("c", x), ("food", x)])), "one field");
    }

    [Test]
    public void The_study_the_table_and_the_image_hold_the_same_pattern()
    {
        using var folder = new Folder();
        string[] size = ["--pixels", "6,4", "--bins", "4", "--tolerance", "0.1", "--field-range", "0.25:2"];
        var json = ToolJson(["design", LightDriven, "--paint", "1 + x + 2*y*y", .. size, "--out", folder.Root]);

        string text = File.ReadAllText(folder["design.toml"]);
        Arena With(string field)
        {
            string head = text[..text.IndexOf("fields =", StringComparison.Ordinal)];
            return StudyFile.Load(folder.Write("again.toml", $"{head}fields.light = {field}")).Study.Arena;
        }

        var designed = StudyFile.Parse(text).Study.Arena;
        var fromTable = With("""{ file = "pattern.csv" }""");
        var fromImage = With(json.GetProperty("image").GetString());
        foreach (double[] place in new[] { new[] { 0.0, 0.0 }, [0.9, 0.2], [0.3, 0.7], [1, 1] })
        {
            Assert.That(fromTable.FieldAt(place), Is.EqualTo(designed.FieldAt(place)));
            Assert.That(fromImage.FieldAt(place), Is.EqualTo(designed.FieldAt(place)).Within(1.75 / ushort.MaxValue));
        }
    }

    [TestCase("PATH")]
    [TestCase("{ file = 'PATH', spacing = [0.25, 0.5] }")]
    public void A_wanted_image_lends_its_pixels(string given)
    {
        using var folder = new Folder();
        string image = Images.WritePng(folder["wanted.png"], 4, 2, 8, [100, 100, 100, 200, 100, 100, 100, 100]);
        string wanted = given.Replace("PATH", image, StringComparison.Ordinal);

        var json = ToolJson("design", LightDriven, "--paint", wanted, "--bins", "4", "--tolerance", "0.01");

        double[] density = Flat(json.GetProperty("density"));
        Assert.That(Flat(json.GetProperty("pixels")), Is.EqualTo(new[] { 4, 2 }));
        Assert.That(json.GetProperty("wanted_contrast").GetDouble(), Is.EqualTo(2));
        Assert.That(Array.IndexOf(density, density.Max()), Is.EqualTo(12), "at high x and low y");
        Assert.That(json.GetProperty("field_reading").GetProperty("file").GetString(), Is.EqualTo(image));
    }

    [Test, Category("Slow"), Explicit]
    public void A_pattern_too_large_for_a_study_file_is_named_in_it()
    {
        using var folder = new Folder();
        var study = new Study(Swimmer(Linear).Robot, Arena.Plane(1, 1, x, Wall.Periodic));
        var painting = Painting.ForDensity(Wave, study, new() { Pixels = [300], Tolerance = 0.1 });
        painting.Report().Save(folder.Root);

        var saved = StudyFile.Load(folder["design.toml"]).Study;
        Assert.That(saved.Arena.FieldAt([0, 0.3]), Is.EqualTo(painting.Study.Arena.FieldAt([0, 0.3])));
    }

    [Test, Category("Slow"), Explicit]
    public void A_density_in_space_is_painted()
    {
        var study = new Study(Swimmer(0.3 + c * c).Robot, Arena.Space(1, 1, 1, x));
        var painting = Painting.ForDensity(1 + x * y + z, study, new() { Pixels = [12], Bins = [4] });

        // The wanted density has the mass 7/4, and the mean 1 + (7/8)·(1/8) + 3/8 in this bin.
        Assert.That(painting.Confirmed, Is.True, painting.ToString());
        Assert.That(painting.Achieved[3, 0, 1], Is.EqualTo((1 + 7.0 / 64 + 3.0 / 8) / 1.75).Within(0.5).Percent);
    }

    [Test, Category("Slow"), Explicit]
    public void Robots_show_the_designed_density()
    {
        var painting = Painting.ForDensity(Wave, Swimmer(0.3 + c * c));
        var robots = Simulation.Stationary(painting.Study, [8], new() { Robots = 1024, Duration = 300 });

        foreach (var (bin, wanted) in BinMeans(WaveAt, 8).Index())
            ShouldMatch(new(robots.Values[bin], robots.StandardErrors[bin]), wanted, mostError: 0.02);
    }

    private static double WaveAt(double place) => 3 + Math.Sin(2 * Math.PI * place);

    private static Study Swimmer(Formula speed, double diffusivity = 0)
    {
        var motif = Motif.Empty.Transition("swim", "swim", Tumbles, Turn.Uniform);
        return new(new Robot(motif, speed, diffusivity), Arena.Line(1, x));
    }
}
