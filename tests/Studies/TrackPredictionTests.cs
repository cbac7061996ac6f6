using MathNet.Numerics.Distributions;

namespace MarkovianRobots.Tests;

/// <summary>Estimates from tracks are right, and a study's own tracks agree with it.</summary>
public class TrackPredictionTests
{
    private static Arena Line { get; } = Arena.Line(100, 1);

    private static Study Swimmer(Arena arena, double rate = 1.5)
    {
        var motif = Catalogue.RunAndTumble(rate - c, 10, Turn.MeanCosine(0.33));
        var speeds = PerState.Of(("run", 20), ("tumble", 0));
        return new(new Robot(motif, speeds, 0, 0.06), arena);
    }

    private static Arena Channel(int dimension, Wall walls)
    {
        double[] lengths = [200, 100, 80];
        return new(Domain.Box(lengths[..dimension], walls), x / 200);
    }

    private static IEnumerable<double> Frames(int count, double frameTime) =>
        Enumerable.Range(0, count).Select(frame => frameTime * frame);

    // Eight runs long, with a tenth of the detections lost.
    private static List<Track> Recorded(Study study, int robots, long seed, double noise = 0)
    {
        var random = new Random((int)seed);
        bool IsDetected(int frame) => frame == 0 || random.NextDouble() > 0.1;
        Track Seen(Track track)
        {
            int[] kept = [.. Enumerable.Range(0, track.Times.Count).Where(IsDetected)];
            double[] Noisy(double[] along) => Array.ConvertAll(kept, i => along[i] + Normal.Sample(random, 0, noise));
            return new(track.Name, Array.ConvertAll(kept, i => track.Times[i]), [.. track.Axes.Select(Noisy)]);
        }

        var exact = Simulation.Tracks(study, Frames(32, 0.25), new() { Robots = robots, Seed = seed });
        return [.. exact.Select(Seen)];
    }

    private static Track Brownian(Random random, int points, double diffusion, double noise = 0)
    {
        var seen = new double[points];
        double at = 50;
        for (int point = 0; point < points; point++)
        {
            at += Normal.Sample(random, 0, Math.Sqrt(2 * diffusion));
            seen[point] = at + Normal.Sample(random, 0, noise);
        }
        return new("", [.. Frames(points, 1)], seen);
    }

    [TestCase(1, Wall.Reflecting)]
    [TestCase(2, Wall.Absorbing, Category = "Slow", Explicit = true)]
    [TestCase(3, Wall.Periodic, Category = "Slow", Explicit = true)]
    public void Short_noisy_tracks_with_gaps_agree_with_their_study_and_no_other(int dimension, Wall walls)
    {
        var study = Swimmer(Channel(dimension, walls));
        var tracks = Recorded(study, 300, seed: 5, noise: 1.6);
        var estimate = TrackEstimate.From(tracks, study, 1, [2]);

        Assert.That(estimate.Prediction.Agrees, Is.True, estimate.ToString());
        Assert.That(estimate.Prediction.DifferingCurves, Is.Empty);
        ShouldMatch(estimate.Noise, 1.6, 0.2);
        var seen = estimate.Curves.MeanSquareDisplacement;
        var wanted = estimate.Prediction.Curves.MeanSquareDisplacement;

        // The twins carry the estimated noise, so the error of its part 2d·σ² counts too.
        double ofNoise = 4 * dimension * estimate.Noise.Value * estimate.Noise.StandardError;
        foreach (int lag in (int[])[1, 4, 8])
        {
            var measured = seen[lag] with { StandardError = double.Hypot(seen[lag].StandardError, ofNoise) };
            ShouldMatch(measured, wanted[lag].Value, 0.06 * wanted[lag].Value);
        }

        var other = TrackEstimate.From(tracks, Swimmer(study.Arena, rate: 3), 1, [2]);
        Assert.That(other.Prediction.Agrees, Is.False);
        Assert.That(other.Report().Summary, Does.StartWith("The tracks DIFFER"));
    }

    [Test, Category("Slow"), Explicit]
    public void The_comparison_is_calibrated([Values(Wall.Reflecting, Wall.Absorbing)] Wall walls)
    {
        var study = Swimmer(Channel(2, walls));
        var predictions = Enumerable
            .Range(1, 60)
            .Select(seed => TrackEstimate.From(Recorded(study, 150, seed + 100), study, 1, [3]).Prediction)
            .ToList();
        Assert.That(predictions.Count(prediction => prediction.Differing(0.05).Length > 0), Is.LessThanOrEqualTo(8));
        Assert.That(predictions.SelectMany(prediction => prediction.DifferingCurves), Is.Empty);
        Assert.That(
            predictions.Average(prediction => Math.Pow(prediction.DiffusionComparison.RootMeanSquare, 2)),
            Is.InRange(0.7, 1.25)
        );
    }

    [Test]
    public void Tracks_in_a_changing_field_are_predicted_at_their_own_times()
    {
        var study = Swimmer(Arena.Line(200, 1.4 * Step(t - 4)));
        static Track LastTenPoints(Track track) => new(track.Name, track.TimeArray[^10..], track.Axes[0][^10..]);
        var late = Recorded(study, 200, 3).ConvertAll(LastTenPoints);

        Assert.That(TrackEstimate.From(late, study, 1, [1]).Prediction.Agrees, Is.True);
        Assert.That(TrackEstimate.From(late, Swimmer(Arena.Line(200, 0)), 1, [1]).Prediction.Agrees, Is.False);
    }

