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
}
