namespace MarkovianRobots;

/// <summary>The values of the field, and of each rate, that a robot can meet up to a time. Building one checks the rates.</summary>
internal sealed class Exposure
{
    /// <summary>A search for a rate's zero, even under a root, ends below this share of its largest value.</summary>
    private const double NearZero = 1e-6;

    private readonly Study study;

    public Exposure(Study study, double horizon)
    {
        (this.study, Horizon) = (study, horizon);
        Range = study.Fields.Only.Range(horizon);
        var transitions = study.Chain.Transitions;
        Rates = new Interval[transitions.Length];
        var least = new Finding[transitions.Length];
        var peaks = new Finding[transitions.Length];
        for (int k = 0; k < transitions.Length; k++)
        {
            string name = Motif.Describe(transitions[k]),
                subject = $"transition {k}";
            (least[k], var most) = Survey(transitions[k].Rate, place =>
                new(
                    $"{name} is not finite {place}.",
                    "Change it so that it has a value for every c that the field takes.",
                    subject
                )
            );
            peaks[k] = most;
            if (most.Value > Limits.Magnitude)
                throw new StudyException(
                    $"{name} is {most.Value.Text(3)} {most.Place}.",
                    "Keep rates below 1e60.",
                    subject
                );
            if (most.Value > transitions[k].Bound)
                throw new StudyException(
                    $"{name} is {most.Value.Text()} {most.Place}, above its bound of {transitions[k].Bound!.Value.Text()}.",
                    "Raise the bound.",
                    subject
                );
        }
        Undershoot = Study.RateSlack * peaks.Select(peak => peak.Value).Append(0).Max();
        for (int k = 0; k < transitions.Length; k++)
        {
            if (IsNegative(transitions[k].Rate, least[k], peaks[k]))
            {
                throw study.Robot.Motif.GivenDiagonal is not null
                    ? MotifMatrices.NegativeRate(transitions[k], $" {least[k].Place}")
                    : new StudyException(
                        $"{Motif.Describe(transitions[k])} is negative ({least[k].Value.Text(3)}) {least[k].Place}.",
                        $"The field takes values from {Range}; keep the rate at zero or above for all of them, for instance with max(0, ...).",
                        $"transition {k}"
                    );
            }
            Rates[k] = WithoutRounding(transitions[k].Rate, least[k], peaks[k]);
            CheckTurn(transitions[k], $"transition {k}");
        }
        MotifMatrices.CheckColumns(study.Robot.Motif, Range);
    }

    public double Horizon { get; }

    /// <summary>From the smallest to the largest value of the field.</summary>
    public Interval Range { get; }

    /// <summary>The range of each transition's rate. An end that is zero up to rounding is exactly zero.</summary>
    public Interval[] Rates { get; }

    /// <summary>No rate rounds further below zero than this. A positive rate may well be smaller.</summary>
    public double Undershoot { get; }

    /// <summary>Whether a rate is invalid at values of c that the field jumps over.</summary>
    public bool HasGaps { get; private set; }

    /// <summary>A bound on a formula in c over all that the robot meets; proven if <paramref name="proven"/> is set, otherwise the largest value found.</summary>
    public double UpperBound(Formula formula, out bool proven)
    {
        var found = HasGaps
            ? new Extremes(study.Fields.InSpace(formula), SpaceTime.Variables).Largest(
                study.Domain.Extent(Horizon),
                1e-6
            )
            : new Extremes(formula, "c").Largest([Range], 1e-6);
        proven =
            !formula.IsSampled && !(study.Fields.IsSampled && formula.DependsOn("c")) && found.Bound <= 2 * found.Value;
        return proven ? found.Bound : found.Value;
    }

    /// <summary>Whether a value of a transition's rate is more than a rounded zero.</summary>
    public bool IsPositive(int transition, double rate)
    {
        var range = Rates[transition];
        return range.Low > 0 || (range.High > 0 && rate > Study.RateSlack * range.High);
    }

    private static double RoundingError(Formula rate, Finding at) => Rounding.Error(rate, ["c"], [at.C]);

