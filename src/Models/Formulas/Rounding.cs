namespace MarkovianRobots;

/// <summary>How far rounding can move a formula's value: 0.3 − 0.1·3 is zero, yet evaluates to −5.6e-17.</summary>
internal static class Rounding
{
    /// <summary>The relative spacing of doubles.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>A table's or a delegate's terms are hidden; it may err by this share of its largest value.</summary>
    public const double HiddenShare = 16 * Epsilon;

    /// <summary>A bound on the rounding error at a point, the point's and the constants' own included.</summary>
    public static double Error(Formula formula, string[] variables, double[] point)
    {
        var (value, enclosure) = formula.Fold<Enclosed>(
            (node, arguments) =>
                node.Operation switch
                {
                    Operation.Constant when double.IsInteger(node.Value) => Exact(node.Value),
                    Operation.Constant => Rounded(node.Value),
                    Operation.Variable => Rounded(point[Array.IndexOf(variables, node.Name)]),
                    Operation.External => Rounded(node.External!.Evaluate([.. arguments.Select(part => part.Value)])),
                    _ => Apply(node.Operation, arguments[0], arguments[^1]),
                }
        );
        double error = Math.Max(enclosure.High - value, value - enclosure.Low);
        return double.IsFinite(error) ? error : 0;
    }

    private static Enclosed Apply(Operation operation, Enclosed a, Enclosed b)
    {
        double value = Operations.Apply(operation, a.Value, b.Value);
        // The height of a jump is no rounding error.
        if (operation.Jumps())
            return Exact(value);
        bool doubtful = false;
        return new(value, IntervalArithmetic.Apply(operation, a.Enclosure, b.Enclosure, ref doubtful));
    }

    private static Enclosed Exact(double value) => new(value, new(value, value));

    private static Enclosed Rounded(double value)
    {
        double error = Epsilon * Math.Abs(value);
        return new(value, new(value - error, value + error));
    }

    private readonly record struct Enclosed(double Value, Interval Enclosure);
}
