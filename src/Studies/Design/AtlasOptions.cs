namespace MarkovianRobots;

/// <summary>
/// Which motifs an atlas lists, and at which rates it judges them. The rates' defaults are those of the paper's ramp.
/// </summary>
public sealed record AtlasOptions
{
    private const int MostStates = 4;

    // Four states have 28 possible transitions, which are too many to combine freely.
    private const int UsualTransitionsOfMostStates = 6;
    private const int MostTransitionsOfMostStates = 8;

    private const double LargestRateRatio = 1e6;

    /// <summary>The most states, from 1 to 4; by default 3.</summary>
    public int States { get; init; } = 3;

    /// <summary>
    /// The most transitions: at least 1, and with four states at most 8. By default there is no cap on motifs of up to
    /// three states, and 6 on those of four.
    /// </summary>
    public int? Transitions { get; init; }

    /// <summary>The sensitive rate at c = 0, per time, from 1e-60 to 1e60; by default 1.</summary>
    public double LowRate { get; init; } = 1;

    /// <summary>
    /// The sensitive rate at c = 1, per time: above <see cref="LowRate"/>, by at most a million times; by default 10.
    /// The rate is linear in between.
    /// </summary>
    public double HighRate { get; init; } = 10;

    /// <summary>Every other rate, per time, from 1e-60 to 1e60; by default 5.</summary>
    public double OtherRate { get; init; } = 5;

    /// <summary>The most threads to use, from 1 to 4,096; by default every core.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// Shares the motifs among MPI ranks, of which only the first gets the entries. By default one process does all.
    /// </summary>
    public Cluster? Cluster { get; init; }

    /// <summary>The cap on the transitions of motifs with so many states.</summary>
    internal int MostTransitions(int states) =>
        Transitions ?? (states == MostStates ? UsualTransitionsOfMostStates : int.MaxValue);

    /// <summary>Refuses sizes and rates that are out of range.</summary>
    internal void Check()
    {
        bool hasTooManyTransitions = States == MostStates && Transitions > MostTransitionsOfMostStates;
        if (States is < 1 or > MostStates || Transitions < 1 || hasTooManyTransitions)
        {
            throw new StudyException(
                "The atlas is limited to 1 to 4 states, and with four states to 8 transitions.",
                "Ask for states and transitions within these limits."
            );
        }

        Limits.Positive(LowRate, "low rate");
        Limits.Positive(HighRate, "high rate");
        Limits.Positive(OtherRate, "other rate");
        if (HighRate <= LowRate || HighRate > LargestRateRatio * LowRate)
        {
            throw new StudyException(
                $"The sensitive rate runs from {LowRate.Text()} to {HighRate.Text()}.",
                "Make the high rate larger than the low one, by at most a million times."
            );
        }
    }
}
