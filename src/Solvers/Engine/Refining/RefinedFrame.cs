namespace MarkovianRobots;

/// <summary>The best values at one time, an estimate of their error, and the density's peak if there is one.</summary>
internal sealed record RefinedFrame(double[] Values, double Error, Peak? Peak)
{
    /// <summary>For each time, the frame with the smaller error; the later one if they are equal.</summary>
    public static RefinedFrame[] BetterOf(RefinedFrame[] later, RefinedFrame[] earlier) =>
        [.. later.Zip(earlier, (own, old) => old.Error < own.Error ? old : own)];
}
