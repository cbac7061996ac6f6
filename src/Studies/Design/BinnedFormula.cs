namespace MarkovianRobots;

/// <summary>A formula on the bins of a result, so that the two can be compared.</summary>
internal static class BinnedFormula
{
    /// <summary>The mean over each bin of a formula in x, y and z, at t = 0.</summary>
    public static double[] Means(Formula formula, Binning binning)
    {
        var tape = new Tape([formula], SpaceTime.Variables);
        return binning.Means(position =>
        {
            var point = new double[SpaceTime.Coordinates];
            position.CopyTo(point, 0);
            return tape.Evaluate(point);
        });
    }

    /// <summary>A density in c, x, y and z, normalised, on another's bins.</summary>
    /// <exception cref="StudyException">The formula has another name in it, or is no density.</exception>
    public static Density AsDensity(Formula density, Arena arena, Density like)
    {
        Names.Require(density, ["c", .. SpaceTime.AxisNames.Take(arena.Dimension)], "the target density", null);
        var inSpace = arena.Fields.InSpace(arena.Fields.Guarded(density));
        double[] means = Means(inSpace, like.Binning);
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
