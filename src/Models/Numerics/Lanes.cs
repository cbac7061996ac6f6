using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MarkovianRobots;

/// <summary>What kernels of every width share.</summary>
internal static class Lanes
{
    /// <summary>For the small parts of a kernel: a call would pass its vectors through memory.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// Compiles a kernel fully at its first call: tiered compilation would run it slowly for much of a short job.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>
    /// 2^52. Added to a whole number, it gives a double whose low bits are that number. Indices in vectors are encoded
    /// so, because they then take both arithmetic and bit operations, with no conversion.
    /// </summary>
    public const double IndexZero = 1L << 52;

    /// <summary>The double that has only its sign bit set.</summary>
    public const double SignBit = -0.0;

    /// <summary>Rows are padded to this many values, the widest vector.</summary>
    public const int Widest = 8;

    /// <summary>The longest table that any width looks up in registers, rather than in memory.</summary>
    public const int LargestRegisterTable = 2 * Widest;

    /// <summary>Whether <see cref="WideLanes"/> runs in hardware.</summary>
    public static bool HasWide => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    /// <summary>A count, rounded up to whole vectors of every width.</summary>
    public static int Padded(int count) => (count + Widest - 1) / Widest * Widest;

    /// <summary>An index as it is kept in a vector: see <see cref="IndexZero"/>.</summary>
    [MethodImpl(Inline)]
    public static double EncodeIndex(int index) => IndexZero + index;

    [MethodImpl(Inline)]
    public static int DecodeIndex(double encoded) => (int)BitConverter.DoubleToInt64Bits(encoded);
}
