namespace MarkovianRobots;

/// <summary>Where the robots are at one time, as shares that sum to one.</summary>
/// <param name="Exited">The share that has left through each side of the arena.</param>
/// <param name="Captured">The share in each capturing state.</param>
/// <param name="Free">The share that is inside, and not captured.</param>
internal sealed record SurvivalShares(double[] Exited, double[] Captured, double Free)
{
    /// <summary>The inverse of <see cref="ToVector"/>, for an arena with so many sides.</summary>
    public static SurvivalShares FromVector(double[] values, int sides) =>
        new(Exited: values[..sides], Captured: values[sides..^1], Free: values[^1]);

    /// <summary>All shares as one vector, which can be extrapolated.</summary>
    public double[] ToVector() => [.. Exited, .. Captured, Free];
}
