using MarkovianRobots.Benchmarks;

namespace MarkovianRobots.Tests;

/// <summary>Estimates from tracks beside studies with varying speeds, or with several fields.</summary>
public class TrackFieldTests
{
    [Test]
    public void Limits_average_over_stripes_finer_than_the_bins()
    {
        // D = v²/2, and the mean of (1 + sin/2)² is 9/8.
        var study = new Study(new Robot(Catalogue.Memoryless(1), speed: c), Arena.Line(1, 1 + Sin(120 * Pi * x) / 2));
        double[] diffusion = LongTimeLimits.Of(study, Binning.For(study.Arena, [5]))[^1];
        Assert.That(diffusion, Is.All.EqualTo(9.0 / 16).Within(1e-6));
    }

    // In 1D with reversals at the rate k, D = v²/2k and f = v·∂(v/2k).
    [Test]
    public void The_limit_of_the_drift_sums_over_the_fields()
    {
        var robot = new Robot(Catalogue.Memoryless("1 + 4*food"), speed: (Formula)"0.1 + 0.2*light");
        var study = new Study(robot, Arena.Line(1, [("food", x), ("light", x * x)]));

        // These bins resolve both fields, so they are not split.
        var bins = Binning.For(study.Arena, [20]);
        static double Speed(double[] at) => 0.1 + 0.2 * at[0] * at[0];
        static double Rate(double[] at) => 1 + 4 * at[0];
        static double Drift(double[] at) => Speed(at) * (0.4 * at[0] - 4 * Speed(at) / Rate(at)) / (2 * Rate(at));

        double[][] limits = LongTimeLimits.Of(study, bins);

        Assert.That(limits[1], Is.EqualTo(bins.Means(Drift)).Within(1e-12));
        Assert.That(limits[2], Is.EqualTo(bins.Means(at => Speed(at) * Speed(at) / (2 * Rate(at)))).Within(1e-12));
    }

    [Test]
    public void The_mean_field_is_that_at_the_points()
    {
        // The field is 1 at the centre of each bin, and about a half wherever these robots go.
        var study = new Study(new Robot(Catalogue.Memoryless(5), speed: 0.1), Arena.Line(1, Pow(Sin(10 * Pi * x), 2)));
        var tracks = Simulation.Tracks(
            study,
            Enumerable.Range(0, 100).Select(frame => (double)frame),
            new() { Robots = 100 }
        );

        Assert.That(TrackEstimate.From(tracks, study.Arena).MeanFields[0], Is.EqualTo(0.5).Within(0.03));
    }

    [Test, Category("Slow"), Explicit]
    public void Light_driven_tracks_agree_with_their_study_and_not_with_a_constant_speed()
    {
        var experiment = FieldExperiments.FoodAndLight;
        var tracks = experiment.Tracks(30_000, seed: 1);
        var study = FitFieldTests.TrueStudy(experiment);
        var constant = new Study(new Robot(study.Robot.Motif, speed: 16), study.Arena);
        var options = new TrackOptions { Bins = [3, 3] };

        var right = TrackEstimate.Compare(tracks, study, options);
        var wrong = TrackEstimate.Compare(tracks, constant, options);

        Assert.That((right.Prediction.Agrees, wrong.Prediction.Agrees), Is.EqualTo((true, false)), right.ToString());
        Assert.That(right.Prediction.DifferingCurves, Is.Empty);
        Assert.That(TrackFigures.FreeAtMeanField(right), Is.Null);
        Assert.That(TrackFigures.FreeAtMeanField(wrong).Name, Does.Match("food = 0.*, light = 0."));
    }
}
