namespace MarkovianRobots;

/// <summary>A formula on the bins of a result, so that the two can be compared.</summary>
internal static class BinnedFormula
{
    /// <summary>Bins are split until there are about so many parts, which resolves a picture's edges.</summary>
    private const double FineParts = 1 << 15;

    /// <summary>The point of <see cref="SpaceTime"/> at a position and t = 0.</summary>
    public static double[] PointAtStart(double[] position)
    {
        var point = new double[SpaceTime.Coordinates];
        position.CopyTo(point, 0);
        return point;
    }

    /// <summary>The mean over each bin of a formula in x, y and z, at t = 0.</summary>
    public static double[] Means(Formula formula, Binning binning)
    {
        var tape = new Tape([formula], SpaceTime.Variables);
        return binning.Means(position => tape.Evaluate(PointAtStart(position)));
    }

    /// <summary>The same for a formula that may have jumps, or features much smaller than a bin.</summary>
    public static double[] FineMeans(Formula formula, Binning binning)
    {
        int split = (int)Math.Ceiling(Math.Pow(FineParts / binning.Total, 1.0 / binning.Dimension));
        var parts = new Binning(binning.Size, Array.ConvertAll(binning.Counts, count => count * split));
        var means = new double[binning.Total];
        foreach (var (part, mean) in Means(formula, parts).Index())
            means[binning.Locate(parts.Centre(part))] += mean * binning.Total / parts.Total;
        return means;
    }

    /// <summary>A density in x, y and z by its <see cref="FineMeans"/>, normalised, on another's bins.</summary>
    public static Density AsFineDensity(Formula density, Density like) =>
        Normalised(FineMeans(density, like.Binning), like);

    /// <summary>A density in the fields, x, y and z, normalised, on another's bins.</summary>
    /// <exception cref="StudyException">The formula has another name in it, or is no density.</exception>
    public static Density AsDensity(Formula density, Arena arena, Density like)
    {
        string[] variables = [.. arena.Fields.Names, .. SpaceTime.AxisNames.Take(arena.Dimension)];
        Names.Require(density, variables, "the target density", null);
        var inSpace = arena.Fields.InSpace(arena.Fields.Guarded(density));
        return Normalised(Means(inSpace, like.Binning), like);
    }

    private static Density Normalised(double[] means, Density like)
    {
        double mass = means.Sum() * like.Binning.BinVolume;
        bool isDensity = mass is > 0 and < double.PositiveInfinity && means.Min() >= 0;
        if (!isDensity)
        {
            throw new StudyException(
                "The target density is negative or not finite somewhere, or zero everywhere.",
                "Give a density that is finite and zero or above."
            );
        }
        return new(null, like.Binning, Array.ConvertAll(means, mean => mean / mass), like.Run);
    }
}
