namespace MarkovianRobots;

/// <summary>How many robots a stationary run has, how long they settle, and how long they are then counted.</summary>
internal readonly record struct StationarySize(long Robots, double BurnIn, double Duration);
