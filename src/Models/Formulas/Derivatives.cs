using static MarkovianRobots.Symbols;

namespace MarkovianRobots;

/// <summary>The chain rule.</summary>
internal static class Derivatives
{
    /// <summary>With <paramref name="impulses"/>, a step's slope is an impulse, so that bounds on the result hold across the jump.</summary>
    public static Formula Of(Formula formula, string variable, bool impulses) =>
        formula.Fold<Formula>(
            (node, slopes) =>
            {
                if (node.Operation == Operation.Variable)
                    return node.Name == variable ? 1 : 0;
                if (Array.TrueForAll(slopes, slope => slope.Is(0)))
                    return 0;
                Formula a = node.Arguments[0],
                    b = node.Arguments[^1],
                    da = slopes[0],
                    db = slopes[^1];
                return node.Operation switch
                {
                    Operation.Add => da + db,
                    Operation.Subtract => da - db,
                    Operation.Multiply => da * b + a * db,
                    Operation.Divide => da / b - a * db / Pow(b, 2),
                    Operation.Power when db.Is(0) => b * Pow(a, b - 1) * da,
                    Operation.Power => node * (db * Log(a) + b * da / a),
                    Operation.Negate => -da,
                    Operation.Sin => da * Cos(a),
                    Operation.Cos => -(da * Sin(a)),
                    Operation.Tan => da * (1 + Pow(node, 2)),
                    Operation.Tanh => da * (1 - Pow(node, 2)),
                    Operation.Exp => da * node,
                    Operation.Log => da / a,
                    Operation.Sqrt => da / (2 * node),
                    Operation.Abs => da * (2 * Step(a) - 1),
                    Operation.Min => db * Step(a - b) + da * (1 - Step(a - b)),
                    Operation.Max => da * Step(a - b) + db * (1 - Step(a - b)),
                    Operation.Step or Operation.Impulse => impulses ? da * Formula.Apply(Operation.Impulse, a) : 0,
                    Operation.Erf => da * ErfSlope(a),
                    Operation.Erfc => -(da * ErfSlope(a)),
                    Operation.Sinh => da * Cosh(a),
                    Operation.Cosh => da * Sinh(a),
                    Operation.Atan => da / (1 + Pow(a, 2)),
                    Operation.Log10 => da / (a * Log(10)),
                    Operation.Sign => impulses ? da * SignSlope(a) : 0,
                    Operation.Floor or Operation.Comb => impulses ? da * Formula.Apply(Operation.Comb, a) : 0,
                    Operation.Mod => da - db * Floor(a / b) - (impulses ? ModJumps(a, b, da, db) : 0),
                    Operation.Abstract => da * Formula.Abstract(node.Name!, (int)node.Value + 1, a),
                    _ => slopes
                        .Select(
                            (slope, i) => slope * Formula.Call(new NumericalSlope(node.External!, i), node.Arguments)
                        )
                        .Aggregate((sum, term) => sum + term),
                };
            }
        );

    private static Formula ErfSlope(Formula a) => 2 * Exp(-Pow(a, 2)) / Sqrt(Pi);

    // sign(a) = step(a) − step(−a): it jumps both on reaching zero and on leaving it.
    private static Formula SignSlope(Formula a) =>
        Formula.Apply(Operation.Impulse, a) + Formula.Apply(Operation.Impulse, -a);

    // b times the slope of floor(a/b).
    private static Formula ModJumps(Formula a, Formula b, Formula da, Formula db) =>
        (da - db * a / b) * Formula.Apply(Operation.Comb, a / b);
}
