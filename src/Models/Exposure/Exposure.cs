namespace MarkovianRobots;

/// <summary>
/// The values of the fields, and of each rate, speed and Dr, that a robot can meet up to a time. Building one checks
/// them all, and the turns.
/// </summary>
internal sealed class Exposure
{
    /// <summary>A search for a rate's zero, even under a root, ends below this share of its largest value.</summary>
    private const double NearZero = 1e-6;

    /// <summary>A search ends a few last digits from a steep zero, and so within this many rounding errors.</summary>
    private const double SteepZeroErrors = 8;

    /// <summary>A mean cosine may round this far past ±1.</summary>
    private const double CosineSlack = 1e-12;

    /// <summary>A proven bound is of use only up to this many times the largest value found.</summary>
    private const double LoosestBound = 2;

    private readonly Study study;

    public Exposure(Study study, double horizon)
    {
        this.study = study;
        Horizon = horizon;
        Ranges = [.. study.Fields.All.Select(each => each.Range(horizon))];

        var transitions = study.Chain.Transitions;
        Survey[] surveys = [.. transitions.Select(SurveyRate)];
        Undershoot = Chain.RateSlack * surveys.Select(survey => survey.Most.Value).Append(0).Max();
        HasGaps = Array.Exists(surveys, survey => survey.SkipsGaps);

        Rates = new Interval[transitions.Length];
        foreach (var (k, transition) in transitions.Index())
        {
            RequireNonNegative(transition, k, surveys[k]);
            Rates[k] = WithoutRounding(transition.Rate, surveys[k]);
            HasGaps |= SurveyTurn(transition, k)?.SkipsGaps == true;
        }

        Speeds = [.. MotionQuantity.Speeds(study.Coefficients).Select(RangeOf)];
        RotationalDiffusivities = [.. MotionQuantity.RotationalDiffusivities(study.Coefficients).Select(RangeOf)];
        CheckColumns();
    }

    public double Horizon { get; }

    /// <summary>From the smallest to the largest value of each field.</summary>
    public Interval[] Ranges { get; }

    /// <summary>The range of the only field.</summary>
    public Interval Range => Ranges[Array.IndexOf(study.Fields.Names, study.Fields.Only.Name)];

    /// <summary>The range of each transition's rate. An end that is zero up to rounding is exactly zero.</summary>
    public Interval[] Rates { get; }

    /// <summary>The range of each state's speed, with its ends treated as a rate's.</summary>
    public Interval[] Speeds { get; }

    /// <summary>The range of each state's Dr, likewise; zero in 1D.</summary>
    public Interval[] RotationalDiffusivities { get; }

    /// <summary>The largest speed that was found, in any state or place.</summary>
    public double TopSpeed => Speeds.Max(speed => speed.High);

    /// <summary>No rate rounds further below zero than this. A positive rate may well be smaller.</summary>
    public double Undershoot { get; }

    /// <summary>Whether a coefficient is invalid at values that the only field jumps over.</summary>
    public bool HasGaps { get; private set; }

    /// <summary>A bound on a formula in the fields over all that the robot meets.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="proven">Whether the bound is proven; if not, it is the largest value found.</param>
    public double UpperBound(Formula formula, out bool proven)
    {
        var fields = study.Fields;
        var found =
            HasGaps || fields.Count > 1
                ? new Extremes(fields.InSpace(formula), SpaceTime.Variables).Largest(Extent, Survey.PeakPrecision)
                : new Extremes(formula, fields.Names).Largest(Ranges, Survey.PeakPrecision);

        bool isSampled = formula.IsSampled || (fields.IsSampled && formula.Varies);
        proven = !isSampled && found.Bound <= LoosestBound * found.Value;
        return proven ? found.Bound : found.Value;
    }

    /// <summary>Whether a value of a transition's rate is more than a rounded zero.</summary>
    public bool IsPositive(int transition, double rate)
    {
        var range = Rates[transition];
        return range.Low > 0 || (range.High > 0 && rate > Chain.RateSlack * range.High);
    }

    private Interval[] Extent => study.Domain.Extent(Horizon);

    private double RoundingError(Formula rate, SurveyedValue at) => Rounding.Error(rate, study.Fields.Names, at.Fields);

    private void CheckColumns()
    {
        var fields = study.Fields;
        if (fields.Count == 1)
            MotifMatrices.CheckColumns(study.Robot.Motif, fields.Names, Ranges);
        else
            MotifMatrices.CheckColumns(study.Robot.Motif, SpaceTime.Variables, Extent, fields.InSpace);
    }

    /// <summary>Checks a speed or a Dr, and gives its range.</summary>
    private Interval RangeOf(MotionQuantity quantity)
    {
        var formula = quantity.Formula;
        if (!formula.Varies)
            return Interval.Point(formula.Value);

        var survey = Survey.Of(formula, study.Arena, Ranges, Horizon, place => quantity.Invalid(double.NaN, place));
        var (least, most, skipsGaps) = survey;
        HasGaps |= skipsGaps;
        if (most.Value > Limits.Magnitude)
        {
            string cause = $"{quantity.Name} is {most.Value.Text(3)} {most.Place}.";
            throw new StudyException(cause, "Keep it below 1e60.", quantity.Subject);
        }

        double slack = Math.Max(Chain.RateSlack * most.Value, RoundingError(formula, least));
        if (least.Value < -slack)
            throw quantity.Invalid(least.Value, least.Place);
        if (most.Value <= RoundingError(formula, most))
            return new(0, 0);
        bool vanishes = VanishesSomewhere(formula, survey) || HasSteepZero(formula, most.Value);
        return new(vanishes ? 0 : least.Value, most.Value);
    }

