namespace MarkovianRobots;

/// <summary>Chebyshev series on [−1, 1] through values at the extreme points.</summary>
internal static class Chebyshev
{
    public const int Degree = 14;

    /// <summary>The points, from −1 to 1.</summary>
    public static readonly double[] Nodes =
    [
        .. Enumerable.Range(0, Degree + 1).Select(j => -Math.Cos(Math.PI * j / Degree)),
    ];

    private static readonly double[] Cosines =
    [
        .. Enumerable.Range(0, 2 * Degree).Select(j => Math.Cos(Math.PI * j / Degree)),
    ];

    public static double[] Fit(double[] values)
    {
        var series = new double[Degree + 1];
        for (int k = 0; k <= Degree; k++)
        {
            // Taking off the first value keeps the digits of a small variation on a large constant.
            for (int j = 1; j <= Degree; j++)
                series[k] +=
                    (values[j] - values[0]) * Cosines[k * (Degree - j) % (2 * Degree)] * (j == Degree ? 0.5 : 1);
            series[k] *= (k is 0 or Degree ? 1.0 : 2.0) / Degree;
        }
        series[0] += values[0];
        return series;
    }

    public static double[] Derivative(double[] series)
    {
        var slope = new double[series.Length + 1];
        for (int k = series.Length - 1; k > 0; k--)
            slope[k - 1] = slope[k + 1] + 2 * k * series[k];
        slope[0] /= 2;
        return slope;
    }

    /// <summary>The integral from −1.</summary>
    public static double[] Integral(double[] series)
    {
        var integral = new double[series.Length + 1];
        for (int k = 1; k < integral.Length; k++)
            integral[k] = ((k == 1 ? 2 : 1) * series[k - 1] - (k + 1 < series.Length ? series[k + 1] : 0)) / (2 * k);
        integral[0] = -Value(integral, -1);
        return integral;
    }

    public static double Value(double[] series, double x)
    {
        double next = 0,
            after = 0;
        for (int k = series.Length - 1; k > 0; k--)
            (next, after) = (2 * x * next + (series[k] - after), next);
        return series[0] - after + x * next;
    }

    /// <summary>The size of the last terms, a measure of the truncation error.</summary>
    public static double Tail(double[] series) => Math.Abs(series[^1]) + Math.Abs(series[^2]);
}
