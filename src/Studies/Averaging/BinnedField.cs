namespace MarkovianRobots;

/// <summary>The mean and the variance, in each bin, of the one formula of a <see cref="Landscape"/>.</summary>
internal sealed class BinnedField
{
    /// <summary>Bins that resolve a field hold at most this share of its variance: 4 to a ramp, 7 to a wave.</summary>
    private const double MostShareWithinBins = 0.07;

    // The most share that may be ripples, of which neighbouring bins show nothing. Along one axis bins are cheap.
    private const double MostRipplesOnLine = 0.0025;
    private const double MostRipplesInBox = 0.02;

    // A bin's variance that is no ripple, as a share of the summed squares of the steps to its neighbours. A slope has
    // 1/12 of them beside a wall, and a jump up to 1/2. Along one axis a jump is refined as if it were a ripple.
    private const double ShareOfSlope = 1.0 / 12;
    private const double ShareOfJump = 1.0 / 2;

    /// <summary>A spread below this share of a field's magnitude is rounding.</summary>
    private const double Rounding = 1e-10;

    private readonly int[] varyingAxes;
    private readonly Quadrature nodes;
    private readonly double[] means;
    private readonly double[] variances;
    private readonly double variance;

    public BinnedField(Landscape field, Binning bins)
    {
        varyingAxes = field.VaryingAxes;
        nodes = field.On(bins);
        means = nodes.BinMeans(nodes.Values[0]);
        variances = nodes.BinVariances(nodes.Values[0]);

        double mean = means.Average();
        ArenaMean = mean;
        double ofRounding = Math.Pow(Rounding * mean, 2);
        variance = variances.Average() + means.Average(own => (own - mean) * (own - mean)) + ofRounding;
    }

    public double ArenaMean { get; }

    /// <summary>The field's standard deviation over the arena.</summary>
    public double Spread => Math.Sqrt(variance);

    /// <summary>The share of the field's variance that the means of the bins do not show.</summary>
    public double HiddenShare => variance > 0 ? variances.Average() / variance : 0;

    public bool IsResolved
    {
        get
        {
            bool isOnLine = varyingAxes.Length <= 1;
            double shareOfSteps = isOnLine ? ShareOfSlope : ShareOfJump;
            double mostRipples = isOnLine ? MostRipplesOnLine : MostRipplesInBox;
            double[] steps = BinLattice.SquaredSteps(nodes.Bins.Counts, means);
            double ripples = variances.Select((own, bin) => Math.Max(0, own - shareOfSteps * steps[bin])).Average();
            return HiddenShare <= MostShareWithinBins && ripples <= mostRipples * variance;
        }
    }

    /// <summary>The axes along which the bins hide at least half as much as along the worst.</summary>
    public IEnumerable<int> CoarsestAxes()
    {
        if (varyingAxes.Length == 1)
            return varyingAxes;

        double[] hidden = Array.ConvertAll(varyingAxes, axis => nodes.VarianceWithinBinsAlong(axis, nodes.Values[0]));
        return varyingAxes.Where((_, index) => hidden[index] >= hidden.Max() / 2);
    }

    /// <summary>The field together with a density on the same bins.</summary>
    public BinLattice With(Density density)
    {
        var cells = new BinLattice.Cell[means.Length];
        for (int bin = 0; bin < cells.Length; bin++)
            cells[bin] = new(Volume: 1, density.Means[bin], means[bin], variances[bin]);
        return new(nodes.Bins.Counts, cells);
    }

    /// <summary>Roughly the standard error of the field's mean over simulated robots; zero for a solver.</summary>
    public double Noise(Density density, double mean)
    {
        if (density.Errors is not { } errors)
            return 0;

        double squares = errors.Select((error, bin) => Math.Pow(error * (means[bin] - mean), 2)).Sum();
        return Math.Sqrt(squares) / density.Means.Sum();
    }
}
