using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>A square matrix, factored in place as LU with scaled rows and partial pivoting.</summary>
/// <remarks>
/// Columns are padded to whole SIMD vectors, and are always read in the same vectors, with a mask at the diagonal. The
/// matrices are small, so ragged ends would take most of the time.
/// </remarks>
internal sealed class DenseFactors(int size)
{
    /// <summary>Stands in for a zero pivot, as in <see cref="BandMatrix"/>.</summary>
    private const double TinyPivot = 1e-30;

    private readonly int stride = Vectors.Padded(size);

    /// <summary>Column by column: the multipliers below the diagonal, and U over its pivot above it.</summary>
    private readonly double[] entries = new double[size * Vectors.Padded(size)];

    private readonly double[] rowScales = new double[Vectors.Padded(size)];
    private readonly double[] inversePivots = new double[size];
    private readonly double[] work = new double[Vectors.Padded(size)];

    /// <summary>Which row has come to each place.</summary>
    private readonly int[] rows = new int[size];

    public ref double this[int row, int column] => ref entries[column * stride + row];

    public void Clear() => Array.Clear(entries);

    [MethodImpl(Lanes.Hot)]
    public void Factor()
    {
        ScaleRows();
        var all = new RawSpan<double>(entries);
        int length = stride;
        for (int k = 0; k < size; k++)
        {
            var column = all.Slice(k * length, length);
            int pivot = k;
            for (int row = k + 1; row < size; row++)
                pivot = Math.Abs(column[row]) > Math.Abs(column[pivot]) ? row : pivot;
            (rows[k], rows[pivot]) = (rows[pivot], rows[k]);
            for (int start = 0; pivot != k && start < all.Length; start += length)
                (all[start + k], all[start + pivot]) = (all[start + pivot], all[start + k]);

            inversePivots[k] = 1 / (column[k] == 0 ? TinyPivot : column[k]);
            var scaled = entries.AsSpan(k * length, length);
            Vectors.Scale(scaled, inversePivots[k], scaled);
            for (int start = (k + 1) * length; start < all.Length; start += length)
            {
                if (all[start + k] != 0)
                    EliminateBelow(all.Slice(start, length), column, k);
            }
        }
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(Span<double> vector)
    {
        int count = size;
        int length = stride;
        var x = new RawSpan<double>(work);
        var all = new RawSpan<double>(entries);
        for (int k = 0; k < count; k++)
            x[k] = vector[rows[k]] * rowScales[rows[k]];
        for (int k = 0; k < count; k++)
        {
            if (x[k] != 0)
                EliminateBelow(x, all.Slice(k * length, length), k);
        }
        for (int k = count - 1; k >= 0; k--)
        {
            vector[k] = x[k] * inversePivots[k];
            EliminateAbove(x, all.Slice(k * length, length), k);
        }
    }

    /// <summary>Subtracts target[k] times the column from the entries after k.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void EliminateBelow(RawSpan<double> target, RawSpan<double> column, int k)
    {
        var factor = new Vector<double>(target[k]);
        int lane = k & (Vector<double>.Count - 1);
        nint row = k - lane;
        var below = Vector.AsVectorDouble(Vector.GreaterThan(Vector<long>.Indices, new(lane)));
        target.Store(row, Vector.MultiplyAddEstimate(factor, -(column.Load(row) & below), target.Load(row)));
        factor = -factor;
        for (row += Vector<double>.Count; row < target.Length; row += Vector<double>.Count)
            target.Store(row, Vector.MultiplyAddEstimate(factor, column.Load(row), target.Load(row)));
    }

    /// <summary>The same for the entries before k.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void EliminateAbove(RawSpan<double> target, RawSpan<double> column, int k)
    {
        var factor = new Vector<double>(target[k]);
        int lane = k & (Vector<double>.Count - 1);
        nint row = k - lane;
        var above = Vector.AsVectorDouble(Vector.LessThan(Vector<long>.Indices, new(lane)));
        target.Store(row, Vector.MultiplyAddEstimate(factor, -(column.Load(row) & above), target.Load(row)));
        factor = -factor;
        for (row -= Vector<double>.Count; row >= 0; row -= Vector<double>.Count)
            target.Store(row, Vector.MultiplyAddEstimate(factor, column.Load(row), target.Load(row)));
    }

    [MethodImpl(Lanes.Hot)]
    private void ScaleRows()
    {
        var all = new RawSpan<double>(entries);
        var scales = new RawSpan<double>(rowScales);
        for (int row = 0; row < stride; row += Vector<double>.Count)
        {
            var largest = new Vector<double>(TinyPivot);
            for (int entry = row; entry < all.Length; entry += stride)
                largest = Vector.MaxNative(largest, Vector.Abs(all.Load(entry)));
            scales.Store(row, Vector<double>.One / largest);
            for (int entry = row; entry < all.Length; entry += stride)
                all.Store(entry, all.Load(entry) * scales.Load(row));
        }
        for (int row = 0; row < size; row++)
            rows[row] = row;
    }
}
