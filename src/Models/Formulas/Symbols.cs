namespace MarkovianRobots;

/// <summary>Variables and functions for writing formulas in C#. Add <c>using static MarkovianRobots.Symbols;</c>.</summary>
public static class Symbols
{
    /// <summary>The local value of the field, on which rates depend.</summary>
    public static Formula c { get; } = Formula.Variable("c");

    /// <summary>The first coordinate.</summary>
    public static Formula x { get; } = Formula.Variable("x");

    /// <summary>The second coordinate.</summary>
    public static Formula y { get; } = Formula.Variable("y");

    /// <summary>The third coordinate.</summary>
    public static Formula z { get; } = Formula.Variable("z");

    /// <summary>The time.</summary>
    public static Formula t { get; } = Formula.Variable("t");

    /// <summary>The constant π.</summary>
    public static Formula Pi => Formula.Pi;

    /// <summary>The sine.</summary>
    public static Formula Sin(Formula a) => Formula.Apply(Operation.Sin, a);

    /// <summary>The cosine.</summary>
    public static Formula Cos(Formula a) => Formula.Apply(Operation.Cos, a);

    /// <summary>The tangent.</summary>
    public static Formula Tan(Formula a) => Formula.Apply(Operation.Tan, a);

    /// <summary>The hyperbolic tangent.</summary>
    public static Formula Tanh(Formula a) => Formula.Apply(Operation.Tanh, a);

    /// <summary>The exponential.</summary>
    public static Formula Exp(Formula a) => Formula.Apply(Operation.Exp, a);

    /// <summary>The natural logarithm.</summary>
    public static Formula Log(Formula a) => Formula.Apply(Operation.Log, a);

    /// <summary>The square root.</summary>
    public static Formula Sqrt(Formula a) => Formula.Apply(Operation.Sqrt, a);

    /// <summary>The absolute value.</summary>
    public static Formula Abs(Formula a) => Formula.Apply(Operation.Abs, a);

    /// <summary>One from zero upward, and zero below.</summary>
    public static Formula Step(Formula a) => Formula.Apply(Operation.Step, a);

    /// <summary>a to the power b.</summary>
    public static Formula Pow(Formula a, Formula b) => Formula.Apply(Operation.Power, a, b);

    /// <summary>The smaller of two.</summary>
    public static Formula Min(Formula a, Formula b) => Formula.Apply(Operation.Min, a, b);

    /// <summary>The larger of two.</summary>
    public static Formula Max(Formula a, Formula b) => Formula.Apply(Operation.Max, a, b);

    /// <summary>The error function.</summary>
    /// <param name="a">Any number.</param>
    public static Formula Erf(Formula a) => Formula.Apply(Operation.Erf, a);

    /// <summary>1 − erf(a), with full precision where it is small.</summary>
    /// <param name="a">Any number.</param>
    public static Formula Erfc(Formula a) => Formula.Apply(Operation.Erfc, a);

    /// <summary>The hyperbolic sine.</summary>
    /// <param name="a">Any number.</param>
    public static Formula Sinh(Formula a) => Formula.Apply(Operation.Sinh, a);

    /// <summary>The hyperbolic cosine.</summary>
    /// <param name="a">Any number.</param>
    public static Formula Cosh(Formula a) => Formula.Apply(Operation.Cosh, a);

    /// <summary>The inverse tangent, in radians from −π/2 to π/2.</summary>
    /// <param name="a">Any number.</param>
    public static Formula Atan(Formula a) => Formula.Apply(Operation.Atan, a);

    /// <summary>The logarithm to the base ten.</summary>
    /// <param name="a">A number above zero.</param>
    public static Formula Log10(Formula a) => Formula.Apply(Operation.Log10, a);

    /// <summary>−1 below zero, 0 at zero, and 1 above.</summary>
    /// <param name="a">Any number.</param>
    public static Formula Sign(Formula a) => Formula.Apply(Operation.Sign, a);

    /// <summary>The largest whole number that is not above the argument.</summary>
    /// <param name="a">Any number.</param>
    public static Formula Floor(Formula a) => Formula.Apply(Operation.Floor, a);

    /// <summary>a − b·floor(a/b): a sawtooth between 0 and b. Unlike C#'s %, it has the sign of b.</summary>
    /// <param name="a">Any number.</param>
    /// <param name="b">The period, which is not zero.</param>
    public static Formula Mod(Formula a, Formula b) => Formula.Apply(Operation.Mod, a, b);
}
