namespace MarkovianRobots;

/// <summary>
/// Finds the spacing of positions that were rounded to whole pixels, as those of manual tracking are.
/// </summary>
internal static class PixelLattice
{
    private const int SampledCoordinates = 5000;

    /// <summary>A finer lattice than this part of a typical step is like any other noise. Empirical.</summary>
    private const double FinestPart = 0.03;

    /// <summary>A file's own digits may put a coordinate this part of the spacing off the lattice.</summary>
    private const double Tolerance = 0.02;

    /// <summary>The spacing along the first axis, which all axes are taken to share; zero if there is none.</summary>
    public static double Spacing(IReadOnlyList<FitTrack> tracks, double typicalStep)
    {
        int stride = 1 + (int)(tracks.Sum(track => (long)track.Length) / SampledCoordinates);
        var sampled = tracks.SelectMany(track => track.Axes[0]).Where((_, index) => index % stride == 0);
        double[] sorted = [.. sampled.Order()];
        double[] gaps = [.. sorted.Zip(sorted.Skip(1), (low, high) => high - low)];

        // Gaps are one spacing, several, or what the digits of equal values leave.
        double[] wide = Array.FindAll(gaps, gap => gap > FinestPart * typicalStep);
        if (wide.Length == 0)
            return 0;

        double least = wide.Min();
        double spacing = wide.Where(gap => gap < (1 + 2 * Tolerance) * least).Average();
        bool IsWhole(double gap) => Math.Abs(gap / spacing - Math.Round(gap / spacing)) < 2 * Tolerance;
        bool isLattice = wide.Sum() > (1 - Tolerance) * gaps.Sum() && Array.TrueForAll(gaps, IsWhole);
        return isLattice && gaps.Contains(0) ? spacing : 0;
    }

    /// <summary>The point of a lattice that is nearest to a coordinate, given one of its points.</summary>
    public static double Round(double coordinate, double spacing, double onLattice) =>
        spacing > 0 ? onLattice + spacing * Math.Round((coordinate - onLattice) / spacing) : coordinate;
}
