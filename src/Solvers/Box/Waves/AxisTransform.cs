using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The change, along one grid axis, between values in cells and the amplitudes of its <see cref="IAxisWaves"/>.
/// </summary>
/// <remarks>
/// Lines are transformed in batches, one to each lane of a SIMD vector. A batch is gathered into a buffer with a pair
/// of vectors for each position along the axis, transformed there, and scattered back.
/// </remarks>
internal abstract unsafe class AxisTransform(BoxGrid grid, int gridAxis)
{
    // How the lines are dealt to threads. Empirical.
    private const int PartsPerThread = 4;
    private const int FewestLinesPerPart = 64;

    private readonly int stride = grid.Strides[gridAxis];

    /// <summary>The number of cells in a line.</summary>
    protected int Cells { get; } = grid.Shape[gridAxis];

    /// <summary>The number of pairs of vectors that a batch needs in its buffer.</summary>
    protected abstract int BufferPairs { get; }

    /// <summary>Transforms one component in place. Only complex waves touch the imaginary parts.</summary>
    public void Run(Spectrum spectrum, int component, int threads)
    {
        int lines = grid.LinesAlong(gridAxis);
        int mostParts = (lines + FewestLinesPerPart - 1) / FewestLinesPerPart;
        int parts = threads == 1 ? 1 : Math.Min(PartsPerThread * threads, mostParts);
        int linesPerPart = Lanes.Padded((lines + parts - 1) / parts);
        Workers.For(parts, threads, part =>
        {
            int bufferLength = 2 * Lanes.Widest * BufferPairs;
            using var scratch = new Scratch(bufferLength);
            int start = component * grid.ComponentLength;
            TransformLines(
                spectrum.Real.AsSpan(start, grid.Cells),
                spectrum.IsComplex ? spectrum.Imaginary.AsSpan(start, grid.Cells) : [],
                fromLine: part * linesPerPart,
                toLine: Math.Min(lines, (part + 1) * linesPerPart),
                new Span<double>(scratch.Start, bufferLength)
            );
        });
    }

    /// <summary>Transforms the lines of one component from one number on, and up to but without another.</summary>
    protected abstract void TransformLines(
        Span<double> real,
        Span<double> imaginary,
        int fromLine,
        int toLine,
        Span<double> buffer
    );

    /// <summary>Writes the first cell of each lane's line. Lanes past the last line repeat it.</summary>
    [MethodImpl(Lanes.Inline)]
    protected void FindBatch(int firstLine, int toLine, Span<int> lineStarts)
    {
        for (int lane = 0; lane < lineStarts.Length; lane++)
            lineStarts[lane] = grid.LineStart(gridAxis, Math.Min(firstLine + lane, toLine - 1));
    }

    /// <summary>Copies a batch of lines to the lanes of every second vector of a buffer.</summary>
    [MethodImpl(Lanes.Hot)]
    protected void Gather<T>(Span<double> values, ReadOnlySpan<int> lineStarts, Span<double> buffer)
        where T : struct, ILanes<T> => Copy<T>(values, lineStarts, buffer, toBuffer: true);

    /// <summary>The reverse of <see cref="Gather"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    protected void Scatter<T>(Span<double> values, ReadOnlySpan<int> lineStarts, Span<double> buffer)
        where T : struct, ILanes<T> => Copy<T>(values, lineStarts, buffer, toBuffer: false);

    /// <summary>Once inlined, the direction is a constant, and its tests leave the loops.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Copy<T>(Span<double> values, ReadOnlySpan<int> lineStarts, Span<double> buffer, bool toBuffer)
        where T : struct, ILanes<T>
    {
        AssertBatch<T>(values, lineStarts, buffer);
        nint pair = 2 * T.Count;
        nint stride = this.stride;
        nint cells = Cells;
        fixed (double* gridStart = values)
        fixed (double* bufferStart = buffer)
        {
            if (LieSideBySide(lineStarts))
            {
                double* lines = gridStart + lineStarts[0];
                for (nint j = 0; j < cells; j++)
                {
                    if (toBuffer)
                        T.Store(bufferStart + pair * j, T.Load(lines + j * stride));
                    else
                        T.Store(lines + j * stride, T.Load(bufferStart + pair * j));
                }
                return;
            }
            for (int lane = 0; lane < lineStarts.Length; lane++)
            {
                double* inGrid = gridStart + lineStarts[lane];
                double* end = bufferStart + lane + pair * cells;
                for (double* inBuffer = bufferStart + lane; inBuffer < end; inBuffer += pair, inGrid += stride)
                {
                    if (toBuffer)
                        *inBuffer = *inGrid;
                    else
                        *inGrid = *inBuffer;
                }
            }
        }
    }

    /// <summary>Whether a batch's lines are neighbours in memory, so that whole vectors can be copied.</summary>
    [MethodImpl(Lanes.Inline)]
    private bool LieSideBySide(ReadOnlySpan<int> lineStarts)
    {
        bool fillsAllLanes = lineStarts[^1] != lineStarts[^2];
        return stride > 1 && fillsAllLanes && lineStarts[^1] - lineStarts[0] == lineStarts.Length - 1;
    }

    [Conditional("CHECKED")]
    private void AssertBatch<T>(Span<double> values, ReadOnlySpan<int> lineStarts, Span<double> buffer)
        where T : struct, ILanes<T>
    {
        Kernel.Assert(lineStarts.Length == T.Count);
        Kernel.AssertWithin(0, (2 * Cells - 1) * T.Count, buffer.Length);
        foreach (int start in lineStarts)
            Kernel.AssertWithin(start, (Cells - 1) * stride + 1, values.Length);
    }
}
