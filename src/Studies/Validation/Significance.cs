namespace MarkovianRobots;

/// <summary>What the tests of robots against a solver have in common.</summary>
internal static class Significance
{
    /// <summary>With more degrees of freedom than this, Student's t is as good as normal.</summary>
    public const double MostDegreesOfFreedom = 1e3;

    /// <summary>
    /// A value that is low by chance also scatters less, so its standard error is scaled up to the expected value, but
    /// by no more than this.
    /// </summary>
    private const double MostErrorScaling = 2;

    /// <summary>Bonferroni's bound on the p-value of several tests: the least of theirs, times their number.</summary>
    public static double Bonferroni(double[] pValues)
    {
        double least = pValues.DefaultIfEmpty(1).Min();
        return Math.Min(1, least * Math.Max(1, pValues.Length));
    }

    /// <summary>The share nearest to the one seen, among those within the solver's error of its own.</summary>
    public static double NearestAllowed(double wanted, double seen, double solverError)
    {
        double nearest = Math.Clamp(seen, wanted - solverError, wanted + solverError);
        return Math.Clamp(nearest, 0, 1);
    }

    /// <summary>The standard error that a value would have had if it had come out as expected.</summary>
    public static double ErrorAtExpected(double standardError, double seen, double expected) =>
        standardError * Math.Clamp(expected / seen, 1, MostErrorScaling);

    /// <summary>The two-sided binomial p-value of a share of independent robots.</summary>
    public static double OfShare(double seen, double wanted, double solverError, double robots) =>
        BinomialEvidence.TwoSided(Math.Round(seen * robots), robots, NearestAllowed(wanted, seen, solverError));

    /// <summary>The share of the robots in each bin.</summary>
    public static double[] Shares(Density density) =>
        Array.ConvertAll(density.Means, value => value * density.Binning.BinVolume);

    /// <summary>Shares by bin, summed over the blocks of <see cref="Binning.Blocks"/>.</summary>
    public static double[] ByBlock(double[] shares, int[] blockOfBin)
    {
        var sums = new double[blockOfBin.Max() + 1];
        for (int bin = 0; bin < shares.Length; bin++)
            sums[blockOfBin[bin]] += shares[bin];
        return sums;
    }
}
