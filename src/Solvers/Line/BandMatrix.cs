using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// A square band matrix, factored in place as LU by Gaussian elimination with scaled rows and partial pivoting (Golub
/// and Van Loan, Matrix Computations, section 4.3).
/// </summary>
/// <remarks>
/// A stored row holds the entries left of the diagonal, the diagonal, those right of it, and room for as many more as
/// there are on the left, which swaps of rows fill in. Once factored, row k holds instead the multipliers of step k
/// (that for row k + i lies i places left of the diagonal), the reciprocal of the pivot, and its row of U.
/// </remarks>
internal sealed unsafe class BandMatrix
{
    /// <summary>
    /// Stands in for a zero pivot. A singular matrix is welcome: inverse iteration then lands on its kernel in one
    /// step.
    /// </summary>
    private const double TinyPivot = 1e-30;

    private readonly int size;
    private readonly int rowLength;
    private readonly double[] rowScales;

    /// <summary>The row that step k swapped with row k.</summary>
    private readonly int[] pivotRows;

    /// <summary>For each row, the last column that may be non-zero. The band's zeros beyond it cost nothing.</summary>
    private readonly int[] lastColumns;

    /// <summary>A matrix of zeros, in <paramref name="storage"/> if that is large enough.</summary>
    public BandMatrix(int size, int lower, int upper, double[]? storage = null)
    {
        this.size = size;
        Lower = lower;
        Upper = upper;
        rowLength = 2 * lower + upper + 1;
        rowScales = new double[size];
        pivotRows = new int[size];
        lastColumns = new int[size];

        long entries = (long)size * rowLength;
        Storage = storage?.Length >= entries ? storage : new double[entries];
        if (Storage == storage)
            Clear();
    }

    public double[] Storage { get; }

    /// <summary>The number of diagonals below the main one.</summary>
    public int Lower { get; }

    /// <summary>The number of diagonals above the main one.</summary>
    public int Upper { get; }

    public ref double this[int row, int column]
    {
        [MethodImpl(Lanes.Inline)]
        get
        {
            Kernel.AssertWithin(row, 1, size);
            Kernel.AssertWithin(column - row + Lower, 1, rowLength);
            return ref Storage[(long)row * rowLength + column - row + Lower];
        }
    }

    public void Clear() => Array.Clear(Storage, 0, size * rowLength);

