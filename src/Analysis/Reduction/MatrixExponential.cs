using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>exp(A·t), by a Taylor series over a short time and repeated squaring.</summary>
internal static class MatrixExponential
{
    /// <summary>With ‖A·t‖ ≤ 1/2, the next term is below rounding.</summary>
    private const int Terms = 14;

    public static Matrix<double> Of(Matrix<double> generator, double time)
    {
        int squarings = (int)Math.Max(0, Math.Ceiling(Math.Log2(2 * generator.L1Norm() * time)));
        var step = generator * Math.ScaleB(time, -squarings);
        var identity = CreateMatrix.DenseIdentity<double>(generator.RowCount);

        var power = identity;
        for (int order = Terms; order > 0; order--)
            power = identity + step * power / order;
        for (int i = 0; i < squarings; i++)
            power *= power;
        return power;
    }
}
