namespace MarkovianRobots;

/// <summary>
/// The transitions' rates at one time, averaged over the control volumes of each parity: the cell-sized boxes around
/// the places where a quantity of that parity lives. Each is found when it is first asked for.
/// </summary>
/// <param name="grid">The grid.</param>
/// <param name="equation">The study's master equation.</param>
/// <param name="topOrder">The highest angular order that is asked for.</param>
/// <param name="time">The time.</param>
/// <param name="samples">The number of points in each corner of a cell; see <see cref="StaggeredMeans"/>.</param>
internal sealed class StaggeredRates(BoxGrid grid, StudyEquation equation, int topOrder, double time, int samples)
{
    /// <summary>For the contrast, no rate counts as lower than this share of its highest value. Empirical.</summary>
    private const double LeastShareOfHighest = 0.01;

    private readonly Interval[] ranges = equation.Diagnosis.Exposure.Rates;

    /// <summary>g_l by [order][transition]; one where the turn depends on the field, and the means carry g_l.</summary>
    private readonly double[][] turnMoments = equation.Rows.ConstantMoments(topOrder);

    /// <summary>By [order][transition]; null for an order that is not yet sampled, or a constant transition.</summary>
    private readonly StaggeredMeans?[]?[] meansByOrder = new StaggeredMeans?[topOrder + 1][];

    /// <summary>The rate k at which a transition takes robots from their state.</summary>
    public Rate Leaving(int transition, Parity parity) => Sampled(transition, order: 0, parity);

    /// <summary>k·g_l, the rate at which it delivers a harmonic of order l, after its turn.</summary>
    public Rate Arriving(int transition, int order, Parity parity)
    {
        var rate = Sampled(transition, order, parity);
        return rate with { Factor = turnMoments[order][transition] * rate.Factor };
    }

    /// <summary>The mean of <see cref="Leaving"/> over the box.</summary>
    public double MeanLeaving(int transition) => MeanOf(Leaving(transition, Parity.Even));

    /// <summary>The mean of <see cref="Arriving"/> over the box.</summary>
    public double MeanArriving(int transition, int order) => MeanOf(Arriving(transition, order, Parity.Even));

    /// <summary>The largest factor by which a rate falls below its mean somewhere; one if there are no rates.</summary>
    public double Contrast()
    {
        double ContrastOf(Interval range, int transition) =>
            range.High > 0 ? MeanLeaving(transition) / Math.Max(range.Low, LeastShareOfHighest * range.High) : 1;
        return ranges.Select(ContrastOf).DefaultIfEmpty(1).Max();
    }

    private double MeanOf(Rate rate) => rate.Weights is null ? rate.Factor : rate.Factor * grid.Mean(rate.Weights);

    /// <summary>The rate k, times g_l if the turn depends on the field.</summary>
    private Rate Sampled(int transition, int order, Parity parity)
    {
        int sampledOrder = equation.Rows.TurnVaries(transition) ? order : 0;
        meansByOrder[sampledOrder] ??= SampleAll(sampledOrder);
        var means = meansByOrder[sampledOrder]![transition];
        return means is null ? new(ranges[transition].High, Weights: null) : new(Factor: 1, means.For(parity));
    }

    private bool Varies(int transition) =>
        equation.Study.Chain.Transitions[transition].Rate.DependsOn(FieldSet.UsualName)
        || equation.Rows.TurnVaries(transition);

    private StaggeredMeans?[] SampleAll(int order)
    {
        int transitions = equation.Study.Chain.Count;
        int[] varying = [.. Enumerable.Range(0, transitions).Where(Varies)];
        var means = new StaggeredMeans?[transitions];
        foreach (int transition in varying)
            means[transition] = new(grid);

        int[] corners = StaggeredMeans.Corners(grid);
        double weight = 1.0 / (samples * corners.Length);
        void SampleCorner(int index)
        {
            foreach (double[] shares in BoxGrid.SampleShares(samples))
            {
                double[][] points = grid.Points(time, StaggeredMeans.InCorner(corners[index], shares));
                double[][] rates = equation.Rows.Rates(equation.FieldAt(grid.Cells, points), order);
                foreach (int transition in varying)
                    means[transition]!.AddSample(corners[index], weight, rates[transition]);
            }
        }

        Workers.For(corners.Length, grid.SamplingThreads, SampleCorner, grid.Problem.Cancellation);
        Workers.For(varying.Length, grid.SamplingThreads, index => means[varying[index]]!.JoinCorners());
        return means;
    }

    /// <summary>A rate in every cell: a factor, times a weight for each cell unless the rate is constant.</summary>
    public readonly record struct Rate(double Factor, double[]? Weights);
}
