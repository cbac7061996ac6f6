using MathNet.Numerics;

namespace MarkovianRobots;

/// <summary>
/// Tests a density at one time, in which each robot counts once, so that the counts are multinomial: a binomial test
/// in each bin, and Pearson's χ² on classes of blocks. See "Validation" in docs/methods.md.
/// </summary>
/// <remarks>
/// For N robots in k classes, χ² = N·Σ (seen − wanted)²/wanted over their shares, with k − 1 degrees of freedom.
/// </remarks>
/// <param name="robots">N.</param>
/// <param name="solverError">How far any share of the solver's may be off.</param>
internal sealed class CountAgreement(double robots, double solverError)
{
    /// <summary>χ² is the limit for large counts, so blocks are joined until a class expects so many robots.</summary>
    private const double FewestExpected = 50;

    /// <param name="seen">The robots' density.</param>
    /// <param name="wanted">The solver's share in each bin.</param>
    public double PValue(Density seen, double[] wanted)
    {
        double[] shares = Significance.Shares(seen);
        double OfBin(double share, int bin) => Significance.OfShare(share, wanted[bin], solverError, robots);
        double ofBins = Significance.Bonferroni([.. shares.Select(OfBin)]);

        var classes = Joined(BlocksAndLeavers(shares, wanted, seen.Binning.Blocks()));
        if (classes.Count < 2)
            return ofBins;

        double chiSquare = robots * classes.Sum(PearsonTerm);
        double joint = SpecialFunctions.GammaUpperRegularized((classes.Count - 1) / 2.0, chiSquare / 2);
        return Significance.Bonferroni([ofBins, joint]);
    }

    // The robots that have left are one more class.
    private static IEnumerable<CountClass> BlocksAndLeavers(double[] seen, double[] wanted, int[] blockOfBin)
    {
        double[] seenByBlock = Significance.ByBlock(seen, blockOfBin);
        double[] wantedByBlock = Significance.ByBlock(wanted, blockOfBin);
        for (int block = 0; block < seenByBlock.Length; block++)
            yield return new(seenByBlock[block], wantedByBlock[block]);
        yield return new(1 - seen.Sum(), 1 - wanted.Sum());
    }

    private List<CountClass> Joined(IEnumerable<CountClass> parts)
    {
        List<CountClass> classes = [default];
        foreach (var part in parts)
        {
            if (classes[^1].Wanted * robots >= FewestExpected)
                classes.Add(default);
            classes[^1] = classes[^1].Plus(part);
        }

        // What is left over joins the class before it.
        if (classes.Count > 1 && classes[^1].Wanted * robots < FewestExpected)
        {
            classes[^2] = classes[^2].Plus(classes[^1]);
            classes.RemoveAt(classes.Count - 1);
        }
        return classes;
    }

    private double PearsonTerm(CountClass part)
    {
        double expected = Significance.NearestAllowed(part.Wanted, part.Seen, solverError);
        return Math.Pow(part.Seen - expected, 2) / part.Wanted;
    }

    /// <summary>The share of the robots in one class, and the solver's.</summary>
    private readonly record struct CountClass(double Seen, double Wanted)
    {
        public CountClass Plus(CountClass other) => new(Seen + other.Seen, Wanted + other.Wanted);
    }
}
