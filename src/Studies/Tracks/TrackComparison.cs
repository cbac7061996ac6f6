using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>Measured less predicted, in one bin.</summary>
/// <param name="Score">The difference in standard errors.</param>
/// <param name="Freedom">The degrees of freedom of that error.</param>
/// <param name="Shared">The error that all bins have in common, over this bin's whole error.</param>
internal readonly record struct BinDifference(double Score, int Freedom, double Shared);

/// <summary>One quantity's differences from a prediction, in the bins that can be judged.</summary>
internal sealed record TrackComparison(string Name, BinDifference[] Bins)
{
    /// <summary>Smaller chances would underflow.</summary>
    private const double SmallestTail = 1e-300;

    /// <summary>
    /// A bin keeps at least this share of its variance to itself, since the errors are estimates too.
    /// </summary>
    private const double LeastOwnVariance = 0.25;

    public double RootMeanSquare => Math.Sqrt(Bins.Average(bin => bin.Score * bin.Score));

    /// <summary>
    /// A bound from the worst bin and, since their steps are independent, for f and D from χ² over all.
    /// </summary>
    public double PValue
    {
        get
        {
            if (Bins.Length == 0)
                return 1;

            double worst = 2 * Bins.Min(Tail) * Bins.Length;
            if (Name == "density")
                return worst;

            return 2 * Math.Min(worst, SpecialFunctions.GammaUpperRegularized(Bins.Length / 2.0, ChiSquare() / 2));
        }
    }

    private static double Tail(BinDifference bin) => StudentT.CDF(0, 1, bin.Freedom, -Math.Abs(bin.Score));

    // zᵀ·(diag(own) + s·sᵀ)⁻¹·z by the Sherman–Morrison formula, for the normal scores z of the same tails.
    private double ChiSquare()
    {
        double squares = 0,
            alongShared = 0,
            sharedWeight = 1;
        foreach (var bin in Bins)
        {
            double score = Math.CopySign(Normal.InvCDF(0, 1, Math.Max(Tail(bin), SmallestTail)), bin.Score);
            double own = Math.Max(1 - bin.Shared * bin.Shared, LeastOwnVariance);
            squares += score * score / own;
            alongShared += score * bin.Shared / own;
            sharedWeight += bin.Shared * bin.Shared / own;
        }
        return Math.Max(0, squares - alongShared * alongShared / sharedWeight);
    }
}
