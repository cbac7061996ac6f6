namespace MarkovianRobots;

/// <summary>One thing that can happen at a tick: a transition, a share of one, or a rotational kick.</summary>
/// <param name="From">The state that it leaves.</param>
/// <param name="To">The state that it enters, which may be the same.</param>
/// <param name="Rate">Its rate, as a formula in the fields.</param>
/// <param name="Turn">What it does to the heading.</param>
/// <param name="EndsRun">Whether it counts as the end of a run, for the statistics of run times.</param>
internal sealed record Move(int From, int To, Formula Rate, Turn Turn, bool EndsRun)
{
    /// <summary>The moves of a transition, without any that would change neither the state nor the heading.</summary>
    public static IEnumerable<Move> Of(Transition transition, int from, int to, int dimension) =>
        Split(transition, from, to, dimension).Where(move => from != to || !move.Turn.IsNone);

    /// <summary>
    /// In 1D a turn of mean cosine g either reverses or does not, so it splits its transition in two.
    /// </summary>
    private static Move[] Split(Transition transition, int from, int to, int dimension)
    {
        var turn = transition.Turn;
        var g = turn.Parameter;
        if (dimension > 1 || g.Is(1) || g.Is(-1))
            return [new(from, to, transition.Rate, turn, EndsRun: !turn.IsNone)];

        return
        [
            new(from, to, transition.Rate * ((1 - g) / 2), Turn.Reverse, EndsRun: true),
            new(from, to, transition.Rate * ((1 + g) / 2), Turn.None, EndsRun: false),
        ];
    }
}
