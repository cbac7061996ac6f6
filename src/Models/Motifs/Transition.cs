namespace MarkovianRobots;

/// <summary>One arrow of a motif.</summary>
public sealed class Transition
{
    internal Transition(string from, string to, Formula rate, Turn turn)
    {
        From = from;
        To = to;
        Rate = rate;
        Turn = turn;
    }

    /// <summary>The state that it leaves.</summary>
    public string From { get; }

    /// <summary>The state that it enters, which may be the same.</summary>
    public string To { get; }

    /// <summary>The rate per unit time, a function of the fields.</summary>
    public Formula Rate { get; }

    /// <summary>What it does to the heading.</summary>
    public Turn Turn { get; }

    /// <summary>The user's bound on a delegate's rate.</summary>
    internal double? Bound { get; init; }

    /// <summary>Rate times mean cosine, as matrices give it: their quotient is 0/0 where the rate vanishes.</summary>
    internal Formula? GivenMoment { get; init; }

    /// <summary>"run → rest".</summary>
    internal string Arrow => $"{From} → {To}";

    /// <summary>The rate, and what sets the turn.</summary>
    internal Formula[] Formulas => [Rate, GivenMoment ?? Turn.Parameter];

    /// <summary>Describes the transition.</summary>
    /// <returns>The two states, the rate and any turn, on one line.</returns>
    public override string ToString()
    {
        string turn = Turn.IsNone ? "" : $", turn: {Turn}";
        return $"{Arrow} at rate {Rate}{turn}";
    }

    /// <summary>The subject of an error about the k-th transition, from which a reader finds its line.</summary>
    internal static string Key(int k) => $"transition {k}";

    /// <summary>This transition with each of its formulas changed in the same way.</summary>
    internal Transition With(Func<Formula, Formula> change)
    {
        var turn = Turn.Parameter.Varies ? Turn.MeanCosine(change(Turn.Parameter)) : Turn;
        return new(From, To, change(Rate), turn)
        {
            Bound = Bound,
            GivenMoment = GivenMoment is null ? null : change(GivenMoment),
        };
    }

    /// <summary>k·g_l, this transition's part in the matrix K_l.</summary>
    internal Formula Moment(int order, int dimension) =>
        order == 1 && GivenMoment is not null ? GivenMoment : Rate * Turn.Moment(order, dimension);
}
