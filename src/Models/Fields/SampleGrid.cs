namespace MarkovianRobots;

/// <summary>
/// Values at the crossings of some knots, x slowest, and the operations on them along one axis. Each operation makes
/// every new slice across the axis a weighted sum of old ones. See "Smoothing" in docs/study-file.md.
/// </summary>
internal sealed record SampleGrid(double[][] Knots, double[] Values)
{
    /// <summary>Interpolating between knots this close widens the Gaussian by half a percent.</summary>
    private const double KnotsPerDeviation = 4;

    /// <summary>The share of a step from the wall that divides knots on it (0) from pixel centres (½).</summary>
    private const double LeastGapOfPixels = 0.25;

    /// <summary>By dimension, the knots that an axis keeps at least, so that their kinks stay slight.</summary>
    private static readonly int[] FewestKnots = [512, 256, 96];

    private int Dimension => Knots.Length;

    /// <summary>The distance in <see cref="Values"/> between neighbours along an axis.</summary>
    public int Stride(int axis) => Knots.Skip(axis + 1).Aggregate(1, (stride, later) => stride * later.Length);

    public SampleGrid HeldWithin(Interval range) =>
        new(Knots, Array.ConvertAll(Values, value => Math.Clamp(value, range.Low, range.High)));

    /// <summary>The grid with the last pixel repeated before the first, and the first after the last.</summary>
    public SampleGrid Wrapped(int axis, double period)
    {
        static SampleWeights CopyOfOldKnot(int newKnot) => new(First: newKnot - 1, Weights: [1]);

        return Resampled(axis, WithKnotBeyondEachEnd(Knots[axis], period), CopyOfOldKnot);
    }

    /// <summary>At each new knot, the value of the <see cref="LocalLineFit"/> to the samples.</summary>
    /// <param name="axis">The axis to smooth along.</param>
    /// <param name="deviation">The Gaussian's standard deviation.</param>
    /// <param name="period">If given, the samples fill this range, and repeat beyond it.</param>
    public SampleGrid Smoothed(int axis, double deviation, Interval? period)
    {
        double[] knots = Knots[axis];
        var fit = new LocalLineFit(knots, deviation, period?.Width);

        // Pixel centres stop short of the seam, so the next pixel on each side is added.
        double firstStep = knots[1] - knots[0];
        if (period is { } walls && knots[0] - walls.Low > LeastGapOfPixels * firstStep)
            knots = WithKnotBeyondEachEnd(knots, walls.Width);

        double[] newKnots = KnotsOfSmoothField(knots, deviation, period);
        return Resampled(axis, newKnots, newKnot => fit.WeightsAt(newKnots[newKnot]));
    }

    private static double[] WithKnotBeyondEachEnd(double[] knots, double period) =>
        [knots[^1] - period, .. knots, knots[0] + period];

    private static double[] EvenKnots(Interval extent, int cells) =>
        [.. Enumerable.Range(0, cells).Select(index => extent.At((double)index / cells)), extent.High];

    /// <summary>The knots without those whose loss opens no gap of more than a step.</summary>
    private static double[] Thinned(double[] knots, double step)
    {
        List<double> kept = [knots[0]];
        for (int index = 1; index < knots.Length - 1; index++)
        {
            if (knots[index + 1] - kept[^1] > step)
                kept.Add(knots[index]);
        }
        return [.. kept, knots[^1]];
    }

    /// <summary>A smooth field needs fewer knots than the samples had.</summary>
    private double[] KnotsOfSmoothField(double[] knots, double deviation, Interval? period)
    {
        var extent = period ?? new Interval(knots[0], knots[^1]);
        double step = Math.Min(deviation / KnotsPerDeviation, extent.Width / FewestKnots[Dimension - 1]);
        bool isFinerEverywhere = knots.Zip(knots.Skip(1)).All(cell => cell.Second - cell.First < step);
        if (!isFinerEverywhere)
            return Thinned(knots, step);

        int cells = Math.Min((int)Math.Ceiling(extent.Width / step), knots.Length - 1);
        return EvenKnots(extent, cells);
    }

    /// <summary>
    /// The values lie as [block, knot, stride]: a block for each crossing of the earlier axes, and in it, for each knot
    /// of this axis, a run over the later ones.
    /// </summary>
    private SampleGrid Resampled(int axis, double[] newKnots, Func<int, SampleWeights> weightsOfNewKnot)
    {
        int oldCount = Knots[axis].Length;
        int stride = Stride(axis);
        int blocks = Values.Length / (oldCount * stride);
        var newValues = new double[blocks * newKnots.Length * stride];
        for (int newKnot = 0; newKnot < newKnots.Length; newKnot++)
        {
            var (first, weights) = weightsOfNewKnot(newKnot);
            int firstWrapped = (first % oldCount + oldCount) % oldCount;
            for (int block = 0; block < blocks; block++)
            {
                var sum = newValues.AsSpan((block * newKnots.Length + newKnot) * stride, stride);
                int oldKnot = firstWrapped;
                foreach (double weight in weights)
                {
                    var run = Values.AsSpan((block * oldCount + oldKnot) * stride, stride);
                    for (int i = 0; i < sum.Length; i++)
                        sum[i] += weight * run[i];

                    oldKnot++;
                    if (oldKnot == oldCount)
                        oldKnot = 0;
                }
            }
        }

        double[][] knots = [.. Knots];
        knots[axis] = newKnots;
        return new(knots, newValues);
    }
}
