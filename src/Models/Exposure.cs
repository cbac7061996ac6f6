namespace MarkovianRobots;

/// <summary>The values of the field, and of each rate, that a robot can meet up to a time. Building one checks the rates.</summary>
internal sealed class Exposure
{
    private readonly Study study;

    public Exposure(Study study, double horizon)
    {
        (this.study, Horizon) = (study, horizon);
        Range = horizon == 0 ? study.Arena.InitialRange : study.Arena.Range(horizon);
        var transitions = study.Chain.Transitions;
        Rates = new Interval[transitions.Length];
        var least = new Finding[transitions.Length];
        for (int k = 0; k < transitions.Length; k++)
        {
            string name = Motif.Describe(transitions[k]), subject = $"transition {k}";
            (least[k], var most) = Survey(transitions[k].Rate, place => new($"{name} is not finite {place}.", "Change it so that it has a value for every c that the field takes.", subject));
            Rates[k] = new(Math.Max(0, least[k].Value), Math.Max(0, most.Value));
            if (most.Value > Limits.Magnitude) throw new StudyException($"{name} is {most.Value.Text(3)} {most.Place}.", "Keep rates below 1e60.", subject);
            if (most.Value > transitions[k].Bound)
                throw new StudyException($"{name} is {most.Value.Text()} {most.Place}, above its bound of {transitions[k].Bound!.Value.Text()}.", "Raise the bound.", subject);
        }
        Slack = Study.RateSlack * Rates.Select(rate => rate.High).DefaultIfEmpty().Max();
        for (int k = 0; k < transitions.Length; k++)
        {
            if (least[k].Value < -Slack)
            {
                throw study.Robot.Motif.GivenDiagonal is not null ? MotifMatrices.NegativeRate(transitions[k], $" {least[k].Place}")
                    : new StudyException($"{Motif.Describe(transitions[k])} is negative ({least[k].Value.Text(3)}) {least[k].Place}.",
                        $"The field takes values from {Range}; keep the rate at zero or above for all of them, for instance with max(0, ...).", $"transition {k}");
            }
            CheckTurn(transitions[k], $"transition {k}");
        }
        MotifMatrices.CheckColumns(study.Robot.Motif, Range);
    }

    public double Horizon { get; }

    /// <summary>From the smallest to the largest value of the field.</summary>
    public Interval Range { get; }

    /// <summary>The range of each transition's rate.</summary>
    public Interval[] Rates { get; }

    /// <summary>Rates below this are rounding errors.</summary>
    public double Slack { get; }

    /// <summary>Whether a rate is invalid at values of c that the field jumps over.</summary>
    public bool HasGaps { get; private set; }

    /// <summary>Where the analysis, a layer above this one, keeps what it has found.</summary>
    public object? Diagnosis { get; set; }

    /// <summary>A bound on a formula in c over all that the robot meets; proven if <paramref name="proven"/> is set, otherwise the largest value found.</summary>
    public double UpperBound(Formula formula, out bool proven)
    {
        var found = HasGaps ? new Extremes(formula.Substitute("c", study.Arena.Field), Arena.Variables).Largest(study.Arena.Box(Horizon), 1e-6)
            : new Extremes(formula, "c").Largest([Range], 1e-6);
        proven = !formula.IsSampled && !(study.Arena.Field.IsSampled && formula.DependsOn("c")) && found.Bound <= 2 * found.Value;
        return proven ? found.Bound : found.Value;
    }

    private void CheckTurn(Transition transition, string subject)
    {
        string name = $"The mean cosine of {transition.From} → {transition.To}";
        var margin = transition.GivenMoment is { } moment ? transition.Rate - Symbols.Abs(moment) : 1 - Symbols.Abs(transition.Turn.Parameter);
        if (transition.Turn.Kind != TurnKind.MeanCosine || transition.Turn.Parameter.Number is not null) return;
        var (least, _) = Survey(margin, place => new($"{name} is not finite {place}.", "Keep it between -1 and 1.", subject));
        if (transition.GivenMoment is not null && least.Value < -Slack) throw MotifMatrices.LargeMoment(transition.To, transition.From, $" {least.Place}");
        if (transition.GivenMoment is null && least.Value < -1e-12) throw new StudyException($"{name} is outside -1 to 1 {least.Place}.", "Keep it between -1 and 1.", subject);
    }

    // A continuous field takes every value of its range. One with jumps may skip the values at fault, so it gets a second look in space.
    private (Finding Least, Finding Most) Survey(Formula formula, Func<string, StudyException> notFinite)
    {
        if (formula.Number is { } number) return (new(number, "everywhere"), new(number, "everywhere"));
        var (extremes, box) = (new Extremes(formula, "c"), new[] { Range });
        Func<double[], string> place = point => $"at c = {point[0].Text(4)}";
        double[]? undefined = extremes.Undefined(box);
        Extreme least = default, most = default;
        if (undefined is null) (least, most) = (extremes.Smallest(box), extremes.Largest(box, 1e-6));
        var arena = study.Arena;
        if ((undefined is not null || least.Value < -Study.RateSlack * Math.Abs(most.Value)) && (arena.Field.MayJump || arena.Field.IsSampled))
        {
            (extremes, box, HasGaps) = (new Extremes(formula.Substitute("c", arena.Field), Arena.Variables), arena.Box(Horizon), true);
            place = point => $"at c = {arena.FieldTape.Evaluate(point).Text(4)} ({arena.Describe(point)})";
            if ((undefined = extremes.Undefined(box)) is null) (least, most) = (extremes.Smallest(box), extremes.Largest(box, 1e-6));
        }
        return undefined is null ? (new(least.Value, place(least.Point)), new(most.Value, place(most.Point))) : throw notFinite(place(undefined));
    }

    private readonly record struct Finding(double Value, string Place);
}
