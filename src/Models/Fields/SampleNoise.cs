namespace MarkovianRobots;

/// <summary>
/// Tells a camera's noise from a field's own features, by the second differences Δ²cᵢ = cᵢ₋₁ − 2cᵢ + cᵢ₊₁ of its
/// samples. Those of white noise with standard deviation σ have the variance 6σ², and tend to alternate in sign. Their
/// median size gives σ, whatever a few edges in the field add. See "Smoothing" in docs/study-file.md.
/// </summary>
internal static class SampleNoise
{
    /// <summary>Along a shorter axis every sample gets its own cell anyway.</summary>
    private const int FewestSamples = 42;

    /// <summary>About so many second differences, evenly spread, stand for all those of a large field.</summary>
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

    /// <summary>However small the table, the Gaussian to suggest spans so many samples.</summary>
    private const double FewestSamplesSmoothed = 2;

    /// <summary>A warning if noise is left after the smoothing, with a length to try.</summary>
    public static IEnumerable<string> Warnings(SampleGrid grid, SampleAxis[] axes, double? smoothing)
    {
        double noise = Enumerable.Range(0, grid.Knots.Length).Max(axis => DeviationAlong(grid, axis));
        if (noise == 0)
            yield break;

        double noiseLeft = noise / Math.Sqrt(SamplesAveraged(axes, smoothing ?? 0));
        double share = noiseLeft / RangeWithoutSpikes(grid.Values).Width;
        double length = axes.Max(axis => axis.Extent.Width);
        if (!(share > HarmlessShare) || smoothing >= FinestSmoothing * length)
            yield break;

        double finestSpacing = axes.Min(axis => axis.MeanSpacing);
        double suggested = Math.Max(UsualSmoothing * length, FewestSamplesSmoothed * finestSpacing);
        string still = smoothing is null ? "" : "still ";
        string longer = smoothing is null ? "" : "longer ";
        yield return $"The field is {still}noisy: it scatters by about {share.Percent()} of its range from place to "
            + "place. Robots respond to that noise, and solvers need fine grids for it, so they may be slow or fall "
            + $"short. Give the field a {longer}smoothing length, such as smooth = {suggested.Text(1)}.";
    }

    /// <summary>Along each axis a Gaussian averages over 2√π·deviation/spacing samples, and at least one.</summary>
    private static double SamplesAveraged(SampleAxis[] axes, double deviation)
    {
        double span = 2 * Math.Sqrt(Math.PI) * deviation;
        return axes.Aggregate(1.0, (count, axis) => count * Math.Max(1, span / axis.MeanSpacing));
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

    /// <summary>The standard deviation of the noise; zero if there is none to be seen along this axis.</summary>
    private static double DeviationAlong(SampleGrid grid, int axis)
    {
        double[] knots = grid.Knots[axis];
        if (knots.Length < FewestSamples)
            return 0;

        // Twice the distance from the chord between the neighbours, which also serves for uneven knots.
        int stride = grid.Stride(axis);
        double SecondDifference(int at, int knot)
        {
            double share = (knots[knot] - knots[knot - 1]) / (knots[knot + 1] - knots[knot - 1]);
            double chord = double.Lerp(grid.Values[at - stride], grid.Values[at + stride], share);
            return 2 * (chord - grid.Values[at]);
        }

        List<double> sizes = [];
        double sumOfProducts = 0;
        double sumOfSquares = 0;
        int oddStep = (grid.Values.Length / MostProbes) | 1;
        for (int at = 0; at < grid.Values.Length; at += oddStep)
        {
            int knot = at / stride % knots.Length;
            bool hasNeighbours = knot >= 1 && knot + 2 < knots.Length;
            if (!hasNeighbours)
                continue;

            double here = SecondDifference(at, knot);
            double next = SecondDifference(at + stride, knot + 1);
            sizes.Add(Math.Abs(here));
            sumOfProducts += here * next;
            sumOfSquares += here * here;
        }

        bool alternates = sumOfProducts < NoisyCorrelation * sumOfSquares;
        if (!alternates)
            return 0;

        sizes.Sort();
        return sizes[sizes.Count / 2] / MedianDifference;
    }
}
