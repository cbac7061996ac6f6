namespace MarkovianRobots;

/// <summary>
/// Sums over all pairs of points that lie some frames apart. Each gives a count and a sum for every group.
/// </summary>
internal static class FramePairs
{
    /// <summary>
    /// Of more points than this, only every so many begin a pair: the rest would add next to nothing.
    /// </summary>
    private const int MostPairs = 2_000_000;

    public static double[][] SquareDisplacements(TrackSamples samples, int frames) =>
        Sums(samples, frames, static (track, from, to) => track.SquareDistance(from, to));

    /// <summary>The products of the velocities over the frames that begin at the two points.</summary>
    public static double[][] Products(TrackSamples samples, int frames) =>
        Sums(samples, frames, static (track, from, to) =>
        {
            int afterFrom = track.After(from, 1),
                afterTo = track.After(to, 1);
            if (afterFrom == SampledTrack.None || afterTo == SampledTrack.None)
                return double.NaN;

            double durations = (track.Times[afterFrom] - track.Times[from]) * (track.Times[afterTo] - track.Times[to]);
            return track.Product(from, afterFrom, to, afterTo) / durations;
        });

    /// <summary>The mean over all pairs; NaN if too few pairs or groups have any.</summary>
    public static Estimate Mean(double[][] sums)
    {
        bool isEnough =
            sums.Sum(group => group[0]) >= BinnedSteps.FewestSteps
            && sums.Count(group => group[0] > 0) >= BinnedSteps.FewestGroups;
        return isEnough ? Estimate.Jackknife(sums, total => total[1] / total[0]) : new(double.NaN, double.NaN);
    }

    // A pair whose value is NaN does not count.
    private static double[][] Sums(TrackSamples samples, int frames, Func<SampledTrack, int, int, double> value)
    {
        int stride = 1 + (int)(samples.Points / MostPairs);
        double[][] sums = samples.NewSums(2);
        foreach (var track in samples.Tracks)
        {
            for (int from = 0; from < track.Length; from += stride)
            {
                int to = track.After(from, frames);
                if (to == SampledTrack.None || value(track, from, to) is not (var found and not double.NaN))
                    continue;

                double[] own = sums[track.GroupOf(from)];
                own[0]++;
                own[1] += found;
            }
        }
        return sums;
    }
}
