namespace MarkovianRobots;

/// <summary>A weighted sum of consecutive samples along an axis.</summary>
/// <param name="First">The index of the first. Indices beyond either end wrap round.</param>
/// <param name="Weights">The weight of each.</param>
internal readonly record struct SampleWeights(int First, double[] Weights);
