using MarkovianRobots.Benchmarks;

namespace MarkovianRobots.Tests;

/// <summary>Fits to simulated experiments. benchmarks/run calibration repeats the main three a hundred times.</summary>
public class FitTests
{
    private static readonly Experiment Line = Experiment.Motif1;
    private static readonly Experiment Plane = Experiment.RunAndTumble;
    private static readonly Experiment Space = Experiment.RunReverseFlick;

    private static readonly Dictionary<string, Experiment> Experiments = new()
    {
        ["plane"] = Plane,
        ["space"] = Space,
        ["space seen from above"] = Space with { Microscope = Space.Microscope with { Axes = 2 } },
        ["window"] = Plane with
        {
            Microscope = Plane.Microscope with { Window = new(0.1, 0.5), Lengths = new(99, 300) },
        },
        ["short tracks"] = Plane with { Microscope = Plane.Microscope with { Lengths = new(3, 9) } },
        ["few long tracks"] = Plane with { Microscope = Plane.Microscope with { Lengths = new(5000, 6000) } },
        ["noise as large as a step"] = Plane with { Microscope = new(0.02, 0.3) { Lengths = new(100, 600) } },
        ["half of the frames lost"] = Plane with { Microscope = Plane.Microscope with { LostShare = 0.5 } },
        ["narrow channel"] = Plane with
        {
            Swimmer = Plane.Swimmer with { Box = [1000, 10] },
            Study = Changed(Plane.Study, "400]", "10]"),
        },
        ["whole pixels"] = Plane with { Microscope = Plane.Microscope with { Pixel = 0.8 } },
        ["stripes of four steps"] = InField("step(sin(x/5))", at => Math.Sin(at[0] / 5) > 0 ? 1 : 0),
    };

    private static IEnumerable<string> Names => Experiments.Keys;

    [Test, Category("Slow"), Explicit]
    public void Motif_1_is_recovered_from_a_poor_guess_with_honest_probabilities_of_its_states()
    {
        var filmed = Line.Microscope.Film(Line.Swimmer, points: 20_000, seed: 1);
        var fit = Fitter.Fit(Line.Model(), filmed.ConvertAll(one => one.Track));

        ShouldRecover(fit, Line);
        Assert.That(fit.Correlation("k", "beta"), Is.LessThan(-0.3));
        ShouldMatch(fit.Derive(study => study.Reduce().At(0.5).Diffusion), Ramp(0.05).Reduce().At(0.5).Diffusion, 2e-5);
        ShouldKnowStates(fit, filmed, leastAccuracy: 0.7);
    }

    [TestCaseSource(nameof(Names))]
    [Category("Slow"), Explicit]
    public void The_truth_is_recovered(string name)
    {
        var experiment = Experiments[name];
        ShouldRecover(Fitter.Fit(experiment.Model(), experiment.Tracks(30_000, seed: 1)), experiment);
    }

    [TestCase("plane", 0.9)]
    [TestCase("space", 0.8)]
    [TestCase("noise as large as a step", 0.9)]
    [Category("Slow"), Explicit]
    public void The_probabilities_of_the_states_are_honest(string name, double leastAccuracy)
    {
        var experiment = Experiments[name];
        var filmed = experiment.Microscope.Film(experiment.Swimmer, points: 30_000, seed: 2);
        ShouldKnowStates(Fitter.Fit(experiment.Model(), filmed.ConvertAll(one => one.Track)), filmed, leastAccuracy);
    }

    [Test, Category("Slow"), Explicit]
    public void A_fit_repeats_with_its_seed_on_any_number_of_threads()
    {
        var tracks = Line.Tracks(3000, seed: 1);
        string Json(int threads, long seed) =>
            Fitter.Fit(Line.Model(), tracks, new() { Threads = threads, Seed = seed }).Report().Json;

        Assert.That(Json(threads: 3, seed: 5), Is.EqualTo(Json(threads: 1, seed: 5)));
    }

    [Test, Category("Slow"), Explicit]
    public void Two_frame_rates_are_fitted_together()
    {
        var slower = Line with { Microscope = Line.Microscope with { FrameTime = 0.17 } };
        var fit = Fitter.Fit(Line.Model(), [.. Line.Tracks(15_000, seed: 1), .. slower.Tracks(15_000, seed: 2)]);

        ShouldRecover(fit, Line);
        Assert.That(fit.Analysis.Data.Clocks.Select(clock => clock.FrameTime), Is.EquivalentTo(new[] { 0.1, 0.17 }));
    }

    [Test, Category("Slow"), Explicit]
    public void A_threshold_and_a_parameter_of_the_field_are_found()
    {
        var stepped = InField("step(x - edge)", at => at[0] > 370 ? 1 : 0);
        var experiment = stepped with { Unknowns = [.. stepped.Unknowns, new("edge", 370, Guess: 800, new(50, 950))] };
        ShouldRecover(Fitter.Fit(experiment.Model(), experiment.Tracks(30_000, seed: 1)), experiment);
    }

