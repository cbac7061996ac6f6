namespace MarkovianRobots;

/// <summary>The points of a track at which a step begins and ends.</summary>
internal readonly record struct TrackStep(int From, int To);
