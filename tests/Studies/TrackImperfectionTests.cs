using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static MarkovianRobots.Tests.SyntheticTracks;

namespace MarkovianRobots.Tests;

/// <summary>What cameras and trackers do to tracks gives no wrong number, and no verdict that says too much.</summary>
public class TrackImperfectionTests
{
    private static TrackOptions OneBin { get; } = new() { Bins = [1] };

    private static Arena Box { get; } = Arena.Plane(200, 200, 0);

    private static Arena Torus { get; } = Arena.Plane(20, 20, 0, Wall.Periodic);

    [TestCase(60, 2, 0)]
    [TestCase(30, 2, 0.1)]
    [TestCase(6, 1, 0)]
    [TestCase(80, 2, 0.2)]
    [TestCase(51, 2, 0)]
    [TestCase(29.97, 3, 0)]
    public void Rounded_times_give_what_the_true_ones_do(double rate, int decimals, double lostShare)
    {
        var random = new Random(2);
        var exact = Brownian(40, 200, 1 / rate).ConvertAll(track => Keep(track, _ => random.NextDouble() >= lostShare));
        var rounded = exact.ConvertAll(track => Retimed(track, time => Math.Round(time, decimals)));

        var wanted = TrackEstimate.InArena(exact, Box, OneBin);
        var found = TrackEstimate.InArena(rounded, Box, OneBin);

        Assert.That(found.Steps, Is.EqualTo(wanted.Steps));
        Assert.That(found.Diffusion[0].Value, Is.EqualTo(wanted.Diffusion[0].Value).Within(0.01).Percent);
        Assert.That(found.Warnings, Has.Some.Contain("The regular times are used"));
        Assert.That(Gaps.Of(rounded).Count, Is.EqualTo(Gaps.Of(exact).Count));
        Assert.That(Gaps.Of(rounded).Interval, Is.EqualTo(found.Curves.FrameTime));
    }

    [Test]
    public void Rounded_times_are_restored_where_each_track_has_a_start_of_its_own()
    {
        var random = new Random(2);
        Track Rounded(Track track)
        {
            double start = 10 * random.NextDouble();
            return Retimed(track, time => Math.Round(start + time, 2));
        }

        var estimate = TrackEstimate.InArena(Brownian(40, 200, 1 / 60.0).ConvertAll(Rounded), Box, OneBin);

        Assert.That(estimate.Steps[0], Is.EqualTo(40 * 199));
        ShouldMatch(estimate.Diffusion[0], 1, 0.03);
    }

    [Test]
    public void Lost_frames_are_not_taken_for_rounding([Values] bool regularly, [Values(3, 100)] int tracks)
    {
        var random = new Random(2);
        bool IsSeen(int frame) => regularly ? frame % 3 != 2 : random.NextDouble() > 0.1;
        var recording = Recording.Of(Brownian(tracks, 300, 0.1).ConvertAll(track => Keep(track, IsSeen)));

        Assert.That(recording.RoundedTo, Is.Null);
        Assert.That(recording.FrameTime, Is.EqualTo(0.1));
    }

    [TestCase(0.1, 0.5, 0.5, 19, 99)]
    [TestCase(0.04, 1 / 30.0, 0.2, 19, 16)]
    public void Replicates_share_a_lag(double first, double second, double lag, int firstSteps, int secondSteps)
    {
        using var folder = new Folder();
        string[] files =
        [
            folder.Write("a.csv", Csv(Brownian(60, 100, first, noise: 0.3))),
            folder.Write("b.csv", Csv(Brownian(60, 100, second, noise: 0.3, seed: 2))),
        ];

        var estimate = TrackEstimate.Compare(TrackFile.Read(files, new()), Diffuser(Box), OneBin);

        Assert.That((estimate.Lag, estimate.TracksWithoutSteps), Is.EqualTo((lag, 0)));
        Assert.That(estimate.Steps[0], Is.EqualTo(60 * (firstSteps + secondSteps)));
        ShouldMatch(estimate.Diffusion[0], 1, 0.06);
        Assert.That(estimate.Prediction.Agrees, Is.True);
        Assert.That(estimate.Prediction.DifferingCurves, Is.Empty);
    }