    // Each rate is judged by its own size and its own terms: one of 1e-13 beside one of 5 is no rounding error.
    private bool IsNegative(Formula rate, Finding least, Finding most)
    {
        if (least.Value < -Undershoot)
            return true;
        if (least.Value >= -Study.RateSlack * most.Value || IsZero(rate, least, most))
            return false;
        return least.Value < -RoundingError(rate, least);
    }

    private bool IsZero(Formula rate, Finding least, Finding most)
    {
        if (most.Value <= 0)
            return true;
        if (most.Value > Undershoot)
            return false;
        // A delegate's terms are hidden, so only taking both signs shows it to be noise.
        return rate.IsSampled ? least.Value < -NearZero * most.Value : most.Value <= RoundingError(rate, most);
    }

    private Interval WithoutRounding(Formula rate, Finding least, Finding most)
    {
        if (IsZero(rate, least, most))
            return new(0, 0);
        return new(Vanishes(rate, least, most) ? 0 : least.Value, most.Value);
    }

    // A search stops just short of a zero, so only a bound tells (x − 0.3)² from exp(−40x).
    private bool Vanishes(Formula rate, Finding least, Finding most)
    {
        if (least.Value > NearZero * most.Value)
            return false;
        if (least.Value <= RoundingError(rate, least))
            return true;
        var inSpace = study.Fields.InSpace(rate);
        if (inSpace.Has(Operation.External))
            return least.Value <= Study.RateSlack * most.Value;
        var lowest = new Extremes(inSpace, SpaceTime.Variables).Smallest(study.Domain.Extent(Horizon));
        return lowest.Bound <= Rounding.Error(inSpace, SpaceTime.Variables, lowest.Point);
    }

    private void CheckTurn(Transition transition, string subject)
    {
        string name = $"The mean cosine of {transition.From} → {transition.To}";
        var margin = transition.GivenMoment is { } moment
            ? transition.Rate - Symbols.Abs(moment)
            : 1 - Symbols.Abs(transition.Turn.Parameter);
        if (transition.Turn.Kind != TurnKind.MeanCosine || transition.Turn.Parameter.Number is not null)
            return;
        var (least, _) = Survey(margin, place =>
            new($"{name} is not finite {place}.", "Keep it between -1 and 1.", subject)
        );
        if (transition.GivenMoment is not null && least.Value < -Undershoot)
            throw MotifMatrices.LargeMoment(transition.To, transition.From, $" {least.Place}");
        if (transition.GivenMoment is null && least.Value < -1e-12)
            throw new StudyException($"{name} is outside -1 to 1 {least.Place}.", "Keep it between -1 and 1.", subject);
    }

    // A continuous field takes every value of its range. One with jumps may skip the values at fault, so it gets a second look in space.
    private (Finding Least, Finding Most) Survey(Formula formula, Func<string, StudyException> notFinite)
    {
        if (formula.Number is { } number)
            return (new(number, "everywhere", 0), new(number, "everywhere", 0));
        var (extremes, box) = (new Extremes(formula, "c"), new[] { Range });
        Func<double[], string> place = point => $"at c = {point[0].Text(4)}";
        double[]? undefined = extremes.Undefined(box);
        Extreme least = default,
            most = default;
        if (undefined is null)
            (least, most) = (extremes.Smallest(box), extremes.Largest(box, 1e-6));
        var arena = study.Arena;
        if (
            (undefined is not null || least.Value < -Study.RateSlack * Math.Abs(most.Value))
            && (arena.Fields.MayJump || arena.Fields.IsSampled)
        )
        {
            (extremes, box, HasGaps) = (
                new Extremes(arena.Fields.InSpace(formula), SpaceTime.Variables),
                arena.Domain.Extent(Horizon),
                true
            );
            place = point => $"at c = {arena.Fields.Only.Tape.Evaluate(point).Text(4)} ({arena.Describe(point)})";
            if ((undefined = extremes.Undefined(box)) is null)
                (least, most) = (extremes.Smallest(box), extremes.Largest(box, 1e-6));
        }
        if (undefined is not null)
            throw notFinite(place(undefined));
        Finding Found(Extreme at) =>
            new(at.Value, place(at.Point), box.Length == 1 ? at.Point[0] : arena.Fields.Only.Tape.Evaluate(at.Point));
        return (Found(least), Found(most));
    }

    private readonly record struct Finding(double Value, string Place, double C);
}
