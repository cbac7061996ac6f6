using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Tests robots against a solver. Half of the false-alarm rate goes to a joint test on coarse blocks, which sees broad differences,
/// and half to the single bins with Bonferroni's correction, which sees narrow ones. The solver's own error is given its due first.
/// </summary>
internal sealed class Agreement(Answer robots, double falseAlarmRate)
{
    // A time average that scatters more than this between groups is too skewed for Student's t.
    private const double MostScatter = 0.1;

    private double Count => robots.Run.Robots!.Value;

    public double PValue(Answer solver) =>
        solver.Exits is { } exits
            ? OfExits(robots.Exits!, exits)
            : Bonferroni([.. solver.Densities.Select((wanted, frame) => OfFrame(frame, wanted))]);

    /// <summary>Whether the whole test would fail if the solver gave this density at one of the times.</summary>
    public bool Rejects(int frame, Density wanted) => OfFrame(frame, wanted) * robots.Densities.Count < falseAlarmRate;

    public bool Rejects(Exits wanted) => OfExits(robots.Exits!, wanted) < falseAlarmRate;

    /// <summary>Whether the mean times hang on waits that the robots were not followed through, or too seldom meet.</summary>
    public bool MissesLongWaits(Exits wanted)
    {
        const double FewestRobots = 100,
            TailShare = 0.05;
        if (robots.Exits is { Undecided: > 0 } or { HasLongTail: true })
            return true;
        if (wanted.Survival.Count == 0)
            return false;

        // The part of the solver's mean time that its curve does not reach, with each stretch taken at its start.
        double never = wanted.NeverLeaving.Value,
            covered = 0,
            time = 0,
            waiting = 1 - never;
        foreach (var point in wanted.Survival)
        {
            covered += (point.Time - time) * waiting;
            (time, waiting) = (point.Time, point.Survivors.Value - never);
        }
        return waiting * Count < FewestRobots
            && covered < (1 - TailShare) * (1 - never) * wanted.MeanTimeOfLeavers.Value
            && double.IsFinite(wanted.MeanTimeOfLeavers.Value);
    }

    public double PValueOfFlat() =>
        OfAverages(
            robots.Densities[0],
            [.. robots.Densities[0].Means.Select(_ => 1.0 / robots.Densities[0].Means.Length)],
            0
        );

    public double Sensitivity(Answer? solver)
    {
        double slack = solver?.Run.ErrorEstimate ?? 0;
        double Margin(double tests, double freedom) =>
            -StudentT.InvCDF(0, 1, freedom, falseAlarmRate / (2 * tests)) + Normal.InvCDF(0, 1, 0.9);
        if (robots.Exits is { } exits)
            return Margin(exits.Probabilities.Count + 2, Math.Min(1e3, Count - 1)) * exits.Run.Precision!.Value + slack;
        var first = robots.Densities[0];
        return first.Means.Length
            * (
                Margin(2.0 * first.Means.Length * robots.Densities.Count, first.Groups?.Length - 1 ?? 1e3)
                    * robots.Densities.Max(density => density.Errors!.Max())
                    * first.Binning.BinVolume
                + slack
            );
    }

    private double OfFrame(int frame, Density wanted)
    {
        var seen = robots.Densities[frame];
        double slack = wanted.ErrorEstimate!.Value;
        return seen.Groups is null ? OfCounts(seen, Shares(wanted), slack) : OfAverages(seen, Shares(wanted), slack);
    }

    private static double[] Shares(Density density) =>
        Array.ConvertAll(density.Means, value => value * density.Binning.BinVolume);

    private static double Bonferroni(double[] values) =>
        Math.Min(1, values.DefaultIfEmpty(1).Min() * Math.Max(1, values.Length));

    private static double Towards(double wanted, double seen, double slack) =>
        Math.Clamp(Math.Clamp(seen, wanted - slack, wanted + slack), 0, 1);

    private static double[] ByBlock(double[] shares, int[] blocks)
    {
        var sums = new double[blocks.Max() + 1];
        for (int bin = 0; bin < shares.Length; bin++)
            sums[blocks[bin]] += shares[bin];
        return sums;
    }

