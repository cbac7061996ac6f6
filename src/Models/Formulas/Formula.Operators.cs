using System.ComponentModel;
using System.Numerics;

namespace MarkovianRobots;

// Construction. Only exact identities are applied, so that 1/3 stays a ratio for the closed forms.
public sealed partial class Formula
{
    /// <summary>Below this, the product of two whole numbers fits the 53 bits of a double.</summary>
    private const int SmallIntegerLimit = 1 << 26;

    /// <summary>Whole numbers below this have at most 15 digits, all of which a double holds.</summary>
    private const long ShortIntegerLimit = 1_000_000_000_000_000;

    private const string JoinRemedy =
        "Text plus a formula is ambiguous. Write $\"{formula}\" to join text, or Formula.Parse(text) to add.";

    internal static Formula Pi { get; } = new(Operation.Constant) { Value = Math.PI, Name = "pi" };

    private bool IsSmallInteger =>
        Operation == Operation.Constant && double.IsInteger(Value) && Math.Abs(Value) < SmallIntegerLimit;

    private bool HasMinusSign => Operation == Operation.Negate || (Operation == Operation.Constant && Value < 0);

    /// <summary>Lets a number stand wherever a formula is wanted.</summary>
    /// <param name="value">The number.</param>
    /// <returns>A constant formula.</returns>
    public static implicit operator Formula(double value) => new(Operation.Constant) { Value = value };

    /// <summary>Lets text stand wherever a formula is wanted.</summary>
    /// <param name="text">A formula as <see cref="Parse"/> reads it.</param>
    /// <returns>The formula.</returns>
    /// <exception cref="StudyException">The text is no formula, or is too long or too deep.</exception>
    public static implicit operator Formula(string text) => Parse(text);

    /// <summary>The sum of two formulas.</summary>
    /// <param name="a">The first term.</param>
    /// <param name="b">The second term.</param>
    /// <returns>a + b, without a term that is the constant 0.</returns>
    public static Formula operator +(Formula a, Formula b)
    {
        if (a.Is(0))
            return b;
        if (b.Is(0))
            return a;
        if (a.IsSmallInteger && b.IsSmallInteger)
            return a.Value + b.Value;
        return b.HasMinusSign ? new(Operation.Subtract, a, -b) : new(Operation.Add, a, b);
    }

    /// <summary>The difference of two formulas.</summary>
    /// <param name="a">What is subtracted from.</param>
    /// <param name="b">What is subtracted.</param>
    /// <returns>a − b, without a term that is the constant 0.</returns>
    public static Formula operator -(Formula a, Formula b)
    {
        if (b.Is(0))
            return a;
        if (a.Is(0))
            return -b;
        if (a.IsSmallInteger && b.IsSmallInteger)
            return a.Value - b.Value;
        return b.HasMinusSign ? new(Operation.Add, a, -b) : new(Operation.Subtract, a, b);
    }

    /// <summary>The product of two formulas.</summary>
    /// <param name="a">The first factor.</param>
    /// <param name="b">The second factor.</param>
    /// <returns>a·b. If one factor is the constant 0, so is the product, even where the other has no value.</returns>
    public static Formula operator *(Formula a, Formula b)
    {
        if (a.Is(0) || b.Is(1))
            return a;
        if (b.Is(0) || a.Is(1))
            return b;
        if (a.Is(-1))
            return -b;
        if (b.Is(-1))
            return -a;
        if (a.IsSmallInteger && b.IsSmallInteger)
            return a.Value * b.Value;
        return new(Operation.Multiply, a, b);
    }

    /// <summary>The quotient of two formulas. That of two numbers stays a fraction, for exact closed forms.</summary>
    /// <param name="a">The numerator.</param>
    /// <param name="b">The denominator. Where it is zero, the value is infinite or NaN.</param>
    /// <returns>a/b. The constant 0 over anything but the constant 0 is 0.</returns>
    public static Formula operator /(Formula a, Formula b)
    {
        if (b.Is(1))
            return a;
        if (a.Is(0) && !b.Is(0))
            return a;
        return new(Operation.Divide, a, b);
    }

    /// <summary>The negative of a formula.</summary>
    /// <param name="a">Any formula.</param>
    /// <returns>−a. Two minus signs cancel.</returns>
    public static Formula operator -(Formula a)
    {
        if (a.Operation == Operation.Negate)
            return a.Arguments[0];
        // Subtracting from zero, unlike negating, never gives a negative zero.
        if (a.IsNumeral)
            return new(Operation.Constant) { Value = 0 - a.Value, Digits = -a.Digits };
        return new(Operation.Negate, a);
    }

    /// <summary>Stops <c>"D = " + formula</c> from being read as a sum: using it is a compile error.</summary>
    /// <param name="text">Any text.</param>
    /// <param name="formula">Any formula.</param>
    /// <returns>The text, followed by the formula's.</returns>
    [Obsolete(JoinRemedy, error: true), EditorBrowsable(EditorBrowsableState.Never)]
    public static string operator +(string text, Formula formula) => $"{text}{formula}";

    /// <summary>Stops <c>formula + " per second"</c> from being read as a sum: using it is a compile error.</summary>
    /// <param name="formula">Any formula.</param>
    /// <param name="text">Any text.</param>
    /// <returns>The formula's text, followed by the other.</returns>
    [Obsolete(JoinRemedy, error: true), EditorBrowsable(EditorBrowsableState.Never)]
    public static string operator +(Formula formula, string text) => $"{formula}{text}";

    /// <summary>A whole constant that keeps all its digits.</summary>
    internal static Formula Integer(BigInteger value)
    {
        bool isShort = BigInteger.Abs(value) < ShortIntegerLimit;
        return new(Operation.Constant) { Value = (double)value, Digits = isShort ? null : value };
    }

    internal static Formula Variable(string name) => new(Operation.Variable) { Name = name };

    /// <summary>An abstract function of an argument, differentiated <paramref name="order"/> times.</summary>
    internal static Formula Abstract(string name, int order, Formula argument) =>
        new(Operation.Abstract, argument) { Name = name, DerivativeOrder = order };

    internal static Formula Call(External external, params Formula[] arguments) =>
        new(Operation.External, arguments) { External = external };

    /// <summary>A built-in operation on its arguments, with the identities of arithmetic applied.</summary>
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
}
