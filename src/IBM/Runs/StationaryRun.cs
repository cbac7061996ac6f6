using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// A stationary density as a time average, with error bars from the scatter between independent groups of robots.
/// </summary>
/// <remarks>
/// The robots are shared among threads in parts. A part is either one group, run as one or more crowds, or several
/// small groups in one crowd. See docs/methods.md, "Robots".
/// </remarks>
internal sealed class StationaryRun(Ensemble ensemble, Binning binning, double burnIn, double duration)
{
    // The samples that a run aims at: so many for each bin, up to a total, and at least so many for each robot. All
    // three are empirical.
    private const double SamplesInBin = 2e5;
    private const double MostSamples = 2e7;
    private const double FewestSamplesOfRobot = 500;

    private readonly int[] blockOfBin = binning.Blocks();
    private readonly CrowdProgress progress = new(ensemble.Progress, ensemble.Robots);

    public Density Run()
    {
        ensemble.CheckLength(burnIn + duration);
        var tally = new StationaryTally(ensemble.Study, binning, blockOfBin);
        int parts = ensemble.Setup.Rules.VaryingSpeeds is null ? CountParts() : CountFullParts();
        int groupsInPart = ensemble.GroupCount / parts;
        ensemble.Run(
            parts,
            (first, count) => RunPart(first, count, groupsInPart),
            groups => Array.ForEach(groups, tally.Add),
            reportsProgress: false
        );
        ensemble.Progress?.Report(1);
        return tally.ToDensity(ensemble.Record() with { BurnIn = burnIn, Duration = duration });
    }

    /// <summary>One part for each group, unless the groups are too small to fill a crowd.</summary>
    private int CountParts()
    {
        int groups = ensemble.GroupCount;
        if (ensemble.Robots >= groups * Ensemble.SmallestCrowd)
            return groups;

        // There are now 32 groups, or one for each robot. The parts must divide them evenly.
        if (!int.IsPow2(groups))
            return 1;

        // A power of two, and at least two, with about twice the smallest crowd in each or more.
        ulong affordable = (ulong)ensemble.Robots / (2 * Ensemble.SmallestCrowd);
        return 1 << Math.Max(1, BitOperations.Log2(affordable));
    }

    /// <summary>Fewer and larger parts, for crowds that wait for their longest swim at every tick.</summary>
    private int CountFullParts()
    {
        int parts = CountParts();
        while (parts > 2 && parts % 2 == 0 && ensemble.Robots / parts < Crowd.Size / 2)
            parts /= 2;
        return parts;
    }

    private GroupSums[] RunPart(long first, long count, int groups)
    {
        double allSamples = Math.Min(MostSamples, SamplesInBin * binning.Total);
        double samples = Math.Max(FewestSamplesOfRobot, allSamples / (ensemble.Robots * groups));
        var sampling = new Sampling(burnIn, burnIn + duration, samples, groups);

        int blocks = blockOfBin.Max() + 1;
        var sums = new GroupSums[groups];
        for (int group = 0; group < groups; group++)
            sums[group] = new(binning.Total, blocks, ensemble.Study.Coefficients.States);

        double halfway = burnIn + duration / 2;
        void Add(ReadOnlySpan<double> position, Sighting sighting)
        {
            var group = sums[sighting.Group];
            int bin = binning.Locate(position);
            double[] byBlock = sighting.Time > halfway ? group.LateByBlock : group.EarlyByBlock;
            group.ByBin[bin] += sighting.Weight;
            group.ByState[sighting.State] += sighting.Weight;
            byBlock[blockOfBin[bin]] += sighting.Weight;
        }

        long crowds = (count + Crowd.Size - 1) / Crowd.Size;
        for (long i = 0; i < crowds; i++)
        {
            long offset = count * i / crowds;
            long size = count * (i + 1) / crowds - offset;
            ensemble.WithCrowd(first + offset, size, crowd => crowd.Average(sampling, Add, progress.ForCrowd(size)));
        }
        return sums;
    }
}
