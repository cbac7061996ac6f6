namespace MarkovianRobots;

/// <summary>
/// What becomes of all robots in the end, as one vector that can be extrapolated. A moment is the integral of t over an
/// outcome's flux: its probability times its mean time.
/// </summary>
internal readonly struct ExitTotals(double[] values)
{
    private const int Sides = Discretisation.Sides;

    /// <summary>
    /// A smaller probability is held to the tolerance times this: rounding would swamp a relative bound.
    /// </summary>
    private const double LeastProbability = 1e-6;

    public ExitTotals(double[] walls, double stuck, double[] captured, double wallMoment, double[] captureMoments)
        : this([.. walls, stuck, .. captured, wallMoment, .. captureMoments]) { }

    public double[] Values => values;

    /// <summary>The probability of each of the six sides.</summary>
    public double[] Walls => values[..Sides];

    /// <summary>The probability of staying for ever without being captured.</summary>
    public double Stuck => values[Sides];

    public double[] Captured => values[(Sides + 1)..Outcomes];

    /// <summary>The moment of all walls together.</summary>
    public double WallMoment => values[Outcomes];

    public double[] CaptureMoments => values[(Outcomes + 1)..];

    /// <summary>The moments of all outcomes together.</summary>
    public double Moment => WallMoment + CaptureMoments.Sum();

    private int Outcomes => Sides + 1 + (values.Length - Sides - 2) / 2;

    /// <summary>The largest relative difference in a probability or, if they are finite, in a moment.</summary>
    public double DistanceTo(ExitTotals other, bool withMoments)
    {
        double wholeMoment = other.Moment;
        double worst = 0;
        for (int i = 0; i < (withMoments ? values.Length : Outcomes); i++)
        {
            double least = LeastProbability * (i < Outcomes ? 1 : wholeMoment);
            double difference = Math.Abs(values[i] - other.Values[i]);
            if (difference > 0)
                worst = Math.Max(worst, difference / Math.Max(Math.Abs(other.Values[i]), least));
        }
        return worst;
    }
}