    [Test]
    public void Slower_tracks_in_one_list_count_too()
    {
        List<Track> tracks = [.. Brownian(40, 101, 0.1), .. Brownian(40, 21, 0.5, diffusion: 3, seed: 2)];
        var estimate = TrackEstimate.InArena(tracks, Box, OneBin);

        Assert.That(estimate.Steps[0], Is.EqualTo(80 * 20));
        ShouldMatch(estimate.Diffusion[0], 2, 0.2);
    }

    [Test]
    public void A_file_without_the_given_lag_is_named()
    {
        using var folder = new Folder();
        string[] files =
        [
            folder.Write("fast.csv", Csv(Brownian(20, 50, 0.1))),
            folder.Write("slow.csv", Csv(Brownian(30, 50, 0.5))),
        ];

        var estimate = TrackEstimate.InArena(TrackFile.Read(files, new()), Box, OneBin with { Lag = 0.1 });

        Assert.That(estimate.Warnings, Has.Some.Contain("slow.csv, with frames 0.5 apart, gave no step"));
        Assert.That(estimate.Report().Summary, Does.Contain("30 tracks gave no step"));
        Assert.That((int)Json(estimate)["tracks_without_steps"], Is.EqualTo(30));
    }

    [Test]
    public void Noise_that_was_added_after_wrapping_does_not_stop_the_unwrapping()
    {
        var random = new Random(2);
        var tracks = Brownian(10, 3000, 0.1)
            .ConvertAll(track => Moved(track, at => Wrap(at, 20) + Normal.Sample(random, 0, 0.3)));

        var estimate = TrackEstimate.InArena(tracks, Torus, OneBin);

        ShouldMatch(estimate.Diffusion[0], 1, 0.03);
        Assert.That(estimate.Report().Summary, Does.Contain("Unwrapped 10 tracks"));
        Assert.That((int)Json(estimate)["tracks_unwrapped"], Is.EqualTo(10));
    }

    [Test]
    public void Tracks_that_are_wrapped_at_another_length_are_refused([Values(12, 22, 40)] int length)
    {
        var tracks = Brownian(100, 100, 0.1).ConvertAll(track => Moved(track, at => Wrap(at, length)));
        Refused(() => TrackEstimate.InArena(tracks, Torus, OneBin), "look wrapped at a length of", "--scale", "size");
    }

    [Test]
    public void Exact_tracks_give_the_plain_estimate_of_D()
    {
        int withChanceNoise = 0;
        foreach (int seed in Enumerable.Range(1, 10))
        {
            var tracks = Brownian(10, 40, 1, seed: seed);
            var estimate = TrackEstimate.InArena(tracks, Box, OneBin with { Lag = 1 });
            double StepVariance(int axis) =>
                tracks
                    .SelectMany(track => track.Axes[axis].Zip(track.Axes[axis][1..], (from, to) => to - from))
                    .Variance();

            // The variance along each of the two axes is 2·D·τ.
            Assert.That(estimate.Diffusion[0].Value, Is.EqualTo((StepVariance(0) + StepVariance(1)) / 4).Within(1e-12));
            if (estimate.NoiseVariance.Value > 0)
                withChanceNoise++;
        }
        Assert.That(withChanceNoise, Is.Positive);
    }

    [Test]
    public void Faint_noise_leaves_D_within_its_error()
    {
        const int Experiments = 200;
        TrackEstimate Experiment(int seed) =>
            TrackEstimate.InArena(Brownian(40, 25, 0.1, noise: 0.1, seed: seed), Box, OneBin with { Lag = 0.1 });

        var diffusions = Enumerable.Range(1, Experiments).Select(seed => Experiment(seed).Diffusion[0]);
        double meanSquareScore = diffusions.Average(seen => Math.Pow((seen.Value - 1) / seen.StandardError, 2));

        // Four standard errors of the mean square of so many normal scores.
        Assert.That(meanSquareScore, Is.EqualTo(1).Within(4 * Math.Sqrt(2.0 / Experiments)));
    }

