namespace MarkovianRobots;

/// <summary>
/// The small problem inside <see cref="Gmres"/>: the y that minimises |β·e₁ − H·y|, for a Hessenberg matrix H that
/// grows by columns. Givens rotations keep H triangular, so the least residual is known after each column.
/// </summary>
internal sealed class HessenbergLeastSquares
{
    private readonly List<double[]> columns = [];

    /// <summary>Rotation k mixes the rows k and k + 1.</summary>
    private readonly Rotation[] rotations;

    /// <summary>β·e₁, after the rotations.</summary>
    private readonly double[] right;

    /// <param name="mostColumns">How far H may grow.</param>
    /// <param name="firstResidual">β.</param>
    public HessenbergLeastSquares(int mostColumns, double firstResidual)
    {
        rotations = new Rotation[mostColumns];
        right = new double[mostColumns + 1];
        right[0] = firstResidual;
    }

    /// <summary>The least residual with the columns so far.</summary>
    public double Residual => Math.Abs(right[columns.Count]);

    /// <summary>Takes over column k, which has k + 2 entries.</summary>
    public void AddColumn(double[] column)
    {
        int k = columns.Count;
        for (int row = 0; row < k; row++)
            rotations[row].Apply(column, row);

        double length = double.Hypot(column[k], column[k + 1]);
        var rotation = new Rotation(column[k] / length, column[k + 1] / length);
        rotation.Apply(column, k);
        right[k + 1] = -rotation.Sin * right[k];
        right[k] = rotation.Cos * right[k];
        rotations[k] = rotation;
        columns.Add(column);
    }

    /// <summary>y, by back substitution.</summary>
    public double[] Solve()
    {
        double[] y = right[..columns.Count];
        for (int k = y.Length - 1; k >= 0; k--)
        {
            y[k] /= columns[k][k];
            for (int row = 0; row < k; row++)
                y[row] -= columns[k][row] * y[k];
        }
        return y;
    }

    private readonly record struct Rotation(double Cos, double Sin)
    {
        public void Apply(double[] column, int row)
        {
            double upper = column[row];
            double lower = column[row + 1];
            column[row] = Cos * upper + Sin * lower;
            column[row + 1] = Cos * lower - Sin * upper;
        }
    }
}
