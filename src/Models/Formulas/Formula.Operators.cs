using System.ComponentModel;
using System.Numerics;

namespace MarkovianRobots;

// Construction. Only exact identities are applied, so that 1/3 stays a ratio for the closed forms.
public sealed partial class Formula
{
    private const string JoinRemedy =
        "Text plus a formula is ambiguous. Write $\"{formula}\" to join text, or Formula.Parse(text) to add.";

    internal static Formula Pi { get; } = new(Operation.Constant) { Value = Math.PI, Name = "pi" };

    private bool IsSmallInteger =>
        Operation == Operation.Constant && double.IsInteger(Value) && Math.Abs(Value) < 1 << 26;

    /// <summary>A constant.</summary>
    public static implicit operator Formula(double value) => new(Operation.Constant) { Value = value };

    /// <summary>Reads the text with <see cref="Parse"/>.</summary>
    public static implicit operator Formula(string text) => Parse(text);

    /// <summary>The sum.</summary>
    public static Formula operator +(Formula a, Formula b) =>
        a.Is(0) ? b
        : b.Is(0) ? a
        : a.IsSmallInteger && b.IsSmallInteger ? a.Value + b.Value
        : b.Operation == Operation.Negate || b is { Operation: Operation.Constant, Value: < 0 }
            ? new(Operation.Subtract, a, -b)
        : new Formula(Operation.Add, a, b);

    /// <summary>The difference.</summary>
    public static Formula operator -(Formula a, Formula b) =>
        b.Is(0) ? a
        : a.Is(0) ? -b
        : a.IsSmallInteger && b.IsSmallInteger ? a.Value - b.Value
        : b.Operation == Operation.Negate || b is { Operation: Operation.Constant, Value: < 0 }
            ? new(Operation.Add, a, -b)
        : new Formula(Operation.Subtract, a, b);

    /// <summary>The product.</summary>
    public static Formula operator *(Formula a, Formula b) =>
        a.Is(0) || b.Is(1) ? a
        : b.Is(0) || a.Is(1) ? b
        : a.Is(-1) ? -b
        : b.Is(-1) ? -a
        : a.IsSmallInteger && b.IsSmallInteger ? a.Value * b.Value
        : new Formula(Operation.Multiply, a, b);

    /// <summary>The quotient.</summary>
    public static Formula operator /(Formula a, Formula b) =>
        b.Is(1) || (a.Is(0) && !b.Is(0)) ? a : new(Operation.Divide, a, b);

    /// <summary>The negative.</summary>
    public static Formula operator -(Formula a) =>
        a.Operation == Operation.Negate ? a.Arguments[0]
        : a is { Operation: Operation.Constant, Name: null }
            ? new(Operation.Constant) { Value = 0 - a.Value, Digits = -a.Digits }
        : new(Operation.Negate, a);

    /// <summary>Stops <c>"D = " + formula</c> from being read as a sum.</summary>
    [Obsolete(JoinRemedy, error: true), EditorBrowsable(EditorBrowsableState.Never)]
    public static string operator +(string text, Formula formula) => $"{text}{formula}";

    /// <summary>Stops <c>formula + " per second"</c> from being read as a sum.</summary>
    [Obsolete(JoinRemedy, error: true), EditorBrowsable(EditorBrowsableState.Never)]
    public static string operator +(Formula formula, string text) => $"{formula}{text}";

    internal static Formula Integer(BigInteger value) =>
        new(Operation.Constant)
        {
            Value = (double)value,
            Digits = BigInteger.Abs(value) < 1_000_000_000_000_000 ? null : value,
        };

    internal static Formula Variable(string name) => new(Operation.Variable) { Name = name };

    internal static Formula Abstract(string name, int order, Formula argument) =>
        new(Operation.Abstract, argument) { Name = name, Value = order };

    internal static Formula Call(External external, params Formula[] arguments) =>
        new(Operation.External, arguments) { External = external };

    internal static Formula Apply(Operation operation, params Formula[] arguments) =>
        operation switch
        {
            Operation.Add => arguments[0] + arguments[1],
            Operation.Subtract => arguments[0] - arguments[1],
            Operation.Multiply => arguments[0] * arguments[1],
            Operation.Divide => arguments[0] / arguments[1],
            Operation.Negate => -arguments[0],
            Operation.Power when arguments[1].Is(1) => arguments[0],
            Operation.Power when arguments[1].Is(0) => 1,
            _ => new Formula(operation, arguments),
        };

    private Formula With(Formula[] arguments) =>
        Operation switch
        {
            Operation.Abstract => Abstract(Name!, (int)Value, arguments[0]),
            Operation.External => Call(External!, arguments),
            _ => Apply(Operation, arguments),
        };
}
