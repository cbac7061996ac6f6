namespace MarkovianRobots;

/// <summary>
/// What follows where a rate or a Dr falls to zero at one value of the fields, or a rate fades at the edge of a trap.
/// See "Studies without a reduction" in docs/theory.md.
/// </summary>
/// <remarks>
/// Beside a place where robots stop, the density and the time spent there go as 1/(mean speed). Along one axis their
/// integral diverges if that speed falls at least linearly, which <see cref="Slowing"/> measures.
/// </remarks>
internal sealed class VanishingRates(Study study, Exposure exposure)
{
    /// <summary>Each costs a search, so only the first so many rates that vanish are examined.</summary>
    private const int MostRatesExamined = 20;

    private const string Diverges = "D diverges there, so the reduction is least accurate nearby.";

    /// <summary>The zeros of single rates and Dr at which a motif, sound elsewhere, loses its reduction.</summary>
    public List<IsolatedZero> IsolatedZeros()
    {
        static IEnumerable<int> Vanishing(Interval[] ranges) =>
            Enumerable.Range(0, ranges.Length).Where(k => LocalStructures.VanishesSomewhere(ranges[k]));

        var ofRates = Vanishing(exposure.Rates).Take(MostRatesExamined).Select(ZeroOf);
        var ofRotation = Vanishing(exposure.RotationalDiffusivities).Take(MostRatesExamined).Select(ZeroOfRotation);
        return [.. ofRates.Concat(ofRotation.Distinct()).OfType<IsolatedZero>()];
    }

    /// <summary>
    /// At the edge of a stretch of c in which robots stick, the way out may fade rather than jump. If it fades at least
    /// linearly, the mean of the waiting time 1/rate diverges there.
    /// </summary>
    /// <returns>That finding; otherwise null.</returns>
    public EndlessRest? FadingEscape(StretchSurvey survey)
    {
        if (study.Fields.MayJump)
            return null;

        foreach (var edge in survey.TrapEdges)
        {
            double outward = edge.IsFreeAbove ? exposure.Range.Width : -exposure.Range.Width;
            var approach = Slowing.InFields(study, exposure).Towards([edge.C], [outward]);
            if (!approach.MeanSpeed.Reaches(1))
                continue;

            string cause = $"the rate at which resting robots go on fades to zero at {study.Fields.Describe([edge.C])}";
            return EndlessRest.AtEdge(cause, approach);
        }
        return null;
    }

    /// <summary>What happens where the rate of transition k is smallest; null if nothing of note.</summary>
    private IsolatedZero? ZeroOf(int k)
    {
        var transition = study.Chain.Transitions[k];
        double[] fields = FieldsWhereLeast(transition.Rate);
        var activity = ActivityAt(fields).Keeping(other => other != k);

        // Where all speeds vanish too, VanishingSpeeds decides. In several fields the rate's zero may reach further.
        bool allStop = study.Coefficients.SpeedsVary && !activity.Swims.Contains(true);
        if (allStop)
            activity = activity with { Swims = Activity.Within(exposure, study.Robot.Motif).Swims };

        var structure = new Structure(study.Robot, study.Dimension, activity);
        if (structure.HasReduction || (allStop && (study.Fields.Count == 1 || !structure.Traps)))
            return null;

        string place = Describe(fields);
        string vanishes = $"{Motif.Describe(transition)} vanishes at {place}.";
        if (!structure.Traps)
            return new($"{vanishes} {Diverges}");

        // In a field that changes, robots rest only until it does.
        if (study.Arena.Changes)
            return null;

        string warning =
            $"{vanishes} Robots stop there and pile up, so a stationary density or a mean exit time may not exist, "
            + "and a simulation may never settle.";
        string sink =
            $"robots pile up for ever where {place}: the rate of {transition.Arrow} vanishes there, and they stop";
        Approach[] endless = [.. ApproachesToZero(transition.Rate).Where(side => side.MeanSpeed.Reaches(1))];
        if (endless.Length == 0)
            return new(warning);
        return new(warning, new(EndlessRest.AtZero(sink, endless), IsBySpeed: false));
    }

    /// <summary>What happens where the Dr of a state is smallest; null if nothing of note.</summary>
    private IsolatedZero? ZeroOfRotation(int state)
    {
        double[] fields = FieldsWhereLeast(study.Coefficients.RotationalDiffusivities[state]);
        var activity = ActivityAt(fields);
        activity.Rotates[state] = false;
        if (new Structure(study.Robot, study.Dimension, activity).Defect != Defect.Ballistic)
            return null;
        return new($"The rotational diffusivity vanishes at {Describe(fields)}. {Diverges}");
    }

    private double[] FieldsWhereLeast(Formula formula)
    {
        var fields = study.Fields;
        if (fields.Count == 1)
            return new Extremes(formula, fields.Names).Smallest(exposure.Ranges).Point;

        var inSpace = new Extremes(fields.InSpace(formula), SpaceTime.Variables);
        return fields.At(inSpace.Smallest(study.Domain.Extent(exposure.Horizon)).Point);
    }

    /// <summary>What is more than a rounded zero at a place that a search found.</summary>
    private Activity ActivityAt(double[] fields)
    {
        static bool IsPositive(double value, Interval range) => range.Low > 0 || value > Chain.RateSlack * range.High;

        var local = study.Coefficients.At(fields);
        return Activity.At(study.Coefficients, fields).Keeping(k => exposure.IsPositive(k, local.Rates[k])) with
        {
            Swims = [.. local.Speeds.Zip(exposure.Speeds, IsPositive)],
            Rotates = [.. local.RotationalDiffusivities.Zip(exposure.RotationalDiffusivities, IsPositive)],
        };
    }

    private string Describe(double[] fields)
    {
        // A search stops just short of a zero at c = 0.
        const double ZeroShare = 1e-9;
        var shown = fields.Zip(exposure.Ranges, (c, range) => Math.Abs(c) < ZeroShare * range.Magnitude ? 0 : c);
        return study.Fields.Describe([.. shown]);
    }

    /// <summary>The ways to a rate's zero in a field that varies along one axis; none in any other.</summary>
    private IEnumerable<Approach> ApproachesToZero(Formula rate)
    {
        const double SearchReach = 2e-3;
        if (study.Domain.Axes.Where(study.Fields.VariesAlong).ToList() is not [int axis])
            return [];

        var extent = study.Domain.Extent(0);
        var inSpace = new Extremes(study.Fields.InSpace(rate), SpaceTime.Variables);
        double[] zero = Slowing.Pinpoint(
            inSpace,
            Neighbourhood.Of(inSpace.Smallest(extent).Point, SearchReach, extent)
        );
        return Slowing.InSpace(study, exposure).FromBothSides(zero, axis, extent[axis]);
    }
}
