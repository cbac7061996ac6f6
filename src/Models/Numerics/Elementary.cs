using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Elementary functions without branches, good to a few units in the last place. The runtime's vector versions
/// branch on the argument's range and have no tanh; on fields like the paper's they would take most of a simulation.
/// </summary>
internal static class Elementary<T>
    where T : struct, ILanes<T>
{
    /// <summary>Up to here, taking multiples of π off an angle is exact.</summary>
    public const double LargestAngle = 1e6;

    // Adding 1.5·2^52 rounds to a whole number and leaves that number in the low bits.
    private const double Rounder = 6755399441055744;

    [MethodImpl(Lanes.Inline)]
    public static T Sin(T angle)
    {
        T turns = T.MultiplyAdd(angle, 1 / Math.PI, Rounder);
        return SmallSin(Less(angle, turns - Rounder)) ^ (turns << 63);
    }

    [MethodImpl(Lanes.Inline)]
    public static T Cos(T angle)
    {
        T turns = T.MultiplyAdd(angle, 1 / Math.PI, 0.5) + Rounder;
        return SmallSin(Less(angle, turns - Rounder - 0.5)) ^ (turns << 63);
    }

    /// <summary>The sine of an angle between −π/2 and π/2, by its Taylor series.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T SmallSin(T angle)
    {
        T square = angle * angle;
        T p = 1 / 51_090_942_171_709_440_000.0;
        p = T.MultiplyAdd(p, square, -1 / 121_645_100_408_832_000.0);
        p = T.MultiplyAdd(p, square, 1 / 355_687_428_096_000.0);
        p = T.MultiplyAdd(p, square, -1 / 1_307_674_368_000.0);
        p = T.MultiplyAdd(p, square, 1 / 6_227_020_800.0);
        p = T.MultiplyAdd(p, square, -1 / 39_916_800.0);
        p = T.MultiplyAdd(p, square, 1 / 362_880.0);
        p = T.MultiplyAdd(p, square, -1 / 5_040.0);
        p = T.MultiplyAdd(p, square, 1 / 120.0);
        p = T.MultiplyAdd(p, square, -1 / 6.0);
        return T.MultiplyAdd(p * square, angle, angle);
    }

    /// <summary>The exponential of a number within ±700.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Exp(T a)
    {
        T rest = Split(a, out T scale);
        return T.MultiplyAdd(rest, scale, scale);
    }

    [MethodImpl(Lanes.Inline)]
    public static T Tanh(T a)
    {
        T doubled = T.Abs(a + a),
            rest = Split(T.IfLess(40, doubled, 40, doubled), out T scale);
        T lessOne = T.MultiplyAdd(rest, scale, scale - 1);
        return (lessOne / (lessOne + 2)) | (a & -0.0);
    }

    /// <summary>The hyperbolic sine of a number within ±700, from e^|a| − 1, which stays precise near zero.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Sinh(T a)
    {
        T rest = Split(T.Abs(a), out T scale);
        T lessOne = T.MultiplyAdd(rest, scale, scale - 1);
        return (0.5 * (lessOne + lessOne / (lessOne + 1))) | (a & -0.0);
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
        const double TanOfEighth = 0.41421356237309503;
        const int HighestPower = 39;
        T size = T.Abs(a);
        // atan s = π/4 + atan((s − 1)/(s + 1)) = π/2 + atan(−1/s).
        T offset = T.IfLess(size, TanOfEighth, 0, T.IfLess(size, 1 / TanOfEighth, Math.PI / 4, Math.PI / 2));
        T top = T.IfLess(size, TanOfEighth, size, T.IfLess(size, 1 / TanOfEighth, size - 1, -1));
        T bottom = T.IfLess(size, TanOfEighth, 1, T.IfLess(size, 1 / TanOfEighth, size + 1, size));
        T tangent = top / bottom;
        T minusSquare = 0 - tangent * tangent;
        T series = 0;
        for (int power = HighestPower; power > 0; power -= 2)
            series = T.MultiplyAdd(series, minusSquare, 1.0 / power);
        return T.MultiplyAdd(series, tangent, offset) | (a & -0.0);
    }

    // angle − turns·π, with π in three parts whose products with turns are exact.
    [MethodImpl(Lanes.Inline)]
    private static T Less(T angle, T turns) =>
        T.MultiplyAdd(
            turns,
            -1.6667485837041758e-19,
            T.MultiplyAdd(turns, -1.21542009963449e-10, T.MultiplyAdd(turns, -3.1415926534682512, angle))
        );

    // exp(a) = scale·(1 + result), with scale a power of two.
    [MethodImpl(Lanes.Inline)]
    private static T Split(T a, out T scale)
    {
        T shifted = T.MultiplyAdd(a, 1.4426950408889634, Rounder),
            doublings = shifted - Rounder;
        T rest = T.MultiplyAdd(doublings, -1.9082149292705877e-10, T.MultiplyAdd(doublings, -0.6931471803691238, a));
        scale = T.AddBits(shifted << 52, 1);
        T p = 1 / 6_227_020_800.0;
        p = T.MultiplyAdd(p, rest, 1 / 479_001_600.0);
        p = T.MultiplyAdd(p, rest, 1 / 39_916_800.0);
        p = T.MultiplyAdd(p, rest, 1 / 3_628_800.0);
        p = T.MultiplyAdd(p, rest, 1 / 362_880.0);
        p = T.MultiplyAdd(p, rest, 1 / 40_320.0);
        p = T.MultiplyAdd(p, rest, 1 / 5_040.0);
        p = T.MultiplyAdd(p, rest, 1 / 720.0);
        p = T.MultiplyAdd(p, rest, 1 / 120.0);
        p = T.MultiplyAdd(p, rest, 1 / 24.0);
        p = T.MultiplyAdd(p, rest, 1 / 6.0);
        p = T.MultiplyAdd(p, rest, 1 / 2.0);
        return T.MultiplyAdd(p * rest, rest, rest);
    }
}
