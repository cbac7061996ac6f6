namespace MarkovianRobots;

/// <summary>
/// A drift and a diffusion along one axis at many points, for the flux J = −D·e^Φ·∂(e^−Φ·P) with
/// Φ = Potential + ∫DriftOverDiffusion dx. Splitting Φ like this lets the part that is a function of position be
/// differenced exactly, even across a jump.
/// </summary>
/// <param name="Potential">The part of Φ that is a function of the position along the axis.</param>
/// <param name="LogDiffusion">ln D.</param>
/// <param name="DriftOverDiffusion">The rest of the drift, over D.</param>
internal readonly record struct TransportSamples(double[] Potential, double[] LogDiffusion, double[] DriftOverDiffusion)
{
    /// <summary>By how much the potential has risen when it comes back to its first point, once round a ring.</summary>
    public double Circulation { get; init; }
}
