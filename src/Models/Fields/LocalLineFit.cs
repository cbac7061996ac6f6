namespace MarkovianRobots;

/// <summary>
/// Local linear regression: the value, at a place, of the straight line that fits the samples best under Gaussian
/// weights about that place. With offsets d from the place and normalised weights w, it weighs a sample by
/// w·(1 − ⟨d⟩(d − ⟨d⟩)/var d). Among even samples ⟨d⟩ vanishes, so that is the convolution, and beside an edge it
/// leaves a ramp as it is. See "Smoothing" in docs/study-file.md.
/// </summary>
/// <param name="knots">The places of the samples.</param>
/// <param name="deviation">The Gaussian's standard deviation, which is the unit of d.</param>
/// <param name="period">If given, the samples repeat with this period beyond both ends.</param>
internal sealed class LocalLineFit(double[] knots, double deviation, double? period)
{
    /// <summary>The kernel ends at this many standard deviations, where it is 4e-6 of its peak.</summary>
    private const double KernelReach = 5;

    /// <summary>Below this spread, in units of the Gaussian's variance, the samples fix no slope.</summary>
    private const double LeastVariance = 1e-12;

    public SampleWeights WeightsAt(double place)
    {
        var (first, last) = SamplesInReach(place);
        var offsets = new double[last - first + 1];
        var weights = new double[offsets.Length];
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] = (PlaceOf(first + i) - place) / deviation;
            weights[i] = LengthCoveredBy(first + i) * Math.Exp(-offsets[i] * offsets[i] / 2);
        }

        double total = weights.Sum();
        double mean = weights.Zip(offsets, (weight, offset) => weight * offset).Sum() / total;
        double variance = weights.Zip(offsets, (weight, offset) => weight * Square(offset - mean)).Sum() / total;
        double tilt = variance > LeastVariance ? mean / variance : 0;
        for (int i = 0; i < weights.Length; i++)
            weights[i] *= (1 - tilt * (offsets[i] - mean)) / total;
        return new(first, weights);
    }

    private static double Square(double value) => value * value;

    /// <summary>The nearest sample, and all others that the kernel reaches.</summary>
    private (int First, int Last) SamplesInReach(double place)
    {
        double reach = KernelReach * deviation;
        int first = NearestSample(place);
        int last = first;
        while (Exists(first - 1) && place - PlaceOf(first - 1) <= reach)
            first--;
        while (Exists(last + 1) && PlaceOf(last + 1) - place <= reach)
            last++;
        return (first, last);
    }

    private int NearestSample(double place)
    {
        int found = Array.BinarySearch(knots, place);
        int above = found >= 0 ? found : ~found;
        int below = above - 1;
        if (!Exists(above))
            return below;

        bool belowIsNearer = Exists(below) && place - PlaceOf(below) < PlaceOf(above) - place;
        return belowIsNearer ? below : above;
    }

    private bool Exists(int sample) => period is not null || (sample >= 0 && sample < knots.Length);

    private double PlaceOf(int sample)
    {
        int periods = (int)Math.Floor((double)sample / knots.Length);
        return knots[sample - periods * knots.Length] + periods * (period ?? 0);
    }

    /// <summary>The length that a sample stands for, so that a crowd does not outweigh a sparse stretch.</summary>
    private double LengthCoveredBy(int sample)
    {
        if (!Exists(sample - 1))
            return PlaceOf(sample + 1) - PlaceOf(sample);
        if (!Exists(sample + 1))
            return PlaceOf(sample) - PlaceOf(sample - 1);
        return (PlaceOf(sample + 1) - PlaceOf(sample - 1)) / 2;
    }
}
