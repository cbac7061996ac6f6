namespace MarkovianRobots;

/// <summary>Where a robot begins, and when it is seen.</summary>
/// <param name="Position">The place at the first time, in the field's frame.</param>
/// <param name="Times">The times, from zero upward.</param>
internal sealed record Itinerary(double[] Position, double[] Times);
