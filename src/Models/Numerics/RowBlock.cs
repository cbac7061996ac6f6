using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Rows of one length that follow each other in memory. The checked build asserts that a row exists.</summary>
internal readonly struct RowBlock
{
    /// <summary>All the rows, as one.</summary>
    public readonly Row Whole;

    /// <summary>The length of a row, and so the distance from one to the next.</summary>
    public readonly int Stride;

    [MethodImpl(Lanes.Inline)]
    public RowBlock(Row whole, int stride)
    {
        Whole = whole;
        Stride = stride;
    }

    public Row this[int index]
    {
        [MethodImpl(Lanes.Inline)]
        get => Whole.Slice(index * Stride, Stride);
    }

    /// <summary>Some consecutive rows.</summary>
    public RowBlock Slice(int first, int count) => new(Whole.Slice(first * Stride, count * Stride), Stride);
}
