namespace MarkovianRobots;

/// <summary>
/// A drift and a diffusion along one axis at many points, for the flux J = −D·e^Φ·∂(e^−Φ·P) with Φ = Level + ∫Push dx.
/// Splitting Φ like this lets the part that is a function of position be differenced exactly, even across a jump.
/// </summary>
/// <param name="Level">The potential: the part of Φ that is a function of position.</param>
/// <param name="LogDiffusion">ln D.</param>
/// <param name="Push">The rest of the drift, over D.</param>
internal readonly record struct TransportSamples(double[] Level, double[] LogDiffusion, double[] Push);
