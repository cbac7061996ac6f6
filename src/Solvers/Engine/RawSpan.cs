using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>
/// A span for inner loops. The checked build asserts every index and slice (see <see cref="Kernel"/>); in any other
/// build it is as fast as a pointer, and as unsafe.
/// </summary>
internal readonly ref struct RawSpan<T>
    where T : unmanaged
{
    private readonly ref T first;

    /// <summary>A view of a span. If that is read-only, the kernel must not write through the view.</summary>
    [MethodImpl(Lanes.Inline)]
    public RawSpan(ReadOnlySpan<T> span)
    {
        first = ref MemoryMarshal.GetReference(span);
        Length = span.Length;
    }

    [MethodImpl(Lanes.Inline)]
    public RawSpan(ref T first, int length)
    {
        this.first = ref first;
        Length = length;
    }

    public int Length { get; }

    public ref T this[nint index]
    {
        [MethodImpl(Lanes.Inline)]
        get
        {
            Kernel.AssertWithin(index, 1, Length);
            return ref Unsafe.Add(ref first, index);
        }
    }

    [MethodImpl(Lanes.Inline)]
    public RawSpan<T> Slice(nint start, int length)
    {
        Kernel.AssertWithin(start, length, Length);
        return new(ref Unsafe.Add(ref first, start), length);
    }

    /// <summary>The entries from an index on that fill one vector.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector<T> Load(nint index)
    {
        Kernel.AssertWithin(index, Vector<T>.Count, Length);
        return Vector.LoadUnsafe(ref first, (nuint)index);
    }

    [MethodImpl(Lanes.Inline)]
    public void Store(nint index, Vector<T> values)
    {
        Kernel.AssertWithin(index, Vector<T>.Count, Length);
        values.StoreUnsafe(ref first, (nuint)index);
    }

    [MethodImpl(Lanes.Inline)]
    public void Clear() => MemoryMarshal.CreateSpan(ref first, Length).Clear();
}