    // A field's range ends just short of its extremes, where c/(c + 1e-9) is still far from zero.
    private bool HasSteepZero(Formula formula, double most)
    {
        var inSpace = study.Fields.InSpace(formula);
        if (inSpace.IsSampled || new Tape([inSpace], SpaceTime.Variables).Bounds(Extent).Low > 0)
            return false;

        var lowest = new Extremes(inSpace, SpaceTime.Variables).Smallest(Extent);
        double error = Rounding.Error(inSpace, SpaceTime.Variables, lowest.Point);
        return lowest.Value <= SteepZeroErrors * error || (lowest.Value <= NearZero * most && lowest.Bound <= error);
    }

    private Survey SurveyRate(Transition transition, int k)
    {
        string name = Motif.Describe(transition);
        string key = Transition.Key(k);
        string remedy = study.Fields.Names is [var only]
            ? $"Change it so that it has a value for every {only} that the field takes."
            : "Change it so that it has a value everywhere in the arena.";
        var survey = Survey.Of(transition.Rate, study.Arena, Ranges, Horizon, place =>
            new($"{name} is not finite {place}.", remedy, key)
        );

        var peak = survey.Most;
        if (peak.Value > Limits.Magnitude)
            throw new StudyException($"{name} is {peak.Value.Text(3)} {peak.Place}.", "Keep rates below 1e60.", key);
        if (transition.Bound is { } bound && peak.Value > bound)
        {
            string cause = $"{name} is {peak.Value.Text()} {peak.Place}, above its bound of {bound.Text()}.";
            throw new StudyException(cause, "Raise the bound.", key);
        }
        return survey;
    }

    /// <summary>Checks that a mean cosine which depends on a field stays within ±1; null for any other turn.</summary>
    private Survey? SurveyTurn(Transition transition, int k)
    {
        var turn = transition.Turn;
        if (turn.Kind != TurnKind.MeanCosine || turn.Parameter.Number is not null)
            return null;

        const string Remedy = "Keep it between -1 and 1.";
        string name = $"The mean cosine of {transition.Arrow}";
        string key = Transition.Key(k);
        var moment = transition.GivenMoment;
        var margin = moment is null ? 1 - Symbols.Abs(turn.Parameter) : transition.Rate - Symbols.Abs(moment);
        var survey = Survey.Of(margin, study.Arena, Ranges, Horizon, place =>
            new($"{name} is not finite {place}.", Remedy, key)
        );

        var least = survey.Least;
        if (moment is not null && least.Value < -Undershoot)
            throw MotifMatrices.LargeMoment(transition.To, transition.From, $" {least.Place}");
        if (moment is null && least.Value < -CosineSlack)
            throw new StudyException($"{name} is outside -1 to 1 {least.Place}.", Remedy, key);
        return survey;
    }

    private void RequireNonNegative(Transition transition, int k, Survey survey)
    {
        if (!IsNegative(transition.Rate, survey))
            return;

        var least = survey.Least;
        if (study.Robot.Motif.GivenDiagonal is not null)
            throw MotifMatrices.NegativeRate(transition, $" {least.Place}");
        string remedy = Ranges is [var range]
            ? $"The field takes values from {range}; keep the rate at zero or above for all of them"
            : "Keep the rate at zero or above everywhere in the arena";
        throw new StudyException(
            $"{Motif.Describe(transition)} is negative ({least.Value.Text(3)}) {least.Place}.",
            $"{remedy}, for instance with max(0, ...).",
            Transition.Key(k)
        );
    }

    // Each rate is judged by its own size and its own terms: one of 1e-13 beside one of 5 is no rounding error.
    private bool IsNegative(Formula rate, Survey survey)
    {
        double least = survey.Least.Value;
        if (least < -Undershoot)
            return true;
        if (least >= -Chain.RateSlack * survey.Most.Value || IsAlwaysZero(rate, survey))
            return false;
        return least < -RoundingError(rate, survey.Least);
    }

    private bool IsAlwaysZero(Formula rate, Survey survey)
    {
        double most = survey.Most.Value;
        if (most <= 0)
            return true;
        if (most > Undershoot)
            return false;

        // A delegate's terms are hidden, so only taking both signs shows it to be noise.
        if (rate.IsSampled)
            return survey.Least.Value < -NearZero * most;
        return most <= RoundingError(rate, survey.Most);
    }

    private Interval WithoutRounding(Formula rate, Survey survey)
    {
        if (IsAlwaysZero(rate, survey))
            return new(0, 0);
        return new(VanishesSomewhere(rate, survey) ? 0 : survey.Least.Value, survey.Most.Value);
    }

    // A search stops just short of a zero, so only a bound tells (x − 0.3)² from exp(−40x).
    private bool VanishesSomewhere(Formula rate, Survey survey)
    {
        double least = survey.Least.Value;
        double most = survey.Most.Value;
        if (least > NearZero * most)
            return false;
        if (least <= RoundingError(rate, survey.Least))
            return true;

        var inSpace = study.Fields.InSpace(rate);
        if (inSpace.Has(Operation.External))
            return least <= Chain.RateSlack * most;

        var lowest = new Extremes(inSpace, SpaceTime.Variables).Smallest(Extent);
        return lowest.Bound <= Rounding.Error(inSpace, SpaceTime.Variables, lowest.Point);
    }
}
