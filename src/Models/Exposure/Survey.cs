namespace MarkovianRobots;

/// <summary>A value that a formula in the fields takes.</summary>
/// <param name="Value">The value.</param>
/// <param name="Fields">The fields there.</param>
/// <param name="Place">Where that is, in words: "at c = 0.5".</param>
internal readonly record struct SurveyedValue(double Value, double[] Fields, string Place);

/// <summary>The smallest and the largest value that a formula in the fields takes on a robot's way.</summary>
/// <param name="Least">The smallest value.</param>
/// <param name="Most">The largest value.</param>
/// <param name="SkipsGaps">Whether it is invalid at values that the only field may jump over.</param>
internal sealed record Survey(SurveyedValue Least, SurveyedValue Most, bool SkipsGaps)
{
    /// <summary>The relative precision of a largest value, which only serves as a bound and a scale.</summary>
    public const double PeakPrecision = 1e-6;

    /// <summary>Surveys a formula, and refuses one that is not finite.</summary>
    /// <param name="formula">A formula in the fields.</param>
    /// <param name="arena">The arena.</param>
    /// <param name="ranges">The values of each field up to the horizon.</param>
    /// <param name="horizon">The last time.</param>
    /// <param name="notFinite">Makes the refusal from the place at fault.</param>
    public static Survey Of(
        Formula formula,
        Arena arena,
        Interval[] ranges,
        double horizon,
        Func<string, StudyException> notFinite
    )
    {
        var fields = arena.Fields;
        if (formula.Number is { } number)
        {
            var everywhere = new SurveyedValue(number, new double[fields.Count], "everywhere");
            return new(everywhere, everywhere, SkipsGaps: false);
        }

        // Several fields take only some combinations of their values, which only a search of the arena finds.
        if (fields.Count > 1)
            return InSpace(formula, arena, horizon, notFinite);

        // A continuous field takes every value of its range. One with jumps may skip the values at fault.
        Survey AroundGaps() => InSpace(formula, arena, horizon, notFinite) with { SkipsGaps = true };
        string AtField(double[] value) => $"at {fields.Describe(value)}";
        bool maySkip = fields.MayJump || fields.IsSampled;
        var overField = new Extremes(formula, fields.Names);
        if (overField.Undefined(ranges) is { } faulty)
            return maySkip ? AroundGaps() : throw notFinite(AtField(faulty));

        var least = overField.Smallest(ranges);
        var most = overField.Largest(ranges, PeakPrecision);
        bool isNegative = least.Value < -Chain.RateSlack * Math.Abs(most.Value);
        if (isNegative && maySkip)
            return AroundGaps();

        SurveyedValue Seen(Extreme found) => new(found.Value, found.Point, AtField(found.Point));
        return new(Seen(least), Seen(most), SkipsGaps: false);
    }

    private static Survey InSpace(Formula formula, Arena arena, double horizon, Func<string, StudyException> notFinite)
    {
        var fields = arena.Fields;
        string Place(double[] point) => $"at {fields.Describe(fields.At(point))} ({arena.Describe(point)})";
        SurveyedValue Seen(Extreme found) => new(found.Value, fields.At(found.Point), Place(found.Point));

        var extent = arena.Domain.Extent(horizon);
        var overSpace = new Extremes(fields.InSpace(formula), SpaceTime.Variables);
        if (overSpace.Undefined(extent) is { } faulty)
            throw notFinite(Place(faulty));
        return new(Seen(overSpace.Smallest(extent)), Seen(overSpace.Largest(extent, PeakPrecision)), SkipsGaps: false);
    }
}
