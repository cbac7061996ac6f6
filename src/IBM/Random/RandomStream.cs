using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Blackman and Vigna's xoroshiro128++. Every robot has a stream of its own, so no result depends on how robots are shared out.</summary>
internal struct RandomStream
{
    public ulong A,
        B;

    public RandomStream(long seed, long robot)
    {
        // Hashing the seed first keeps (seed, robot + 1) unrelated to (seed + 1, robot).
        ulong key = Mix((ulong)seed);
        (A, B) = (Mix(key + (ulong)robot), Mix(Mix(key) + (ulong)robot));
    }

    public ulong Next()
    {
        ulong result = BitOperations.RotateLeft(A + B, 17) + A,
            mixed = A ^ B;
        (A, B) = (BitOperations.RotateLeft(A, 49) ^ mixed ^ (mixed << 21), BitOperations.RotateLeft(mixed, 28));
        return result;
    }

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform() => ((long)(Next() >> 12) + 0.5) / (1L << 52);

    public double Exponential() => -Math.Log(Uniform());

    public double Normal() => Math.Sqrt(2 * Exponential()) * Math.Cos(Math.PI * Uniform());

    // SplitMix64's output function.
    private static ulong Mix(ulong value)
    {
        value = (value + 1) * 0x9E3779B97F4A7C15;
        value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
        value = (value ^ value >> 27) * 0x94D049BB133111EB;
        return value ^ value >> 31;
    }
}

/// <summary>The same generator on vectors. One draw gives two numbers of 32 bits each.</summary>
internal static unsafe class RandomLanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>2^32: <see cref="High"/> and <see cref="Low"/> lie strictly between zero and this.</summary>
    public const double Span = 4294967296;

    /// <summary>Advances the streams whose two words are at <paramref name="state"/>, a row apart.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Next(double* state, nint row)
    {
        T a = T.Load(state),
            b = T.Load(state + row),
            mixed = a ^ b;
        T.Store(state, T.RotateBits(a, 49) ^ mixed ^ (mixed << 21));
        T.Store(state + row, T.RotateBits(mixed, 28));
        return T.AddBits(T.RotateBits(T.AddBits(a, b), 17), a);
    }

    [MethodImpl(Lanes.Inline)]
    public static T High(T bits) => ((bits >>> 32) | Lanes.IndexZero) - (Lanes.IndexZero - 0.5);

    [MethodImpl(Lanes.Inline)]
    public static T Low(T bits) => ((bits & T.Bits(0xFFFFFFFF)) | Lanes.IndexZero) - (Lanes.IndexZero - 0.5);

    /// <summary>
    /// −log₂(u) for a uniform u from the high bits: an exponential deviate of mean 1/ln 2. With u = m·2^e, the polynomial
    /// is −log₂(m) to 2e-7, exact at both ends so that the result is never negative, and its mean error is below 1e-8.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static T Halvings(T bits)
    {
        T u = 2 - ((bits >>> 12) | 1),
            m = T.Mantissa(u);
        T p = 0.009088953698777576;
        p = T.MultiplyAdd(p, m, -0.12453961753185347);
        p = T.MultiplyAdd(p, m, 0.7556540185635582);
        p = T.MultiplyAdd(p, m, -2.671339891840059);
        p = T.MultiplyAdd(p, m, 6.09336432836276);
        p = T.MultiplyAdd(p, m, -9.402469606061663);
        p = T.MultiplyAdd(p, m, 10.107905574895966);
        p = T.MultiplyAdd(p, m, -8.20271269680289);
        p = T.MultiplyAdd(p, m, 3.4350489367164037);
        return p - T.Exponent(u);
    }

    /// <summary>Box and Muller's normal deviate.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Normal(T bits) =>
        T.Sqrt(Halvings(bits) * 1.3862943611198906) * Sin(T.MultiplyAdd(Low(bits), Math.PI / Span, -Math.PI / 2));

    /// <summary>The sine of a random angle between −π/2 and π/2, to 1e-9.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Sin(T angle)
    {
        T square = angle * angle;
        T p = -2.408019043258093e-08;
        p = T.MultiplyAdd(p, square, 2.7536463562553214e-06);
        p = T.MultiplyAdd(p, square, -0.00019841086561478403);
        p = T.MultiplyAdd(p, square, 0.008333332768753575);
        p = T.MultiplyAdd(p, square, -0.16666666663881236);
        return T.MultiplyAdd(p * square, angle, angle);
    }
}
