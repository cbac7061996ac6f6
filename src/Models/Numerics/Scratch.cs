using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>Zeroed doubles outside the managed heap, aligned so that no vector straddles a cache line.</summary>
internal readonly unsafe struct Scratch : IDisposable
{
    private const int CacheLineBytes = 64;

    private readonly long count;

    public Scratch(long count)
    {
        this.count = count;
        nuint bytes = (nuint)(sizeof(double) * count);
        Start = (double*)NativeMemory.AlignedAlloc(bytes, CacheLineBytes);
        NativeMemory.Clear(Start, bytes);
    }

    public double* Start { get; }

    /// <summary>All of the memory, valid until it is disposed of.</summary>
    public Row AsRow() => new(Start, count);

    public void Dispose() => NativeMemory.AlignedFree(Start);
}
