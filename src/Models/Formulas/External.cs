namespace MarkovianRobots;

/// <summary>A function inside a formula that is not written in the formula language.</summary>
internal abstract unsafe class External
{
    public abstract string Name { get; }

    /// <summary>Whether <see cref="Bounds"/> is only a guess from samples.</summary>
    public abstract bool IsSampled { get; }

    public abstract double Evaluate(ReadOnlySpan<double> arguments);

    public abstract Interval Bounds(ReadOnlySpan<Interval> arguments);

    /// <summary>Evaluates a row of points; argument i is the row that starts at rows + stride·slots[i].</summary>
    public virtual void Evaluate<T>(double* rows, int stride, int[] slots, double* target, int count)
        where T : struct, ILanes<T>
    {
        Span<double> point = stackalloc double[slots.Length];
        for (int lane = 0; lane < count; lane++)
        {
            for (int i = 0; i < point.Length; i++)
                point[i] = rows[slots[i] * stride + lane];
            target[lane] = Evaluate(point);
        }
    }
}

/// <summary>A user's delegate.</summary>
internal sealed class Sampled(Func<ReadOnlySpan<double>, double> function) : External
{
    public override string Name => "delegate";

    public override bool IsSampled => true;

    public override double Evaluate(ReadOnlySpan<double> arguments) => function(arguments);

    public override Interval Bounds(ReadOnlySpan<Interval> arguments)
    {
        int each = (int)Math.Pow(4096, 1.0 / arguments.Length) + 1;
        Span<double> point = stackalloc double[arguments.Length];
        double low = double.PositiveInfinity,
            high = double.NegativeInfinity;
        for (int index = 0; index < Math.Pow(each, arguments.Length); index++)
        {
            for (int i = 0, rest = index; i < point.Length; i++, rest /= each)
                point[i] = arguments[i].At(rest % each / (each - 1.0));
            double value = function(point);
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }
        return low <= high ? new(low, high) : Interval.Entire;
    }
}

/// <summary>A partial derivative by differences. The scale is unknown, so steps shrink until two extrapolated estimates agree best.</summary>
internal sealed class NumericalSlope(External function, int argument) : External
{
    public override string Name => function.Name + "'";

    public override bool IsSampled => function.IsSampled;

    public override Interval Bounds(ReadOnlySpan<Interval> arguments) => Interval.Entire;

    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        double[] point = arguments.ToArray();
        double centre = point[argument],
            here = function.Evaluate(point);
        double At(double offset)
        {
            point[argument] = centre + offset;
            return function.Evaluate(point);
        }

        double best = double.NaN,
            bestError = double.PositiveInfinity,
            previous = double.NaN;
        double step = centre == 0 ? 0.01 : 0.01 * Math.Abs(centre);
        for (int attempt = 0; attempt < 16; attempt++, step /= 4)
        {
            double slope = (8 * (At(step) - At(-step)) - (At(2 * step) - At(-2 * step))) / (12 * step);
            // At the edge of the function's domain only one side exists.
            if (!double.IsFinite(slope))
                slope = (4 * At(step) - At(2 * step) - 3 * here) / (2 * step);
            if (!double.IsFinite(slope))
                slope = (3 * here - 4 * At(-step) + At(-2 * step)) / (2 * step);
            double error = Math.Abs(slope - previous) + 1e-15 * Math.Abs(here) / step;
            if (error < bestError)
                (best, bestError) = (slope, error);
            previous = slope;
        }
        return best;
    }
}
