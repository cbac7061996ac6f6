namespace MarkovianRobots;

/// <summary>A number and its standard error.</summary>
/// <param name="Value">The number.</param>
/// <param name="StandardError">Its standard error, in the same unit. By default, and from a solver, it is zero.</param>
public readonly record struct Estimate(double Value, double StandardError = 0)
{
    /// <summary>Writes the estimate.</summary>
    /// <returns>"value ± error", or the value alone if the error is zero.</returns>
    public override string ToString() =>
        StandardError == 0 ? Value.Text(7) : $"{Value.Text(5)} ± {StandardError.Text(2)}";

    /// <summary>The mean of independent, equally weighted samples, by Welford's running sums.</summary>
    internal static Estimate MeanOf(IEnumerable<double> samples)
    {
        double count = 0;
        double mean = 0;
        double squares = 0;
        foreach (double sample in samples)
        {
            count++;
            double step = sample - mean;
            mean += step / count;
            squares += step * (sample - mean);
        }
        return new(count == 0 ? double.NaN : mean, Math.Sqrt(squares / (count - 1) / count));
    }

    /// <summary>A function of sums over independent groups, with the error from leaving out each in turn.</summary>
    internal static Estimate Jackknife(IReadOnlyList<double[]> groups, Func<double[], double> figure)
    {
        double[] total = [.. groups[0].Select((_, i) => groups.Sum(group => group[i]))];
        double Without(double[] group) => figure([.. total.Zip(group, (all, own) => all - own)]);

        double value = figure(total);
        return new(value, MeanOf(groups.Select(Without)).StandardError * (groups.Count - 1));
    }

    /// <summary>
    /// A share of independent trials. A share of none or all gets the error of one count, since the truth need not be
    /// 0 or 1.
    /// </summary>
    internal static Estimate ShareOf(double hits, double trials)
    {
        double variance = Math.Max(hits * (1 - hits / trials), 1 - 1 / trials);
        return new(hits / trials, Math.Sqrt(variance) / trials);
    }
}
