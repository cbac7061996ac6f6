namespace MarkovianRobots;

/// <summary>The usual time between the points of some tracks, and the number of longer intervals.</summary>
/// <param name="Interval">The median time between points; null if no track has two.</param>
/// <param name="Count">The number of gaps.</param>
internal sealed record Gaps(double? Interval, long Count)
{
    // Halfway to one lost frame, so that a clock's jitter makes no gap.
    private const double IntervalsInGap = 1.5;

    // The median is taken over about so many intervals, evenly spread.
    private const int SampleSize = 100_000;

    public static Gaps Of(IReadOnlyList<Track> tracks)
    {
        long stride = 1 + tracks.Sum(track => track.Moments.Length - 1L) / SampleSize;
        double[] sample = [.. Intervals(tracks).Where((_, index) => index % stride == 0).Order()];
        if (sample.Length == 0)
            return new(null, 0);

        double median = sample[(sample.Length - 1) / 2];
        return new(median, Intervals(tracks).LongCount(interval => interval > IntervalsInGap * median));
    }

    private static IEnumerable<double> Intervals(IReadOnlyList<Track> tracks)
    {
        foreach (double[] times in tracks.Select(track => track.Moments))
        {
            for (int i = 1; i < times.Length; i++)
                yield return times[i] - times[i - 1];
        }
    }
}
