using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>A dense matrix that acts along one axis of an array whose rows are padded to whole vectors.</summary>
internal sealed unsafe class AxisMatrix
{
    /// <summary>Rows of a product are taken this many at a time, to keep the multipliers busy.</summary>
    private const int RowsAtOnce = 4;

    /// <summary>Row by row.</summary>
    private readonly double[] entries;

    /// <summary>Column by column, each padded to whole vectors.</summary>
    private readonly double[] transposed;

    public AxisMatrix(int rows, int columns, Func<int, int, double> entry)
    {
        Rows = rows;
        Columns = columns;
        entries = new double[rows * columns];
        transposed = new double[columns * Lanes.Padded(rows)];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                entries[row * columns + column] = transposed[column * Lanes.Padded(rows) + row] = entry(row, column);
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The length of an array with so many values along each axis.</summary>
    public static int LengthOf(IReadOnlyList<int> shape) =>
        shape.SkipLast(1).Aggregate(Lanes.Padded(shape[^1]), (length, count) => length * count);

    /// <summary>The room that <see cref="ApplyAll"/> needs between its steps.</summary>
    public static int RoomFor(AxisMatrix[] matrices) =>
        2 * LengthOf(Array.ConvertAll(matrices, matrix => Math.Max(matrix.Rows, matrix.Columns)));

    /// <summary>Applies a matrix along each axis of an array, the last of which is contiguous.</summary>
    public static void ApplyAll(
        AxisMatrix[] matrices,
        ReadOnlySpan<double> source,
        Span<double> target,
        Span<double> room
    )
    {
        int slabs = 1;
        for (int axis = 0; axis < matrices.Length - 1; axis++)
            slabs *= matrices[axis].Columns;

        var inner = matrices[^1];
        int run = Lanes.Padded(inner.Rows);
        var done = room[..(room.Length / 2)];
        var spare = room[(room.Length / 2)..];
        Multiply(source, Lanes.Padded(inner.Columns), inner.transposed, done, new(slabs, inner.Columns, run));

        for (int axis = matrices.Length - 2; axis >= 0; axis--)
        {
            var matrix = matrices[axis];
            var next = axis == 0 ? target : spare;
            slabs /= matrix.Columns;
            for (int slab = 0; slab < slabs; slab++)
            {
                var block = done[(slab * matrix.Columns * run)..];
                Multiply(
                    matrix.entries,
                    matrix.Columns,
                    block,
                    next[(slab * matrix.Rows * run)..],
                    new(matrix.Rows, matrix.Columns, run)
                );
            }
            run *= matrix.Rows;
            spare = done;
            done = next;
        }
    }

    /// <summary>Applies the matrix to each of some padded rows.</summary>
    public void ApplyToRows(ReadOnlySpan<double> source, Span<double> target, int rows) =>
        Multiply(source, Lanes.Padded(Columns), transposed, target, new(rows, Columns, Lanes.Padded(Rows)));

    /// <summary>product = left·right, where the rows of the left lie a stride apart.</summary>
    private static void Multiply(
        ReadOnlySpan<double> left,
        int stride,
        ReadOnlySpan<double> right,
        Span<double> product,
        Shape shape
    )
    {
        fixed (double* a = left[..((shape.Rows - 1) * stride + shape.Terms)])
        fixed (double* b = right[..(shape.Terms * shape.Columns)])
        fixed (double* c = product[..(shape.Rows * shape.Columns)])
        {
            if (Lanes.HasWide)
                Multiply<WideLanes>(a, stride, b, c, shape);
            else
                Multiply<PortableLanes>(a, stride, b, c, shape);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Multiply<T>(double* left, nint stride, double* right, double* product, Shape shape)
        where T : struct, ILanes<T>
    {
        Kernel.Assert(shape.Columns % T.Count == 0);
        nint width = shape.Columns;
        for (int first = 0; first < shape.Rows; first += RowsAtOnce)
        {
            // Past the last row, that row is done again.
            nint second = Math.Min(1, shape.Rows - 1 - first);
            nint third = Math.Min(2, shape.Rows - 1 - first);
            nint fourth = Math.Min(3, shape.Rows - 1 - first);
            for (nint column = 0; column < width; column += T.Count)
            {
                T sum0 = 0;
                T sum1 = 0;
                T sum2 = 0;
                T sum3 = 0;
                double* factors = left + first * stride;
                double* terms = right + column;
                for (int k = 0; k < shape.Terms; k++, factors++, terms += width)
                {
                    T term = T.Load(terms);
                    sum0 = T.MultiplyAdd(term, *factors, sum0);
                    sum1 = T.MultiplyAdd(term, factors[second * stride], sum1);
                    sum2 = T.MultiplyAdd(term, factors[third * stride], sum2);
                    sum3 = T.MultiplyAdd(term, factors[fourth * stride], sum3);
                }

                double* target = product + first * width + column;
                T.Store(target, sum0);
                T.Store(target + second * width, sum1);
                T.Store(target + third * width, sum2);
                T.Store(target + fourth * width, sum3);
            }
        }
    }

    /// <summary>The rows and the columns of a product, and the terms in each of its entries.</summary>
    private readonly record struct Shape(int Rows, int Terms, int Columns);
}
