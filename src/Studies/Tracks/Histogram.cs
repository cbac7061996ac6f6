namespace MarkovianRobots;

/// <summary>
/// A probability density over equal bins from zero. It integrates to one, less the share beyond the last bin.
/// </summary>
public sealed class Histogram
{
    /// <summary>The significant digits of a bin's centre; the rest is the rounding of doubles.</summary>
    private const int CentreDigits = 12;

    private readonly double top;

    /// <param name="top">The upper end of the last bin.</param>
    /// <param name="bins">The number of bins.</param>
    /// <param name="groups">The number of independent groups.</param>
    /// <param name="values">Each value, with its group.</param>
    internal Histogram(double top, int bins, int groups, IEnumerable<GroupedValue> values)
    {
        this.top = top;
        Edges = HeatMap.Edges(top, bins).AsReadOnly();

        int beyondTop = bins;
        double[][] countsByGroup = [.. Enumerable.Range(0, groups).Select(_ => new double[bins + 1])];
        foreach (var (value, group) in values)
        {
            int bin = value > top ? beyondTop : Math.Min(bins - 1, (int)(value / top * bins));
            countsByGroup[group][bin]++;
        }

        Estimate InBin(int bin) => Estimate.Jackknife(countsByGroup, total => total[bin] / total.Sum() * bins / top);
        Densities = [.. Enumerable.Range(0, bins).Select(InBin)];
    }

    /// <summary>The ends of the bins, in the quantity's unit: one more than there are bins.</summary>
    public IReadOnlyList<double> Edges { get; }

    /// <summary>
    /// The probability per unit of the quantity in each bin, with its standard error; NaN if there are no values.
    /// </summary>
    public IReadOnlyList<Estimate> Densities { get; }

    internal double[] Centres => [.. Edges.Zip(Edges.Skip(1), (low, high) => ((low + high) / 2).Rounded(CentreDigits))];

    /// <summary>Other values, on the same bins.</summary>
    internal Histogram With(int groups, IEnumerable<GroupedValue> values) => new(top, Densities.Count, groups, values);
}