    [Test]
    public void The_estimate_of_a_faint_noise_accounts_for_the_excess_of_D()
    {
        const int Experiments = 200;
        double Score(int seed)
        {
            var tracks = Brownian(40, 25, 0.1, noise: 0.1, seed: seed);
            var options = OneBin with { Lag = 0.1 };
            var variance = TrackEstimate.InArena(tracks, Box, options).NoiseVariance;
            var known = options with { Noise = Math.Sqrt(variance.Value) };
            var ofMotion = TrackEstimate.InArena(tracks, Box, known).Diffusion[0];
            return (ofMotion.Value - 1) / double.Hypot(ofMotion.StandardError, variance.StandardError / 0.1);
        }

        double[] scores = [.. Enumerable.Range(1, Experiments).Select(Score)];

        // Four standard errors of the mean, and of the mean square, of so many normal scores.
        Assert.That(scores.Average(), Is.Zero.Within(4 / Math.Sqrt(Experiments)));
        Assert.That(scores.Average(score => score * score), Is.EqualTo(1).Within(4 * Math.Sqrt(2.0 / Experiments)));
    }

    [Test]
    public void The_summary_says_how_much_of_D_a_faint_noise_could_be()
    {
        var estimate = TrackEstimate.InArena(Brownian(40, 25, 0.1), Box, OneBin with { Lag = 0.1 });
        double largestVariance = estimate.NoiseVariance.Value + 3.5 * estimate.NoiseVariance.StandardError;
        double share = largestVariance / 0.1 / estimate.Diffusion[0].Value;

        Assert.That(
            estimate.Report().Summary,
            Does.Contain($"up to {share.Percent()} of D could be noise; give --noise")
        );
    }

    [Test]
    public void A_hidden_noise_stays_in_D_and_within_its_stated_share()
    {
        const double Noise = 0.1;

        // The mean of two neighbouring points has steps that are correlated over one frame only.
        var random = new Random(1);
        double[] Blurred(double[] along) =>
            [.. along.Zip(along[1..], (first, second) => (first + second) / 2 + Normal.Sample(random, 0, Noise))];
        var tracks = Brownian(40, 50, 1)
            .ConvertAll(track => new Track(track.Name, track.TimeArray[1..], [.. track.Axes.Select(Blurred)]));

        var estimate = TrackEstimate.InArena(tracks, Box, OneBin with { Lag = 1 });
        double plain = TrackEstimate.InArena(tracks, Box, OneBin with { Lag = 1, Noise = 0 }).Diffusion[0].Value;

        Assert.That(estimate.Diffusion[0].Value, Is.EqualTo(plain));
        Assert.That(estimate.Report().Summary, Does.Match("hides any localisation noise, so up to .* % of D"));

        // C_0 = 1 + 2σ² and C_1 = 1/2 − σ², so (C_0 − C_1)/3 is 1/6 + σ², beside D = 1/2 + σ².
        double share = (1.0 / 6 + Noise * Noise) / (0.5 + Noise * Noise);
        Assert.That(estimate.LargestNoiseShare, Is.EqualTo(share).Within(10).Percent);
    }

    [Test, Category("Slow"), Explicit]
    public void Noise_that_is_just_too_faint_to_show_makes_no_study_differ()
    {
        TrackEstimate Experiment(int seed) =>
            TrackEstimate.Compare(Brownian(100, 50, 0.1, noise: 0.085, seed: seed), Diffuser(Box), OneBin);

        var faint = Enumerable.Range(1, 60).Select(Experiment).Where(estimate => estimate.Noise.Value == 0).ToList();

        Assert.That(faint, Has.Count.GreaterThan(20));
        Assert.That(faint.Select(estimate => estimate.Prediction.Agrees), Is.All.True);
    }

    [Test]
    public void A_poorly_known_noise_makes_no_curve_differ([Range(1, 3)] int seed)
    {
        var study = new Study(new Robot(Catalogue.Memoryless(1), 20), Arena.Plane(1e4, 1e4, 0));
        var random = new Random(seed);
        var tracks = Simulated(study, 100, 60, seed)
            .ConvertAll(track => Moved(track, at => at + Normal.Sample(random, 0, 5)));

        var estimate = TrackEstimate.Compare(tracks, study, OneBin);

        Assert.That(estimate.Prediction.DifferingCurves, Is.Empty);
        ShouldMatch(estimate.NoiseVariance, 25);
    }