    [MethodImpl(Lanes.Hot)]
    public void Factor()
    {
        // Fields are copied, since the compiler would read them again after every store through a pointer.
        int size = this.size;
        int lower = Lower;
        int rowLength = this.rowLength;
        int[] lastColumns = this.lastColumns;

        // Moving down a column is one row on and one place back.
        nint down = rowLength - 1;
        fixed (double* start = Storage)
        {
            ScaleRows(start);
            for (int k = 0; k < size; k++)
            {
                double* diagonal = start + (long)k * rowLength + lower;
                int rowsBelow = Math.Min(lower, size - 1 - k);
                int pivotOffset = LargestInColumn(diagonal, down, rowsBelow);
                int pivotRow = k + pivotOffset;
                pivotRows[k] = pivotRow;

                // The two rows swap their last columns too. One that moves up keeps at least its diagonal.
                int displacedLastColumn = lastColumns[k];
                lastColumns[k] = Math.Max(k, lastColumns[pivotRow]);
                lastColumns[pivotRow] = displacedLastColumn;
                AssertInStoredRow(k, Math.Max(lastColumns[k], lastColumns[pivotRow]));
                if (pivotOffset > 0)
                {
                    int entries = Math.Max(lastColumns[k], lastColumns[pivotRow]) - k + 1;
                    Swap(diagonal, diagonal + pivotOffset * down, entries);
                }

                double reciprocal = 1 / (*diagonal == 0 ? TinyPivot : *diagonal);
                *diagonal = reciprocal;
                for (int i = 1; i <= rowsBelow; i++)
                {
                    double* eliminated = diagonal + i * down;
                    double multiplier = *eliminated * reciprocal;
                    diagonal[-i] = multiplier;
                    if (multiplier == 0)
                        continue;
                    int entries = lastColumns[k] - k;
                    Vectors.AddScaled(RightOf(eliminated, entries), -multiplier, RightOf(diagonal, entries));
                    lastColumns[k + i] = Math.Max(lastColumns[k + i], lastColumns[k]);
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
            int lastRow = Math.Min(size - 1, k + Lower);
            int lastColumn = Math.Min(size - 1, k + Upper);
            rowScales[k] = 1;
            pivotRows[k] = k;
            lastColumns[k] = lastColumn;

            double pivot = columnSums[k];
            for (int i = k + 1; i <= lastRow; i++)
                pivot -= this[i, k];
            this[k, k] = 1 / pivot;
            for (int j = k + 1; j <= lastColumn; j++)
                columnSums[j] -= columnSums[k] * this[k, j] / pivot;
            for (int i = k + 1; i <= lastRow; i++)
            {
                double multiplier = this[i, k] / pivot;
                this[k, k - (i - k)] = multiplier;
                for (int j = k + 1; j <= lastColumn; j++)
                    this[i, j] -= multiplier * this[k, j];
            }
        }
    }

    /// <summary>Replaces the right-hand side, at the start of a vector, by the solution.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(Span<double> vector)
    {
        fixed (double* start = Storage)
        fixed (double* x = vector[..size])
        {
            ScaleRightHandSide(x);
            SubstituteForwards(start, x);
            SubstituteBackwards(start, x);
        }
    }

    /// <summary>How far below the diagonal the largest entry of its column lies.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int LargestInColumn(double* diagonal, nint down, int rowsBelow)
    {
        int largest = 0;
        for (int i = 1; i <= rowsBelow; i++)
            largest = Math.Abs(diagonal[i * down]) > Math.Abs(diagonal[largest * down]) ? i : largest;
        return largest;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Swap(double* a, double* b, int count)
    {
        for (int j = 0; j < count; j++)
            (a[j], b[j]) = (b[j], a[j]);
    }

    [MethodImpl(Lanes.Inline)]
    private static RawSpan<double> RightOf(double* entry, int count) => new(ref entry[1], count);

    /// <summary>Scales each row to a largest entry of one, and notes its last non-zero column.</summary>
    [MethodImpl(Lanes.Inline)]
    private void ScaleRows(double* start)
    {
        int lower = Lower;
        int bandWidth = lower + Upper + 1;
        int[] lastColumns = this.lastColumns;
        for (int i = 0; i < size; i++)
        {
            double* row = start + (long)i * rowLength;
            double largest = 0;
            for (int j = 0; j < bandWidth; j++)
            {
                if (row[j] != 0)
                    lastColumns[i] = i + j - lower;
                largest = double.MaxNative(largest, Math.Abs(row[j]));
            }
            double scale = largest > 0 ? 1 / largest : 1;
            rowScales[i] = scale;
            for (int j = 0; j < bandWidth; j++)
                row[j] *= scale;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void ScaleRightHandSide(double* x)
    {
        var scales = new RawSpan<double>(rowScales);
        for (int i = 0; i < scales.Length; i++)
            x[i] *= scales[i];
    }

    /// <summary>Repeats the swaps and eliminations on the right-hand side.</summary>
    [MethodImpl(Lanes.Inline)]
    private void SubstituteForwards(double* start, double* x)
    {
        int size = this.size;
        int lower = Lower;
        int rowLength = this.rowLength;
        var swappedWith = new RawSpan<int>(pivotRows);
        double* diagonal = start + lower;
        for (int k = 0; k < size; k++, diagonal += rowLength)
        {
            int pivotRow = swappedWith[k];
            Kernel.AssertWithin(pivotRow, 1, size);
            double value = x[pivotRow];
            x[pivotRow] = x[k];
            x[k] = value;
            nint rowsBelow = Math.Min(lower, size - 1 - k);
            for (nint i = 1; i <= rowsBelow; i++)
                x[k + i] -= diagonal[-i] * value;
        }
    }

    /// <summary>Solves with U, from the last row up.</summary>
    [MethodImpl(Lanes.Inline)]
    private void SubstituteBackwards(double* start, double* x)
    {
        int rowLength = this.rowLength;
        var lastColumn = new RawSpan<int>(lastColumns);
        double* diagonal = start + (long)(size - 1) * rowLength + Lower;
        for (int k = size - 1; k >= 0; k--, diagonal -= rowLength)
        {
            AssertInStoredRow(k, lastColumn[k]);
            double sum = x[k];
            for (nint j = lastColumn[k] - k; j > 0; j--)
                sum -= diagonal[j] * x[k + j];
            x[k] = sum * *diagonal;
        }
    }

    [Conditional("CHECKED")]
    private void AssertInStoredRow(int row, int column)
    {
        Kernel.AssertWithin(column, 1, size);
        Kernel.AssertWithin(column - row + Lower, 1, rowLength);
    }
}
