namespace MarkovianRobots;

/// <summary>
/// Measured fields from arrays. Values are interpolated linearly along each axis, so they never overshoot. A field with
/// fewer axes than its arena is constant along the others.
/// </summary>
/// <remarks>
/// The points must cover the arena, which checks that when it is built. Evenly spaced points that begin half a step
/// from a wall are taken for the centres of pixels, and cover those pixels.
/// </remarks>
/// <example>
/// <code>
/// double[] places = [0, 0.25, 0.5, 0.75, 1];
/// double[] readings = [0.1, 0.6, 1, 0.7, 0.2];
/// Formula measured = Field.FromArray(places, readings);
/// var arena = Arena.Line(1, Field.Smooth(measured, 0.1));
/// Console.WriteLine(arena.FieldAt([0.4]));
/// </code>
/// </example>
public static class Field
{
    /// <summary>Makes a field from its values at points along x.</summary>
    /// <param name="x">The points, in the arena's units of length: two or more, finite and increasing.</param>
    /// <param name="values">The finite value of c at each point.</param>
    /// <returns>The field, as a formula in x.</returns>
    /// <exception cref="StudyException">
    /// The points are too few or do not increase, a number is not finite, or the counts differ.
    /// </exception>
    public static Formula FromArray(IReadOnlyList<double> x, IReadOnlyList<double> values) =>
        Build([x], [values.Count], [.. values]);

    /// <summary>Makes a field from its values on a grid in the plane.</summary>
    /// <param name="x">The points along x, in the arena's units of length: two or more, finite and increasing.</param>
    /// <param name="y">The points along y, likewise.</param>
    /// <param name="values">The finite values of c: values[i, j] is that at (x[i], y[j]).</param>
    /// <returns>The field, as a formula in x and y.</returns>
    /// <exception cref="StudyException">
    /// The points are too few or do not increase, a number is not finite, or the counts differ.
    /// </exception>
    public static Formula FromArray(IReadOnlyList<double> x, IReadOnlyList<double> y, double[,] values) =>
        Build([x, y], ShapeOf(values), [.. values.Cast<double>()]);

    /// <summary>Makes a field from its values on a grid in space.</summary>
    /// <param name="x">The points along x, in the arena's units of length: two or more, finite and increasing.</param>
    /// <param name="y">The points along y, likewise.</param>
    /// <param name="z">The points along z, likewise.</param>
    /// <param name="values">The finite values of c: values[i, j, k] is that at (x[i], y[j], z[k]).</param>
    /// <returns>The field, as a formula in x, y and z.</returns>
    /// <exception cref="StudyException">
    /// The points are too few or do not increase, a number is not finite, or the counts differ.
    /// </exception>
    public static Formula FromArray(
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double> z,
        double[,,] values
    ) => Build([x, y, z], ShapeOf(values), [.. values.Cast<double>()]);

    /// <summary>Smooths a measured field by a Gaussian. A straight ramp stays as it is, up to its edges.</summary>
    /// <param name="measured">A field straight from an array or a file. Any earlier smoothing is replaced.</param>
    /// <param name="length">
    /// The Gaussian's standard deviation along each axis, in the arena's units: from 1e-60 to about the length of the
    /// field's longest axis.
    /// </param>
    /// <returns>The smoothed field, which stays within the range of the samples.</returns>
    /// <exception cref="StudyException">The field is a formula, or the length is out of range.</exception>
    public static Formula Smooth(Formula measured, double length)
    {
        if (measured.External is not FieldTable table)
        {
            throw new StudyException(
                "Only a measured field can be smoothed.",
                "Smooth it before using it in a formula."
            );
        }
        return Formula.Call(table.Measurement.Smoothed(length).Table, measured.Arguments);
    }

    /// <summary>A field from its values on a grid, x slowest.</summary>
    internal static Formula FromGrid(double[][] axes, double[] values)
    {
        int[] shape = Array.ConvertAll(axes, knots => knots.Length);
        double points = shape.Aggregate(1.0, (product, count) => product * count);
        if (points != values.Length)
        {
            throw new StudyException(
                $"The field has {values.Length} values on a grid of {string.Join(" × ", shape)} points.",
                "Give one value for each point, with x varying slowest."
            );
        }
        return Build([.. axes], shape, values);
    }

    private static int[] ShapeOf(Array values) => [.. Enumerable.Range(0, values.Rank).Select(values.GetLength)];

    private static Formula Build(IReadOnlyList<double>[] knots, int[] shape, double[] values)
    {
        for (int axis = 0; axis < knots.Length; axis++)
            RequireIncreasing(knots[axis], shape[axis], SpaceTime.AxisNames[axis]);
        RequireFinite(values);

        SampleAxis[] axes = [.. knots.Select(places => SampleAxis.Written([.. places]))];
        return new Measurement(axes, values).Table.AsFormula();
    }

    private static void RequireIncreasing(IReadOnlyList<double> knots, int valueCount, string axisName)
    {
        if (knots.Count != valueCount || knots.Count < 2)
        {
            throw new StudyException(
                $"The field has {knots.Count} points along {axisName}, and {valueCount} values.",
                "Give one value for each point, and at least two points."
            );
        }
        for (int i = 0; i < knots.Count; i++)
        {
            bool isOutOfOrder = i > 0 && knots[i] <= knots[i - 1];
            if (!double.IsFinite(knots[i]) || isOutOfOrder)
            {
                throw new StudyException(
                    $"The field's point {axisName}[{i}] is {knots[i].Text()}.",
                    "Give finite points in increasing order."
                );
            }
        }
    }

    private static void RequireFinite(double[] values)
    {
        int bad = Array.FindIndex(values, value => !double.IsFinite(value));
        if (bad < 0)
            return;

        throw new StudyException(
            $"The field's value number {bad} is {values[bad].Text()}.",
            "Give a finite value at every point."
        );
    }
}
