using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MarkovianRobots;

/// <summary>What kernels of every width share.</summary>
internal static class Lanes
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Compiles a kernel fully at its first call: tiered compilation would run it slowly for much of a short job.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>2^52. Added to a whole number, it gives a double whose low bits are that number.</summary>
    public const double IndexZero = 4503599627370496;

    /// <summary>Rows are padded to this many values, the widest vector.</summary>
    public const int Widest = 8;

    public static bool HasWide => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    public static int Padded(int count) => (count + Widest - 1) / Widest * Widest;
}
