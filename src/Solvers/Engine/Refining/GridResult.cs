namespace MarkovianRobots;

/// <summary>Where a <see cref="GridLadder"/> has ended.</summary>
/// <param name="Frames">A frame for each time, with the grid's error alone.</param>
/// <param name="Level">The finest level that went into them.</param>
/// <param name="Shortfall">Why the ladder stopped; null if it was because the grid met its goals.</param>
internal sealed record GridResult(RefinedFrame[] Frames, int Level, Shortfall? Shortfall)
{
    public double WorstError => Frames.Max(frame => frame.Error);

    /// <summary>Where angular errors are measured: on a fine grid, but not on the dearest.</summary>
    public int LevelBeforeFinest => Math.Max(0, Level - 1);
}
