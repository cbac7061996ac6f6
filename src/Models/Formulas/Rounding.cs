namespace MarkovianRobots;

/// <summary>
/// How far rounding can move a formula's value: 0.3 − 0.1·3 is zero, yet evaluates to −5.6e-17. Each input that may be
/// rounded is widened to v·(1 ± ε), and <see cref="IntervalArithmetic"/> carries that through the formula.
/// </summary>
internal static class Rounding
{
    /// <summary>ε, the relative spacing of doubles.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>A table's or a delegate's terms are hidden; it may err by this share of its largest value.</summary>
    public const double HiddenShare = 16 * Epsilon;

    /// <summary>
    /// A bound on the rounding error at a point, the point's and the constants' own included. Zero if none is finite.
    /// </summary>
    public static double Error(Formula formula, string[] variables, double[] point)
    {
        var (value, enclosure) = formula.Fold<Enclosed>(Enclose);
        double error = Math.Max(enclosure.High - value, value - enclosure.Low);
        return double.IsFinite(error) ? error : 0;

        Enclosed Enclose(Formula node, Enclosed[] arguments) =>
            node.Operation switch
            {
                Operation.Constant when double.IsInteger(node.Value) => Exact(node.Value),
                Operation.Constant => Rounded(node.Value),
                Operation.Variable => Rounded(point[Array.IndexOf(variables, node.Name)]),
                Operation.External => Rounded(node.External!.Evaluate([.. arguments.Select(part => part.Value)])),
                _ => BuiltIn(node.Operation, arguments[0], arguments[^1]),
            };
    }

    private static Enclosed BuiltIn(Operation operation, Enclosed a, Enclosed b)
    {
        double value = Operations.Apply(operation, a.Value, b.Value);
        // The height of a jump is no rounding error.
        if (operation.Jumps())
            return Exact(value);

        bool mayBeUndefined = false;
        return new(value, IntervalArithmetic.Apply(operation, a.Enclosure, b.Enclosure, ref mayBeUndefined));
    }

    private static Enclosed Exact(double value) => new(value, Interval.Point(value));

    private static Enclosed Rounded(double value)
    {
        double error = Epsilon * Math.Abs(value);
        return new(value, new(value - error, value + error));
    }

    /// <summary>A value as it is computed, and an interval that holds the value that was meant.</summary>
    private readonly record struct Enclosed(double Value, Interval Enclosure);
}
