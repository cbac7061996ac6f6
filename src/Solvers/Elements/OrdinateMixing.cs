using System.Numerics;
using System.Runtime.CompilerServices;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace MarkovianRobots;

/// <summary>
/// A full matrix over a slab's ordinates, applied at every point. It is the fast form of the
/// <see cref="ElementTransitions.Coupling"/>s of its entries. A uniform turn only sums, and shares out.
/// </summary>
internal sealed class OrdinateMixing
{
    /// <summary>So many rows of the matrix are applied at once.</summary>
    private const int Rows = 4;

    /// <summary>The empirical cost of an entry of a full matrix, over that of a coupling.</summary>
    private const double CostOfEntry = 0.3;

    private readonly int count;
    private readonly int points;

    /// <summary>By rows, with zeros up to a multiple of <see cref="Rows"/>.</summary>
    private readonly double[] entries;

    /// <summary>The column, if all are the same.</summary>
    private readonly double[]? shares;

    private readonly double[] sums;

    public OrdinateMixing(Matrix matrix, int points)
    {
        this.points = points;
        count = matrix.RowCount;
        entries = [.. matrix.ToRowMajorArray(), .. new double[Rows * count]];
        var first = matrix.Column(0);
        shares = matrix.EnumerateColumns().All(first.Equals) ? [.. first] : null;
        sums = new double[Rows * points];
    }

    /// <summary>As many couplings take as long.</summary>
    public double Cost => shares is null ? count * (1 + CostOfEntry * count) : 2 * count;

    /// <summary>
    /// Adds rates·matrix·source to the target. Each is a row over the points for one ordinate after another.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Apply(RawSpan<double> source, double[] rates, RawSpan<double> target)
    {
        var sum = new RawSpan<double>(sums);
        if (shares is not null)
        {
            sum = sum.Slice(0, points);
            sum.Clear();
            for (int from = 0; from < count; from++)
                Vectors.AddScaled(sum, 1, source.Slice(from * points, points));
            for (int to = 0; to < count; to++)
                Vectors.AddProduct(target.Slice(to * points, points), shares[to], new(rates), sum);
            return;
        }

        for (int to = 0; to < count; to++)
        {
            if (to % Rows == 0)
                SumRows(to, source);
            Vectors.AddProduct(target.Slice(to * points, points), 1, new(rates), sum.Slice(to % Rows * points, points));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SumRows(int firstRow, RawSpan<double> source)
    {
        nint columns = count;
        nint length = points;
        var matrix = new RawSpan<double>(entries).Slice(firstRow * count, Rows * count);
        var sum = new RawSpan<double>(sums);
        for (nint point = 0; point < length; point += Vector<double>.Count)
        {
            Vector<double> first = default;
            Vector<double> second = default;
            Vector<double> third = default;
            Vector<double> fourth = default;
            for (nint from = 0; from < columns; from++)
            {
                var values = source.Load(from * length + point);
                first = Vector.MultiplyAddEstimate(new(matrix[from]), values, first);
                second = Vector.MultiplyAddEstimate(new(matrix[columns + from]), values, second);
                third = Vector.MultiplyAddEstimate(new(matrix[2 * columns + from]), values, third);
                fourth = Vector.MultiplyAddEstimate(new(matrix[3 * columns + from]), values, fourth);
            }
            sum.Store(point, first);
            sum.Store(length + point, second);
            sum.Store(2 * length + point, third);
            sum.Store(3 * length + point, fourth);
        }
    }
}
