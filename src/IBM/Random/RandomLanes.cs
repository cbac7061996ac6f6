using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// <see cref="RandomStream"/> on vectors, with one stream in each lane. One draw of 64 bits gives two random numbers:
/// one from its high bits, and one from its low 32.
/// </summary>
internal static class RandomLanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>2^32: <see cref="High"/> and <see cref="Low"/> lie strictly between zero and this.</summary>
    public const double Range = 1L << HalfWord;

    /// <summary>Picks the low 32 bits of a draw.</summary>
    public const ulong LowMask = uint.MaxValue;

    private const int HalfWord = 32;

    /// <summary>Advances the streams of one vector of lanes, and returns 64 random bits for each.</summary>
    /// <param name="wordsA">Each lane's <see cref="RandomStream.A"/>.</param>
    /// <param name="wordsB">Each lane's <see cref="RandomStream.B"/>.</param>
    /// <param name="firstLane">Where the vector begins.</param>
    [MethodImpl(Lanes.Inline)]
    public static T Next(Row wordsA, Row wordsB, nint firstLane)
    {
        T a = wordsA.Load<T>(firstLane);
        T b = wordsB.Load<T>(firstLane);
        T mixed = a ^ b;
        wordsA.Store(
            firstLane,
            T.RotateBits(a, RandomStream.RotationOfA) ^ mixed ^ (mixed << RandomStream.MixingShift)
        );
        wordsB.Store(firstLane, T.RotateBits(mixed, RandomStream.RotationOfB));
        return T.AddBits(T.RotateBits(T.AddBits(a, b), RandomStream.OutputRotation), a);
    }

    /// <summary>The high 32 bits as a whole number, plus a half.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T High(T bits) => ((bits >>> HalfWord) | Lanes.IndexZero) - (Lanes.IndexZero - 0.5);

    /// <summary>The low 32 bits as a whole number, plus a half.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Low(T bits) => ((bits & T.Bits(LowMask)) | Lanes.IndexZero) - (Lanes.IndexZero - 0.5);

    /// <summary>An exponential deviate of mean 1/ln 2: −log₂(u), for a uniform u from the high bits.</summary>
    /// <remarks>
    /// With u = m·2^e it is −log₂(m) − e. The polynomial is a fit of −log₂(m) to 2e-7, exact at both ends so that the
    /// result is never negative, and its mean error is below 1e-8.
    /// </remarks>
    [MethodImpl(Lanes.Inline)]
    public static T ExponentialBase2(T bits)
    {
        // Random bits in the fraction of 1.0 give a number from 1 to below 2.
        T uniform = 2 - ((bits >>> RandomStream.SpareBits) | 1.0);
        T mantissa = T.Mantissa(uniform);
        T fit = 0.009088953698777576;
        fit = T.MultiplyAdd(fit, mantissa, -0.12453961753185347);
        fit = T.MultiplyAdd(fit, mantissa, 0.7556540185635582);
        fit = T.MultiplyAdd(fit, mantissa, -2.671339891840059);
        fit = T.MultiplyAdd(fit, mantissa, 6.09336432836276);
        fit = T.MultiplyAdd(fit, mantissa, -9.402469606061663);
        fit = T.MultiplyAdd(fit, mantissa, 10.107905574895966);
        fit = T.MultiplyAdd(fit, mantissa, -8.20271269680289);
        fit = T.MultiplyAdd(fit, mantissa, 3.4350489367164037);
        return fit - T.Exponent(uniform);
    }

    /// <summary>A uniform angle between −π/2 and π/2, from the low bits.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Angle(T bits) => T.MultiplyAdd(Low(bits), Math.PI / Range, -Math.PI / 2);

    /// <summary>Box and Muller's normal deviate: √(−2·ln u) times the sine of a uniform angle.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Normal(T bits)
    {
        const double TwiceLn2 = 1.3862943611198906;
        return T.Sqrt(ExponentialBase2(bits) * TwiceLn2) * Sin(Angle(bits));
    }

    /// <summary>The sine of a random angle between −π/2 and π/2, by a polynomial that fits it to 1e-9.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Sin(T angle)
    {
        T square = angle * angle;
        T fit = -2.408019043258093e-08;
        fit = T.MultiplyAdd(fit, square, 2.7536463562553214e-06);
        fit = T.MultiplyAdd(fit, square, -0.00019841086561478403);
        fit = T.MultiplyAdd(fit, square, 0.008333332768753575);
        fit = T.MultiplyAdd(fit, square, -0.16666666663881236);
        return T.MultiplyAdd(fit * square, angle, angle);
    }
}