    [Test]
    public void Noise_is_found_and_removed_from_D_and_none_is_invented([Values(0, 0.3)] double noise)
    {
        var random = new Random(1);
        List<Track> tracks = [.. Enumerable.Range(0, 100).Select(_ => Brownian(random, 200, 0.125, noise))];
        var estimate = TrackEstimate.From(tracks, Line, bins: [1]);

        Assert.That(estimate.Lag, Is.EqualTo(1));
        ShouldMatch(estimate.Diffusion[0], 0.125, 0.005);
        ShouldMatch(estimate.Noise, noise, 0.01);
    }

    [Test]
    public void A_given_noise_is_taken_as_it_is()
    {
        var random = new Random(1);
        List<Track> tracks = [.. Enumerable.Range(0, 40).Select(_ => Brownian(random, 50, 0.125, 0.3))];
        var options = new TrackOptions { Lag = 2, Bins = [1] };
        double With(double noise) =>
            TrackEstimate.InArena(tracks, Line, options with { Noise = noise }).Diffusion[0].Value;

        Assert.That(With(0) - With(0.2), Is.EqualTo(0.04 / 2).Within(1e-12));
    }

    [Test]
    public void Every_point_counts_once_and_thin_bins_are_masked()
    {
        var random = new Random(1);
        var moving = Brownian(random, 60, 0.01);
        Track left = new("long", moving.Times, [.. moving.Coordinates().Select(at => at - 30)]);
        var single = Enumerable.Range(0, 40).Select(i => new Track($"{i}", [0.0], [80.0]));
        var estimate = TrackEstimate.From([left, .. single], Line, 1, [2]);

        Assert.That(estimate.Density.Select(bin => bin.Value), Is.EqualTo(new[] { 0.6 / 50, 0.4 / 50 }).Within(1e-15));
        Assert.That(estimate.Masked, Is.EqualTo(new[] { false, true }));
        Assert.That(estimate.Diffusion[1].Value, Is.NaN);
        Assert.That(estimate.Report().Summary, Does.Contain("In 1 of 2 bins, f and D are masked"));
    }

    [Test]
    public void A_long_track_keeps_its_long_lags()
    {
        var estimate = TrackEstimate.From([Brownian(new Random(1), 3001, 0.005)], Line, 100, [1]);
        Assert.That(estimate.Steps[0], Is.EqualTo(30));
        Assert.That(estimate.Curves.Lags[^1], Is.GreaterThan(2000));
    }

    [Test]
    public void Wrapped_tracks_are_unwrapped_wherever_the_box_sits([Values(0, -50, 1234.5)] double corner)
    {
        var random = new Random(1);
        List<Track> open = [.. Enumerable.Range(0, 32).Select(_ => Brownian(random, 400, 20))];
        double Wrap(double at) => corner + (at - corner) - 100 * Math.Floor((at - corner) / 100);
        var wrapped = open.ConvertAll(track => new Track("", track.Times, [.. track.Coordinates().Select(Wrap)]));

        double Diffusion(List<Track> tracks) =>
            TrackEstimate.From(tracks, Arena.Line(100, 1, Wall.Periodic), 1, [1]).Diffusion[0].Value;
        Assert.That(Diffusion(wrapped), Is.EqualTo(Diffusion(open)).Within(1e-9).And.EqualTo(20).Within(1));
    }

    [Test]
    public void The_prediction_does_not_depend_on_the_threads()
    {
        var study = Swimmer(Channel(1, Wall.Reflecting));
        var tracks = Recorded(study, 10, 1);
        Estimate On(int threads) =>
            TrackEstimate.Compare(tracks, study, new() { Threads = threads, Bins = [1] }).Prediction.Diffusion[0];
        Assert.That(On(1), Is.EqualTo(On(2)));
    }

    [Test]
    public void A_spread_of_speeds_is_named_though_it_leaves_D_alone()
    {
        static Study At(double speed) =>
            new(new Robot(Catalogue.RunAndTumble(1, 1000), speed), Arena.Plane(1e4, 1e4, 0, Wall.Periodic));
        List<Track> Swimming(double speed, long seed) =>
            [.. Simulation.Tracks(At(speed), Frames(40, 0.1), new() { Robots = 60, Seed = seed })];

        // (1² + 7²)/2 = 5², so the mean of D is that of the speed 5.
        var estimate = TrackEstimate.From([.. Swimming(1, seed: 2), .. Swimming(7, seed: 3)], At(5), 1, [1]);

        Assert.That(estimate.Prediction.Agrees, Is.True);
        Assert.That(estimate.Prediction.DifferingCurves, Is.EqualTo(new[] { "the speeds" }));
        Assert.That(estimate.Report().Summary, Does.Contain("NOT as predicted, in the speeds"));
    }

    [Test]
    public void An_error_that_all_bins_share_counts_once()
    {
        static double PValue(double shared)
        {
            var bin = new BinDifference(Score: 2, Freedom: 1_000_000, shared);
            return new TrackComparison("diffusion", [.. Enumerable.Repeat(bin, 16)]).PValue;
        }

        // With the correlation ρ between bins, χ² = n·z²/(1 + (n − 1)·ρ): 64 for ρ = 0, and 7.5 for ρ = 1/2.
        Assert.That(PValue(0), Is.EqualTo(2.19e-7).Within(1).Percent);
        Assert.That(PValue(Math.Sqrt(0.5)), Is.GreaterThan(0.5));
    }

    [Test, Category("Slow"), Explicit]
    public void Walls_are_not_taken_for_noise([Range(1, 12)] int seed)
    {
        var study = Ramp(0.05);
        var tracks = Simulation.Tracks(study, Frames(300, 10), new() { Robots = 40, Seed = seed });

        var estimate = TrackEstimate.Compare(tracks, study, new() { Bins = [5] });

        Assert.That((estimate.Noise.Value, estimate.Prediction.Agrees), Is.EqualTo((0, true)));
    }
}
