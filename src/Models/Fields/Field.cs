namespace MarkovianRobots;

/// <summary>Measured fields. Values are interpolated linearly along each axis, so they never overshoot.</summary>
public static class Field
{
    /// <summary>A field from values at the points <paramref name="x"/>, which must increase and cover the arena.</summary>
    public static Formula FromArray(IReadOnlyList<double> x, IReadOnlyList<double> values) =>
        Build([x], [values.Count], [.. values]);

    /// <summary>A field from values[i, j] at (x[i], y[j]).</summary>
    public static Formula FromArray(IReadOnlyList<double> x, IReadOnlyList<double> y, double[,] values) =>
        Build([x, y], [values.GetLength(0), values.GetLength(1)], [.. values.Cast<double>()]);

    /// <summary>A field from values[i, j, k] at (x[i], y[j], z[k]).</summary>
    public static Formula FromArray(
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double> z,
        double[,,] values
    ) => Build([x, y, z], [values.GetLength(0), values.GetLength(1), values.GetLength(2)], [.. values.Cast<double>()]);

    /// <summary>A measured field, smoothed by a Gaussian. A straight ramp stays as it is, up to its edges.</summary>
    /// <param name="measured">A field straight from an array or a file. Any earlier smoothing is replaced.</param>
    /// <param name="length">The Gaussian's standard deviation along each axis, in the arena's units.</param>
    /// <exception cref="StudyException">The field is a formula, or the length is not above zero.</exception>
    public static Formula Smooth(Formula measured, double length) =>
        measured.External is FieldTable table
            ? Formula.Call(table.Measurement.Smoothed(length).Table, measured.Arguments)
            : throw new StudyException(
                "Only a measured field can be smoothed.",
                "Smooth it before using it in a formula."
            );

    /// <summary>A field from its values on a grid, x slowest.</summary>
    internal static Formula FromGrid(double[][] axes, double[] values) =>
        axes.Aggregate(1.0, (count, knots) => count * knots.Length) == values.Length
            ? Build([.. axes], [.. axes.Select(knots => knots.Length)], values)
            : throw new StudyException(
                $"The field has {values.Length} values on a grid of {string.Join(" × ", axes.Select(knots => knots.Length))} points.",
                "Give one value for each point, with x varying slowest."
            );

    private static Formula Build(IReadOnlyList<double>[] axes, int[] shape, double[] values)
    {
        foreach (var (axis, knots) in axes.Index())
        {
            string name = SpaceTime.AxisNames[axis];
            if (knots.Count != shape[axis] || knots.Count < 2)
                throw new StudyException(
                    $"The field has {knots.Count} points along {name}, and {shape[axis]} values.",
                    "Give one value for each point, and at least two points."
                );
            for (int i = 0; i < knots.Count; i++)
            {
                if (!double.IsFinite(knots[i]) || (i > 0 && knots[i] <= knots[i - 1]))
                    throw new StudyException(
                        $"The field's point {name}[{i}] is {knots[i].Text()}.",
                        "Give finite points in increasing order."
                    );
            }
        }
        if (Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and int bad)
            throw new StudyException(
                $"The field's value number {bad} is {values[bad].Text()}.",
                "Give a finite value at every point."
            );
        return new Measurement([.. axes.Select(knots => SampleAxis.Written([.. knots]))], values).Table.AsFormula();
    }
}