    [Test]
    public void Too_high_a_D_is_not_conclusive_if_the_noise_cannot_be_known()
    {
        var estimate = TrackEstimate.Compare(Brownian(500, 2, 0.1, noise: 0.3), Diffuser(Box), OneBin);

        Assert.That((estimate.Prediction.Agrees, estimate.Prediction.Conclusive), Is.EqualTo((false, false)));
        Assert.That(estimate.Report().Summary, Does.Contain("Localisation noise may be the cause"));
    }

    [Test]
    public void Jumps_are_named_and_leave_the_comparison_open([Values] bool isLostDetection)
    {
        var tracks = Brownian(20, 60, 1);
        double Spoilt(double at, int frame)
        {
            if (isLostDetection)
                return frame == 20 ? 0 : at;
            return frame >= 20 ? at + 30 : at;
        }
        tracks[3] = new("3", tracks[3].Times, [.. tracks[3].Axes.Select(along => along.Select(Spoilt).ToArray())]);

        var estimate = TrackEstimate.Compare(tracks, Diffuser(Box), OneBin);

        Assert.That(estimate.Warnings, Has.Some.Contain("in track \"3\" at t = 20"));
        Assert.That(estimate.Prediction.Conclusive, Is.False);
        Assert.That((bool)Json(estimate)["conclusive"], Is.False);
    }

    [Test]
    public void A_robot_that_mostly_rests_makes_no_jumps(
        [Values(0.3, 2, 50)] double stopRate,
        [Values(0, 1e-3)] double noise
    )
    {
        var motif = Catalogue.RunAndTumble(stopRate, 0.02);
        var robot = new Robot(motif, PerState.Of(("run", 10), ("tumble", 0)));
        var study = new Study(robot, Arena.Plane(1e4, 1e4, 0));
        var random = new Random(2);
        var tracks = Simulated(study, 40, 100, 2)
            .ConvertAll(track => Moved(track, at => at + Normal.Sample(random, 0, noise)));

        Assert.That(TrackEstimate.Compare(tracks, study, OneBin).Warnings, Has.None.Contain("jump"));

        // Without the study, only runs that reach into a second frame vouch for themselves.
        if (stopRate < 10)
            Assert.That(TrackEstimate.InArena(tracks, study.Arena, OneBin).Warnings, Has.None.Contain("jump"));
    }

    [Test]
    public void More_bins_do_not_make_the_mean_of_D_better_known()
    {
        var tracks = Brownian(200, 50, 0.1, noise: 0.8);
        double Precision(int bins)
        {
            var estimate = TrackEstimate.Compare(tracks, Diffuser(Box), new() { Bins = [bins], Lag = 0.1 });
            var judged = estimate.Diffusion.Select(bin => bin.Value).Where(double.IsFinite);
            return estimate.Prediction.DiffusionPrecision * judged.Average();
        }

        // The four quarters are filled alike, so their mean is the mean over all steps.
        Assert.That(Precision(2), Is.EqualTo(Precision(1)).Within(15).Percent);
    }

    [TestCase(0.01, false)]
    [TestCase(2, true)]
    public void The_density_is_tested_only_by_tracks_that_get_far(double frameTime, bool isTested)
    {
        var estimate = TrackEstimate.Compare(Brownian(60, 50, frameTime), Diffuser(Torus), new() { Bins = [2] });

        Assert.That(estimate.Prediction.Conclusive, Is.True);
        Assert.That((bool)Json(estimate)["density_tested"], Is.EqualTo(isTested));
        Assert.That(estimate.Report().Summary.Contains("The density was hardly tested"), Is.EqualTo(!isTested));
    }

    [Test]
    public void The_default_lag_does_not_follow_chance()
    {
        double Lag(int seed) => TrackEstimate.InArena(Brownian(12, 30, 1, seed: seed), Box, OneBin).Lag;

        // Three standard errors are passed in about 0.3 % of experiments.
        Assert.That(Enumerable.Range(1, 100).Count(seed => Lag(seed) > 1), Is.LessThanOrEqualTo(2));
    }

    private static Study Diffuser(Arena arena) => new(new Robot(Catalogue.Memoryless(0.01), 0, 1), arena);

    private static JsonNode Json(TrackEstimate estimate) => JsonNode.Parse(estimate.Report().Json);
}
