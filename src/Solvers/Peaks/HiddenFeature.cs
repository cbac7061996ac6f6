namespace MarkovianRobots;

/// <summary>Tells when bins are too coarse to show what the solver found.</summary>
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
    public static IEnumerable<string> Warnings(Arena arena, IEnumerable<Density> densities) =>
        densities.Select(density => Warning(arena, density)).OfType<string>().Take(1);

    private static string? Warning(Arena arena, Density density)
    {
        // At t = 0 the density is the user's own, and one bin asks for no shape at all.
        if (density.Peak is not { } peak || density.Time == 0 || density.Means.Length == 1)
            return null;

        double mean = density.Means.Average();
        bool IsHidden(Extremum extremum, double binned) =>
            Math.Abs(extremum.Value - mean) > LeastHeight * mean
            && (binned - mean) / (extremum.Value - mean) < LeastShown;

        string Describe(string feature, Extremum extremum, double binned)
        {
            string when = density.Time is { } time ? $" at t = {time.Text(4)}" : "";
            string height = extremum.IsResolved ? $"reaches {extremum.Value.Text(2)}" : "is sharper than the grid";
            return $"{Opening} {feature}{when}: near {arena.Domain.DescribePlace(extremum.Position)} the density "
                + $"{height}, but the bins show only {binned.Text(2)}. Ask for more bins (--bins) to see it.";
        }

        double highest = density.Means.Max(),
            lowest = density.Means.Min();
        if (IsHidden(peak.Highest, highest))
            return Describe("peak", peak.Highest, highest);

        // An absorbing wall always has a dip beside it.
        bool hidesDip = !arena.Domain.Absorbs && peak.Lowest.IsResolved && IsHidden(peak.Lowest, lowest);
        return hidesDip ? Describe("dip", peak.Lowest, lowest) : null;
    }
}
