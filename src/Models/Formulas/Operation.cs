namespace MarkovianRobots;

/// <summary>The kinds of node in a formula.</summary>
internal enum Operation
{
    Constant,
    Variable,

    /// <summary>A named function without a body, such as α(c), or one of its derivatives.</summary>
    Abstract,

    /// <summary>A delegate or a table.</summary>
    External,
    Add, Subtract, Multiply, Divide, Power, Negate,
    Sin, Cos, Tan, Tanh, Exp, Log, Sqrt, Abs, Min, Max, Step,

    /// <summary>The slope of a step: zero at every point, but unbounded over an interval that holds the jump.</summary>
    Impulse,
}

/// <summary>What each operation does to plain numbers: the twin of the vector and interval evaluations.</summary>
internal static class Operations
{
    public static double Apply(Operation operation, double a, double b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Power => Math.Pow(a, b),
        Operation.Negate => -a,
        Operation.Sin => Math.Sin(a),
        Operation.Cos => Math.Cos(a),
        Operation.Tan => Math.Tan(a),
        Operation.Tanh => Math.Tanh(a),
        Operation.Exp => Math.Exp(a),
        Operation.Log => Math.Log(a),
        Operation.Sqrt => Math.Sqrt(a),
        Operation.Abs => Math.Abs(a),
        Operation.Min => Math.Min(a, b),
        Operation.Max => Math.Max(a, b),
        Operation.Step => a >= 0 ? 1 : a < 0 ? 0 : a,
        Operation.Impulse => 0,
        _ => throw new ArgumentOutOfRangeException(nameof(operation)),
    };

    public static string Name(this Operation operation) => operation.ToString().ToLowerInvariant();
}
