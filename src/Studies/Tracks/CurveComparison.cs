using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// Finds the curves that differ from their prediction both beyond chance and by enough to see. The size matters,
/// because a sharp peak of speeds shows even a noise that is too small to estimate. Since σ² has an error, each point
/// is set beside the nearest value that a plausible σ² predicts. See "The curves" in docs/tracks.md.
/// </summary>
/// <param name="twins">The study's own tracks.</param>
/// <param name="noise">The tracks' localisation noise.</param>
/// <param name="measured">The tracks.</param>
internal sealed class CurveComparison(TwinTracks twins, NoiseLevel noise, TrackSamples measured)
{
    /// <summary>
    /// The share of a curve's value, or of a distribution's probability, from which a difference counts.
    /// </summary>
    private const double Visible = 0.1;

    private const int CurveCount = 4;

    private readonly double[] plausibleVariances = noise.PlausibleVariances();

    /// <summary>The names of the curves that differ.</summary>
    public List<string> Differing(MotionCurves seen, MotionCurves predicted)
    {
        List<string> names = [];
        if (measured.Groups < BinnedSteps.FewestGroups)
            return names;

        if (DisplacementsDiffer(seen.MeanSquareDisplacement, predicted.MeanSquareDisplacement))
            names.Add("the mean-square displacement");
        if (CorrelationsDiffer(seen.VelocityCorrelation, predicted.VelocityCorrelation))
            names.Add("the velocity correlation");
        if (DistributionsDiffer(seen.Speeds, predicted.Speeds, StepDistributions.Speeds))
            names.Add("the speeds");
        if (DistributionsDiffer(seen.TurningAngles, predicted.TurningAngles, StepDistributions.Angles))
            names.Add("the turning angles");
        return names;
    }

    // Along each axis, noise adds 2σ² at every lag but zero.
    private bool DisplacementsDiffer(IReadOnlyList<Estimate> seen, IReadOnlyList<Estimate> predicted)
    {
        var others = WithOtherNoises(predicted, lag => lag == 0 ? 0 : 2 * measured.Dimension);
        var differences = BeyondChance(seen, predicted, others);
        return differences.Zip(predicted).Any(pair => pair.First > Visible * pair.Second.Value);
    }

    // Along each axis, noise adds 2σ²/Δt² at lag zero, and −σ²/Δt² at one frame.
    private bool CorrelationsDiffer(IReadOnlyList<Estimate> seen, IReadOnlyList<Estimate> predicted)
    {
        double unit = measured.Dimension / (measured.FrameTime * measured.FrameTime);
        double[] firstSlopes = [2 * unit, -unit];
        var others = WithOtherNoises(predicted, firstSlopes.ElementAtOrDefault);
        return BeyondChance(seen, predicted, others).Any(difference => difference > Visible * predicted[0].Value);
    }

    // Each other noise costs a pass over the twins, and can only lessen the difference.
    private bool DistributionsDiffer(
        Histogram seen,
        Histogram predicted,
        Func<TrackSamples, IEnumerable<GroupedValue>> values
    )
    {
        List<IReadOnlyList<Estimate>> others = [];
        foreach (double variance in plausibleVariances)
        {
            if (Displaced(seen, predicted, others) <= Visible)
                return false;

            var blurred = twins.Samples(variance);
            others.Add(seen.With(blurred.Groups, values(blurred)).Densities);
        }
        return Displaced(seen, predicted, others) > Visible;
    }

    // Half the L1 distance is the probability that lies in other bins.
    private double Displaced(Histogram seen, Histogram predicted, List<IReadOnlyList<Estimate>> others)
    {
        double width = seen.Edges[^1] / seen.Densities.Count;
        return BeyondChance(seen.Densities, predicted.Densities, others).Sum() * width / 2;
    }

    /// <summary>A curve that is linear in σ², at each plausible σ².</summary>
    /// <param name="predicted">The curve at the twins' own noise.</param>
    /// <param name="slope">Its derivative by σ², at each place in the list of lags.</param>
    private List<IReadOnlyList<Estimate>> WithOtherNoises(IReadOnlyList<Estimate> predicted, Func<int, double> slope)
    {
        IReadOnlyList<Estimate> At(double variance)
        {
            double added = variance - noise.ClearVariance;
            return [.. predicted.Select((point, lag) => point with { Value = point.Value + added * slope(lag) })];
        }
        return [.. plausibleVariances.Select(At)];
    }

    /// <summary>Each point's distance from the range of its predictions; zero where that may be chance.</summary>
    private IEnumerable<double> BeyondChance(
        IReadOnlyList<Estimate> seen,
        IReadOnlyList<Estimate> predicted,
        List<IReadOnlyList<Estimate>> others
    )
    {
        double tail = TrackPrediction.FalseAlarmRate / (2 * CurveCount * Math.Max(1, seen.Count));
        double threshold = -StudentT.InvCDF(0, 1, measured.Groups - 1, tail);
        for (int point = 0; point < seen.Count; point++)
        {
            double[] range = [predicted[point].Value, .. others.Select(curve => curve[point].Value)];
            double difference = Math.Max(range.Min() - seen[point].Value, seen[point].Value - range.Max());
            double error = twins.ErrorOfDifference(seen[point], predicted[point]);
            yield return difference > threshold * error ? difference : 0;
        }
    }
}
