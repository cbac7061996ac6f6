namespace MarkovianRobots;

/// <summary>What a search for a formula's largest or smallest value found.</summary>
/// <param name="Value">The most extreme value met.</param>
/// <param name="Point">Where the formula takes it.</param>
/// <param name="Bound">What no value goes beyond. For a delegate it is only the most extreme sample.</param>
internal readonly record struct Extreme(double Value, double[] Point, double Bound);