    [Test, Category("Slow"), Explicit]
    public void Absorbing_walls_and_a_travelling_field_leave_no_bias()
    {
        Arena[] arenas =
        [
            Arena.Line(1, x, Wall.Absorbing),
            Arena.Line(1, Pow(Sin(Pi * x), 2), Wall.Periodic).WithFieldVelocity(0.03),
        ];
        foreach (var arena in arenas)
        {
            Study At(double slope) => new(new Robot(Catalogue.Motif1(1 + slope * c, 5), speed: 0.1), arena);
            var tracks = Simulation.Tracks(
                At(9),
                Enumerable.Range(0, 300).Select(frame => 0.1 * frame),
                new() { Robots = 150 }
            );
            var bounds = new Dictionary<string, Interval> { ["slope"] = new(0, 40) };
            var fit = Fitter.Fit(new(values => At(values["slope"]), bounds), tracks, new() { Noise = 0 });

            ShouldMatch(new(fit.Parameters["slope"].Value, fit.Parameters["slope"].StandardError), 9, mostError: 0.6);
            Assert.That(fit.IsRejected, Is.False, fit.ToString());
        }
    }

    [Test, Category("Slow"), Explicit]
    public void The_mean_and_the_spread_of_a_turn_are_found()
    {
        // The mean of four angles that are even from 0 to 120° has the spread 120°/√48.
        static double Angle(Random random) => Enumerable.Range(0, 4).Average(_ => random.NextDouble()) * Math.Tau / 3;
        var experiment = Plane with
        {
            Swimmer = Plane.Swimmer with { Transitions = [Plane.Swimmer.Transitions[0], new(1, 0, _ => 5, Angle)] },
            Study = Changed(
                Plane.Study,
                "mean_cosine = \"g\"",
                "angle_degrees = \"mean\", spread_degrees = \"spread\""
            ),
            Unknowns =
            [
                .. Plane.Unknowns.Where(unknown => unknown.Name != "g"),
                new("mean", 60, Guess: 120, new(5, 175)),
                new("spread", 120 / Math.Sqrt(48), Guess: 50, new(0, 80)),
            ],
        };
        ShouldRecover(Fitter.Fit(experiment.Model(), experiment.Tracks(30_000, seed: 1)), experiment);
    }

    // All tracks keep time with the field, and with each other.
    [TestCase("(1 + sin(pi*t/2))/2")]
    [TestCase("step(2 - mod(t, 4))")]
    [Category("Slow"), Explicit]
    public void A_field_that_changes_within_a_few_frames_leaves_no_bias(string field)
    {
        var arena = Arena.Plane(200, 200, field, Wall.Periodic);
        Study At(double slope) => new(new Robot(Catalogue.Memoryless(3 - slope * c, Turn.Uniform), speed: 20), arena);
        var tracks = Simulation.Tracks(
            At(2),
            Enumerable.Range(0, 60).Select(frame => 0.2 * frame),
            new() { Robots = 800 }
        );
        var bounds = new Dictionary<string, Interval> { ["slope"] = new(-10, 10) };
        var fit = Fitter.Fit(new(values => At(values["slope"]), bounds), tracks);

        ShouldMatch(new(fit.Parameters["slope"].Value, fit.Parameters["slope"].StandardError), 2, mostError: 0.03);
        Assert.That(fit.IsRejected, Is.False, fit.ToString());
    }

    internal static void ShouldRecover(MotifFit fit, Experiment experiment)
    {
        Assert.That((fit.Converged, fit.IsRejected, fit.Responds), Is.EqualTo((true, false, true)), fit.ToString());
        Assert.That(fit.Undetermined, Is.Empty, fit.ToString());
        foreach (var unknown in experiment.Unknowns)
        {
            var found = fit.Parameters[unknown.Name];
            ShouldMatch(new(found.Value, found.StandardError), unknown.Truth, mostError: 0.25 * unknown.Truth);
        }
        ShouldMatch(fit.Noise, experiment.Microscope.Noise, mostError: 0.1 * experiment.Microscope.Noise);
    }

    internal static string Changed(string text, string old, string replacement)
    {
        Assert.That(text, Does.Contain(old));
        return text.Replace(old, replacement, StringComparison.Ordinal);
    }

    /// <summary>Of the points that get a probability near p for a state, a share near p is in that state.</summary>
    internal static void ShouldKnowStates(MotifFit fit, List<FilmedTrack> filmed, double leastAccuracy)
    {
        string first = fit.Study.Robot.Motif.States[0];
        var points = fit
            .States.Zip(filmed, (found, truth) => found.Probability(first).Zip(truth.States))
            .SelectMany(track => track, (_, point) => (Probability: point.First, IsFirst: point.Second == 0))
            .ToList();
        double accuracy = points.Average(point => point.Probability > 0.5 == point.IsFirst ? 1 : 0);

        Assert.That(accuracy, Is.GreaterThan(leastAccuracy).And.EqualTo(fit.Labels.Accuracy).Within(0.03));
        foreach (var alike in points.GroupBy(point => Math.Round(2 * point.Probability)))
        {
            double share = alike.Average(point => point.IsFirst ? 1 : 0);
            Assert.That(share, Is.EqualTo(alike.Average(point => point.Probability)).Within(0.06));
        }
    }

    private static Experiment InField(string formula, Func<double[], double> field) =>
        Plane with
        {
            Study = Changed(Plane.Study, "x/1000", formula),
            Swimmer = Plane.Swimmer with
            {
                Transitions = [new(0, 1, at => 1.6 - field(at)), Plane.Swimmer.Transitions[1]],
            },
        };
}
