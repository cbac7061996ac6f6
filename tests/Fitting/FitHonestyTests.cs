using MarkovianRobots.Benchmarks;

namespace MarkovianRobots.Tests;

/// <summary>A fit says what the tracks do not determine, and where the motif is wrong.</summary>
public class FitHonestyTests
{
    private static readonly Experiment Line = Experiment.Motif1;
    private static readonly Experiment Plane = Experiment.RunAndTumble;

    [Test, Category("Slow"), Explicit]
    public void A_product_an_idle_parameter_and_one_at_a_bound_get_no_error_bar()
    {
        Study Build(IReadOnlyDictionary<string, double> values) =>
            new(
                new Robot(Catalogue.Motif1(1 + 9 * c, values["p"] * values["q"]), values["v"], values["D0"]),
                Arena.Line(1, x)
            );
        var bounds = new Dictionary<string, Interval>
        {
            ["v"] = new(0.01, 1),
            ["p"] = new(0.1, 30),
            ["q"] = new(0.1, 30),
            ["idle"] = new(1, 2),
            ["D0"] = new(2e-7, 1e-4),
        };
        var fit = Fitter.Fit(new(Build, bounds), Line.Tracks(4000, seed: 1));

        Assert.That(fit.Undetermined, Is.EquivalentTo(new[] { "p", "q", "idle", "D0" }), fit.ToString());
        Assert.That(
            fit.Undetermined.Select(name => fit.Parameters[name].StandardError),
            Has.All.EqualTo(double.PositiveInfinity)
        );
        Assert.That(fit.Parameters["D0"].Status, Is.EqualTo(ParameterStatus.AtBound));
        Assert.That(fit.Warnings, Has.Some.Contains("combination of p and q").And.Some.Contains("not determine idle"));
        Assert.That(fit.Responds, Is.Null);
        ShouldMatch(fit.Derive(study => study.Robot.Motif.Transitions[1].Rate.Evaluate()), 5, mostError: 0.6);
    }

    [Test, Category("Slow"), Explicit]
    public void A_sum_is_named_while_the_rate_that_it_makes_keeps_its_error_and_its_response()
    {
        var redundant = Line with
        {
            Study = FitTests.Changed(Line.Study, "a + k*c", "a + a2 + k*c"),
            Unknowns = [.. Line.Unknowns, new("a2", 0, Guess: 3, new(0, 20))],
        };
        var fit = Fitter.Fit(redundant.Model(), Line.Tracks(20_000, seed: 1));

        Assert.That(fit.Undetermined, Is.EquivalentTo(new[] { "a", "a2" }), fit.ToString());
        Assert.That(fit.Warnings, Has.Some.Contains("combination of a and a2"));
        Assert.That(fit.Parameters["a2"].Interval.High, Is.InRange(0.8, 2));
        Assert.That(fit.Responds, Is.True);
        ShouldMatch(fit.Derive(study => study.Robot.Motif.Transitions[0].Rate.Evaluate(("c", 0))), 1, mostError: 0.25);
    }

    [Test, Category("Slow"), Explicit]
    public void A_mean_cosine_that_passes_through_zero_by_chance_is_no_response()
    {
        var arena = Arena.Line(20, x / 20);
        Study At(double slope) => new(new Robot(Catalogue.Memoryless(2, Turn.MeanCosine(slope * (c - 0.5))), 1), arena);
        var tracks = Simulation.Tracks(
            At(0),
            Enumerable.Range(0, 60).Select(frame => 0.2 * frame),
            new() { Robots = 200 }
        );
        var bounds = new Dictionary<string, Interval> { ["slope"] = new(-1, 1) };
        Assert.That(Fitter.Fit(new(values => At(values["slope"]), bounds), tracks).Responds, Is.False);
    }

    [Test, Category("Slow"), Explicit]
    public void Brownian_tracks_determine_D_but_neither_the_speed_nor_the_rate()
    {
        const double Diffusivity = 2;
        var brownian = new Swimmer([500, 500], Speeds: [0], Transitions: [], RateBound: 1)
        {
            Diffusivity = Diffusivity,
        };
        var tracks = new Microscope(0.2, Noise: 0.3).Film(brownian, 10_000, seed: 1).ConvertAll(filmed => filmed.Track);
        Study Build(IReadOnlyDictionary<string, double> values) =>
            new(new Robot(Catalogue.Memoryless(values["k"], Turn.Uniform), values["v"]), Arena.Plane(500, 500, 0));
        var fit = Fitter.Fit(
            new(Build, new Dictionary<string, Interval> { ["v"] = new(0, 200), ["k"] = new(1, 2000) }),
            tracks
        );

        Assert.That(fit.Undetermined, Is.EquivalentTo(new[] { "v", "k" }), fit.ToString());
        ShouldMatch(fit.Derive(study => study.Reduce().At(0).Diffusion), Diffusivity, mostError: 0.2);
    }

    [Test, Category("Slow"), Explicit]
    public void A_state_far_shorter_than_a_frame_is_limited_on_one_side_only()
    {
        var instant = new SwimmerTransition(0, 0, at => 1.6 - at[0] / 1000, Plane.Swimmer.Transitions[1].Angle);
        var experiment = Plane with
        {
            Swimmer = Plane.Swimmer with { Transitions = [instant] },
            Unknowns =
            [
                .. Plane.Unknowns.Select(one => one.Name == "resume" ? one with { Bounds = new(1, 1e5) } : one),
            ],
        };
        var fit = Fitter.Fit(experiment.Model(), experiment.Tracks(10_000, seed: 1));

        Assert.That(fit.Undetermined, Is.EqualTo(new[] { "resume" }), fit.ToString());
        Assert.That(fit.Parameters["resume"].Interval.Low, Is.GreaterThan(20));
    }

