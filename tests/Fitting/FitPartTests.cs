using FsCheck;
using MarkovianRobots.Benchmarks;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots.Tests;

/// <summary>The parts of a fit that need no search: frames, scales, edges, groups and the test's statistic.</summary>
public class FitPartTests
{
    private static readonly Experiment Line = Experiment.Motif1;

    [FsCheck.NUnit.Property(Replay = Seed)]
    public bool A_later_point_is_found_across_any_gaps(PositiveInt[] intervals, PositiveInt ahead)
    {
        List<double> times = [0];
        foreach (var interval in intervals)
            times.Add(times[^1] + 1 + interval.Get % 3);

        var track = new FitTrack("1", [.. times], FitTrack.NumberFrames([.. times], 1), [], 0, FieldOfView.Boundless);
        return times.Index().All(at => track.After(at.Index, ahead.Get) == times.IndexOf(at.Item + ahead.Get));
    }

    [Test]
    public void Jitter_keeps_a_frame_and_an_odd_interval_breaks_the_track()
    {
        long[] frames = FitTrack.NumberFrames([0, 1.1, 2, 4.1, 5.6, 6.6], frameTime: 1);
        Assert.That(frames[..4], Is.EqualTo(new long[] { 0, 1, 2, 4 }));
        Assert.That((frames[4] - frames[3] > 1000, frames[5] - frames[4]), Is.EqualTo((true, 1L)));
    }

    [TestCase(0.01, 1000)]
    [TestCase(0, 5)]
    [TestCase(-3, 7)]
    [TestCase(-9, -0.1)]
    public void A_scale_maps_its_bounds_onto_the_shares_and_back(double low, double high)
    {
        var scale = new ParameterScale("k", new(low, high));
        Assert.That((scale.ValueAt(0), scale.ValueAt(1)), Is.EqualTo((low, high)));
        Assert.That(scale.ShareOf(scale.ValueAt(0.3)), Is.EqualTo(0.3).Within(1e-12));
        double slope = (scale.ValueAt(0.3 + 1e-6) - scale.ValueAt(0.3 - 1e-6)) / 2e-6;
        Assert.That(scale.SlopeAt(0.3), Is.EqualTo(slope).Within(1e-4).Percent);
    }

    [Test]
    public void The_edges_of_a_window_are_found_and_walls_are_not_taken_for_them()
    {
        var arena = Line.Model().Reference.Arena;
        var inWindow = Line with { Microscope = Line.Microscope with { Window = new(0.3, 0.6) } };
        var edges = new FitData(inWindow.Tracks(5000, seed: 1), null, arena).Tracks[0].View.OpenEdges;

        Assert.That(edges.Select(edge => edge.Position), Is.EqualTo(new[] { 0.3, 0.6 }).Within(0.002));
        Assert.That(new FitData(Line.Tracks(5000, seed: 1), null, arena).HasOpenEdges, Is.False);
    }

    [TestCase(8, 80, true)]
    [TestCase(2000, 3000, false)]
    public void Groups_hold_every_point_once_and_cut_tracks_only_if_they_are_few(int least, int most, bool areWhole)
    {
        var experiment = Line with { Microscope = Line.Microscope with { Lengths = new(least, most) } };
        var data = new FitData(experiment.Tracks(15_000, seed: 1), null, experiment.Model().Reference.Arena);
        var stretches = data.Groups.Divide(data.Tracks).SelectMany(group => group).ToList();

        Assert.That(stretches.Sum(stretch => stretch.End - stretch.Start), Is.EqualTo(data.Points));
        Assert.That(stretches.Count == data.Tracks.Count, Is.EqualTo(areWhole));
        Assert.That(data.Groups.Count, Is.GreaterThan(50));
    }

    [TestCase(null, 0)]
    [TestCase(0.002, 0.002)]
    [TestCase(1e-6, 0)]
    public void Whole_pixels_are_found_unless_they_are_fine(double? pixel, double found)
    {
        var tracks = (Line with { Microscope = Line.Microscope with { Pixel = pixel } }).Tracks(3000, seed: 1);
        Assert.That(
            new FitData(tracks, null, Line.Model().Reference.Arena).PixelSpacing,
            Is.EqualTo(found).Within(1e-9)
        );
    }

    [Test]
    public void Widening_one_share_keeps_a_combination_that_is_well_determined()
    {
        var covariance = CreateMatrix.DenseOfArray(
            new[,]
            {
                { 1.0, -0.9999 },
                { -0.9999, 1.0 },
            }
        );
        var widened = Sandwich.AtLeast(covariance, [100, 0]);
        Assert.That(widened[0, 0], Is.EqualTo(100).Within(1e-9));
        Assert.That(widened.RowSums().Sum(), Is.EqualTo(covariance.RowSums().Sum()).Within(1).Percent);
    }

    // The parts are skewed, correlated between dimensions, and of uneven size.
    [Test]
    public void The_test_of_many_means_is_calibrated_and_sees_a_shift()
    {
        const int Trials = 400;
        const int Dimensions = 30;
        var data = new FitData(Line.Tracks(2500, seed: 1), null, Line.Model().Reference.Arena);
        var random = new Random(1);
        double Skewed() => -Math.Log(1 - random.NextDouble()) - 1;
        double[] Part(double share, double shift)
        {
            double common = 0.5 * Swimmer.Gaussian(random);
            return [.. Enumerable.Range(0, Dimensions).Select(_ => Math.Sqrt(share) * (Skewed() + common + shift))];
        }
        double PValue(double shift) =>
            SumOfParts.PValue([.. data.Groups.Shares.Select(share => Part(share, shift))], data.Groups);

        double[] pValues = [.. Enumerable.Range(0, Trials).Select(_ => PValue(shift: 0))];
        foreach (double level in new[] { 0.01, 0.1, 0.3 })
        {
            double deviation = Math.Sqrt(level * (1 - level) * Trials);
            Assert.That(pValues.Count(p => p < level), Is.EqualTo(level * Trials).Within(3.5 * deviation));
        }
        Assert.That(PValue(shift: 0.5), Is.LessThan(1e-4));
    }
}
