using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>A square matrix, factored in place as LU with scaled rows and partial pivoting.</summary>
internal sealed class DenseFactors(int size)
{
    /// <summary>Stands in for a zero pivot, as in <see cref="BandMatrix"/>.</summary>
    private const double TinyPivot = 1e-30;

    /// <summary>Column by column. Once factored, the diagonal holds the pivots' reciprocals.</summary>
    private readonly double[] entries = new double[size * size];

    private readonly double[] rowScales = new double[size];
    private readonly int[] pivotRows = new int[size];

    public ref double this[int row, int column] => ref entries[column * size + row];

    public void Clear() => Array.Clear(entries);

    [MethodImpl(Lanes.Hot)]
    public void Factor()
    {
        ScaleRows();
        var all = new RawSpan<double>(entries);
        int count = size;
        for (int k = 0; k < count; k++)
        {
            var column = all.Slice(k * count, count);
            int pivot = k;
            for (int row = k + 1; row < count; row++)
                pivot = Math.Abs(column[row]) > Math.Abs(column[pivot]) ? row : pivot;
            pivotRows[k] = pivot;
            for (int start = 0; pivot != k && start < all.Length; start += count)
                (all[start + k], all[start + pivot]) = (all[start + pivot], all[start + k]);

            column[k] = 1 / (column[k] == 0 ? TinyPivot : column[k]);
            var multipliers = column.Slice(k + 1, count - k - 1);
            for (int row = 0; row < multipliers.Length; row++)
                multipliers[row] *= column[k];
            for (int inRow = (k + 1) * count + k; inRow < all.Length; inRow += count)
            {
                if (all[inRow] != 0)
                    Vectors.AddScaled(all.Slice(inRow + 1, multipliers.Length), -all[inRow], multipliers);
            }
        }
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(Span<double> vector)
    {
        int count = size;
        Vectors.Multiply(vector[..count], rowScales);
        var x = new RawSpan<double>(vector);
        var all = new RawSpan<double>(entries);
        for (int k = 0; k < count; k++)
            (x[k], x[pivotRows[k]]) = (x[pivotRows[k]], x[k]);
        for (int k = 0; k < count; k++)
        {
            if (x[k] != 0)
                Vectors.AddScaled(x.Slice(k + 1, count - k - 1), -x[k], all.Slice(k * count + k + 1, count - k - 1));
        }
        for (int k = count - 1; k >= 0; k--)
        {
            x[k] *= all[k * count + k];
            Vectors.AddScaled(x.Slice(0, k), -x[k], all.Slice(k * count, k));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void ScaleRows()
    {
        Array.Clear(rowScales);
        for (int column = 0; column < size; column++)
        {
            var values = entries.AsSpan(column * size, size);
            for (int row = 0; row < values.Length; row++)
                rowScales[row] = double.MaxNative(rowScales[row], Math.Abs(values[row]));
        }
        for (int row = 0; row < size; row++)
            rowScales[row] = rowScales[row] > 0 ? 1 / rowScales[row] : 1;
        for (int column = 0; column < size; column++)
            Vectors.Multiply(entries.AsSpan(column * size, size), rowScales);
    }
}
