namespace MarkovianRobots;

/// <summary>Sums over all pairs of points that lie some frames apart, with a tally for every group.</summary>
internal static class FramePairs
{
    /// <summary>
    /// Of more points than this, only every so many begin a pair: the rest would add next to nothing.
    /// </summary>
    private const int MostPairs = 2_000_000;

    /// <summary>A figure of two points of a track; NaN if the pair does not count.</summary>
    private delegate double PairValue(SampledTrack track, int from, int to);

    public static GroupTally[] SquareDisplacements(TrackSamples samples, int frames) =>
        Tallies(samples, frames, static (track, from, to) => track.SquareDistance(from, to));

    /// <summary>The products of the velocities over the frames that begin at the two points.</summary>
    public static GroupTally[] VelocityProducts(TrackSamples samples, int frames) =>
        Tallies(samples, frames, static (track, from, to) => VelocityProduct(track, from, to));

    /// <summary>The mean over all pairs; NaN if too few pairs or groups have any.</summary>
    public static Estimate Mean(GroupTally[] groups)
    {
        bool hasPairs = groups.Sum(group => group.Count) >= BinnedSteps.FewestSteps;
        bool hasGroups = groups.Count(group => group.Count > 0) >= BinnedSteps.FewestGroups;
        return hasPairs && hasGroups ? GroupTally.Mean(groups) : BinnedSteps.Masked;
    }

    private static double VelocityProduct(SampledTrack track, int from, int to)
    {
        int afterFrom = track.After(from, 1);
        int afterTo = track.After(to, 1);
        if (afterFrom == SampledTrack.None || afterTo == SampledTrack.None)
            return double.NaN;

        double durations = (track.Times[afterFrom] - track.Times[from]) * (track.Times[afterTo] - track.Times[to]);
        return track.Product(from, afterFrom, to, afterTo) / durations;
    }

    private static GroupTally[] Tallies(TrackSamples samples, int frames, PairValue valueOf)
    {
        int stride = 1 + (int)(samples.Points / MostPairs);
        var groups = new GroupTally[samples.Groups];
        foreach (var track in samples.Tracks)
        {
            for (int from = 0; from < track.Length; from += stride)
            {
                int to = track.After(from, frames);
                if (to == SampledTrack.None)
                    continue;

                double value = valueOf(track, from, to);
                if (!double.IsNaN(value))
                    groups[track.GroupOf(from)].Add(value);
            }
        }
        return groups;
    }
}
