using System.Diagnostics;
using static MarkovianRobots.Symbols;

namespace MarkovianRobots;

/// <summary>
/// The chain rule, from the leaves upward: d f(a, b) = ∂f/∂a·da + ∂f/∂b·db, where a and b are a node's arguments, and
/// da and db their derivatives.
/// </summary>
internal static class Derivatives
{
    /// <summary>The partial derivative by a variable.</summary>
    /// <param name="formula">Any formula.</param>
    /// <param name="variable">The variable's name.</param>
    /// <param name="impulses">
    /// Whether a jump's slope is an impulse rather than zero, so that bounds on the result hold across the jump.
    /// </param>
    public static Formula Of(Formula formula, string variable, bool impulses)
    {
        return formula.Fold<Formula>(Slope);

        Formula Slope(Formula node, Formula[] slopes)
        {
            if (node.Operation == Operation.Variable)
                return node.Name == variable ? 1 : 0;
            if (Array.TrueForAll(slopes, slope => slope.Is(0)))
                return 0;
            return ChainRule(node, slopes, impulses);
        }
    }

    private static Formula ChainRule(Formula node, Formula[] slopes, bool impulses)
    {
        var a = node.Arguments[0];
        var b = node.Arguments[^1];
        var da = slopes[0];
        var db = slopes[^1];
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
            Operation.Erf => da * ErfSlope(a),
            Operation.Erfc => -(da * ErfSlope(a)),
            Operation.Sinh => da * Cosh(a),
            Operation.Cosh => da * Sinh(a),
            Operation.Atan => da / (1 + Pow(a, 2)),
            Operation.Log10 => da / (a * Log(10)),
            Operation.Step or Operation.Impulse => impulses ? da * Impulse(a) : 0,
            Operation.Sign => impulses ? da * SignSlope(a) : 0,
            Operation.Floor or Operation.Comb => impulses ? da * Comb(a) : 0,
            Operation.Mod => da - db * Floor(a / b) - (impulses ? ModJumps(a, b, da, db) : 0),
            Operation.Abstract => da * Formula.Abstract(node.Name!, node.DerivativeOrder + 1, a),
            Operation.External => ExternalSlope(node, slopes),
            Operation.Constant or Operation.Variable => throw new UnreachableException("A leaf has no arguments."),
        };
    }

    private static Formula ExternalSlope(Formula node, Formula[] slopes)
    {
        Formula sum = 0;
        for (int i = 0; i < slopes.Length; i++)
        {
            var partial = Formula.Call(new NumericalSlope(node.External!, i), node.Arguments);
            sum += slopes[i] * partial;
        }
        return sum;
    }

    private static Formula ErfSlope(Formula a) => 2 * Exp(-Pow(a, 2)) / Sqrt(Pi);

    // sign(a) = step(a) − step(−a): it jumps both on reaching zero and on leaving it.
    private static Formula SignSlope(Formula a) => Impulse(a) + Impulse(-a);

    // b times the slope of floor(a/b).
    private static Formula ModJumps(Formula a, Formula b, Formula da, Formula db) => (da - db * a / b) * Comb(a / b);

    private static Formula Impulse(Formula a) => Formula.Apply(Operation.Impulse, a);

    private static Formula Comb(Formula a) => Formula.Apply(Operation.Comb, a);
}
