using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Smooth maps from coordinates between 0 and 1 to other distributions.</summary>
internal static class Variates<T>
    where T : struct, ILanes<T>
{
    /// <summary>Stands in for zero in a divisor. It is far below every scale, and its square is still normal.</summary>
    public const double Tiny = 1e-150;

    private const double RootOfTwo = 1.4142135623730951;
    private const double Ln2 = 0.6931471805599453;

    /// <summary>−ln u, to 1e-12, which is finer than the 32 digits of a coordinate.</summary>
    /// <remarks>With u = m·2^e and z = (m − √2)/(m + √2), ln u = (e + 1/2)·ln 2 + 2·(z + z³/3 + z⁵/5 + ...).</remarks>
    [MethodImpl(Lanes.Inline)]
    public static T Exponential(T share)
    {
        T mantissa = T.Mantissa(share);
        T ratio = (mantissa - RootOfTwo) / (mantissa + RootOfTwo);
        T square = ratio * ratio;
        T series = T.MultiplyAdd(square, -2.0 / 13, -2.0 / 11);
        series = T.MultiplyAdd(series, square, -2.0 / 9);
        series = T.MultiplyAdd(series, square, -2.0 / 7);
        series = T.MultiplyAdd(series, square, -2.0 / 5);
        series = T.MultiplyAdd(series, square, -2.0 / 3);
        series = T.MultiplyAdd(series, square, -2);
        return T.MultiplyAdd(series, ratio, T.MultiplyAdd(T.Exponent(share), -Ln2, -Ln2 / 2));
    }

    /// <summary>exp(−a), for any a from zero to infinity.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Decay(T exponent)
    {
        const double Negligible = 100;
        return T.IfLess(exponent, Negligible, Elementary<T>.Exp(0 - T.Min(exponent, Negligible)), 0);
    }

    /// <summary>Two independent standard normal variates, by the map of Box and Muller.</summary>
    [MethodImpl(Lanes.Inline)]
    public static (T First, T Second) Normals(T radialShare, T angularShare)
    {
        T radius = T.Sqrt(2 * Exponential(radialShare));
        var angle = Angle<T>.OfShare(angularShare);
        return (radius * angle.Cos, radius * angle.Sin);
    }
}
