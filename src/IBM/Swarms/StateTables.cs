namespace MarkovianRobots;

/// <summary>What a swarm looks up by a robot's state.</summary>
internal readonly struct StateTables
{
    public const int Count = 3;

    /// <summary>ln 2 over the state's clock, which turns an exponential deviate of base 2 into a wait.</summary>
    public readonly Row MedianWait;

    /// <inheritdoc cref="Rules.Speeds"/>
    public readonly Row Speed;

    /// <summary>The <see cref="Fate"/> of a robot that enters the state.</summary>
    public readonly Row FateOnEntry;

    /// <summary>Names the tables, and fills them.</summary>
    public StateTables(RowBlock tables, Setup setup)
    {
        MedianWait = tables[0];
        Speed = tables[1];
        FateOnEntry = tables[2];

        var rules = setup.Rules;
        int[] fates = Fate.ByState(setup.Traps, rules.Coefficients.States);
        for (int state = 0; state < fates.Length; state++)
        {
            MedianWait[state] = Math.Log(2) / rules.Clocks[state];
            Speed[state] = rules.Speeds[state];
            FateOnEntry[state] = fates[state];
        }
    }
}
