namespace MarkovianRobots;

/// <summary>
/// Chebyshev series f(x) = Σ a_k·T_k(x) on [−1, 1], through values at the extreme points x_j = −cos(πj/N), where N is
/// the <see cref="Degree"/>. A series is the array of its a_k.
/// </summary>
/// <remarks>See Trefethen, Approximation Theory and Approximation Practice.</remarks>
internal static class Chebyshev
{
    public const int Degree = 14;

    /// <summary>The points x_j, from −1 to 1.</summary>
    public static readonly double[] Nodes =
    [
        .. Enumerable.Range(0, Degree + 1).Select(j => -Math.Cos(Math.PI * j / Degree)),
    ];

    /// <summary>cos(πj/N), over one period.</summary>
    private static readonly double[] Cosines =
    [
        .. Enumerable.Range(0, 2 * Degree).Select(j => Math.Cos(Math.PI * j / Degree)),
    ];

    /// <summary>Node j, moved from [−1, 1] to an interval.</summary>
    public static double NodeIn(Interval span, int j) => span.At((Nodes[j] + 1) / 2);

    /// <summary>All nodes, moved from [−1, 1] to an interval.</summary>
    public static IEnumerable<double> NodesIn(Interval span) =>
        Enumerable.Range(0, Nodes.Length).Select(j => NodeIn(span, j));

    /// <summary>
    /// The series through values at the nodes: a_k = (2/N)·Σ f(x_j)·T_k(x_j), with the two ends halved in j and in k.
    /// </summary>
    public static double[] Fit(double[] values)
    {
        // Taking off the first value keeps the digits of a small variation on a large constant.
        double offset = values[0];
        var series = new double[Degree + 1];
        for (int k = 0; k <= Degree; k++)
        {
            double sum = 0;
            for (int j = 1; j <= Degree; j++)
            {
                double polynomialAtNode = Cosines[k * (Degree - j) % (2 * Degree)];
                double nodeWeight = j == Degree ? 0.5 : 1;
                sum += (values[j] - offset) * polynomialAtNode * nodeWeight;
            }
            double termWeight = k is 0 or Degree ? 1 : 2;
            series[k] = sum * (termWeight / Degree);
        }
        series[0] += offset;
        return series;
    }

    /// <summary>The series of df/dx, by b_(k−1) = b_(k+1) + 2k·a_k, with b_0 halved.</summary>
    public static double[] Derivative(double[] series)
    {
        var slope = new double[series.Length + 1];
        for (int k = series.Length - 1; k > 0; k--)
            slope[k - 1] = slope[k + 1] + 2 * k * series[k];
        slope[0] /= 2;
        return slope;
    }

    /// <summary>The series of the integral from −1, by b_k = (a_(k−1) − a_(k+1))/2k, with a_0 doubled.</summary>
    public static double[] Integral(double[] series)
    {
        var integral = new double[series.Length + 1];
        for (int k = 1; k < integral.Length; k++)
        {
            double below = k == 1 ? 2 * series[0] : series[k - 1];
            double above = k + 1 < series.Length ? series[k + 1] : 0;
            integral[k] = (below - above) / (2 * k);
        }
        integral[0] = -Value(integral, -1);
        return integral;
    }

    /// <summary>f(x), by Clenshaw's recurrence b_k = 2x·b_(k+1) + a_k − b_(k+2).</summary>
    public static double Value(double[] series, double x)
    {
        double next = 0;
        double afterNext = 0;
        for (int k = series.Length - 1; k > 0; k--)
        {
            double current = 2 * x * next + (series[k] - afterNext);
            afterNext = next;
            next = current;
        }
        return series[0] - afterNext + x * next;
    }

    /// <summary>The size of the last terms, a measure of the truncation error.</summary>
    public static double Tail(double[] series) => Math.Abs(series[^1]) + Math.Abs(series[^2]);
}
