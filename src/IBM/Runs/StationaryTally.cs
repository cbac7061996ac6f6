using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// Merges the groups of a stationary run. Each group is one independent estimate of the density: their mean is the
/// result, and their scatter gives the error bars (docs/methods.md, "Robots").
/// </summary>
/// <param name="study">The study.</param>
/// <param name="binning">The bins.</param>
/// <param name="blockOfBin">For each bin, its coarse block.</param>
internal sealed class StationaryTally(Study study, Binning binning, int[] blockOfBin)
{
    /// <summary>The false-alarm rate of the test for a density that still changes, over all blocks together.</summary>
    private const double ChangeAlarmRate = 1e-4;

    /// <summary>A standard error below this is only rounding, as in a block that holds every robot.</summary>
    private const double RoundingError = 1e-12;

    // Welford's running mean and squared deviations of each bin's share.
    private readonly double[] means = new double[binning.Total];
    private readonly double[] squaredDeviations = new double[binning.Total];

    // One entry for each group.
    private readonly List<double[]> blockShares = [];
    private readonly List<double[]> blockChanges = [];
    private readonly List<double[]> stateShares = [];

    private int Groups => blockShares.Count;

    public void Add(GroupSums group)
    {
        double[] early = Shares(group.EarlyByBlock);
        double[] late = Shares(group.LateByBlock);
        blockChanges.Add([.. late.Zip(early, (after, before) => after - before)]);
        stateShares.Add(Shares(group.ByState));

        var byBlock = new double[early.Length];
        blockShares.Add(byBlock);
        double[] byBin = Shares(group.ByBin);
        for (int bin = 0; bin < byBin.Length; bin++)
        {
            double share = byBin[bin];
            double deviation = share - means[bin];
            means[bin] += deviation / Groups;
            squaredDeviations[bin] += deviation * (share - means[bin]);
            byBlock[blockOfBin[bin]] += share;
        }
    }

    public Density ToDensity(RunRecord run)
    {
        // A group without samples has the shares 0/0.
        if (double.IsNaN(means[0]))
        {
            throw new StudyException(
                "The run is too short to sample every group of robots.",
                "Give a longer duration, or more robots."
            );
        }

        double[] errors = Array.ConvertAll(squaredDeviations, sum => Math.Sqrt(sum / (Groups - 1) / Groups));
        run = run with { Precision = errors.Sum() };
        if (StillChanges())
        {
            run = run.Warned([
                "The density still changed between the first and the second half of the run, so it is not yet "
                    + "stationary. Give a longer burn-in.",
            ]);
        }

        Estimate InState(int state) => Estimate.MeanOf(stateShares.Select(shares => shares[state]));
        return new(study, binning, Array.ConvertAll(means, share => share / binning.BinVolume), run)
        {
            Errors = Array.ConvertAll(errors, error => error / binning.BinVolume),
            Groups = [.. blockShares],
            StateShares = study.Robot.Motif.States.Select((name, state) => (name, InState(state))).ToDictionary(),
        };
    }

    private static double[] Shares(double[] weights)
    {
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>A t-test in each block, with Bonferroni's correction.</summary>
    private bool StillChanges()
    {
        int blocks = blockChanges[0].Length;
        return Enumerable.Range(0, blocks).Any(block => Changes(block, ChangeAlarmRate / blocks));
    }

    private bool Changes(int block, double alarmRate)
    {
        var change = Estimate.MeanOf(blockChanges.Select(changes => changes[block]));
        if (!(change.StandardError > RoundingError))
            return false;

        double score = Math.Abs(change.Value) / change.StandardError;
        double pValue = 2 * StudentT.CDF(location: 0, scale: 1, freedom: Groups - 1, -score);
        return pValue < alarmRate;
    }
}
