using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Elementary functions without branches, good to a few units in the last place. The runtime's vector versions
/// branch on the argument's range and have no tanh; on fields like the paper's they would take most of a simulation.
/// </summary>
/// <remarks>
/// Each function reduces its argument to a small range, and sums a Taylor series there by Horner's rule:
/// sin(nπ + r) = (−1)^n·sin r, and exp(n·ln 2 + r) = 2^n·exp r. The constants π and ln 2 are taken off in parts, so
/// that r keeps its digits: see Cody and Waite, Software Manual for the Elementary Functions (1980).
/// </remarks>
internal static class Elementary<T>
    where T : struct, ILanes<T>
{
    /// <summary>Up to here, taking multiples of π off an angle is exact.</summary>
    public const double LargestAngle = 1e6;

    /// <summary>Adding 1.5·2^52 rounds to a whole number and leaves that number in the low bits.</summary>
    private const double Rounder = 3L << 51;

    // π in three parts, whose products with a number of half turns are exact.
    private const double PiHigh = 3.1415926534682512;
    private const double PiMiddle = 1.21542009963449e-10;
    private const double PiLow = 1.6667485837041758e-19;

    // ln 2 in two parts, likewise.
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    private const double Log2OfE = 1.4426950408889634;

    // Where a double's sign and its exponent begin.
    private const int SignPlace = 63;
    private const int ExponentPlace = 52;

    /// <summary>The sine of an angle within ±<see cref="LargestAngle"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Sin(T angle)
    {
        T rounded = T.MultiplyAdd(angle, 1 / Math.PI, Rounder);
        T rest = WithoutHalfTurns(angle, rounded - Rounder);

        // An odd number of half turns changes the sign.
        return SmallSin(rest) ^ (rounded << SignPlace);
    }

    /// <summary>The cosine of an angle within ±<see cref="LargestAngle"/>, as sin(angle + π/2).</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Cos(T angle)
    {
        T rounded = T.MultiplyAdd(angle, 1 / Math.PI, 0.5) + Rounder;
        T rest = WithoutHalfTurns(angle, rounded - Rounder - 0.5);
        return SmallSin(rest) ^ (rounded << SignPlace);
    }

    /// <summary>The exponential of a number within ±700.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Exp(T a)
    {
        T excess = SplitExp(a, out T powerOfTwo);
        return T.MultiplyAdd(excess, powerOfTwo, powerOfTwo);
    }

    /// <summary>tanh |a| = m/(m + 2), with m = e^(2|a|) − 1, which stays precise near zero.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Tanh(T a)
    {
        // From here on the quotient rounds to 1. The comparison passes on a NaN, which a minimum need not.
        const double LargestDoubled = 40;
        T doubled = T.Abs(a + a);
        T capped = T.IfLess(LargestDoubled, doubled, LargestDoubled, doubled);
        T excess = SplitExp(capped, out T powerOfTwo);
        T expLessOne = T.MultiplyAdd(excess, powerOfTwo, powerOfTwo - 1);
        return (expLessOne / (expLessOne + 2)) | (a & Lanes.SignBit);
    }

    /// <summary>The hyperbolic sine of a number within ±700, from e^|a| − 1, which stays precise near zero.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Sinh(T a)
    {
        T excess = SplitExp(T.Abs(a), out T powerOfTwo);
        T expLessOne = T.MultiplyAdd(excess, powerOfTwo, powerOfTwo - 1);
        T size = 0.5 * (expLessOne + expLessOne / (expLessOne + 1));
        return size | (a & Lanes.SignBit);
    }

    /// <summary>The hyperbolic cosine of a number within ±700.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Cosh(T a)
    {
        T growing = Exp(T.Abs(a));
        return 0.5 * (growing + 1 / growing);
    }

    /// <summary>The inverse tangent. The angle is brought within ±π/8, where its Taylor series is short.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Atan(T a)
    {
        // tan(π/8) and tan(3π/8).
        const double Shallow = 0.41421356237309503;
        const double Steep = 1 / Shallow;

        // The next term is below the rounding of the sum.
        const int HighestPower = 39;

        // atan s = π/4 + atan((s − 1)/(s + 1)) = π/2 + atan(−1/s): one form for each of three ranges of s.
        T size = T.Abs(a);
        T offset = T.IfLess(size, Shallow, 0, T.IfLess(size, Steep, Math.PI / 4, Math.PI / 2));
        T numerator = T.IfLess(size, Shallow, size, T.IfLess(size, Steep, size - 1, -1));
        T denominator = T.IfLess(size, Shallow, 1, T.IfLess(size, Steep, size + 1, size));
        T tangent = numerator / denominator;

        T minusSquare = 0 - tangent * tangent;
        T series = 0;
        for (int power = HighestPower; power > 0; power -= 2)
            series = T.MultiplyAdd(series, minusSquare, 1.0 / power);
        return T.MultiplyAdd(series, tangent, offset) | (a & Lanes.SignBit);
    }

    /// <summary>angle − halfTurns·π.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T WithoutHalfTurns(T angle, T halfTurns)
    {
        T rest = T.MultiplyAdd(halfTurns, -PiHigh, angle);
        rest = T.MultiplyAdd(halfTurns, -PiMiddle, rest);
        return T.MultiplyAdd(halfTurns, -PiLow, rest);
    }

    /// <summary>The sine of an angle between −π/2 and π/2. The coefficients are ±1/k!, from k = 21 down.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T SmallSin(T angle)
    {
        T square = angle * angle;
        T series = 1 / 51_090_942_171_709_440_000.0;
        series = T.MultiplyAdd(series, square, -1 / 121_645_100_408_832_000.0);
        series = T.MultiplyAdd(series, square, 1 / 355_687_428_096_000.0);
        series = T.MultiplyAdd(series, square, -1 / 1_307_674_368_000.0);
        series = T.MultiplyAdd(series, square, 1 / 6_227_020_800.0);
        series = T.MultiplyAdd(series, square, -1 / 39_916_800.0);
        series = T.MultiplyAdd(series, square, 1 / 362_880.0);
        series = T.MultiplyAdd(series, square, -1 / 5_040.0);
        series = T.MultiplyAdd(series, square, 1 / 120.0);
        series = T.MultiplyAdd(series, square, -1 / 6.0);
        return T.MultiplyAdd(series * square, angle, angle);
    }

    /// <summary>The excess in exp(a) = powerOfTwo·(1 + excess). The coefficients are 1/k!, from k = 13 down.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T SplitExp(T a, out T powerOfTwo)
    {
        T rounded = T.MultiplyAdd(a, Log2OfE, Rounder);
        T doublings = rounded - Rounder;
        T rest = T.MultiplyAdd(doublings, -Ln2High, a);
        rest = T.MultiplyAdd(doublings, -Ln2Low, rest);

        // The doublings are added to the exponent of 1.0.
        powerOfTwo = T.AddBits(rounded << ExponentPlace, 1.0);

        T series = 1 / 6_227_020_800.0;
        series = T.MultiplyAdd(series, rest, 1 / 479_001_600.0);
        series = T.MultiplyAdd(series, rest, 1 / 39_916_800.0);
        series = T.MultiplyAdd(series, rest, 1 / 3_628_800.0);
        series = T.MultiplyAdd(series, rest, 1 / 362_880.0);
        series = T.MultiplyAdd(series, rest, 1 / 40_320.0);
        series = T.MultiplyAdd(series, rest, 1 / 5_040.0);
        series = T.MultiplyAdd(series, rest, 1 / 720.0);
        series = T.MultiplyAdd(series, rest, 1 / 120.0);
        series = T.MultiplyAdd(series, rest, 1 / 24.0);
        series = T.MultiplyAdd(series, rest, 1 / 6.0);
        series = T.MultiplyAdd(series, rest, 1 / 2.0);
        return T.MultiplyAdd(series * rest, rest, rest);
    }
}
