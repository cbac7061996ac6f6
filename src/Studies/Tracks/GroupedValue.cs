namespace MarkovianRobots;

/// <summary>A value from tracks, and the group that it counts in for error bars.</summary>
internal readonly record struct GroupedValue(double Value, int Group);
