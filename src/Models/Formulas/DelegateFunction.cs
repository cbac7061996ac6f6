namespace MarkovianRobots;

/// <summary>A user's delegate, of which nothing is known but its values.</summary>
internal sealed class DelegateFunction(Func<ReadOnlySpan<double>, double> function) : External
{
    /// <summary>About the number of cells in the grid that is sampled for bounds. Empirical.</summary>
    private const int GridCells = 4096;

    public override string Name => "delegate";

    public override bool IsSampled => true;

    public override double Evaluate(ReadOnlySpan<double> arguments) => function(arguments);

    /// <summary>The range of the values on an even grid; every number if one of them is NaN.</summary>
    public override Interval Bounds(ReadOnlySpan<Interval> arguments)
    {
        int pointsPerAxis = (int)Math.Pow(GridCells, 1.0 / arguments.Length) + 1;
        double points = Math.Pow(pointsPerAxis, arguments.Length);
        Span<double> point = stackalloc double[arguments.Length];
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        for (int index = 0; index < points; index++)
        {
            int digits = index;
            for (int axis = 0; axis < point.Length; axis++)
            {
                point[axis] = arguments[axis].GridPoint(digits % pointsPerAxis, pointsPerAxis);
                digits /= pointsPerAxis;
            }
            double value = function(point);
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }
        return low <= high ? new(low, high) : Interval.Entire;
    }
}
