namespace MarkovianRobots;

/// <summary>
/// The rates, speeds and rotational diffusivities at one time, averaged over the control volumes of each parity: the
/// cell-sized boxes around the places where a quantity of that parity lives. Each mean is weighted by its state's
/// <see cref="MotionRows.Profiles">profile</see>, and is found when it is first asked for.
/// </summary>
/// <param name="grid">The grid.</param>
/// <param name="equation">The study's master equation.</param>
/// <param name="topOrder">The highest angular order that is asked for.</param>
/// <param name="time">The time.</param>
/// <param name="samples">The number of points in each corner of a cell; see <see cref="StaggeredMeans"/>.</param>
internal sealed class StaggeredCoefficients(
    BoxGrid grid,
    StudyEquation equation,
    int topOrder,
    double time,
    int samples
)
{
    private readonly Exposure exposure = equation.Diagnosis.Exposure;
    private readonly Coefficients coefficients = equation.Study.Coefficients;

    /// <summary>g_l by [order][transition]; one where the turn depends on the field, and the means carry g_l.</summary>
    private readonly double[][] turnMoments = equation.Rows.ConstantMoments(topOrder);

    /// <summary>By [order][transition]; null for an order that is not yet sampled, or a constant transition.</summary>
    private readonly StaggeredMeans?[]?[] ratesByOrder = new StaggeredMeans?[topOrder + 1][];

    /// <summary>The only cells that get all the samples; null if every cell does.</summary>
    private CutCells? cutCells;

    // By state; null for a constant.
    private StaggeredMeans?[]? speeds;
    private StaggeredMeans?[]? rotations;

    /// <summary>One coefficient's row, from the fields' rows and the motion there.</summary>
    private delegate double[][] RowsAt(double[][] fields, MotionRows? motion);

    private int[] States => [.. Enumerable.Range(0, coefficients.States)];

    /// <summary>The rate k at which a transition takes robots from their state.</summary>
    public Coefficient Leaving(int transition, Parity parity) => Rate(transition, order: 0, parity);

    /// <summary>k·g_l, the rate at which it delivers a harmonic of order l, after its turn.</summary>
    public Coefficient Arriving(int transition, int order, Parity parity)
    {
        var rate = Rate(transition, order, parity);
        return rate with { Factor = turnMoments[order][transition] * rate.Factor };
    }

    public Coefficient Speed(int motifState, Parity parity)
    {
        speeds ??= Means(States, state => coefficients.Speeds[state].Varies, (_, motion) => motion!.Speeds);
        return From(speeds[motifState], exposure.Speeds[motifState], parity);
    }

    /// <summary>Dr·l(l + d − 2), the rate at which rotational diffusion damps the order l.</summary>
    public Coefficient RotationalDecay(int motifState, int order, Parity parity)
    {
        bool Varies(int state) => coefficients.RotationalDiffusivities[state].Varies;
        rotations ??= Means(States, Varies, (_, motion) => motion!.RotationalDiffusivities);
        var rotation = From(rotations[motifState], exposure.RotationalDiffusivities[motifState], parity);
        return rotation with { Factor = rotation.Factor * coefficients.DecayPerRotation(order) };
    }

    /// <summary>The rate at which the <see cref="HarmonicFilter"/> damps an order.</summary>
    public Coefficient Filter(int motifState, int order, Parity parity)
    {
        double perLength = HarmonicFilter.PerLength(grid.Problem, order, topOrder);
        if (perLength == 0)
            return new(Factor: 0, Weights: null);

        var speed = Speed(motifState, parity);
        return speed with { Factor = speed.Factor * perLength };
    }

    /// <inheritdoc cref="CoefficientRows.HasProfile"/>
    public bool HasProfile(int motifState) => equation.Rows.HasProfile(motifState);

    /// <summary>The mean over the box of a coefficient at centres.</summary>
    public double MeanOf(Coefficient coefficient) =>
        coefficient.Weights is null ? coefficient.Factor : coefficient.Factor * grid.Mean(coefficient.Weights);

    private static Coefficient From(StaggeredMeans? means, Interval range, Parity parity) =>
        means is null ? new(range.High, Weights: null) : new(Factor: 1, means.For(parity));

    /// <summary>The rate k, times g_l if the turn depends on the field.</summary>
    private Coefficient Rate(int transition, int order, Parity parity)
    {
        var rows = equation.Rows;
        var chain = coefficients.Chain;
        int sampledOrder = rows.TurnVaries(transition) ? order : 0;
        bool Varies(int index) => chain.Transitions[index].Rate.Varies || rows.TurnVaries(index);
        ratesByOrder[sampledOrder] ??= Means(chain.From, Varies, (fields, _) => rows.Rates(fields, sampledOrder));
        return From(ratesByOrder[sampledOrder]![transition], exposure.Rates[transition], parity);
    }

    private (double[][] Rows, MotionRows? Motion) Sample(int count, double[][] points, RowsAt rowsAt)
    {
        double[][] fields = equation.FieldsAt(count, points);
        var motion = equation.Rows.Motion(fields);
        return (rowsAt(fields, motion), motion);
    }

    /// <summary>The means of several coefficients; null for those that are constant.</summary>
    /// <param name="owners">The state by whose profile each is weighted.</param>
    /// <param name="varies">Whether the one at an index depends on a field.</param>
    /// <param name="rowsAt">Gives the row of each.</param>
    private StaggeredMeans?[] Means(int[] owners, Func<int, bool> varies, RowsAt rowsAt)
    {
        int[] varying = [.. Enumerable.Range(0, owners.Length).Where(varies)];
        var means = new StaggeredMeans?[owners.Length];
        if (varying.Length == 0)
            return means;
        foreach (int index in varying)
            means[index] = new(grid);

        if (grid.Problem.IsThinned && samples > 1)
            cutCells ??= new(grid);
        int[] corners = StaggeredMeans.Corners(grid);
        void SampleCorner(int corner)
        {
            int samplesEverywhere = cutCells is null ? samples : 1;
            foreach (double[] shares in BoxGrid.SampleShares(samplesEverywhere))
            {
                double[][] points = grid.Points(time, StaggeredMeans.InCorner(corner, shares));
                var (rows, motion) = Sample(grid.Cells, points, rowsAt);
                double weight = 1.0 / (samplesEverywhere * corners.Length);
                foreach (int index in varying)
                    means[index]!.AddSample(corner, weight, rows[index], motion?.Profiles[owners[index]]);
            }
            if (cutCells is { Count: > 0 })
                SampleAgain(cutCells, corner);
        }

        void SampleAgain(CutCells cut, int corner)
        {
            foreach (int index in varying)
                means[index]!.Clear(corner, cut.Numbers);
            double weight = 1.0 / (samples * corners.Length);
            foreach (double[] shares in BoxGrid.SampleShares(samples))
            {
                var (rows, motion) = Sample(cut.Count, cut.Points(StaggeredMeans.InCorner(corner, shares)), rowsAt);
                foreach (int i in varying)
                    means[i]!.AddSampleIn(cut.Numbers, corner, weight, rows[i], motion?.Profiles[owners[i]]);
            }
        }

        int threads = grid.SamplingThreads;
        Workers.For(corners.Length, threads, index => SampleCorner(corners[index]), grid.Problem.Cancellation);
        Workers.For(varying.Length, threads, index => means[varying[index]]!.JoinCorners());
        return means;
    }

    /// <summary>A coefficient in every cell: a factor, times a weight for each cell unless it is constant.</summary>
    public readonly record struct Coefficient(double Factor, double[]? Weights)
    {
        /// <summary>Multiplies a value in every cell by the coefficient there.</summary>
        public void Multiply(Span<double> values)
        {
            Vectors.Scale(values, Factor, values);
            if (Weights is not null)
                Vectors.Multiply(values, Weights);
        }

        /// <summary>The reverse, but for cells in which the coefficient is zero, which are left as they are.</summary>
        public void Divide(Span<double> values)
        {
            for (int cell = 0; cell < values.Length; cell++)
            {
                double coefficient = Factor * (Weights?[cell] ?? 1);
                if (coefficient > 0)
                    values[cell] /= coefficient;
            }
        }
    }
}
