using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The transform of <see cref="GradedWaves"/>: a product with a dense, real matrix.</summary>
/// <remarks>A pair of vectors in the buffer is an entry of the lines and the same entry of their products.</remarks>
internal sealed unsafe class MatrixTransform : AxisTransform
{
    /// <summary>Rows are taken this many at a time, to keep the multipliers busy.</summary>
    private const int RowsAtOnce = 4;

    /// <summary>Row by row, and padded with rows of zeros, so that the last group of rows is whole.</summary>
    private readonly double[] matrix;

    /// <param name="grid">The grid.</param>
    /// <param name="gridAxis">The axis along which lines are transformed.</param>
    /// <param name="entry">Gives the matrix's entry at a row and a column.</param>
    public MatrixTransform(BoxGrid grid, int gridAxis, Func<int, int, double> entry)
        : base(grid, gridAxis)
    {
        matrix = new double[PaddedRows * Cells];
        for (int row = 0; row < Cells; row++)
        {
            for (int column = 0; column < Cells; column++)
                matrix[row * Cells + column] = entry(row, column);
        }
    }

    protected override int BufferPairs => PaddedRows;

    private int PaddedRows => Cells + RowsAtOnce - 1;

    protected override void TransformLines(
        Span<double> real,
        Span<double> imaginary,
        int fromLine,
        int toLine,
        Span<double> buffer
    )
    {
        if (Lanes.HasWide)
            TransformLines<WideLanes>(real, fromLine, toLine, buffer);
        else
            TransformLines<PortableLanes>(real, fromLine, toLine, buffer);
    }

    [MethodImpl(Lanes.Hot)]
    private void TransformLines<T>(Span<double> values, int fromLine, int toLine, Span<double> buffer)
        where T : struct, ILanes<T>
    {
        Span<int> lineStarts = stackalloc int[T.Count];
        Span<double> products = buffer[T.Count..];
        for (int line = fromLine; line < toLine; line += T.Count)
        {
            FindBatch(line, toLine, lineStarts);
            Gather<T>(values, lineStarts, buffer);
            Multiply<T>(buffer);
            Scatter<T>(values, lineStarts, products);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Multiply<T>(Span<double> buffer)
        where T : struct, ILanes<T>
    {
        nint pair = 2 * T.Count;
        nint size = Cells;
        Kernel.AssertWithin(0, pair * PaddedRows, buffer.Length);
        fixed (double* pinnedMatrix = matrix)
        fixed (double* pinnedBuffer = buffer)
        {
            double* source = pinnedBuffer;
            double* target = source + T.Count;
            double* end = pinnedMatrix + size * size;
            for (double* row = pinnedMatrix; row < end; row += RowsAtOnce * size, target += RowsAtOnce * pair)
            {
                T sum0 = 0;
                T sum1 = 0;
                T sum2 = 0;
                T sum3 = 0;
                for (nint j = 0; j < size; j++)
                {
                    T value = T.Load(source + j * pair);
                    sum0 = T.MultiplyAdd(value, row[j], sum0);
                    sum1 = T.MultiplyAdd(value, row[size + j], sum1);
                    sum2 = T.MultiplyAdd(value, row[2 * size + j], sum2);
                    sum3 = T.MultiplyAdd(value, row[3 * size + j], sum3);
                }
                T.Store(target, sum0);
                T.Store(target + pair, sum1);
                T.Store(target + 2 * pair, sum2);
                T.Store(target + 3 * pair, sum3);
            }
        }
    }
}
