namespace MarkovianRobots;

/// <summary>A range of c over which the stationary density only rises, or only falls.</summary>
/// <param name="Range">The values of c.</param>
/// <param name="Upward">Whether robots gather towards the higher values.</param>
public readonly record struct Trend(Interval Range, bool Upward);
