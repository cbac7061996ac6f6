using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace MarkovianRobots;

/// <summary>
/// What kind of function each operation is, and what it does to plain numbers: the twin of the vector and interval
/// evaluations.
/// </summary>
internal static class Operations
{
    /// <summary>The value of a built-in operation. One that takes a single argument ignores b.</summary>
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
            Operation.Erf => double.IsNaN(a) ? a : SpecialFunctions.Erf(a),
            Operation.Erfc => double.IsNaN(a) ? a : SpecialFunctions.Erfc(a),
            Operation.Sinh => Math.Sinh(a),
            Operation.Cosh => Math.Cosh(a),
            Operation.Atan => Math.Atan(a),
            Operation.Log10 => Math.Log10(a),
            Operation.Sign => double.IsNaN(a) ? a : Math.Sign(a),
            Operation.Floor => Math.Floor(a),
            Operation.Mod => Remainder(a, b, Math.Floor(a / b)),
            Operation.Step => Step(a),
            Operation.Impulse or Operation.Comb => 0,
            Operation.Constant or Operation.Variable or Operation.Abstract or Operation.External =>
                throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    /// <summary>a − b·periods, kept between 0 and b, which rounding could leave beside a jump.</summary>
    public static double Remainder(double a, double b, double periods) =>
        Math.Clamp(a - b * periods, Math.Min(0, b), Math.Max(0, b));

    /// <summary>The name under which a function is printed.</summary>
    public static string Name(this Operation operation) => operation.ToString().ToLowerInvariant();

    /// <summary>Whether it is a fixed function of one or two numbers, which <see cref="Apply"/> computes.</summary>
    public static bool IsBuiltIn(this Operation operation) => operation > Operation.External;

    /// <summary>The number of a built-in operation's arguments.</summary>
    public static int Arity(this Operation operation) => TraitsOf(operation).IsBinary ? 2 : 1;

    /// <summary>Whether its value can jump while its arguments change smoothly. A pole is no jump.</summary>
    public static bool Jumps(this Operation operation) => TraitsOf(operation).Jumps;

    /// <summary>Whether it is arithmetic or trigonometric, so that it neither switches nor levels off.</summary>
    public static bool ShowsInSamples(this Operation operation) => TraitsOf(operation).ShowsInSamples;

    private static Traits TraitsOf(Operation operation) =>
        operation switch
        {
            Operation.Constant or Operation.Variable => new(ShowsInSamples: true),
            Operation.Abstract or Operation.External => new(),
            Operation.Add or Operation.Subtract => new(IsBinary: true, ShowsInSamples: true),
            Operation.Multiply or Operation.Divide or Operation.Power => new(IsBinary: true, ShowsInSamples: true),
            Operation.Negate or Operation.Sin or Operation.Cos or Operation.Tan => new(ShowsInSamples: true),
            Operation.Exp or Operation.Log or Operation.Log10 or Operation.Sqrt or Operation.Abs => new(),
            Operation.Sinh or Operation.Cosh or Operation.Tanh or Operation.Atan => new(),
            Operation.Erf or Operation.Erfc => new(),
            Operation.Min or Operation.Max => new(IsBinary: true),
            Operation.Step or Operation.Sign or Operation.Floor => new(Jumps: true),
            Operation.Mod => new(IsBinary: true, Jumps: true),
            Operation.Impulse or Operation.Comb => new(),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Step(double a)
    {
        if (a >= 0)
            return 1;
        // NaN stays NaN.
        return a < 0 ? 0 : a;
    }

    private readonly record struct Traits(bool IsBinary = false, bool Jumps = false, bool ShowsInSamples = false);
}
