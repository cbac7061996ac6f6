using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// One quantity's differences from a prediction, in the bins that can be judged. Two tests are joined by Bonferroni's
/// bound: Student's t of the worst bin, and χ² over all. See "The prediction" in docs/tracks.md.
/// </summary>
internal sealed record TrackComparison(string Name, BinDifference[] Bins)
{
    /// <summary>Smaller chances would underflow.</summary>
    private const double SmallestTail = 1e-300;

    /// <summary>
    /// A bin keeps at least this share of its variance to itself, since the errors are estimates too.
    /// </summary>
    private const double LeastOwnVariance = 0.25;

    /// <summary>Whether χ² applies. It does for f and D, whose steps are independent; not for the density.</summary>
    public bool BinsAreIndependent { get; init; } = true;

    public bool IsJudged => Bins.Length > 0;

    public double RootMeanSquare => Math.Sqrt(Bins.Average(bin => bin.Score * bin.Score));

    /// <summary>A bound on the chance of such differences, were the study right.</summary>
    public double PValue
    {
        get
        {
            if (!IsJudged)
                return 1;

            double ofWorstBin = 2 * Bins.Min(Tail) * Bins.Length;
            if (!BinsAreIndependent)
                return ofWorstBin;

            double ofAllBins = SpecialFunctions.GammaUpperRegularized(Bins.Length / 2.0, ChiSquare() / 2);
            return 2 * Math.Min(ofWorstBin, ofAllBins);
        }
    }

    private static double Tail(BinDifference bin) => StudentT.CDF(0, 1, bin.Freedom, -Math.Abs(bin.Score));

    /// <summary>The score of a normal variable with the same tail.</summary>
    private static double NormalScore(BinDifference bin) =>
        Math.CopySign(Normal.InvCDF(0, 1, Math.Max(Tail(bin), SmallestTail)), bin.Score);

    // zᵀ·(diag(own) + s·sᵀ)⁻¹·z by the Sherman–Morrison formula, for the normal scores z and the shared errors s.
    private double ChiSquare()
    {
        double squares = 0;
        double alongShared = 0;
        double sharedWeight = 1;
        foreach (var bin in Bins)
        {
            double score = NormalScore(bin);
            double own = Math.Max(1 - bin.Shared * bin.Shared, LeastOwnVariance);
            squares += score * score / own;
            alongShared += score * bin.Shared / own;
            sharedWeight += bin.Shared * bin.Shared / own;
        }
        return Math.Max(0, squares - alongShared * alongShared / sharedWeight);
    }
}
