using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>A stationary density as a time average, with error bars from the scatter between independent groups of robots.</summary>
internal static class StationaryRun
{
    public static Density Run(Ensemble ensemble, Binning binning, double burnIn, double duration)
    {
        ensemble.CheckLength(burnIn + duration);
        int[] blocks = binning.Blocks();
        int blockCount = blocks.Max() + 1;
        double samples = Math.Max(500, Math.Min(2e7, 2e5 * binning.Total) / ensemble.Robots), done = 0, shown = 0;
        var gate = new Lock();
        double[] means = new double[binning.Total], squares = new double[binning.Total];
        List<double[]> groups = [], drifts = [];
        ensemble.Run(ensemble.GroupCount, (first, count) =>
        {
            double[] weights = new double[binning.Total], halves = new double[2 * blockCount];
            long crowds = (count + Crowd.Size - 1) / Crowd.Size;
            for (long i = 0; i < crowds; i++)
            {
                long from = count * i / crowds, size = count * (i + 1) / crowds - from;
                double reported = 0;
                ensemble.WithCrowd(first + from, size, crowd => crowd.Average(burnIn, burnIn + duration, samples, (position, time, weight) =>
                {
                    int bin = binning.Locate(position);
                    weights[bin] += weight;
                    halves[blocks[bin] + (time > burnIn + duration / 2 ? blockCount : 0)] += weight;
                }, share =>
                {
                    if (ensemble.Progress is null || share < reported + 0.02) return;
                    lock (gate)
                    {
                        (done, reported) = (done + (share - reported) * size / ensemble.Robots, share);
                        if (done > shown + 0.002) ensemble.Progress.Report(shown = done);
                    }
                }));
            }
            return (Shares(weights), Early: Shares(halves[..blockCount]), Late: Shares(halves[blockCount..]));
        }, group =>
        {
            groups.Add(new double[blockCount]);
            drifts.Add([.. group.Late.Zip(group.Early, (late, early) => late - early)]);
            foreach (var (bin, share) in group.Item1.Index())
            {
                double step = share - means[bin];
                means[bin] += step / groups.Count;
                squares[bin] += step * (share - means[bin]);
                groups[^1][blocks[bin]] += share;
            }
        }, reports: false);
        ensemble.Progress?.Report(1);
        if (double.IsNaN(means[0])) throw new StudyException("The run is too short to sample every group of robots.", "Give a longer duration, or more robots.");

        var run = ensemble.Record() with { BurnIn = burnIn, Duration = duration };
        if (StillDrifts(drifts)) run = run.Warned(["The density still changed between the first and the second half of the run, so it is not yet stationary. Give a longer burn-in."]);
        return new(ensemble.Setup.Rules.Study, binning, Array.ConvertAll(means, share => share / binning.BinVolume), run)
        {
            Errors = Array.ConvertAll(squares, sum => Math.Sqrt(sum / (groups.Count - 1) / groups.Count) / binning.BinVolume),
            Groups = [.. groups],
        };
    }

    private static double[] Shares(double[] weights)
    {
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    // A t-test in each block, at a false-alarm rate of 1e-4 for them all.
    private static bool StillDrifts(List<double[]> drifts) => Enumerable.Range(0, drifts[0].Length).Select(block => Estimate.MeanOf(drifts.Select(drift => drift[block])))
        .Any(drift => drift.StandardError > 1e-12 && 2 * StudentT.CDF(0, 1, drifts.Count - 1, -Math.Abs(drift.Value) / drift.StandardError) < 1e-4 / drifts[0].Length);
}
