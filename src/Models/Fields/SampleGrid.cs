namespace MarkovianRobots;

/// <summary>Values at the crossings of some knots, x slowest, and the operations on them along one axis.</summary>
internal sealed record SampleGrid(double[][] Knots, double[] Values)
{
    /// <summary>The kernel ends at this many standard deviations, where it is 4e-6 of its peak.</summary>
    private const double KernelReach = 5;

    /// <summary>Interpolating between knots this close widens the Gaussian by half a percent.</summary>
    private const double KnotsPerDeviation = 4;

    /// <summary>By dimension, the knots that an axis keeps at least, so that their kinks stay slight.</summary>
    private static readonly int[] FewestKnots = [512, 256, 96];

    /// <summary>The distance in <see cref="Values"/> between neighbours along an axis.</summary>
    public int Stride(int axis) => Knots.Skip(axis + 1).Aggregate(1, (stride, later) => stride * later.Length);

    /// <summary>The grid with the last pixel repeated before the first, and the first after the last.</summary>
    public SampleGrid Wrapped(int axis, double period)
    {
        double[] knots = Knots[axis];
        double[] wider = [knots[^1] - period, .. knots, knots[0] + period];
        return Combined(axis, wider, index => (index - 1, [1]));
    }

    /// <summary>
    /// At each new knot, the value of the straight line that fits the samples best under Gaussian weights. Among even
    /// samples that is the convolution, and beside an edge it leaves a ramp as it is.
    /// </summary>
    /// <param name="axis">The axis to smooth along.</param>
    /// <param name="deviation">The Gaussian's standard deviation.</param>
    /// <param name="period">If given, the samples fill this range, and repeat beyond it.</param>
    public SampleGrid Smoothed(int axis, double deviation, Interval? period)
    {
        double[] knots = Knots[axis];
        var line = new SampleLine(knots, period?.Width);
        // Pixel centres stop short of the seam, so the next pixel on each side is added.
        if (period is { } walls && knots[0] - walls.Low > (knots[1] - knots[0]) / 4)
            knots = [knots[^1] - walls.Width, .. knots, knots[0] + walls.Width];
        double[] targets = Targets(knots, deviation, period);
        return Combined(axis, targets, index => line.FitWeights(targets[index], deviation, KernelReach * deviation));
    }

    // A smooth field needs fewer knots than the samples had.
    private double[] Targets(double[] knots, double deviation, Interval? period)
    {
        var extent = period ?? new Interval(knots[0], knots[^1]);
        double step = Math.Min(deviation / KnotsPerDeviation, extent.Width / FewestKnots[Knots.Length - 1]);
        if (knots.Zip(knots.Skip(1)).All(cell => cell.Second - cell.First < step))
        {
            int cells = Math.Min((int)Math.Ceiling(extent.Width / step), knots.Length - 1);
            return [.. Enumerable.Range(0, cells).Select(index => extent.At((double)index / cells)), extent.High];
        }

        List<double> kept = [knots[0]];
        for (int index = 1; index < knots.Length - 1; index++)
        {
            if (knots[index + 1] - kept[^1] > step)
                kept.Add(knots[index]);
        }
        return [.. kept, knots[^1]];
    }

    // Each new slice is a weighted sum of consecutive old ones, whose indices wrap round.
    private SampleGrid Combined(int axis, double[] targets, Func<int, (int First, double[] Weights)> recipe)
    {
        int count = Knots[axis].Length;
        int stride = Stride(axis);
        int blocks = Values.Length / (count * stride);
        var result = new double[blocks * targets.Length * stride];
        for (int target = 0; target < targets.Length; target++)
        {
            var (first, weights) = recipe(target);
            for (int block = 0; block < blocks; block++)
            {
                var sum = result.AsSpan((block * targets.Length + target) * stride, stride);
                int source = (first % count + count) % count;
                foreach (double weight in weights)
                {
                    var slice = Values.AsSpan((block * count + source) * stride, stride);
                    for (int i = 0; i < sum.Length; i++)
                        sum[i] += weight * slice[i];
                    if (++source == count)
                        source = 0;
                }
            }
        }
        double[][] knots = [.. Knots];
        knots[axis] = targets;
        return new(knots, result);
    }

    /// <summary>The places of samples, continued beyond both ends if there is a period.</summary>
    private sealed class SampleLine(double[] knots, double? period)
    {
        /// <summary>Below this spread, in units of the Gaussian's variance, the samples fix no slope.</summary>
        private const double LeastVariance = 1e-12;

        // With offsets d and normalised weights w, the fit at 0 weighs a sample by w·(1 − ⟨d⟩(d − ⟨d⟩)/var d).
        public (int First, double[] Weights) FitWeights(double place, double deviation, double reach)
        {
            int found = Array.BinarySearch(knots, place);
            int first = found >= 0 ? found : ~found;
            if (!Exists(first) || (Exists(first - 1) && place - At(first - 1) < At(first) - place))
                first--;
            int last = first;
            while (Exists(first - 1) && place - At(first - 1) <= reach)
                first--;
            while (Exists(last + 1) && At(last + 1) - place <= reach)
                last++;

            var offsets = new double[last - first + 1];
            var weights = new double[offsets.Length];
            for (int i = 0; i < offsets.Length; i++)
            {
                offsets[i] = (At(first + i) - place) / deviation;
                weights[i] = Width(first + i) * Math.Exp(-offsets[i] * offsets[i] / 2);
            }
            double total = weights.Sum();
            double mean = weights.Zip(offsets, (weight, offset) => weight * offset).Sum() / total;
            double variance = weights.Zip(offsets, (weight, offset) => weight * Square(offset - mean)).Sum() / total;
            double tilt = variance > LeastVariance ? mean / variance : 0;
            for (int i = 0; i < weights.Length; i++)
                weights[i] *= (1 - tilt * (offsets[i] - mean)) / total;
            return (first, weights);
        }

        private static double Square(double value) => value * value;

        private bool Exists(int index) => period is not null || (index >= 0 && index < knots.Length);

        private double At(int index)
        {
            int turns = (int)Math.Floor((double)index / knots.Length);
            return knots[index - turns * knots.Length] + turns * (period ?? 0);
        }

        // The length that a sample stands for, so that a crowd of samples does not outweigh a sparse stretch.
        private double Width(int index)
        {
            if (!Exists(index - 1))
                return At(index + 1) - At(index);
            if (!Exists(index + 1))
                return At(index) - At(index - 1);
            return (At(index + 1) - At(index - 1)) / 2;
        }
    }
}
