using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// What each operation does to intervals: f(A, B) ⊇ { f(a, b) : a ∈ A, b ∈ B }, over the pairs where f has a value.
/// Results are rounded outward. See Moore, Kearfott and Cloud, Introduction to Interval Analysis (2009).
/// </summary>
internal static class IntervalArithmetic
{
    /// <summary>The relative margin of arithmetic and of most functions: two units in the last place.</summary>
    private const double Margin = 4.5e-16;

    /// <summary>The relative error of library functions that are not good to the last place or two.</summary>
    private const double LibraryError = 4e-15;

    /// <summary>The relative error of erfc, which grows as a².</summary>
    private const double ErfcError = 4e-13;

    /// <summary>The relative room for rounding in the place of a crest, a trough or a pole.</summary>
    private const double PhaseMargin = 1e-15;

    /// <summary>Encloses the values of a built-in operation.</summary>
    /// <param name="operation">The operation.</param>
    /// <param name="a">Its first argument.</param>
    /// <param name="b">Its second argument; ignored if it has only one.</param>
    /// <param name="mayBeUndefined">Set if some arguments may lie outside the domain, and never cleared.</param>
    public static Interval Apply(Operation operation, Interval a, Interval b, ref bool mayBeUndefined) =>
        operation switch
        {
            Operation.Add => Outward(a.Low + b.Low, a.High + b.High),
            Operation.Subtract => Outward(a.Low - b.High, a.High - b.Low),
            Operation.Multiply => Multiply(a, b),
            Operation.Divide => Divide(a, b, ref mayBeUndefined),
            Operation.Power => Power(a, b, ref mayBeUndefined),
            Operation.Negate => new(-a.High, -a.Low),
            Operation.Sin => Wave(a, Math.Sin(a.Low), Math.Sin(a.High), crest: Math.PI / 2),
            Operation.Cos => Wave(a, Math.Cos(a.Low), Math.Cos(a.High), crest: 0),
            Operation.Tan => Tan(a, ref mayBeUndefined),
            Operation.Tanh => WithinOne(Outward(Math.Tanh(a.Low), Math.Tanh(a.High))),
            Operation.Exp => Outward(Math.Exp(a.Low), Math.Exp(a.High)),
            Operation.Log => Log(a, ref mayBeUndefined),
            Operation.Sqrt => Sqrt(a, ref mayBeUndefined),
            Operation.Abs => Abs(a),
            Operation.Min => new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High)),
            Operation.Max => new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High)),
            Operation.Erf => WithinOne(Monotonic(operation, a, LibraryError)),
            Operation.Erfc => Monotonic(operation, a, ErfcError),
            Operation.Sinh or Operation.Atan => Monotonic(operation, a, LibraryError),
            Operation.Cosh => Cosh(a),
            Operation.Log10 => Log10(a, ref mayBeUndefined),
            Operation.Sign => Monotonic(operation, a, error: 0),
            Operation.Floor => new(Math.Floor(a.Low), Math.Floor(a.High)),
            Operation.Mod => Mod(a, b, ref mayBeUndefined),
            Operation.Step => new(a.Low >= 0 ? 1 : 0, a.High >= 0 ? 1 : 0),
            Operation.Impulse => SlopeOfStairs(holdsJump: a.Low < 0 && a.High >= 0),
            Operation.Comb => SlopeOfStairs(holdsJump: Math.Floor(a.Low) != Math.Floor(a.High)),
            Operation.Constant or Operation.Variable or Operation.Abstract or Operation.External =>
                throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    /// <summary>a·a, which unlike a product of two independent factors is never negative.</summary>
    public static Interval Square(Interval a) => Multiply(Abs(a), Abs(a));

    // A relative margin keeps exact zeros, and so signs.
    private static Interval Outward(double low, double high)
    {
        double lowered = low * (low > 0 ? 1 - Margin : 1 + Margin);
        double raised = high * (high > 0 ? 1 + Margin : 1 - Margin);
        return new(
            double.IsNaN(low) ? double.NegativeInfinity : lowered,
            double.IsNaN(high) ? double.PositiveInfinity : raised
        );
    }

    // The values at the two ends, widened by a relative error.
    private static Interval Monotonic(Operation operation, Interval a, double error)
    {
        double first = Operations.Apply(operation, a.Low, 0);
        double last = Operations.Apply(operation, a.High, 0);
        double low = Math.Min(first, last);
        double high = Math.Max(first, last);
        if (double.IsNaN(low))
            return Interval.Entire;

        double lowered = low * (low > 0 ? 1 - error : 1 + error);
        double raised = high * (high > 0 ? 1 + error : 1 - error);
        return new(lowered, raised);
    }

    private static Interval Multiply(Interval a, Interval b)
    {
        double lowLow = Times(a.Low, b.Low);
        double lowHigh = Times(a.Low, b.High);
        double highLow = Times(a.High, b.Low);
        double highHigh = Times(a.High, b.High);
        double least = Math.Min(Math.Min(lowLow, lowHigh), Math.Min(highLow, highHigh));
        double most = Math.Max(Math.Max(lowLow, lowHigh), Math.Max(highLow, highHigh));
        return Outward(least, most);

        // An infinite end stands for large numbers, so zero times it is zero.
        static double Times(double p, double q) => p == 0 || q == 0 ? 0 : p * q;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Divide(Interval a, Interval b, ref bool mayBeUndefined)
    {
        mayBeUndefined |= b.Contains(0);
        return Multiply(a, Reciprocal(b));
    }

    private static Interval Reciprocal(Interval a)
    {
        if (a.Low > 0 || a.High < 0)
            return Outward(1 / a.High, 1 / a.Low);
        if (a.Low == 0 && a.High > 0)
            return Outward(1 / a.High, double.PositiveInfinity);
        if (a.High == 0 && a.Low < 0)
            return Outward(double.NegativeInfinity, 1 / a.Low);
        return Interval.Entire;
    }

    private static Interval Power(Interval a, Interval b, ref bool mayBeUndefined)
    {
        mayBeUndefined |= b.Low < 0 && a.Contains(0);
        if (b.Width == 0 && double.IsInteger(b.Low))
            return WholePower(a, b.Low);

        mayBeUndefined |= a.Low < 0;
        // A negative base has values only at whole exponents, and those may have either sign.
        bool hasEitherSign = a.Low < 0 && Math.Floor(b.High) >= b.Low;
        var size = hasEitherSign ? Abs(a) : NonNegativePart(a);
        double lowLow = Math.Pow(size.Low, b.Low);
        double lowHigh = Math.Pow(size.Low, b.High);
        double highLow = Math.Pow(size.High, b.Low);
        double highHigh = Math.Pow(size.High, b.High);
        double most = Math.Max(Math.Max(lowLow, lowHigh), Math.Max(highLow, highHigh));
        double least = hasEitherSign ? -most : Math.Min(Math.Min(lowLow, lowHigh), Math.Min(highLow, highHigh));
        return Outward(least, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval WholePower(Interval a, double exponent)
    {
        // The power rises over this interval, and takes the same values there as over a.
        var rising = double.IsEvenInteger(exponent) ? Abs(a) : a;
        double degree = Math.Abs(exponent);
        var power = Outward(Math.Pow(rising.Low, degree), Math.Pow(rising.High, degree));
        return exponent < 0 ? Reciprocal(power) : power;
    }

    // A sine or a cosine, given its values at the two ends.
    private static Interval Wave(Interval a, double first, double last, double crest)
    {
        double trough = crest + Math.PI;
        double low = MayMeet(a, trough, Math.Tau) ? -1 : Math.Min(first, last);
        double high = MayMeet(a, crest, Math.Tau) ? 1 : Math.Max(first, last);
        return WithinOne(Outward(low, high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Tan(Interval a, ref bool mayBeUndefined)
    {
        bool mayHoldPole = MayMeet(a, Math.PI / 2, Math.PI);
        mayBeUndefined |= mayHoldPole;
        return mayHoldPole ? Interval.Entire : Outward(Math.Tan(a.Low), Math.Tan(a.High));
    }

    // Whether point + k·period may lie in the interval for a whole k.
    private static bool MayMeet(Interval a, double point, double period)
    {
        if (!(a.Width < period))
            return true;
        double margin = PhaseMargin * (1 + a.Magnitude);
        double firstK = Math.Ceiling((a.Low - margin - point) / period);
        double lastK = Math.Floor((a.High + margin - point) / period);
        return lastK >= firstK;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Log(Interval a, ref bool mayBeUndefined)
    {
        mayBeUndefined |= a.Low <= 0;
        var inDomain = NonNegativePart(a);
        return Outward(Math.Log(inDomain.Low), Math.Log(inDomain.High));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Log10(Interval a, ref bool mayBeUndefined)
    {
        mayBeUndefined |= a.Low <= 0;
        return Monotonic(Operation.Log10, NonNegativePart(a), LibraryError);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Sqrt(Interval a, ref bool mayBeUndefined)
    {
        mayBeUndefined |= a.Low < 0;
        var inDomain = NonNegativePart(a);
        return Outward(Math.Sqrt(inDomain.Low), Math.Sqrt(inDomain.High));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Cosh(Interval a)
    {
        var cosh = Monotonic(Operation.Cosh, Abs(a), LibraryError);
        return cosh with { Low = Math.Max(1, cosh.Low) };
    }

    // Rounding keeps order, so the corners bound the computed values with no margin, and mod(2, 2) stays exactly 0.
    private static Interval Mod(Interval a, Interval b, ref bool mayBeUndefined)
    {
        mayBeUndefined |= b.Contains(0) || !double.IsFinite(a.Width);
        double periods = Math.Floor(a.Low / b.Low);
        bool withinOneTooth =
            !b.Contains(0)
            && double.IsFinite(periods)
            && double.IsFinite(b.Width)
            && Math.Floor(a.Low / b.High) == periods
            && Math.Floor(a.High / b.Low) == periods
            && Math.Floor(a.High / b.High) == periods;
        if (!withinOneTooth)
            return new(Math.Min(0, b.Low), Math.Max(0, b.High));

        return new(
            Math.Min(Operations.Remainder(a.Low, b.Low, periods), Operations.Remainder(a.Low, b.High, periods)),
            Math.Max(Operations.Remainder(a.High, b.Low, periods), Operations.Remainder(a.High, b.High, periods))
        );
    }

    private static Interval Abs(Interval a)
    {
        double least = a.Contains(0) ? 0 : Math.Min(Math.Abs(a.Low), Math.Abs(a.High));
        return new(least, a.Magnitude);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval SlopeOfStairs(bool holdsJump) => new(0, holdsJump ? double.PositiveInfinity : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval NonNegativePart(Interval a) => new(Math.Max(0, a.Low), Math.Max(0, a.High));

    private static Interval WithinOne(Interval a) => new(Math.Max(-1, a.Low), Math.Min(1, a.High));
}