    // Samples of one robot are correlated in time and so between bins; only the groups are independent.
    private static double OfAverages(Density seen, double[] wanted, double slack)
    {
        double[] shares = Shares(seen),
            errors = Array.ConvertAll(seen.Errors!, error => error * seen.Binning.BinVolume);
        int groups = seen.Groups!.Length;
        // A bin that is low by chance also scatters less, so its error is scaled up to the expected value.
        double Single(double share, double error, double expected) =>
            2
            * StudentT.CDF(
                0,
                1,
                groups - 1,
                -Math.Abs(share - expected) / Math.Max(error * Math.Clamp(expected / share, 1, 2), 1e-13)
            );
        double fine = Bonferroni([
            .. Enumerable
                .Range(0, shares.Length)
                .Where(bin => shares[bin] > 0 && errors[bin] <= MostScatter * shares[bin])
                .Select(bin => Single(shares[bin], errors[bin], Towards(wanted[bin], shares[bin], slack))),
        ]);

        // Hotelling's T² on the cumulative shares of blocks, neighbours being joined until they are well filled and fewer than the groups.
        double[] expected = ByBlock(wanted, seen.Binning.Blocks()),
            running = new double[groups],
            joined = new double[groups];
        List<(double[] Values, double Expected)> features = [];
        double total = 0;
        for (int block = 0, since = 1; block < expected.Length; block++, since++)
        {
            total += expected[block];
            for (int group = 0; group < groups; group++)
                (running[group], joined[group]) = (
                    running[group] + seen.Groups[group][block],
                    joined[group] + seen.Groups[group][block]
                );
            var part = Estimate.MeanOf(joined);
            if (
                !(part.Value > 0 && part.StandardError <= MostScatter * part.Value)
                || since * (groups / 2.5) < expected.Length
            )
                continue;
            features.Add(([.. running], Towards(total, running.Average(), slack)));
            (joined, since) = (new double[groups], 0);
        }
        // The last sum is one, or short of it only by a sparse remainder.
        int size = features.Count - 1;
        if (size < 1)
            return fine;
        double[] means = [.. features.Select(feature => feature.Values.Average())];
        var centred = CreateMatrix.Dense<double>(groups, size, (group, feature) =>
            features[feature].Values[group] - means[feature]
        );
        var difference = CreateVector.Dense<double>(size, feature => means[feature] - features[feature].Expected);
        double statistic = groups * (difference * centred.TransposeThisAndMultiply(centred).Solve(difference));
        return statistic >= 0 && double.IsFinite(statistic)
            ? Bonferroni([
                fine,
                SpecialFunctions.BetaRegularized((groups - size) / 2.0, size / 2.0, 1 / (1 + statistic)),
            ])
            : fine;
    }

    // Each robot counts once, so the counts are multinomial; those that have left are one more class.
    private double OfCounts(Density seen, double[] wanted, double slack)
    {
        double[] shares = Shares(seen);
        int[] blocks = seen.Binning.Blocks();
        double fine = Bonferroni([.. shares.Select((share, bin) => OfShare(share, wanted[bin], slack))]);
        List<(double Seen, double Wanted)> classes = [(0, 0)];
        foreach (
            var (share, expected) in ByBlock(shares, blocks)
                .Zip(ByBlock(wanted, blocks))
                .Append((1 - shares.Sum(), 1 - wanted.Sum()))
        )
        {
            if (classes[^1].Wanted * Count >= 50)
                classes.Add((0, 0));
            classes[^1] = (classes[^1].Seen + share, classes[^1].Wanted + expected);
        }
        if (classes.Count > 1 && classes[^1].Wanted * Count < 50)
            classes =
            [
                .. classes[..^2],
                (classes[^2].Seen + classes[^1].Seen, classes[^2].Wanted + classes[^1].Wanted),
            ];
        double square =
            Count * classes.Sum(part => Math.Pow(part.Seen - Towards(part.Wanted, part.Seen, slack), 2) / part.Wanted);
        return classes.Count < 2
            ? fine
            : Bonferroni([fine, SpecialFunctions.GammaUpperRegularized((classes.Count - 1) / 2.0, square / 2)]);
    }

    private double OfShare(double seen, double wanted, double slack) =>
        BinomialEvidence.TwoSided(Math.Round(seen * Count), Count, Towards(wanted, seen, slack));

    private double OfExits(Exits seen, Exits wanted)
    {
        double slack = wanted.Run.ErrorEstimate!.Value;
        bool testsTimes = !MissesLongWaits(wanted);
        List<double> values = [];
        if (testsTimes)
            values.AddRange(
                OfMeanTime(seen.MeanTimeOfLeavers, wanted.MeanTimeOfLeavers, 1 - seen.NeverLeaving.Value, slack)
            );

        // Robots that the run gave up on may yet meet any fate.
        slack += seen.Undecided;
        foreach (var (side, share) in seen.Probabilities.Where(side => side.Value != default))
            values.Add(OfShare(share.Value, wanted.Probabilities[side].Value, slack));

        foreach (var (state, capture) in seen.Captures)
        {
            var expected = wanted.Captures[state];
            values.Add(OfShare(capture.Probability.Value, expected.Probability.Value, slack));
            if (testsTimes)
                values.AddRange(OfMeanTime(capture.MeanTime, expected.MeanTime, capture.Probability.Value, slack));
        }

        var curve = seen.Survival.Zip(wanted.Survival, (a, b) =>
            OfShare(a.Survivors.Value, b.Survivors.Value, b.ErrorEstimate)
        );
        return Bonferroni([.. values, Bonferroni([.. curve])]);
    }

    // No test where the mean is infinite, or where a rare outcome has too few robots for Student's t.
    private IEnumerable<double> OfMeanTime(Estimate seen, Estimate wanted, double share, double slack)
    {
        const double FewestRobots = 100;
        double count = Math.Round(share * Count);
        if (!double.IsFinite(seen.Value + seen.StandardError + wanted.Value) || count < Math.Min(Count, FewestRobots))
            yield break;

        double excess = Math.Max(0, Math.Abs(seen.Value - wanted.Value) - slack * wanted.Value);
        double error = seen.StandardError * Math.Clamp(wanted.Value / seen.Value, 1, 2) + 1e-12 * seen.Value;
        yield return 2 * StudentT.CDF(0, 1, Math.Min(1e3, count - 1), -excess / error);
    }
}
