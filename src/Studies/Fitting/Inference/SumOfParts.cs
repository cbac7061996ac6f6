using MathNet.Numerics;

namespace MarkovianRobots;

/// <summary>
/// Tests whether independent vectors z_i have a mean of zero, however many their dimensions and whatever their
/// covariance. The statistic is T = Σ z_i·z_j over all pairs of different vectors, as in Chen and Qin, "A two-sample
/// test for high-dimensional data" (2010).
/// </summary>
/// <remarks>
/// With A_ij = z_i·z_j and random signs of the vectors, T has the mean 0, the variance 2·tr A² and the third cumulant
/// 8·tr A³. A shifted χ² with those three gives the tail.
/// </remarks>
internal static class SumOfParts
{
    /// <summary>With more degrees of freedom, χ² is a Gaussian.</summary>
    private const double MostDegrees = 1e5;

    public static double PValue(double[][] parts, TrackGroups groups)
    {
        var products = new SquareMatrix(parts.Length);
        double sum = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double product = groups.Touch(i, j) ? 0 : Dot(parts[i], parts[j]);
                products[i, j] = product;
                products[j, i] = product;
                sum += 2 * product;
            }
        }

        var (variance, thirdCumulant) = Cumulants(products);
        if (!(variance > 0))
            return 1;

        double degrees = thirdCumulant > 0 ? 8 * Math.Pow(variance, 3) / (thirdCumulant * thirdCumulant) : MostDegrees;
        degrees = Math.Min(degrees, MostDegrees);
        double chiSquare = degrees + sum * Math.Sqrt(2 * degrees / variance);
        return chiSquare > 0 ? SpecialFunctions.GammaUpperRegularized(degrees / 2, chiSquare / 2) : 1;
    }

    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private static (double Second, double Third) Cumulants(SquareMatrix products)
    {
        var square = new SquareMatrix(products.Size);
        square.SetProduct(products, products);
        double traceOfSquare = 0;
        double traceOfCube = 0;
        for (int i = 0; i < products.Size; i++)
        {
            traceOfSquare += square[i, i];
            for (int j = 0; j < products.Size; j++)
                traceOfCube += square[i, j] * products[i, j];
        }
        return (2 * traceOfSquare, 8 * traceOfCube);
    }
}
