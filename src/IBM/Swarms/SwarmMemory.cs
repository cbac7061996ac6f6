namespace MarkovianRobots;

/// <summary>All of a swarm's numbers, in one aligned block of memory.</summary>
/// <remarks>
/// A row holds one quantity for every lane, so consecutive robots load as one vector. A table holds one quantity for
/// every state or outcome. In order, the block holds:
/// <code>
/// RobotRows      7 rows, then one for each slot of the tape    what a robot keeps from tick to tick
/// TickRows       5 rows                                        what the passes of one tick hand to each other
/// SwimRows       none, unless a speed varies                   the swims of one flight
/// StateTables    3 tables                                      constant, by state
/// OutcomeTables  4 tables                                      constant, by outcome
/// </code>
/// Kernels copy the rows that they use to locals before their loop. The JIT must assume that a store to a row could
/// change a field, and would read the field again each time.
/// </remarks>
internal sealed class SwarmMemory : IDisposable
{
    /// <summary>The length of every row.</summary>
    public readonly int Capacity;

    public readonly RobotRows Robots;
    public readonly TickRows Tick;
    public readonly SwimRows Swims;
    public readonly StateTables ByState;
    public readonly OutcomeTables ByOutcome;

    private readonly Scratch scratch;

    /// <summary>Makes room for so many robots at a time, and fills the tables and the tape's constants.</summary>
    public SwarmMemory(Setup setup, int robots)
    {
        var rules = setup.Rules;
        Capacity = Padded(robots);
        int robotRows = RobotRows.Count(rules.Tape);
        var speedTape = rules.VaryingSpeeds?.Tape;
        int swimRows = speedTape is null ? 0 : SwimRows.Count(speedTape);
        int allRowsLength = (robotRows + TickRows.Count + swimRows) * Capacity;

        // There are at least as many outcomes as states, so one length serves all tables.
        int tableLength = Padded(rules.Outcomes);
        int allTablesLength = (StateTables.Count + OutcomeTables.Count) * tableLength;

        scratch = new((long)allRowsLength + allTablesLength);
        var rows = new RowBlock(scratch.AsRow().Slice(0, allRowsLength), Capacity);
        var tables = new RowBlock(scratch.AsRow().Slice(allRowsLength, allTablesLength), tableLength);
        Robots = new(rows.Slice(0, robotRows), rules.Tape);
        Tick = new(rows.Slice(robotRows, TickRows.Count));
        if (speedTape is not null)
            Swims = new(rows.Slice(robotRows + TickRows.Count, swimRows), speedTape);
        ByState = new(tables.Slice(0, StateTables.Count), setup);
        ByOutcome = new(tables.Slice(StateTables.Count, OutcomeTables.Count), rules);
    }

    /// <summary>A count, rounded up to pairs of vectors of every width: outcomes are chosen a pair at a time.</summary>
    public static int Padded(int count) => 2 * Lanes.Padded((count + 1) / 2);

    public void Dispose() => scratch.Dispose();
}
