namespace MarkovianRobots;

/// <summary>What is known of the robots that are still inside at the horizon.</summary>
internal enum Ending
{
    /// <summary>The field is static from then on, so they can be followed to the end at little cost.</summary>
    Static,

    /// <summary>They are captured or stuck, or are a dwindling few.</summary>
    Empty,

    /// <summary>They turn out to be stuck.</summary>
    Stuck,

    /// <summary>They have stopped leaving, but there is no proof that they never will.</summary>
    Settled,
}

/// <summary>How far every grid follows the robots, and what it does with those that are left.</summary>
/// <param name="Problem">The problem up to the horizon.</param>
/// <param name="Ending">What is known of the robots that are still inside then.</param>
/// <param name="Truncation">The relative error of stopping there.</param>
internal sealed record ExitPlan(Problem Problem, Ending Ending, double Truncation = 0)
{
    /// <summary>
    /// Whether the mean time grows by as much with every doubling of the horizon, so that it has no limit.
    /// </summary>
    public bool TimeDiverges { get; init; }

    /// <summary>Whether robots that are free at the end count as never leaving.</summary>
    public bool FreeAreStuck =>
        Ending switch
        {
            Ending.Stuck or Ending.Settled => true,
            Ending.Static or Ending.Empty => false,
        };
}
