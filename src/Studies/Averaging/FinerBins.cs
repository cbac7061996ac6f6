namespace MarkovianRobots;

/// <summary>Splits bins for the sake of fields, as far as a solve on them stays affordable.</summary>
internal static class FinerBins
{
    /// <summary>The most bins that are chosen, over the axes that are split. A grid has more cells than that.</summary>
    private const int MostBins = 1 << 15;

    /// <summary>The given bins, split until they resolve all the fields, or as far as they may be.</summary>
    public static Binning Resolving(Binning bins, params Landscape[] fields)
    {
        int[] matter = [.. fields.SelectMany(field => field.VaryingAxes).Distinct()];
        foreach (var field in fields)
        {
            while (new BinnedField(field, bins) is { IsResolved: false } binned)
            {
                if (Split(bins, binned.CoarsestAxes(), matter) is not { } finer)
                    break;
                bins = finer;
            }
        }
        return bins;
    }

    /// <summary>Twice the bins along some axes; null if that would be too many.</summary>
    /// <param name="bins">The bins so far.</param>
    /// <param name="axes">The axes to split.</param>
    /// <param name="matter">
    /// The axes along which the density varies. Bins along the others cost next to nothing.
    /// </param>
    public static Binning? Split(Binning bins, IEnumerable<int> axes, int[] matter)
    {
        var finer = Doubled(bins, axes);
        double solved = matter.Aggregate(1.0, (product, axis) => product * finer.Counts[axis]);
        return solved <= MostBins && finer.Total <= Limits.Bins ? finer : null;
    }

    /// <summary>"--bins 64,32": the next bins to try by hand, where these are too coarse along some axes.</summary>
    public static string Flag(Binning bins, IEnumerable<int> axes) => Flag(Doubled(bins, axes));

    public static string Flag(Binning bins) => $"--bins {string.Join(',', bins.Counts)}";

    private static Binning Doubled(Binning bins, IEnumerable<int> axes)
    {
        int[] counts = [.. bins.Counts];
        foreach (int axis in axes.Distinct())
            counts[axis] *= 2;
        return new(bins.Size, counts);
    }
}
