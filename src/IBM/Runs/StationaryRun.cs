using System.Numerics;
using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// A stationary density as a time average, with error bars from the scatter between independent groups of robots.
/// </summary>
internal sealed class StationaryRun(Ensemble ensemble, Binning binning, double burnIn, double duration)
{
    /// <summary>A crowd of fewer robots leaves the processor idle, so smaller groups share one.</summary>
    private const int SmallestCrowd = 16;

    /// <summary>The false-alarm rate of the test for a density that still changes, over all blocks together.</summary>
    private const double DriftAlarmRate = 1e-4;

    private readonly int[] blocks = binning.Blocks();
    private readonly Lock gate = new();
    private double done,
        shown;

    private Study Study => ensemble.Setup.Rules.Study;

    public Density Run()
    {
        ensemble.CheckLength(burnIn + duration);
        double[] means = new double[binning.Total],
            squares = new double[binning.Total];
        List<double[]> byBlock = [],
            drifts = [],
            byState = [];
        void Merge(GroupSums group)
        {
            byBlock.Add(new double[group.Early.Length]);
            drifts.Add([.. Shares(group.Late).Zip(Shares(group.Early), (late, early) => late - early)]);
            byState.Add(Shares(group.States));
            foreach (var (bin, share) in Shares(group.Bins).Index())
            {
                double step = share - means[bin];
                means[bin] += step / byBlock.Count;
                squares[bin] += step * (share - means[bin]);
                byBlock[^1][blocks[bin]] += share;
            }
        }

        int parts = Parts();
        int groupsEach = ensemble.GroupCount / parts;
        ensemble.Run(
            parts,
            (first, count) => Follow(first, count, groupsEach),
            groups => Array.ForEach(groups, Merge),
            reports: false
        );
        ensemble.Progress?.Report(1);
        if (double.IsNaN(means[0]))
            throw new StudyException(
                "The run is too short to sample every group of robots.",
                "Give a longer duration, or more robots."
            );

        double[] errors = Array.ConvertAll(squares, sum => Math.Sqrt(sum / (byBlock.Count - 1) / byBlock.Count));
        var run = ensemble.Record() with { BurnIn = burnIn, Duration = duration, Precision = errors.Sum() };
        if (StillDrifts(drifts))
        {
            run = run.Warned([
                "The density still changed between the first and the second half of the run, so it is not yet "
                    + "stationary. Give a longer burn-in.",
            ]);
        }

        Estimate InState(int state) => Estimate.MeanOf(byState.Select(shares => shares[state]));
        return new(Study, binning, Array.ConvertAll(means, share => share / binning.BinVolume), run)
        {
            Errors = Array.ConvertAll(errors, error => error / binning.BinVolume),
            Groups = [.. byBlock],
            StateShares = Study.Robot.Motif.States.Select((name, state) => (name, InState(state))).ToDictionary(),
        };
    }

    private static double[] Shares(double[] weights)
    {
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    // A t-test in each block.
    private static bool StillDrifts(List<double[]> drifts)
    {
        double PValue(Estimate drift) =>
            2 * StudentT.CDF(0, 1, drifts.Count - 1, -Math.Abs(drift.Value) / drift.StandardError);
        return Enumerable
            .Range(0, drifts[0].Length)
            .Select(block => Estimate.MeanOf(drifts.Select(drift => drift[block])))
            .Any(drift => drift.StandardError > 1e-12 && PValue(drift) < DriftAlarmRate / drifts[0].Length);
    }

    // One for each group, unless the groups are small. There are then 32 of them, or one for each robot.
    private int Parts()
    {
        int groups = ensemble.GroupCount;
        if (ensemble.Robots >= groups * SmallestCrowd)
            return groups;
        return int.IsPow2(groups)
            ? 1 << Math.Max(1, BitOperations.Log2((ulong)ensemble.Robots / (2 * SmallestCrowd)))
            : 1;
    }

    private GroupSums[] Follow(long first, long count, int groups)
    {
        double samples = Math.Max(500, Math.Min(2e7, 2e5 * binning.Total) / (ensemble.Robots * groups));
        var sampling = new Sampling(burnIn, burnIn + duration, samples, groups);
        GroupSums[] sums =
        [
            .. Enumerable
                .Range(0, groups)
                .Select(_ => new GroupSums(binning.Total, blocks.Max() + 1, Study.Coefficients.States)),
        ];
        void Add(ReadOnlySpan<double> position, Sighting sighting)
        {
            var group = sums[sighting.Group];
            int bin = binning.Locate(position);
            group.Bins[bin] += sighting.Weight;
            group.States[sighting.State] += sighting.Weight;
            (sighting.Time > burnIn + duration / 2 ? group.Late : group.Early)[blocks[bin]] += sighting.Weight;
        }

        long crowds = (count + Crowd.Size - 1) / Crowd.Size;
        for (long i = 0; i < crowds; i++)
        {
            long from = count * i / crowds,
                size = count * (i + 1) / crowds - from;
            ensemble.WithCrowd(first + from, size, crowd => crowd.Average(sampling, Add, Reporter(size)));
        }
        return sums;
    }

    // Takes one crowd's share of its run, and reports that of all robots.
    private Action<double> Reporter(long robots)
    {
        const double CrowdStep = 0.005,
            WholeStep = 0.001;
        double reported = 0;
        return share =>
        {
            if (ensemble.Progress is null || share < reported + CrowdStep)
                return;
            lock (gate)
            {
                done += (share - reported) * robots / ensemble.Robots;
                reported = share;
                if (done > shown + WholeStep)
                    ensemble.Progress.Report(shown = done);
            }
        };
    }

    /// <summary>
    /// One group's time: in each bin, in each state, and in each block during either half of the run.
    /// </summary>
    private sealed class GroupSums(int bins, int blocks, int states)
    {
        public double[] Bins { get; } = new double[bins];

        public double[] States { get; } = new double[states];

        public double[] Early { get; } = new double[blocks];

        public double[] Late { get; } = new double[blocks];
    }
}
