namespace MarkovianRobots;

/// <summary>
/// What follows where a rate falls to zero at one value of c, or fades at the edge of a trap. See "Studies without a
/// reduction" in docs/theory.md.
/// </summary>
/// <remarks>
/// Beside a place where robots stop, the density and the time spent there go as 1/(mean speed). Along one axis their
/// integral diverges if that speed falls at least linearly, which is tested at one and at two small steps from the
/// place. The sizes of the steps are empirical.
/// </remarks>
internal sealed class VanishingRates(Study study, Exposure exposure)
{
    /// <summary>What is at least linear doubles with the distance, up to a margin for its curvature.</summary>
    private const double LinearGrowth = 1.98;

    /// <summary>Each costs a search, so only the first so many rates that vanish are examined.</summary>
    private const int MostRatesExamined = 20;

    private const int Digits = 4;

    /// <summary>Whether a rate with this range is zero at some values of c, but not at all.</summary>
    public static bool VanishesSomewhere(Interval rate) => rate is { Low: 0, High: > 0 };

    /// <summary>The zeros of single rates at which a motif, sound elsewhere, loses its reduction.</summary>
    public List<IsolatedZero> IsolatedZeros()
    {
        var vanishing = Enumerable.Range(0, study.Chain.Count).Where(k => VanishesSomewhere(exposure.Rates[k]));
        return [.. vanishing.Take(MostRatesExamined).Select(ZeroOf).OfType<IsolatedZero>()];
    }

    /// <summary>
    /// At the edge of a stretch of c in which robots stick, the way out may fade rather than jump. If it fades at least
    /// linearly, the mean of the waiting time 1/rate diverges there.
    /// </summary>
    /// <returns>That finding in words that can follow "because"; otherwise null.</returns>
    public string? FadingEscape(StretchSurvey survey)
    {
        const double StepShare = 1e-6;
        if (study.Fields.MayJump)
            return null;

        foreach (var edge in survey.TrapEdges)
        {
            double step = (edge.IsFreeAbove ? StepShare : -StepShare) * exposure.Range.Width;
            if (SpeedGrowsLinearly(nearer: edge.C + step, further: edge.C + 2 * step))
                return $"the rate at which resting robots go on fades to zero at c = {edge.C.Text(Digits)}";
        }
        return null;
    }

    /// <summary>What happens where the rate of transition k is smallest; null if nothing of note.</summary>
    private IsolatedZero? ZeroOf(int k)
    {
        var transition = study.Chain.Transitions[k];
        double c = new Extremes(transition.Rate, "c").Smallest([exposure.Range]).Point[0];
        double[] rates = study.Chain.Rates(c);
        bool IsActive(int other) => other != k && exposure.IsPositive(other, rates[other]);
        var structure = Structure.At(study.Robot, study.Dimension, c, IsActive);
        if (structure.HasReduction)
            return null;

        string place = Describe(c);
        string vanishes = $"{Motif.Describe(transition)} vanishes at {place}.";
        if (!structure.Traps)
            return new($"{vanishes} D diverges there, so the reduction is least accurate nearby.", Sink: null);

        // In a field that changes, robots rest only until it does.
        if (study.Arena.Changes)
            return null;

        string warning =
            $"{vanishes} Robots stop there and pile up, so a stationary density or a mean exit time may not exist, "
            + "and a simulation may never settle.";
        string sink =
            $"robots pile up for ever where {place}: the rate of {transition.Arrow} vanishes there, and they stop";
        return new(warning, IsSink(transition.Rate) ? sink : null);
    }

    private string Describe(double c)
    {
        // A search stops just short of a zero at c = 0.
        const double ZeroShare = 1e-9;
        double shown = Math.Abs(c) < ZeroShare * exposure.Range.Magnitude ? 0 : c;
        return $"c = {shown.Text(Digits)}";
    }

    /// <summary>
    /// Whether the density beside a rate's zero has no integral. It is decided only in a field that varies along one
    /// axis, and is false in any other.
    /// </summary>
    private bool IsSink(Formula rate)
    {
        const double StepShare = 1e-4;
        if (study.Domain.Axes.Where(study.Fields.VariesAlong).ToList() is not [int axis])
            return false;

        var rateInSpace = new Extremes(study.Fields.InSpace(rate), SpaceTime.Variables);
        double[] zero = rateInSpace.Smallest(study.Domain.Extent(0)).Point;
        double length = study.Domain.Lengths[axis];
        double stepInward = (zero[axis] < length / 2 ? StepShare : -StepShare) * length;

        double FieldBeside(int steps)
        {
            double[] point = [.. zero];
            point[axis] += steps * stepInward;
            return study.Fields.Only.Tape.Evaluate(point);
        }
        return SpeedGrowsLinearly(nearer: FieldBeside(1), further: FieldBeside(2));
    }

    /// <summary>Compares the mean speeds at the values of c one and two steps from where robots stop.</summary>
    private bool SpeedGrowsLinearly(double nearer, double further) =>
        study.Coefficients.At(further).MeanSpeed() > LinearGrowth * study.Coefficients.At(nearer).MeanSpeed();

    /// <summary>A value of c at which one rate vanishes.</summary>
    /// <param name="Warning">What a user is told.</param>
    /// <param name="Sink">If robots pile up there for ever, words that say so and can follow "because".</param>
    public sealed record IsolatedZero(string Warning, string? Sink);
}
