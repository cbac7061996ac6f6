using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// Blackman and Vigna's generator xoroshiro128++. Every robot has a stream of its own, set by the seed and the
/// robot's number. <see cref="Ensemble"/> says what else a seeded result depends on.
/// </summary>
/// <remarks>See Blackman and Vigna, "Scrambled linear pseudorandom number generators" (2021).</remarks>
internal struct RandomStream
{
    // The generator's published parameters.
    public const byte OutputRotation = 17;
    public const byte RotationOfA = 49;
    public const byte MixingShift = 21;
    public const byte RotationOfB = 28;

    /// <summary>Dropping these from a word leaves the 52 bits of a double's fraction.</summary>
    public const int SpareBits = 12;

    /// <summary>The first word of the generator's state.</summary>
    public ulong A;

    /// <summary>The second word.</summary>
    public ulong B;

    public RandomStream(long seed, long robot)
    {
        // Hashing the seed first keeps (seed, robot + 1) unrelated to (seed + 1, robot).
        ulong key = Hash((ulong)seed);
        A = Hash(key + (ulong)robot);
        B = Hash(Hash(key) + (ulong)robot);
    }

    /// <summary>64 random bits.</summary>
    public ulong Next()
    {
        ulong result = BitOperations.RotateLeft(A + B, OutputRotation) + A;
        ulong mixed = A ^ B;
        A = BitOperations.RotateLeft(A, RotationOfA) ^ mixed ^ (mixed << MixingShift);
        B = BitOperations.RotateLeft(mixed, RotationOfB);
        return result;
    }

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform()
    {
        const long Values = 1L << (64 - SpareBits);
        return ((long)(Next() >> SpareBits) + 0.5) / Values;
    }

    /// <summary>An exponential deviate of mean 1.</summary>
    public double Exponential() => -Math.Log(Uniform());

    /// <summary>Box and Muller's normal deviate, of mean 0 and variance 1.</summary>
    public double Normal() => Math.Sqrt(2 * Exponential()) * Math.Cos(Math.PI * Uniform());

    /// <summary>SplitMix64's output function, with its published constants.</summary>
    private static ulong Hash(ulong value)
    {
        value = (value + 1) * 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
