namespace MarkovianRobots;

/// <summary>
/// The L1 distances of a <see cref="Painting"/>, taken point by point, so that detail within a bin counts. The master
/// equation gives the mass of each bin, and the reduction's exp Φ(c) its shape within the bin.
/// </summary>
internal sealed class PaintingMiss
{
    private readonly Quadrature nodes;

    /// <param name="plan">The plan.</param>
    /// <param name="designed">The arena with the designed field.</param>
    /// <param name="achieved">The master equation's density in it.</param>
    public PaintingMiss(PaintingPlan plan, Arena designed, Density achieved)
    {
        var landscape = new Landscape(designed, time: 0, designed.Fields.Only.Guarded, plan.Wanted.Formula, plan.Aim);
        nodes = landscape.On(achieved.Binning);
        double[] reduced = Normalised(plan.Tones.DensitiesAt(nodes.Values[0]));
        double[] wanted = Normalised(nodes.Values[1]);
        double[] aim = Normalised(nodes.Values[2]);

        double[] reducedInBins = nodes.BinMeans(reduced);
        double Factor(int bin) => achieved.Means[bin] * designed.Domain.Volume / reducedInBins[bin];
        double[] master = [.. reduced.Select((value, node) => value * Factor(nodes.BinOf(node)))];

        FromWanted = Distance(master, wanted);
        FromAim = Distance(master, aim);
        OfPixels = Distance(reduced, aim);
        WantedDeviation = Deviation(wanted);
        AimDeviation = Deviation(aim);
    }

    /// <summary>Of the master equation's density from the wanted one.</summary>
    public double FromWanted { get; }

    /// <summary>Of the master equation's density from the wanted one with its background.</summary>
    public double FromAim { get; }

    /// <summary>Of the reduced density from the latter, which it misses only by the pixels.</summary>
    public double OfPixels { get; }

    /// <summary>Of the wanted density from flat.</summary>
    public double WantedDeviation { get; }

    /// <summary>The same with its background.</summary>
    public double AimDeviation { get; }

    /// <summary>A density at the nodes, scaled to a mean of one.</summary>
    private double[] Normalised(double[] values)
    {
        double mean = nodes.Mean(node => values[node]);
        return Array.ConvertAll(values, value => value / mean);
    }

    private double Distance(double[] one, double[] other) => nodes.Mean(node => Math.Abs(one[node] - other[node]));

    private double Deviation(double[] density) => nodes.Mean(node => Math.Abs(density[node] - 1));
}
