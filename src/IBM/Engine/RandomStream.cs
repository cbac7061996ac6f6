using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Blackman and Vigna's xoshiro256++. Every robot has a stream of its own, so no result depends on how robots are shared out.</summary>
internal struct RandomStream
{
    public ulong A, B, C, D;

    public RandomStream(long seed, long robot)
    {
        // Hashing the seed first keeps (seed, robot + 1) unrelated to (seed + 1, robot).
        ulong key = Mix((ulong)seed), other = Mix(key + 1), counter = 4 * (ulong)robot;
        (A, B, C, D) = (Mix(key + counter), Mix(other + counter + 1), Mix(key + counter + 2), Mix(other + counter + 3));
    }

    public ulong Next()
    {
        ulong result = BitOperations.RotateLeft(A + D, 23) + A, shifted = B << 17;
        C ^= A;
        D ^= B;
        B ^= C;
        A ^= D;
        C ^= shifted;
        D = BitOperations.RotateLeft(D, 45);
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
internal static unsafe class RandomLanes<T> where T : struct, ILanes<T>
{
    /// <summary>2^32: <see cref="High"/> and <see cref="Low"/> lie strictly between zero and this.</summary>
    public const double Span = 4294967296;

    /// <summary>Advances the streams whose four words are at <paramref name="state"/>, a row apart.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Next(double* state, nint row)
    {
        T a = T.Load(state), b = T.Load(state + row), c = T.Load(state + 2 * row) ^ a, d = T.Load(state + 3 * row);
        T result = T.AddBits(T.RotateBits(T.AddBits(a, d), 23), a);
        d ^= b;
        T.Store(state, a ^ d);
        T.Store(state + row, b ^ c);
        T.Store(state + 2 * row, c ^ (b << 17));
        T.Store(state + 3 * row, T.RotateBits(d, 45));
        return result;
    }

    [MethodImpl(Lanes.Inline)]
    public static T High(T bits) => ((bits >>> 32) | Lanes.IndexZero) - (Lanes.IndexZero - 0.5);

    [MethodImpl(Lanes.Inline)]
    public static T Low(T bits) => ((bits & T.Bits(0xFFFFFFFF)) | Lanes.IndexZero) - (Lanes.IndexZero - 0.5);

    /// <summary>−ln(value/2^32), to 1e-10: with value = m·2^e and m near one, ln m = 2·artanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Exponential(T value)
    {
        const ulong RootHalf = 0x3FE6A09E667F3BCD;
        T shifted = T.AddBits(value, T.Bits(0x3FF0000000000000 - RootHalf));
        T halvings = (Lanes.IndexZero + 1023 + 32) - ((shifted >>> 52) | Lanes.IndexZero);
        T mantissa = T.AddBits(shifted & T.Bits(0x000FFFFFFFFFFFFF), T.Bits(RootHalf)), s = (1 - mantissa) / (mantissa + 1), q = s * s;
        T series = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(q, 2.0 / 11, 2.0 / 9), q, 2.0 / 7), q, 2.0 / 5), q, 2.0 / 3), q, 2);
        return T.MultiplyAdd(series, s, halvings * 0.6931471805599453);
    }

    /// <summary>Box and Muller's normal deviate.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Normal(T bits) => T.Sqrt(Exponential(High(bits)) * 2) * Elementary<T>.SmallSin(T.MultiplyAdd(Low(bits), Math.PI / Span, -Math.PI / 2));
}
