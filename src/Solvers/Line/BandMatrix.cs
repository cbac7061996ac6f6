using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>A square band matrix, factored in place by Gaussian elimination with scaled rows and partial pivoting.</summary>
internal sealed unsafe class BandMatrix
{
    private readonly int size,
        lower,
        upper,
        width;
    private readonly double[] values,
        scales;
    private readonly int[] pivots,
        reach;

    /// <summary>A matrix of zeros, in <paramref name="storage"/> if that is large enough.</summary>
    public BandMatrix(int size, int lower, int upper, double[]? storage = null)
    {
        (this.size, this.lower, this.upper, width) = (size, lower, upper, 2 * lower + upper + 1);
        (scales, pivots, reach) = (new double[size], new int[size], new int[size]);
        values = storage?.Length >= (long)size * width ? storage : new double[(long)size * width];
        if (values == storage)
            Clear();
    }

    public double[] Storage => values;

    public int Lower => lower;

    public int Upper => upper;

    public ref double this[int row, int column]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref values[(long)row * width + column - row + lower];
    }

    public void Clear() => Array.Clear(values, 0, size * width);

    /// <summary>Row k ends up holding the multipliers of step k, the reciprocal pivot, and its row of U.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Factor()
    {
        var (size, lower, upper, width, reach) = (this.size, this.lower, this.upper, this.width, this.reach);
        fixed (double* start = values)
        {
            for (int i = 0; i < size; i++)
            {
                double* row = start + (long)i * width;
                double largest = 0;
                for (int j = 0; j <= lower + upper; j++)
                {
                    if (row[j] != 0)
                        reach[i] = i + j - lower;
                    largest = double.MaxNative(largest, Math.Abs(row[j]));
                }
                double scale = scales[i] = largest > 0 ? 1 / largest : 1;
                for (int j = 0; j <= lower + upper; j++)
                    row[j] *= scale;
            }
            // Moving down a column is one row on and one place back.
            nint down = width - 1;
            for (int k = 0; k < size; k++)
            {
                double* pivot = start + (long)k * width + lower;
                int below = Math.Min(lower, size - 1 - k),
                    best = 0;
                for (int i = 1; i <= below; i++)
                    best = Math.Abs(pivot[i * down]) > Math.Abs(pivot[best * down]) ? i : best;
                pivots[k] = k + best;
                (reach[k], reach[k + best]) = (Math.Max(k, reach[k + best]), reach[k]);
                for (int j = 0, last = Math.Max(reach[k], reach[k + best]) - k; best > 0 && j <= last; j++)
                    (pivot[j], pivot[best * down + j]) = (pivot[best * down + j], pivot[j]);
                // A singular matrix is welcome: inverse iteration then lands on its kernel in one step.
                double inverse = pivot[0] = 1 / (pivot[0] == 0 ? 1e-30 : pivot[0]);
                for (int i = 1; i <= below; i++)
                {
                    double multiplier = pivot[-i] = pivot[i * down] * inverse;
                    if (multiplier == 0)
                        continue;
                    Vectors.AddScaled(pivot + i * down + 1, -multiplier, pivot + 1, reach[k] - k);
                    reach[k + i] = Math.Max(reach[k + i], reach[k]);
                }
            }
        }
    }

    /// <summary>
    /// Factors a matrix that has no positive entry off its diagonal, from those entries and its positive column sums.
    /// Each pivot is a sum of positive terms (Grassmann, Taksar and Heyman), so a tiny column sum keeps its digits.
    /// </summary>
    /// <param name="columnSums">The sums, which are overwritten.</param>
    public void FactorBySums(double[] columnSums)
    {
        for (int k = 0; k < size; k++)
        {
            int lastRow = Math.Min(size - 1, k + lower);
            scales[k] = 1;
            pivots[k] = k;
            reach[k] = Math.Min(size - 1, k + upper);

            double pivot = columnSums[k];
            for (int i = k + 1; i <= lastRow; i++)
                pivot -= this[i, k];
            this[k, k] = 1 / pivot;
            for (int j = k + 1; j <= reach[k]; j++)
                columnSums[j] -= columnSums[k] * this[k, j] / pivot;
            for (int i = k + 1; i <= lastRow; i++)
            {
                double multiplier = this[i, k] / pivot;
                this[k, 2 * k - i] = multiplier;
                for (int j = k + 1; j <= reach[k]; j++)
                    this[i, j] -= multiplier * this[k, j];
            }
        }
    }

    /// <summary>Replaces the right-hand side by the solution.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(Span<double> vector)
    {
        var (size, lower, width) = (this.size, this.lower, this.width);
        fixed (
            double* start = values,
                x = vector[..size],
                scale = scales
        )
        fixed (
            int* swap = pivots,
                last = reach
        )
        {
            for (int i = 0; i < size; i++)
                x[i] *= scale[i];
            double* row = start + lower;
            for (int k = 0; k < size; k++, row += width)
            {
                double value = x[swap[k]];
                x[swap[k]] = x[k];
                x[k] = value;
                for (nint i = 1, below = Math.Min(lower, size - 1 - k); i <= below; i++)
                    x[k + i] -= row[-i] * value;
            }
            for (int k = size - 1; k >= 0; k--)
            {
                row -= width;
                double sum = x[k];
                for (nint j = last[k] - k; j > 0; j--)
                    sum -= row[j] * x[k + j];
                x[k] = sum * row[0];
            }
        }
    }
}
