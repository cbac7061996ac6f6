namespace MarkovianRobots;

/// <summary>What keeps simulated robots from passing a zero of their speed that exact ones never reach.</summary>
/// <param name="RestingSpeed">
/// The speed beside the zero, just clear of rounding. Taking it off all speeds widens the zero into a gap, too wide for
/// rounding to carry a robot across.
/// </param>
/// <param name="LongestStride">One over the speed's steepest slope there. No stride this short overshoots.</param>
internal sealed record SpeedBarrier(double RestingSpeed, double LongestStride)
{
    public static SpeedBarrier None { get; } = new(0, double.PositiveInfinity);

    /// <summary>The barrier that serves for all of several.</summary>
    public static SpeedBarrier ForAll(IEnumerable<SpeedBarrier> barriers) =>
        barriers.Aggregate(None, (a, b) =>
            new(Math.Max(a.RestingSpeed, b.RestingSpeed), Math.Min(a.LongestStride, b.LongestStride))
        );
}
