using MathNet.Numerics;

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
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Sin,
    Cos,
    Tan,
    Tanh,
    Exp,
    Log,
    Sqrt,
    Abs,
    Min,
    Max,
    Erf,
    Erfc,
    Sinh,
    Cosh,
    Atan,
    Log10,
    Sign,
    Floor,
    Mod,
    Step,

    /// <summary>The slope of a step: zero at every point, but unbounded over an interval that holds the jump.</summary>
    Impulse,

    /// <summary>The slope of a floor: an impulse at every whole number.</summary>
    Comb,
}

/// <summary>What each operation does to plain numbers: the twin of the vector and interval evaluations.</summary>
internal static class Operations
{
    public static double Apply(Operation operation, double a, double b) =>
        operation switch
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
            Operation.Step => a >= 0 ? 1
            : a < 0 ? 0
            : a,
            Operation.Erf => double.IsNaN(a) ? a : SpecialFunctions.Erf(a),
            Operation.Erfc => double.IsNaN(a) ? a : SpecialFunctions.Erfc(a),
            Operation.Sinh => Math.Sinh(a),
            Operation.Cosh => Math.Cosh(a),
            Operation.Atan => Math.Atan(a),
            Operation.Log10 => Math.Log10(a),
            Operation.Sign => double.IsNaN(a) ? a : Math.Sign(a),
            Operation.Floor => Math.Floor(a),
            Operation.Mod => Remainder(a, b, Math.Floor(a / b)),
            Operation.Impulse or Operation.Comb => 0,
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    public static string Name(this Operation operation) => operation.ToString().ToLowerInvariant();

    public static bool Jumps(this Operation operation) =>
        operation is Operation.Step or Operation.Sign or Operation.Floor or Operation.Mod;

    /// <summary>Whether it is arithmetic or trigonometric, so that it neither switches nor levels off.</summary>
    public static bool ShowsInSamples(this Operation operation) =>
        operation
            is Operation.Constant
                or Operation.Variable
                or Operation.Negate
                or Operation.Power
                or Operation.Add
                or Operation.Subtract
                or Operation.Multiply
                or Operation.Divide
                or Operation.Sin
                or Operation.Cos
                or Operation.Tan;

    /// <summary>a − b·periods, kept between 0 and b, which rounding could leave beside a jump.</summary>
    public static double Remainder(double a, double b, double periods) =>
        Math.Clamp(a - b * periods, Math.Min(0, b), Math.Max(0, b));
}
