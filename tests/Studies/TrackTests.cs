namespace MarkovianRobots.Tests;

/// <summary>Tracks whose f and D are known give them back.</summary>
public class TrackTests
{
    [Test]
    [Category("Slow"), Explicit]
    public void Known_f_and_D_are_recovered_from_simulated_tracks([Values(1, 2)] int dimension)
    {
        // Fast enough for the drift to stand out of the noise; slow enough that the lag biases D by only 1 %.
        double speed = dimension == 1 ? 0.007 : 0.01;
        var wave = 0.5 + 0.5 * Sin(2 * Pi * x);
        bool isLine = dimension == 1;
        var motif = Catalogue.Adaptive(3 * Pow(3, -c), 1, 3, isLine ? Turn.Reverse : Turn.MeanCosine(-0.9));
        var arena = isLine ? Arena.Line(1, wave, Wall.Periodic) : Arena.Plane(1, 1, wave, Wall.Periodic);
        var study = new Study(new Robot(motif, speed), arena);
        var times = Enumerable.Range(0, 120).Select(frame => 60.0 * frame);
        var tracks = Simulation.Tracks(study, times, new() { Robots = isLine ? 800 : 400 });

        var estimate = TrackEstimate.From(tracks, study, 60, isLine ? [4] : [4, 1]);

        // χ is constant here, so a bin's mean drift is χ times the rise of c across it.
        var reduced = study.Reduce().At(0.5);
        double drift = reduced.DriftCoefficient * 0.5 * 4;
        double diffusion = reduced.Diffusion;
        var alongSlope = estimate
            .Drift()
            .Zip([1, -1, -1, 1], (found, sign) => new Estimate(sign * found.Value, found.StandardError))
            .ToList();
        double pooledError = Math.Sqrt(alongSlope.Sum(found => Math.Pow(found.StandardError, 2))) / alongSlope.Count;
        foreach (var found in alongSlope)
            ShouldMatch(found, drift);
        // Four such errors are less than the drift, so neither zero nor the wrong sign can pass.
        ShouldMatch(new(alongSlope.Average(found => found.Value), pooledError), drift, Math.Abs(drift) / 5);
        Assert.That(estimate.Diffusion.Select(value => value.Value), Is.All.EqualTo(diffusion).Within(4).Percent);
        Assert.That(estimate.Warnings, Is.Empty);
    }

    [Test]
    public void A_strong_drift_is_recovered_with_honest_errors()
    {
        // Exact Ornstein–Uhlenbeck paths: f = −0.2·(x − 0.5), D = 0.002.
        var random = new Random(3);
        double Noise() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
        double[] times = [.. Enumerable.Range(0, 4000).Select(i => 0.02 * i)];
        Track Path()
        {
            var positions = new double[times.Length];
            double fromMiddle = 0.1 * Noise();
            for (int frame = 0; frame < times.Length; frame++)
            {
                fromMiddle = fromMiddle * Math.Exp(-0.004) + 0.1 * Math.Sqrt(1 - Math.Exp(-0.008)) * Noise();
                positions[frame] = 0.5 + fromMiddle;
            }
            return new("", times, positions);
        }
        List<Track> tracks = [.. Enumerable.Range(0, 100).Select(_ => Path())];

        var estimate = TrackEstimate.From(tracks, Arena.Line(1, 0), bins: [2]);
        Assert.That(estimate.Lag, Is.EqualTo(0.02).Within(1e-12));
        ShouldMatch(estimate.Drift()[0], 0.2 * 0.1 * Math.Sqrt(2 / Math.PI), 0.0015);

        // Known to be exact, the tracks give the same D, with an error that has no part for noise.
        var exact = TrackEstimate.InArena(tracks, Arena.Line(1, 0), new() { Bins = [2], Noise = 0 });
        Assert.That(estimate.Diffusion[1].Value, Is.EqualTo(exact.Diffusion[1].Value));
        ShouldMatch(exact.Diffusion[1], 0.002 * (1 - 0.004), 1e-5);
    }

    [Test, Category("Slow"), Explicit]
    public void A_short_lag_is_warned_of_and_the_automatic_one_is_long_enough()
    {
        var study = new Study(new Robot(Catalogue.Memoryless(1), 0.01), Arena.Line(1, 0, Wall.Periodic));
        var tracks = Simulation.Tracks(study, Enumerable.Range(0, 8000).Select(i => 0.5 * i), new() { Robots = 40 });
        Assert.That(
            TrackEstimate.From(tracks, study, 1).Warnings,
            Has.Some.Contain("too short for the diffusive limit")
        );

        static Track Wrapped(Track track) =>
            new(track.Name, track.Times, [.. track.Coordinates().Select(at => at - Math.Floor(at))]);
        List<Track> wrapped = [.. tracks.Select(Wrapped)];
        var automatic = TrackEstimate.From(wrapped, study, bins: [1]);
        Assert.That(automatic.Warnings, Is.Empty);
        ShouldMatch(automatic.Diffusion[0], 5e-5 * (1 - 0.5 / automatic.Lag), 1.5e-6);
        Refused(() => TrackEstimate.From(tracks, Arena.Line(0.01, 0)), "outside the arena", "--scale");
    }
}
