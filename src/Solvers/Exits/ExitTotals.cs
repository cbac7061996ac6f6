namespace MarkovianRobots;

/// <summary>
/// What becomes of all robots in the end. A moment is the integral of t over an outcome's flux: its probability times
/// its mean time. Unlike a mean time, it is linear in the solution.
/// </summary>
/// <param name="Walls">The probability of leaving through each of the <see cref="Discretisation.Sides"/>.</param>
/// <param name="Stuck">The probability of staying for ever without being captured.</param>
/// <param name="Captured">The probability of each capturing state.</param>
/// <param name="WallMoment">The moment of all walls together.</param>
/// <param name="CaptureMoments">The moment of each capturing state.</param>
internal sealed record ExitTotals(
    double[] Walls,
    double Stuck,
    double[] Captured,
    double WallMoment,
    double[] CaptureMoments
)
{
    /// <summary>
    /// An outcome with a smaller share of the whole is held to the tolerance times this share: rounding would swamp a
    /// relative bound.
    /// </summary>
    private const double LeastShare = 1e-6;

    /// <summary>The probabilities of all outcomes together, which should be one.</summary>
    public double Probability => Walls.Sum() + Stuck + Captured.Sum();

    /// <summary>The moments of all outcomes together.</summary>
    public double Moment => WallMoment + CaptureMoments.Sum();

    private double[] Probabilities => [.. Walls, Stuck, .. Captured];

    private double[] Moments => [WallMoment, .. CaptureMoments];

    /// <summary>The totals of given probabilities, with their moments from the tallies at a time T.</summary>
    /// <remarks>
    /// By parts, the moment of an outcome with the running total F is T·F(T) − ∫F dt. For the walls, F = 1 − mass.
    /// </remarks>
    public static ExitTotals At(
        Problem problem,
        double time,
        Tallies tallies,
        double[] walls,
        double stuck,
        double[] captured
    )
    {
        double staying = stuck + captured.Sum();
        double wallMoment = problem.Arena.Domain.Absorbs ? tallies.MassIntegral - time * staying : 0;

        var captureMoments = new double[captured.Length];
        for (int i = 0; i < captured.Length; i++)
            captureMoments[i] = time * captured[i] - tallies.CaptureIntegrals[i];
        return new(walls, stuck, captured, wallMoment, captureMoments);
    }

    /// <summary>The inverse of <see cref="ToVector"/>, for so many capturing states.</summary>
    public static ExitTotals FromVector(double[] values, int captors)
    {
        const int StuckAt = Discretisation.Sides;
        const int CapturedAt = StuckAt + 1;
        int wallMomentAt = CapturedAt + captors;
        return new(
            Walls: values[..StuckAt],
            Stuck: values[StuckAt],
            Captured: values[CapturedAt..wallMomentAt],
            WallMoment: values[wallMomentAt],
            CaptureMoments: values[(wallMomentAt + 1)..]
        );
    }

    /// <summary>All totals as one vector, which can be extrapolated.</summary>
    public double[] ToVector() => [.. Probabilities, .. Moments];

    /// <summary>The largest difference in a probability, and if wanted in a moment, relative to the other's.</summary>
    public double DistanceTo(ExitTotals other, bool withMoments)
    {
        double ofProbabilities = RelativeDistance(Probabilities, other.Probabilities, whole: 1);
        if (!withMoments)
            return ofProbabilities;

        return Math.Max(ofProbabilities, RelativeDistance(Moments, other.Moments, whole: other.Moment));
    }

    private static double RelativeDistance(double[] values, double[] references, double whole)
    {
        double leastScale = LeastShare * whole;
        double worst = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double difference = Math.Abs(values[i] - references[i]);
            if (difference > 0)
                worst = Math.Max(worst, difference / Math.Max(Math.Abs(references[i]), leastScale));
        }
        return worst;
    }
}
