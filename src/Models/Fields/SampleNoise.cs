namespace MarkovianRobots;

/// <summary>Tells a camera's noise from a field's own features, by the second differences of its samples.</summary>
internal static class SampleNoise
{
    /// <summary>Along a shorter axis every sample gets its own cell anyway.</summary>
    private const int FewestSamples = 42;

    private const int MostProbes = 20_000;

    /// <summary>The median size of a second difference of white noise, in standard deviations: 0.6745·√6.</summary>
    private const double MedianDifference = 1.652;

    /// <summary>Neighbouring second differences of white noise correlate by −2/3, and of a curve by about 1.</summary>
    private const double NoisyCorrelation = -0.3;

    /// <summary>Noise below this share of the field's range is harmless.</summary>
    private const double HarmlessShare = 0.003;

    /// <summary>Solvers cannot follow ripples from a Gaussian narrower than this share of the table.</summary>
    private const double FinestSmoothing = 0.005;

    /// <summary>The Gaussian to suggest, as a share of the table.</summary>
    private const double UsualSmoothing = 0.02;

    /// <summary>The standard deviation of the noise; zero if there is none to be seen.</summary>
    public static double Of(SampleGrid grid) => Enumerable.Range(0, grid.Knots.Length).Max(axis => Along(grid, axis));

    public static IEnumerable<string> Warnings(SampleGrid grid, SampleAxis[] axes, double? smoothing)
    {
        double noise = Of(grid);
        if (noise == 0)
            yield break;

        var range = RangeWithoutSpikes(grid.Values);
        double length = axes.Max(axis => axis.Extent.Width);
        // Along each axis a Gaussian averages over 2√π·σ/spacing samples.
        double span = 2 * Math.Sqrt(Math.PI) * (smoothing ?? 0);
        double averaged = axes.Aggregate(1.0, (count, axis) => count * Math.Max(1, span / axis.MeanSpacing));
        double share = noise / Math.Sqrt(averaged) / range.Width;
        if (!(share > HarmlessShare) || smoothing >= FinestSmoothing * length)
            yield break;

        double suggested = Math.Max(UsualSmoothing * length, 2 * axes.Min(axis => axis.MeanSpacing));
        yield return $"The field is {(smoothing is null ? "" : "still ")}noisy: it scatters by about "
            + $"{share.Percent()} of its range from place to place. Robots respond to that noise, and solvers need "
            + "fine grids for it, so they may be slow or fall short. "
            + $"Give the field a {(smoothing is null ? "" : "longer ")}smoothing length, such as "
            + $"smooth = {suggested.Text(1)}.";
    }

    /// <summary>The range of the medians of three neighbours, which one hot or dead pixel does not widen.</summary>
    private static Interval RangeWithoutSpikes(double[] values)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        for (int at = 1; at < values.Length - 1; at++)
        {
            double before = values[at - 1];
            double after = values[at + 1];
            double median = Math.Clamp(values[at], Math.Min(before, after), Math.Max(before, after));
            low = Math.Min(low, median);
            high = Math.Max(high, median);
        }
        return new(low, high);
    }

    private static double Along(SampleGrid grid, int axis)
    {
        double[] knots = grid.Knots[axis];
        if (knots.Length < FewestSamples)
            return 0;

        int stride = grid.Stride(axis);
        double SecondDifference(int at, int knot)
        {
            double share = (knots[knot] - knots[knot - 1]) / (knots[knot + 1] - knots[knot - 1]);
            return 2 * (double.Lerp(grid.Values[at - stride], grid.Values[at + stride], share) - grid.Values[at]);
        }

        List<double> sizes = [];
        double product = 0;
        double square = 0;
        for (int at = 0; at < grid.Values.Length; at += grid.Values.Length / MostProbes | 1)
        {
            int knot = at / stride % knots.Length;
            if (knot < 1 || knot > knots.Length - 3)
                continue;
            double here = SecondDifference(at, knot);
            sizes.Add(Math.Abs(here));
            product += here * SecondDifference(at + stride, knot + 1);
            square += here * here;
        }
        if (!(product < NoisyCorrelation * square))
            return 0;
        sizes.Sort();
        return sizes[sizes.Count / 2] / MedianDifference;
    }
}
