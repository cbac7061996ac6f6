namespace MarkovianRobots;

/// <summary>
/// Variables and functions for writing formulas in C#. Add <c>using static MarkovianRobots.Symbols;</c>.
/// </summary>
/// <remarks>
/// The functions only build formulas, and check nothing. Outside its domain a function evaluates to NaN or an infinity.
/// </remarks>
/// <example>
/// <code>
/// Formula rate = 1 + 9 * Pow(c, 2);
/// Formula spot = Exp(-Pow(x - 0.5, 2) / 0.02);
/// Formula blinking = spot * Step(3 - Mod(t, 10));
/// var study = new Study(new Robot(Catalogue.Motif1(rate, 5), 0.1), Arena.Line(1, blinking));
/// </code>
/// </example>
public static class Symbols
{
    /// <summary>The local value of the field, on which rates depend.</summary>
    public static Formula c { get; } = Formula.Variable(FieldSet.UsualName);

    /// <summary>The first coordinate, in the study's unit of length.</summary>
    public static Formula x { get; } = Formula.Variable("x");

    /// <summary>The second coordinate, in arenas of two or three dimensions.</summary>
    public static Formula y { get; } = Formula.Variable("y");

    /// <summary>The third coordinate, in arenas of three dimensions.</summary>
    public static Formula z { get; } = Formula.Variable("z");

    /// <summary>The time since the start, in the study's unit of time.</summary>
    public static Formula t { get; } = Formula.Variable("t");

    /// <summary>The constant π, which prints as <c>pi</c> and stays exact in closed forms.</summary>
    public static Formula Pi => Formula.Pi;

    /// <summary>The sine.</summary>
    /// <param name="a">An angle in radians.</param>
    /// <returns>sin(a), from −1 to 1.</returns>
    public static Formula Sin(Formula a) => Formula.Apply(Operation.Sin, a);

    /// <summary>The cosine.</summary>
    /// <param name="a">An angle in radians.</param>
    /// <returns>cos(a), from −1 to 1.</returns>
    public static Formula Cos(Formula a) => Formula.Apply(Operation.Cos, a);

    /// <summary>The tangent.</summary>
    /// <param name="a">An angle in radians. The poles are at the odd multiples of π/2.</param>
    /// <returns>tan(a).</returns>
    public static Formula Tan(Formula a) => Formula.Apply(Operation.Tan, a);

    /// <summary>The hyperbolic tangent.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>tanh(a), from −1 to 1.</returns>
    public static Formula Tanh(Formula a) => Formula.Apply(Operation.Tanh, a);

    /// <summary>The exponential.</summary>
    /// <param name="a">Any number. Above about 709 the value is infinite.</param>
    /// <returns>e to the power a.</returns>
    public static Formula Exp(Formula a) => Formula.Apply(Operation.Exp, a);

    /// <summary>The natural logarithm.</summary>
    /// <param name="a">A number above zero.</param>
    /// <returns>ln(a).</returns>
    public static Formula Log(Formula a) => Formula.Apply(Operation.Log, a);

    /// <summary>The square root.</summary>
    /// <param name="a">A number that is zero or above.</param>
    /// <returns>√a.</returns>
    public static Formula Sqrt(Formula a) => Formula.Apply(Operation.Sqrt, a);

    /// <summary>The absolute value.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>|a|, which has a kink where a changes sign.</returns>
    public static Formula Abs(Formula a) => Formula.Apply(Operation.Abs, a);

    /// <summary>The unit step, with which formulas write conditions: <c>Step(x - 0.5)</c> for x ≥ 0.5.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>1 from zero upward, and 0 below.</returns>
    public static Formula Step(Formula a) => Formula.Apply(Operation.Step, a);

    /// <summary>A power.</summary>
    /// <param name="a">The base. It may be negative only where the exponent is a whole number.</param>
    /// <param name="b">The exponent.</param>
    /// <returns>a to the power b.</returns>
    public static Formula Pow(Formula a, Formula b) => Formula.Apply(Operation.Power, a, b);

    /// <summary>The smaller of two.</summary>
    /// <param name="a">Any number.</param>
    /// <param name="b">Any number.</param>
    /// <returns>min(a, b), which has a kink where the two cross.</returns>
    public static Formula Min(Formula a, Formula b) => Formula.Apply(Operation.Min, a, b);

    /// <summary>The larger of two.</summary>
    /// <param name="a">Any number.</param>
    /// <param name="b">Any number.</param>
    /// <returns>max(a, b), which has a kink where the two cross.</returns>
    public static Formula Max(Formula a, Formula b) => Formula.Apply(Operation.Max, a, b);

    /// <summary>The error function.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>erf(a), from −1 to 1.</returns>
    public static Formula Erf(Formula a) => Formula.Apply(Operation.Erf, a);

    /// <summary>The complementary error function.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>1 − erf(a), without losing its digits where it is small.</returns>
    public static Formula Erfc(Formula a) => Formula.Apply(Operation.Erfc, a);

    /// <summary>The hyperbolic sine.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>sinh(a).</returns>
    public static Formula Sinh(Formula a) => Formula.Apply(Operation.Sinh, a);

    /// <summary>The hyperbolic cosine.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>cosh(a), which is 1 or above.</returns>
    public static Formula Cosh(Formula a) => Formula.Apply(Operation.Cosh, a);

    /// <summary>The inverse tangent.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>An angle in radians, from −π/2 to π/2.</returns>
    public static Formula Atan(Formula a) => Formula.Apply(Operation.Atan, a);

    /// <summary>The logarithm to the base ten.</summary>
    /// <param name="a">A number above zero.</param>
    /// <returns>log₁₀(a).</returns>
    public static Formula Log10(Formula a) => Formula.Apply(Operation.Log10, a);

    /// <summary>The sign of a number.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>−1 below zero, 0 at zero, and 1 above.</returns>
    public static Formula Sign(Formula a) => Formula.Apply(Operation.Sign, a);

    /// <summary>Rounds down, which makes a staircase.</summary>
    /// <param name="a">Any number.</param>
    /// <returns>The largest whole number that is not above a.</returns>
    public static Formula Floor(Formula a) => Formula.Apply(Operation.Floor, a);

    /// <summary>The remainder of a division. Unlike C#'s %, it has the sign of b.</summary>
    /// <param name="a">Any number.</param>
    /// <param name="b">The period, which is not zero.</param>
    /// <returns>a − b·floor(a/b): a sawtooth between 0 and b.</returns>
    public static Formula Mod(Formula a, Formula b) => Formula.Apply(Operation.Mod, a, b);
}
