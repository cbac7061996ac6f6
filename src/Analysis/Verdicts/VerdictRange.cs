using System.Globalization;

namespace MarkovianRobots;

/// <summary>
/// The values of the only field that a study's <see cref="Behaviour"/> covers. A changing field counts with all that it
/// can ever reach, and a flat one with its neighbourhood, where the rates allow. Otherwise they are those at t = 0.
/// </summary>
internal static class VerdictRange
{
    /// <summary>The neighbourhood of a flat field reaches this share of its value to each side, or of one.</summary>
    private const double NeighbourhoodShare = 0.01;

    public static Interval Of(Study study)
    {
        foreach (var range in WiderRanges(study))
        {
            if (range.Width is > 0 and < double.PositiveInfinity && HasReductionOver(study, range))
                return range;
        }
        return study.Fields.Only.InitialRange;
    }

    /// <summary>How far the neighbourhood of a flat field reaches to each side.</summary>
    public static double MarginOfFlat(Interval flat) => NeighbourhoodShare * (flat.Magnitude > 0 ? flat.Magnitude : 1);

    /// <summary>The candidates, best first.</summary>
    private static IEnumerable<Interval> WiderRanges(Study study)
    {
        if (study.Arena.Changes)
            yield return EverReached(study.Arena);

        var initial = study.Fields.Only.InitialRange;
        if (initial.Width != 0)
            yield break;

        double value = initial.Low;
        double margin = MarginOfFlat(initial);
        yield return new(value - margin, value + margin);
        yield return new(value, value + margin);
        yield return new(value - margin, value);
    }

    private static bool HasReductionOver(Study study, Interval range)
    {
        try
        {
            var ramp = range.Low + range.Width * Symbols.x / study.Domain.Lengths[0];
            var arena = new Arena(study.Domain, [(study.Fields.Only.Name, ramp)], study.Arena.Velocity);
            return Diagnosis.Of(new Study(study.Robot, arena)).HasReduction;
        }
        catch (StudyException)
        {
            // The rates are not valid that far out.
            return false;
        }
    }

    private static Interval EverReached(Arena arena)
    {
        var bounds = arena.Fields.Only.Tape.Bounds(arena.Domain.Extent(double.PositiveInfinity));
        return new(WithoutRounding(bounds.Low, bounds), WithoutRounding(bounds.High, bounds));
    }

    // Bounds are rounded outward, which would turn 0 into −4e-16; the last digits are dropped again.
    private static double WithoutRounding(double end, Interval bounds)
    {
        const string FourteenDigits = "G14";
        bool isTiny = Math.Abs(end) < Rounding.HiddenShare * bounds.Magnitude;
        bool hasCrossedZero = end * bounds.Middle < 0;
        if (isTiny && hasCrossedZero)
            return 0;

        string rounded = end.ToString(FourteenDigits, CultureInfo.InvariantCulture);
        return double.Parse(rounded, CultureInfo.InvariantCulture);
    }
}
