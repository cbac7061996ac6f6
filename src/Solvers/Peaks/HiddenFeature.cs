namespace MarkovianRobots;

/// <summary>Tells when bins are too coarse to show the peak or the dip that the solver found.</summary>
internal static class HiddenFeature
{
    /// <summary>
    /// Bins hide a feature if they show less than this share of its height above, or depth below, the mean.
    /// </summary>
    private const double LeastShown = 0.6;

    /// <summary>A feature within this share of the mean density is not worth a warning.</summary>
    private const double LeastHeight = 0.1;

    private const string Opening = "The bins hide a narrow";

    public static bool IsWarning(string warning) => warning.StartsWith(Opening, StringComparison.Ordinal);

    /// <summary>
    /// A warning about the first density whose bins hide a feature; none if there is no such density.
    /// </summary>
    public static IEnumerable<string> Warnings(Arena arena, IEnumerable<Density> densities)
    {
        foreach (var density in densities)
        {
            if (Warning(arena.Domain, density) is { } warning)
                return [warning];
        }
        return [];
    }

    private static string? Warning(Domain domain, Density density)
    {
        // At t = 0 the density is the user's own, and one bin asks for no shape at all.
        if (density.Peak is not { } peak || density.Time == 0 || density.Means.Length == 1)
            return null;

        double mean = density.Means.Average();
        double highestBin = density.Means.Max();
        if (IsHidden(peak.Highest, highestBin, mean))
            return Describe("peak", peak.Highest, highestBin, domain, density.Time);

        // An absorbing wall always has a dip beside it.
        double lowestBin = density.Means.Min();
        if (!domain.Absorbs && peak.Lowest.IsResolved && IsHidden(peak.Lowest, lowestBin, mean))
            return Describe("dip", peak.Lowest, lowestBin, domain, density.Time);

        return null;
    }

    private static bool IsHidden(Extremum extremum, double binned, double mean)
    {
        double height = extremum.Value - mean;
        double shareShown = (binned - mean) / height;
        return Math.Abs(height) > LeastHeight * mean && shareShown < LeastShown;
    }

    private static string Describe(string feature, Extremum extremum, double binned, Domain domain, double? time)
    {
        string when = time is null ? "" : $" at t = {time.Value.Text(4)}";
        int digits = extremum.Value.Text(2) == binned.Text(2) ? 3 : 2;
        string place = domain.DescribePlace(extremum.Position);
        string height = extremum.IsResolved ? $"reaches {extremum.Value.Text(digits)}" : "is sharper than the grid";
        return $"{Opening} {feature}{when}: near {place} the density {height}, "
            + $"but the bins show only {binned.Text(digits)}. Ask for more bins (--bins) to see it.";
    }
}
