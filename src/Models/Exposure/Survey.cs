namespace MarkovianRobots;

/// <summary>A value that a formula in c takes.</summary>
/// <param name="Value">The value.</param>
/// <param name="C">The field there.</param>
/// <param name="Place">Where that is, in words: "at c = 0.5".</param>
internal readonly record struct SurveyedValue(double Value, double C, string Place);

/// <summary>The smallest and the largest value that a formula in c takes on a robot's way.</summary>
/// <param name="Least">The smallest value.</param>
/// <param name="Most">The largest value.</param>
/// <param name="SkipsGaps">Whether it is invalid at values of c that the field may jump over.</param>
internal sealed record Survey(SurveyedValue Least, SurveyedValue Most, bool SkipsGaps)
{
    /// <summary>The relative precision of a largest value, which only serves as a bound and a scale.</summary>
    public const double PeakPrecision = 1e-6;

    /// <summary>Surveys a formula, and refuses one that is not finite.</summary>
    /// <param name="formula">A formula in c.</param>
    /// <param name="arena">The arena.</param>
    /// <param name="range">The values of the field up to the horizon.</param>
    /// <param name="horizon">The last time.</param>
    /// <param name="notFinite">Makes the refusal from the place at fault.</param>
    public static Survey Of(
        Formula formula,
        Arena arena,
        Interval range,
        double horizon,
        Func<string, StudyException> notFinite
    )
    {
        if (formula.Number is { } number)
        {
            var everywhere = new SurveyedValue(number, 0, "everywhere");
            return new(everywhere, everywhere, SkipsGaps: false);
        }

        // A continuous field takes every value of its range. One with jumps may skip the values at fault.
        bool maySkip = arena.Fields.MayJump || arena.Fields.IsSampled;
        var overField = new Extremes(formula, arena.Fields.Only.Name);
        if (overField.Undefined([range]) is [double faulty])
            return maySkip ? InSpace(formula, arena, horizon, notFinite) : throw notFinite(AtField(faulty));

        var least = overField.Smallest([range]);
        var most = overField.Largest([range], PeakPrecision);
        bool isNegative = least.Value < -Chain.RateSlack * Math.Abs(most.Value);
        if (isNegative && maySkip)
            return InSpace(formula, arena, horizon, notFinite);

        SurveyedValue Seen(Extreme found) => new(found.Value, found.Point[0], AtField(found.Point[0]));
        return new(Seen(least), Seen(most), SkipsGaps: false);
    }

    private static Survey InSpace(Formula formula, Arena arena, double horizon, Func<string, StudyException> notFinite)
    {
        var field = arena.Fields.Only.Tape;
        string Place(double[] point) => $"{AtField(field.Evaluate(point))} ({arena.Describe(point)})";
        SurveyedValue Seen(Extreme found) => new(found.Value, field.Evaluate(found.Point), Place(found.Point));

        var extent = arena.Domain.Extent(horizon);
        var overSpace = new Extremes(arena.Fields.InSpace(formula), SpaceTime.Variables);
        if (overSpace.Undefined(extent) is { } faulty)
            throw notFinite(Place(faulty));
        return new(Seen(overSpace.Smallest(extent)), Seen(overSpace.Largest(extent, PeakPrecision)), SkipsGaps: true);
    }

    private static string AtField(double c) => $"at c = {c.Text(4)}";
}
