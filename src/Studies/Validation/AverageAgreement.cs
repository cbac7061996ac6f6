using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Tests a density that robots gave as a time average: Student's t in each bin, and Hotelling's T² on the cumulative
/// shares of blocks. See "Validation" in docs/methods.md.
/// </summary>
/// <remarks>
/// Samples of one robot are correlated in time and so between bins; only the n groups of robots are independent. For
/// k shares, let d be their mean difference from the solver's, and W the matrix of the sums over the groups of their
/// centred products. Then s = n·dᵀW⁻¹d is T²/(n − 1), and the p-value is the regularised incomplete beta function
/// I_x((n − k)/2, k/2) at x = 1/(1 + s).
/// </remarks>
internal static class AverageAgreement
{
    /// <summary>A time average whose relative standard error is larger is too skewed for Student's t.</summary>
    private const double MostScatter = 0.1;

    /// <summary>Keeps a bin without any scatter from dividing by zero.</summary>
    private const double LeastError = 1e-13;

    /// <summary>W can be inverted only with more groups than shares. The margin is empirical.</summary>
    private const double LeastGroupsPerShare = 2.5;

    /// <param name="seen">The robots' density, with its groups.</param>
    /// <param name="wanted">The solver's share in each bin.</param>
    /// <param name="solverError">How far any share of the solver's may be off.</param>
    public static double PValue(Density seen, double[] wanted, double solverError)
    {
        double ofBins = OfSingleBins(seen, wanted, solverError);
        var shares = CumulativeShares(seen, wanted, solverError);
        return OfJointTest(shares, seen.Groups!.Length) is { } joint
            ? Significance.Bonferroni([ofBins, joint])
            : ofBins;
    }

    private static double OfSingleBins(Density seen, double[] wanted, double solverError)
    {
        double[] shares = Significance.Shares(seen);
        int freedom = seen.Groups!.Length - 1;
        List<double> pValues = [];
        foreach (var (bin, share) in shares.Index())
        {
            double error = seen.Errors![bin] * seen.Binning.BinVolume;
            if (!IsWellFilled(share, error))
                continue;

            double expected = Significance.NearestAllowed(wanted[bin], share, solverError);
            double scaledError = Math.Max(Significance.ErrorAtExpected(error, share, expected), LeastError);
            pValues.Add(2 * StudentT.CDF(0, 1, freedom, -Math.Abs(share - expected) / scaledError));
        }
        return Significance.Bonferroni([.. pValues]);
    }

    private static bool IsWellFilled(double share, double error) => share > 0 && error <= MostScatter * share;

    /// <summary>Neighbouring blocks are joined until they are well filled, and fewer than the groups.</summary>
    private static List<CumulativeShare> CumulativeShares(Density seen, double[] wanted, double solverError)
    {
        double[] wantedByBlock = Significance.ByBlock(wanted, seen.Binning.Blocks());
        int groups = seen.Groups!.Length;
        var cumulative = new double[groups];
        double wantedCumulative = 0;
        var joined = new double[groups];
        int joinedBlocks = 0;
        List<CumulativeShare> shares = [];
        for (int block = 0; block < wantedByBlock.Length; block++)
        {
            wantedCumulative += wantedByBlock[block];
            joinedBlocks++;
            for (int group = 0; group < groups; group++)
            {
                cumulative[group] += seen.Groups[group][block];
                joined[group] += seen.Groups[group][block];
            }

            var joinedShare = Estimate.MeanOf(joined);
            bool isWideEnough = joinedBlocks * (groups / LeastGroupsPerShare) >= wantedByBlock.Length;
            if (!isWideEnough || !IsWellFilled(joinedShare.Value, joinedShare.StandardError))
                continue;

            double mean = cumulative.Average();
            shares.Add(new([.. cumulative], mean, Significance.NearestAllowed(wantedCumulative, mean, solverError)));
            Array.Clear(joined);
            joinedBlocks = 0;
        }
        return shares;
    }

    /// <summary>Hotelling's p-value; null if there are too few shares, or W cannot be inverted.</summary>
    private static double? OfJointTest(List<CumulativeShare> shares, int groups)
    {
        // The last share is one, or short of it only by a sparse remainder.
        int tested = shares.Count - 1;
        if (tested < 1)
            return null;

        double Centred(int group, int share) => shares[share].ByGroup[group] - shares[share].Mean;
        var centred = CreateMatrix.Dense<double>(groups, tested, Centred);
        var products = centred.TransposeThisAndMultiply(centred);
        var difference = CreateVector.Dense<double>(tested, share => shares[share].Mean - shares[share].Expected);
        double statistic = groups * (difference * products.Solve(difference));
        if (statistic < 0 || !double.IsFinite(statistic))
            return null;
        return SpecialFunctions.BetaRegularized((groups - tested) / 2.0, tested / 2.0, 1 / (1 + statistic));
    }

    /// <summary>The share of robots in all blocks up to one: in each group, their mean, and by the solver.</summary>
    private sealed record CumulativeShare(double[] ByGroup, double Mean, double Expected);
}
