namespace MarkovianRobots;

/// <summary>A formula on the bins of a result, so that the two can be compared.</summary>
internal static class BinnedFormula
{
    /// <summary>The point of <see cref="SpaceTime"/> at a position and t = 0.</summary>
    public static double[] PointAtStart(double[] position)
    {
        var point = new double[SpaceTime.Coordinates];
        position.CopyTo(point, 0);
        return point;
    }

    /// <summary>A density in the fields, x, y and z, over an arena.</summary>
    /// <exception cref="StudyException">The formula has another name in it.</exception>
    public static Landscape Target(Formula density, Arena arena)
    {
        string[] variables = [.. arena.Fields.Names, .. SpaceTime.AxisNames.Take(arena.Dimension)];
        Names.Require(density, variables, "the target density", null);
        return new(arena, time: 0, arena.Fields.InSpace(arena.Fields.Guarded(density)));
    }

    /// <summary>A density, normalised, on another's bins.</summary>
    /// <exception cref="StudyException">It is no density.</exception>
    public static Density AsDensity(Landscape density, Density like)
    {
        var nodes = density.On(like.Binning);
        double[] means = nodes.BinMeans(nodes.Values[0]);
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
