using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>Zeroed doubles outside the managed heap, aligned so that no vector straddles a cache line.</summary>
internal readonly unsafe struct Scratch : IDisposable
{
    public Scratch(long count)
    {
        Start = (double*)NativeMemory.AlignedAlloc((nuint)(8 * count), 64);
        NativeMemory.Clear(Start, (nuint)(8 * count));
    }

    public double* Start { get; }

    public void Dispose() => NativeMemory.AlignedFree(Start);
}
