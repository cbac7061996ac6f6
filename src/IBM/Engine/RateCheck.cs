namespace MarkovianRobots;

/// <summary>The test of the rates that a robot meets. Going on past a faulty one would bias the result.</summary>
internal static class RateCheck
{
    /// <summary>The share by which rounding may lift a sum of rates above its clock.</summary>
    private const double AllowedExcess = 1e-7;

    /// <summary>A fault that the study's own check missed is narrow, so its place is given closely.</summary>
    private const int Digits = 6;

    /// <summary>Throws if a state's rates at a point are invalid, or outrun its clock.</summary>
    /// <param name="rules">The moves and the clocks.</param>
    /// <param name="state">The state whose moves are tested.</param>
    /// <param name="point">x, y, z and t, for the message.</param>
    /// <param name="rates">The rate of every move there.</param>
    public static void Require(Rules rules, int state, ReadOnlySpan<double> point, ReadOnlySpan<double> rates)
    {
        double total = 0;
        bool noneNegative = true;
        for (int move = 0; move < rules.Moves.Length; move++)
        {
            if (rules.Moves[move].From != state)
                continue;
            total += rates[move];
            noneNegative &= rates[move] >= rules.LowestRate;
        }

        double clock = rules.Clocks[state];
        if (noneNegative && total <= clock * (1 + AllowedExcess))
            return;

        string place = Describe(rules.Study, state, point);
        throw noneNegative && double.IsFinite(total) ? AboveClock(place, total, clock) : Invalid(place);
    }

    private static string Describe(Study study, int state, ReadOnlySpan<double> point)
    {
        string name = Words.Quoted(study.Robot.Motif.States[state]);
        string fields = FieldValues.Describe(study.Fields.Names, study.Fields.At(point), Digits);
        return $"state {name} at {fields} ({study.Arena.Describe(point.ToArray())})";
    }

    private static StudyException AboveClock(string place, double total, double clock) =>
        new(
            $"The rates out of {place} sum to {total.Text()}, above their bound of {clock.Text()}.",
            "Give the transition a larger bound, or write the rate and the field as formulas.",
            "transitions"
        );

    private static StudyException Invalid(string place) =>
        new(
            $"A rate out of {place} is negative or not finite.",
            "Keep every rate finite and at zero or above.",
            "transitions"
        );
}