    [Test, Category("Slow"), Explicit]
    public void Two_states_that_can_change_places_are_named_and_no_response_is_invented()
    {
        var flat = Line with
        {
            Swimmer = Line.Swimmer with { Transitions = [new(0, 1, _ => 1.5), Line.Swimmer.Transitions[1]] },
            Study = FitTests.Changed(Line.Study, "a + k*c", "a"),
            Unknowns = [.. Line.Unknowns.Where(unknown => unknown.Name != "k")],
        };
        var tracks = flat.Tracks(30_000, seed: 1);
        var fit = Fitter.Fit(flat.Model(), tracks);
        Assert.That(fit.Undetermined, Is.EquivalentTo(new[] { "a", "beta" }), fit.ToString());
        Assert.That(fit.Warnings, Has.Some.Contains("change places"));

        var bounds = new Dictionary<string, Interval>
        {
            ["a"] = new(0.5, 3),
            ["k"] = new(-0.5, 3),
            ["v"] = new(0.01, 1),
        };
        var file = StudyFile.Parse(FitTests.Changed(Line.Text, "beta = 25", "beta = 5"));
        Assert.That(Fitter.Fit(new(file, bounds), tracks).Responds, Is.False);
    }

    [Test, Category("Slow"), Explicit]
    public void Running_and_tumbling_is_rejected_for_tracks_that_reverse_and_flick()
    {
        var fit = Fitter.Fit(Experiment.WrongMotif.Model(), Experiment.WrongMotif.Tracks(10_000, seed: 1));

        Assert.That(fit.PValue, Is.LessThan(1e-6));
        Assert.That(fit.Report().Summary, Does.Contain("does NOT reproduce"));
        Assert.That(fit.Misses, Has.Some.Contains("turn"), fit.ToString());
    }

    [Test, Category("Slow"), Explicit]
    public void A_response_that_the_motif_lacks_is_named()
    {
        var deaf = Plane with
        {
            Study = FitTests.Changed(Plane.Study, "a + (b - a)*c", "a"),
            Unknowns = [.. Plane.Unknowns.Where(unknown => unknown.Name != "b")],
        };
        Assert.That(Fitter.Fit(deaf.Model(), deaf.Tracks(20_000, seed: 1)).Misses, Has.Some.Contains("with the field"));
    }

    [Test, Category("Slow"), Explicit]
    public void Individuals_that_differ_widen_the_errors_and_leave_the_rates_unbent()
    {
        const double Spread = 0.2;
        var varied = Plane with { Swimmer = Plane.Swimmer with { SpeedSpread = Spread } };
        var tracks = varied.Tracks(15_000, seed: 1);
        var fit = Fitter.Fit(varied.Model(), tracks);

        Assert.That(fit.Misses, Has.Some.Contains("Individuals differ in speed"), fit.ToString());
        ShouldMatch(fit.SpeedSpread.Value, Spread, mostError: 0.03);
        Assert.That(fit.Parameters["v"].StandardError, Is.GreaterThan(0.9 * 20 * Spread / Math.Sqrt(tracks.Count)));
        foreach (var unknown in varied.Unknowns)
        {
            double truth = unknown.Name == "v" ? unknown.Truth * Math.Exp(Spread * Spread / 2) : unknown.Truth;
            ShouldMatch(new(fit.Parameters[unknown.Name].Value, fit.Parameters[unknown.Name].StandardError), truth);
        }
    }

    // The two have the same runs at every c, and opposite drifts.
    [Test, Category("Slow"), Explicit]
    public void The_climb_tells_motif_1_from_its_mirror_image()
    {
        FitModel Model(string name, Func<Formula, Formula, Motif> motif) =>
            new(
                values => new(new Robot(motif(1 + values["k"] * c, 5), speed: 0.4), Arena.Line(1, x)),
                new Dictionary<string, Interval> { ["k"] = new(0, 40) },
                name
            );
        var fast = Line with { Swimmer = Line.Swimmer with { Speeds = [0.4, 0.4] } };
        FitModel[] models =
        [
            Model("mirror", (a, b) => Catalogue.Motif1(b, a)),
            Model("true", (a, b) => Catalogue.Motif1(a, b)),
        ];
        var ranking = Fitter.Rank(models, fast.Tracks(400_000, seed: 1));

        Assert.That((ranking.Best.Name, ranking.IsDecisive), Is.EqualTo(("true", true)), ranking.ToString());
        Assert.That(ranking.Best.IsRejected, Is.False, ranking.ToString());
        Assert.That(ranking.Motifs[1].Fit.IsRejected);
    }

    [Test, Category("Slow"), Explicit]
    public void A_ranking_prefers_the_simpler_of_two_right_motifs_and_tells_the_wrong_one_apart()
    {
        var richer = Line with
        {
            Name = "richer",
            Study = FitTests.Changed(Line.Study, "a + k*c", "a + k*c^n"),
            Unknowns = [.. Line.Unknowns, new("n", 1, Guess: 2, new(0.3, 4))],
        };
        var deaf = Line with
        {
            Name = "deaf",
            Study = FitTests.Changed(Line.Study, "a + k*c", "a"),
            Unknowns = [.. Line.Unknowns.Where(unknown => unknown.Name != "k")],
        };
        var ranking = Fitter.Rank([deaf.Model(), richer.Model(), Line.Model()], Line.Tracks(20_000, seed: 1));

        var found = ranking.Motifs.Select(motif => (motif.Fit.Name, motif.IsToldApart));
        Assert.That(
            found,
            Is.EqualTo(new[] { (Line.Name, false), ("richer", false), ("deaf", true) }),
            ranking.ToString()
        );
        Assert.That(ranking.Report().Summary, Does.Contain("do not tell").And.Contain("needs more parameters"));
    }
}
