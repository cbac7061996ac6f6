using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// exp(A·t) = exp(A·t/2^s)^(2^s): a Taylor series over a time so short that ‖A·t/2^s‖ ≤ 1/2, and then s squarings.
/// </summary>
/// <remarks>See Moler and Van Loan, "Nineteen dubious ways to compute the exponential of a matrix".</remarks>
internal static class MatrixExponential
{
    /// <summary>With a norm of at most 1/2, the next term is below rounding.</summary>
    private const int Terms = 14;

    public static Matrix<double> Of(Matrix<double> generator, double time)
    {
        int squarings = (int)Math.Max(0, Math.Ceiling(Math.Log2(2 * generator.L1Norm() * time)));
        var exponential = TaylorSeries(generator * Math.ScaleB(time, -squarings));
        for (int i = 0; i < squarings; i++)
            exponential *= exponential;
        return exponential;
    }

    /// <summary>I + A·(I + A/2·(I + A/3·(...))), by Horner's rule.</summary>
    private static Matrix<double> TaylorSeries(Matrix<double> exponent)
    {
        var identity = CreateMatrix.DenseIdentity<double>(exponent.RowCount);
        var sum = identity;
        for (int order = Terms; order > 0; order--)
            sum = identity + exponent * sum / order;
        return sum;
    }
}
