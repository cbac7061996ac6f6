namespace MarkovianRobots;

/// <summary>What one set of a fit's values stands for.</summary>
/// <param name="Study">The study.</param>
/// <param name="NoiseVariance">σ², the localisation noise of one coordinate.</param>
internal sealed record Trial(Study Study, double NoiseVariance);
