namespace MarkovianRobots;

/// <summary>What each operation does to intervals. Results are rounded outward.</summary>
internal static class IntervalArithmetic
{
    // Relative errors of library functions that are not good to the last place or two. That of erfc grows as a².
    private const double LibraryError = 4e-15;
    private const double ErfcError = 4e-13;

    /// <summary>Encloses the defined values. <paramref name="doubtful"/> is set if some arguments may lie outside the domain.</summary>
    public static Interval Apply(Operation operation, Interval a, Interval b, ref bool doubtful)
    {
        switch (operation)
        {
            case Operation.Add:
                return Outward(a.Low + b.Low, a.High + b.High);
            case Operation.Subtract:
                return Outward(a.Low - b.High, a.High - b.Low);
            case Operation.Multiply:
                return Multiply(a, b);
            case Operation.Divide:
                doubtful |= b.Contains(0);
                return Multiply(a, Reciprocal(b));
            case Operation.Power:
                return Power(a, b, ref doubtful);
            case Operation.Negate:
                return new(-a.High, -a.Low);
            case Operation.Sin:
                return Wave(a, Math.Sin(a.Low), Math.Sin(a.High), Math.PI / 2);
            case Operation.Cos:
                return Wave(a, Math.Cos(a.Low), Math.Cos(a.High), 0);
            case Operation.Tan:
                if (!Meets(a, Math.PI / 2, Math.PI))
                    return Outward(Math.Tan(a.Low), Math.Tan(a.High));
                doubtful = true;
                return Interval.Entire;
            case Operation.Tanh:
                return WithinOne(Outward(Math.Tanh(a.Low), Math.Tanh(a.High)));
            case Operation.Exp:
                return Outward(Math.Exp(a.Low), Math.Exp(a.High));
            case Operation.Log:
                doubtful |= a.Low <= 0;
                return Outward(Math.Log(Math.Max(0, a.Low)), Math.Log(Math.Max(0, a.High)));
            case Operation.Sqrt:
                doubtful |= a.Low < 0;
                return Outward(Math.Sqrt(Math.Max(0, a.Low)), Math.Sqrt(Math.Max(0, a.High)));
            case Operation.Abs:
                return Abs(a);
            case Operation.Min:
                return new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High));
            case Operation.Max:
                return new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High));
            case Operation.Step:
                return new(a.Low >= 0 ? 1 : 0, a.High >= 0 ? 1 : 0);
            case Operation.Impulse:
                return new(0, a.Low < 0 && a.High >= 0 ? double.PositiveInfinity : 0);
            case Operation.Erf:
                return WithinOne(Monotonic(operation, a, LibraryError));
            case Operation.Erfc:
                return Monotonic(operation, a, ErfcError);
            case Operation.Sinh or Operation.Atan:
                return Monotonic(operation, a, LibraryError);
            case Operation.Cosh:
                var cosh = Monotonic(operation, Abs(a), LibraryError);
                return cosh with { Low = Math.Max(1, cosh.Low) };
            case Operation.Log10:
                doubtful |= a.Low <= 0;
                return Monotonic(operation, new(Math.Max(0, a.Low), Math.Max(0, a.High)), LibraryError);
            case Operation.Sign:
                return Monotonic(operation, a, 0);
            case Operation.Floor:
                return new(Math.Floor(a.Low), Math.Floor(a.High));
            case Operation.Comb:
                return new(0, Math.Floor(a.Low) == Math.Floor(a.High) ? 0 : double.PositiveInfinity);
            case Operation.Mod:
                doubtful |= b.Contains(0) || !double.IsFinite(a.Width);
                return Mod(a, b);
            default:
                throw new ArgumentOutOfRangeException(nameof(operation));
        }
    }

    public static Interval Square(Interval a) => Multiply(Abs(a), Abs(a));

    // The values at the two ends, widened by a relative error.
    private static Interval Monotonic(Operation operation, Interval a, double error)
    {
        double first = Operations.Apply(operation, a.Low, 0);
        double last = Operations.Apply(operation, a.High, 0);
        double low = Math.Min(first, last);
        double high = Math.Max(first, last);
        if (double.IsNaN(low))
            return Interval.Entire;
        return new(low * (low > 0 ? 1 - error : 1 + error), high * (high > 0 ? 1 + error : 1 - error));
    }

    // Rounding keeps order, so the corners bound the computed values with no margin, and mod(2, 2) stays exactly 0.
    private static Interval Mod(Interval a, Interval b)
    {
        var tooth = new Interval(Math.Min(0, b.Low), Math.Max(0, b.High));
        double periods = Math.Floor(a.Low / b.Low);
        bool withinOneTooth =
            !b.Contains(0)
            && double.IsFinite(periods)
            && double.IsFinite(b.Width)
            && Math.Floor(a.Low / b.High) == periods
            && Math.Floor(a.High / b.Low) == periods
            && Math.Floor(a.High / b.High) == periods;
        if (!withinOneTooth)
            return tooth;
        return new(
            Math.Min(Operations.Remainder(a.Low, b.Low, periods), Operations.Remainder(a.Low, b.High, periods)),
            Math.Max(Operations.Remainder(a.High, b.Low, periods), Operations.Remainder(a.High, b.High, periods))
        );
    }

    private static Interval Abs(Interval a) =>
        new(a.Contains(0) ? 0 : Math.Min(Math.Abs(a.Low), Math.Abs(a.High)), a.Magnitude);

    // A relative margin keeps exact zeros, and so signs.
    private static Interval Outward(double low, double high) =>
        new(
            double.IsNaN(low) ? double.NegativeInfinity : low * (low > 0 ? 1 - 4.5e-16 : 1 + 4.5e-16),
            double.IsNaN(high) ? double.PositiveInfinity : high * (high > 0 ? 1 + 4.5e-16 : 1 - 4.5e-16)
        );

    private static Interval Multiply(Interval a, Interval b)
    {
        static double Times(double p, double q) => p == 0 || q == 0 ? 0 : p * q;
        double p = Times(a.Low, b.Low),
            q = Times(a.Low, b.High),
            r = Times(a.High, b.Low),
            s = Times(a.High, b.High);
        return Outward(Math.Min(Math.Min(p, q), Math.Min(r, s)), Math.Max(Math.Max(p, q), Math.Max(r, s)));
    }

    private static Interval Reciprocal(Interval a) =>
        a.Low > 0 || a.High < 0 ? Outward(1 / a.High, 1 / a.Low)
        : a.Low == 0 && a.High > 0 ? Outward(1 / a.High, double.PositiveInfinity)
        : a.High == 0 && a.Low < 0 ? Outward(double.NegativeInfinity, 1 / a.Low)
        : Interval.Entire;

    private static Interval Power(Interval a, Interval b, ref bool doubtful)
    {
        doubtful |= b.Low < 0 && a.Contains(0);
        if (b.Width == 0 && double.IsInteger(b.Low))
        {
            var range = double.IsEvenInteger(b.Low) ? Abs(a) : a;
            var positive = Outward(Math.Pow(range.Low, Math.Abs(b.Low)), Math.Pow(range.High, Math.Abs(b.Low)));
            return b.Low < 0 ? Reciprocal(positive) : positive;
        }
        doubtful |= a.Low < 0;
        // A negative base has values only at whole exponents, of either sign.
        bool signed = a.Low < 0 && Math.Floor(b.High) >= b.Low;
        a = signed ? Abs(a) : new(Math.Max(0, a.Low), Math.Max(0, a.High));
        double p = Math.Pow(a.Low, b.Low),
            q = Math.Pow(a.Low, b.High),
            r = Math.Pow(a.High, b.Low),
            s = Math.Pow(a.High, b.High);
        double high = Math.Max(Math.Max(p, q), Math.Max(r, s));
        return Outward(signed ? -high : Math.Min(Math.Min(p, q), Math.Min(r, s)), high);
    }

    private static Interval Wave(Interval a, double first, double last, double crest) =>
        WithinOne(
            Outward(
                Meets(a, crest + Math.PI, Math.Tau) ? -1 : Math.Min(first, last),
                Meets(a, crest, Math.Tau) ? 1 : Math.Max(first, last)
            )
        );

    private static Interval WithinOne(Interval a) => new(Math.Max(-1, a.Low), Math.Min(1, a.High));

    // Whether point + k·period may lie in the interval for a whole k.
    private static bool Meets(Interval a, double point, double period)
    {
        double margin = 1e-15 * (1 + a.Magnitude);
        return !(a.Width < period)
            || Math.Floor((a.High + margin - point) / period) >= Math.Ceiling((a.Low - margin - point) / period);
    }
}
