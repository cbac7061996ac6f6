namespace MarkovianRobots;

/// <summary>Measured less predicted, in one bin.</summary>
/// <param name="Score">The difference in standard errors.</param>
/// <param name="Freedom">The degrees of freedom of that error.</param>
/// <param name="Shared">The error that all bins have in common, over this bin's whole error.</param>
internal readonly record struct BinDifference(double Score, int Freedom, double Shared);
