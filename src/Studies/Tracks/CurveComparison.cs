using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// Finds the curves that differ from their prediction both beyond chance and by enough to see. The size matters,
/// because a sharp peak of speeds shows even a noise that is too small to estimate.
/// </summary>
/// <param name="error">The standard error of a measured value less its prediction.</param>
/// <param name="groups">The groups of tracks behind the error bars.</param>
internal sealed class CurveComparison(Func<Estimate, Estimate, double> error, int groups)
{
    /// <summary>
    /// The share of a curve's value, or of a distribution's probability, from which a difference counts.
    /// </summary>
    private const double Visible = 0.1;

    private const int CurveCount = 4;

    public IEnumerable<string> Differing(MotionCurves seen, MotionCurves wanted)
    {
        if (groups < BinnedSteps.FewestGroups)
            yield break;

        var spreads = BeyondChance(seen.MeanSquareDisplacement, wanted.MeanSquareDisplacement);
        if (spreads.Any(point => point.Difference > Visible * point.Wanted))
            yield return "the mean-square displacement";

        var correlations = BeyondChance(seen.VelocityCorrelation, wanted.VelocityCorrelation);
        if (correlations.Any(point => point.Difference > Visible * wanted.VelocityCorrelation[0].Value))
            yield return "the velocity correlation";

        if (Displaced(seen.Speeds, wanted.Speeds) > Visible)
            yield return "the speeds";
        if (Displaced(seen.TurningAngles, wanted.TurningAngles) > Visible)
            yield return "the turning angles";
    }

    // Half the L1 distance is the probability that lies in other bins.
    private double Displaced(Histogram seen, Histogram wanted)
    {
        double width = seen.Edges[^1] / seen.Densities.Count;
        return BeyondChance(seen.Densities, wanted.Densities).Sum(bin => bin.Difference) * width / 2;
    }

    private IEnumerable<(double Difference, double Wanted)> BeyondChance(
        IReadOnlyList<Estimate> seen,
        IReadOnlyList<Estimate> wanted
    )
    {
        double tail = TrackPrediction.FalseAlarmRate / (2 * CurveCount * Math.Max(1, seen.Count));
        double threshold = -StudentT.InvCDF(0, 1, groups - 1, tail);
        foreach (var (measured, predicted) in seen.Zip(wanted))
        {
            double difference = Math.Abs(measured.Value - predicted.Value);
            if (difference > threshold * error(measured, predicted))
                yield return (difference, predicted.Value);
        }
    }
}
