using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>What a swarm looks up by the outcome of a tick: the next state, and the <see cref="TurnShape"/>.</summary>
/// <remarks>
/// The outcomes are each state's moves in turn, and after each state's moves "nothing happens". With two moves out of
/// state 0 and one out of state 1, they are:
/// <code>
/// outcome   0       1       2           3       4
/// meaning   move 0  move 1  stay in 0   move 2  stay in 1
/// </code>
/// </remarks>
internal readonly struct OutcomeTables
{
    public const int Count = 4;

    /// <summary>As an encoded index.</summary>
    public readonly Row NextState;

    public readonly Row MeanCosine;
    public readonly Row Centre;
    public readonly Row Spread;

    /// <summary>Names the tables, and fills them.</summary>
    public OutcomeTables(RowBlock tables, Rules rules)
    {
        NextState = tables[0];
        MeanCosine = tables[1];
        Centre = tables[2];
        Spread = tables[3];

        var moves = rules.Moves;
        int dimension = rules.Arena.Dimension;
        int move = 0;
        int outcome = 0;
        for (int state = 0; state < rules.Coefficients.States; state++)
        {
            for (; move < moves.Length && moves[move].From == state; move++, outcome++)
                Set(outcome, moves[move].To, TurnShape.Of(moves[move].Turn, dimension));

            Set(outcome, state, TurnShape.Of(Turn.None, dimension));
            outcome++;
        }
    }

    /// <summary>A move's outcome. Each earlier state has put one "nothing happens" before it.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int OutcomeOf(Rules rules, int move) => move + rules.Moves[move].From;

    private void Set(int outcome, int nextState, TurnShape turn)
    {
        NextState[outcome] = Lanes.EncodeIndex(nextState);
        MeanCosine[outcome] = turn.MeanCosine;
        Centre[outcome] = turn.Centre;
        Spread[outcome] = turn.Spread;
    }
}
