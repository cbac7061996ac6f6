namespace MarkovianRobots;

/// <summary>
/// How a grid keeps apart the robots that <see cref="Fronts"/> follow. Those come first, generation by generation;
/// then the pattern of a wake, if there is one; and last all the others.
/// </summary>
/// <param name="Followed">How many generations are followed; it may be none.</param>
/// <param name="Wake">A wake, which is counted with the second generation.</param>
/// <param name="CountsTurns">Whether only a turn begins a generation, rather than any change of velocity.</param>
internal sealed record Generations(int Followed, Wake? Wake = null, bool CountsTurns = false)
{
    /// <summary>The generation that a wake is counted with.</summary>
    public const int OfWake = 1;

    public static Generations None { get; } = new(Followed: 0);

    /// <summary>The place of a wake's pattern, which is no robots.</summary>
    public int? Pattern => Wake is null ? null : Followed;

    /// <summary>The generation that the grid answers for. Earlier ones only feed it.</summary>
    public int Last => Wake is null ? Followed : Followed + 1;

    public int After(int generation) => generation + 1 < Followed ? generation + 1 : Last;

    /// <summary>
    /// Whether a transition begins a generation, if it leaves a robot on its ordinate, or on another.
    /// </summary>
    public bool BeginAt(Study study, int transition, bool keepsOrdinate)
    {
        if (Followed == 0)
            return false;

        bool turnsInSlab = study.Dimension > 1 && !study.Chain.Transitions[transition].Turn.IsNone;
        return turnsInSlab || !(CountsTurns || Convoy.KeepsVelocity(study, transition, keepsOrdinate));
    }
}
