using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>
/// A small dense matrix that multiplies without allocating. A fit spends most of its time on such products, for which
/// Math.NET's managed code is many times slower. Tests compare the two.
/// </summary>
internal sealed class SquareMatrix
{
    /// <summary>A product is built from tiles of so many rows and two vectors, which fit into the registers.</summary>
    private const int TileRows = 4;

    /// <summary>Smaller entries of a product become zero, because processors are very slow on subnormal ones.</summary>
    private const double Negligible = 1e-100;

    private static readonly int Lanes = Vector<double>.Count;

    /// <summary>The length of a stored row. Rows and columns are padded with zeros to whole tiles.</summary>
    private readonly int stride;

    private readonly double[] entries;

    public SquareMatrix(int size)
    {
        Size = size;
        stride = RoundedUp(size, 2 * Lanes);
        entries = new double[RoundedUp(size, TileRows) * stride];
    }

    public int Size { get; }

    public ref double this[int row, int column] => ref entries[row * stride + column];

    public void Clear() => Array.Clear(entries);

    public void CopyFrom(SquareMatrix other) => other.entries.CopyTo(entries, 0);

    /// <summary>The largest sum of magnitudes along a row.</summary>
    public double Norm()
    {
        double norm = 0;
        for (int row = 0; row < Size; row++)
        {
            double sum = 0;
            foreach (double entry in RowAt(row))
                sum += Math.Abs(entry);
            norm = Math.Max(norm, sum);
        }
        return norm;
    }

    public void AddToDiagonal(double value)
    {
        for (int row = 0; row < Size; row++)
            this[row, row] += value;
    }

    public void AddScaled(double factor, SquareMatrix other) => AddScaled(entries, factor, other.entries);

    /// <summary>Gives a row vector times this matrix. Entries beyond the matrix's size count as zero.</summary>
    public void MultiplyRow(ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        for (int row = 0; row < Size; row++)
        {
            if (vector[row] != 0)
                AddScaled(product[..Size], vector[row], RowAt(row));
        }
    }

    /// <summary>Makes this the product of two other matrices of its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProduct(SquareMatrix left, SquareMatrix right)
    {
        Kernel.Assert(left.Size == Size && right.Size == Size && left != this && right != this);
        for (int row = 0; row < Size; row += TileRows)
        {
            for (int column = 0; column < Size; column += 2 * Lanes)
                SetTile(left, right, row, column);
        }
    }

    private static int RoundedUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> term)
    {
        var sumVectors = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var termVectors = MemoryMarshal.Cast<double, Vector<double>>(term);
        for (int i = 0; i < sumVectors.Length; i++)
            sumVectors[i] += factor * termVectors[i];
        for (int i = sumVectors.Length * Lanes; i < sum.Length; i++)
            sum[i] += factor * term[i];
    }

    private ReadOnlySpan<double> RowAt(int row) => entries.AsSpan(row * stride, Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTile(SquareMatrix left, SquareMatrix right, int row, int column)
    {
        Kernel.AssertWithin((row + TileRows - 1) * stride + column, 2 * Lanes, entries.Length);
        ref double factors = ref left.entries[row * stride];
        ref double columns = ref right.entries[column];
        TileRow first = default;
        TileRow second = default;
        TileRow third = default;
        TileRow fourth = default;
        for (int k = 0; k < Size; k++)
        {
            var term = TileRow.Load(ref Unsafe.Add(ref columns, k * stride));
            first = first.Plus(Unsafe.Add(ref factors, k), term);
            second = second.Plus(Unsafe.Add(ref factors, k + stride), term);
            third = third.Plus(Unsafe.Add(ref factors, k + 2 * stride), term);
            fourth = fourth.Plus(Unsafe.Add(ref factors, k + 3 * stride), term);
        }
        first.Store(ref this[row, column]);
        second.Store(ref this[row + 1, column]);
        third.Store(ref this[row + 2, column]);
        fourth.Store(ref this[row + 3, column]);
    }

    private readonly record struct TileRow(Vector<double> Low, Vector<double> High)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TileRow Load(ref double source) =>
            new(Vector.LoadUnsafe(ref source), Vector.LoadUnsafe(ref source, (nuint)Vector<double>.Count));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TileRow Plus(double factor, TileRow term)
        {
            var factors = new Vector<double>(factor);
            var low = Vector.MultiplyAddEstimate(factors, term.Low, Low);
            return new(low, Vector.MultiplyAddEstimate(factors, term.High, High));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(ref double target)
        {
            Flushed(Low).StoreUnsafe(ref target);
            Flushed(High).StoreUnsafe(ref target, (nuint)Vector<double>.Count);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<double> Flushed(Vector<double> values) =>
            Vector.AndNot(values, Vector.LessThan<double>(Vector.Abs(values), new Vector<double>(Negligible)));
    }
}
