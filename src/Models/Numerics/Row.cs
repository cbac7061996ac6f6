using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// A view of consecutive doubles in memory that does not move. In the usual build it is one pointer, and costs what a
/// pointer costs. In the checked build it also carries its length, and asserts the bounds of every access.
/// </summary>
internal readonly unsafe struct Row
{
    private readonly double* start;

    [MethodImpl(Lanes.Inline)]
    public Row(double* start, long length)
    {
        Kernel.Assert(length >= 0);
        this.start = start;
#if CHECKED
        Length = length;
#endif
    }

#if CHECKED
    private long Length { get; }
#else
    // Only the assertions read it, and they are not called in this build.
    private long Length => start is null ? 0 : long.MaxValue;
#endif

    public ref double this[nint index]
    {
        [MethodImpl(Lanes.Inline)]
        get
        {
            AssertHolds(index, 1);
            return ref start[index];
        }
    }

    /// <summary>The vector that begins at an index.</summary>
    [MethodImpl(Lanes.Inline)]
    public T Load<T>(nint index)
        where T : struct, ILanes<T>
    {
        AssertHolds(index, T.Count);
        return T.Load(start + index);
    }

    [MethodImpl(Lanes.Inline)]
    public void Store<T>(nint index, T values)
        where T : struct, ILanes<T>
    {
        AssertHolds(index, T.Count);
        T.Store(start + index, values);
    }

    /// <summary>Uses the row as a table: see <see cref="ILanes{T}.Lookup"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public T Lookup<T>(int bound, T indices)
        where T : struct, ILanes<T>
    {
        AssertCanLookUp(bound, indices);
        return T.Lookup(start, bound, indices);
    }

    [MethodImpl(Lanes.Inline)]
    public Row Slice(nint first, nint count)
    {
        AssertHolds(first, count);
        return new(start + first, count);
    }

    /// <summary>The first <paramref name="count"/> values.</summary>
    [MethodImpl(Lanes.Inline)]
    public Span<double> AsSpan(int count)
    {
        AssertHolds(0, count);
        return new(start, count);
    }

    [Conditional("CHECKED")]
    private void AssertHolds(long index, long count) => Kernel.AssertWithin(index, count, Length);

    [Conditional("CHECKED")]
    private void AssertCanLookUp<T>(int bound, T indices)
        where T : struct, ILanes<T>
    {
        if (bound <= Lanes.LargestRegisterTable)
            AssertHolds(0, Lanes.Padded(bound));

        double* encoded = stackalloc double[Lanes.Widest];
        T.Store(encoded, indices);
        for (int lane = 0; lane < T.Count; lane++)
        {
            int index = Lanes.DecodeIndex(encoded[lane]);
            Kernel.Assert(encoded[lane] == Lanes.EncodeIndex(index));
            Kernel.AssertWithin(index, 1, bound);
            AssertHolds(index, 1);
        }
    }
}
