namespace MarkovianRobots;

/// <summary>
/// Which of a robot's rates, speeds and Dr are above zero, and how it turns: all that its <see cref="Structure"/>
/// depends on.
/// </summary>
/// <param name="Turns">The turn of each transition; null for a transition that does not happen.</param>
/// <param name="Swims">For each state, whether its speed is above zero.</param>
/// <param name="Rotates">For each state, whether its Dr is above zero.</param>
internal sealed record Activity(Turn?[] Turns, bool[] Swims, bool[] Rotates)
{
    /// <summary>A mean cosine within this of ±1 is ±1, up to rounding.</summary>
    private const double CosineRounding = 1e-14;

    /// <summary>A key that is the same for two activities of one robot only if their structures are.</summary>
    public string Pattern
    {
        get
        {
            var turns = Turns.Select(turn => turn is null ? "off" : turn.Parameter.Number?.Exact());
            return $"{string.Join(',', turns)} {string.Concat(Swims)} {string.Concat(Rotates)}";
        }
    }

    /// <summary>At general values of the fields. A symbol has no number, and so counts as above zero.</summary>
    public static Activity Generic(Robot robot) =>
        new(
            [.. robot.Motif.Transitions.Select(transition => transition.Rate.Number != 0 ? transition.Turn : null)],
            [.. robot.Speeds.Select(speed => speed.Number != 0)],
            [.. robot.RotationalDiffusivities.Select(value => value.Number != 0)]
        );

    /// <summary>All that is above zero anywhere in an exposure.</summary>
    public static Activity Within(Exposure exposure, Motif motif) =>
        new(
            [.. motif.Transitions.Select((transition, k) => exposure.Rates[k].High > 0 ? transition.Turn : null)],
            Array.ConvertAll(exposure.Speeds, speed => speed.High > 0),
            Array.ConvertAll(exposure.RotationalDiffusivities, value => value.High > 0)
        );

    /// <summary>At one value of each field.</summary>
    public static Activity At(Coefficients coefficients, double[] fields)
    {
        var local = coefficients.At(fields);
        (string, double)[] named = [.. coefficients.FieldNames.Zip(fields)];
        var transitions = coefficients.Chain.Motif.Transitions;
        return new(
            [.. transitions.Select((transition, k) => local.Rates[k] > 0 ? TurnAt(transition.Turn, named) : null)],
            Array.ConvertAll(local.Speeds, speed => speed > 0),
            Array.ConvertAll(local.RotationalDiffusivities, value => value > 0)
        );
    }

    /// <summary>The same, with only some of its transitions.</summary>
    public Activity Keeping(Func<int, bool> isKept) =>
        this with
        {
            Turns = [.. Turns.Select((turn, k) => isKept(k) ? turn : null)],
        };

    /// <summary>The same, with only what is also active in another.</summary>
    public Activity And(Activity other) =>
        Keeping(k => other.Turns[k] is not null) with
        {
            Swims = [.. Swims.Zip(other.Swims, (here, there) => here && there)],
            Rotates = [.. Rotates.Zip(other.Rotates, (here, there) => here && there)],
        };

    /// <summary>The turn itself, unless its mean cosine depends on a field and is ±1 here.</summary>
    private static Turn TurnAt(Turn turn, (string, double)[] fields)
    {
        if (!turn.Parameter.Varies)
            return turn;

        double meanCosine = turn.Parameter.Evaluate(fields);
        return Math.Abs(meanCosine) > 1 - CosineRounding ? Turn.MeanCosine(Math.Sign(meanCosine)) : turn;
    }
}
