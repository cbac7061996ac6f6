namespace MarkovianRobots;

/// <summary>The reduced equation's coefficients at one value of the field. See <see cref="LocalTheory"/>.</summary>
/// <param name="Occupancy">V, the share of time in each state.</param>
/// <param name="Diffusion">D.</param>
/// <param name="DriftCoefficient">The drift coefficient χ.</param>
/// <param name="NetDrift">χ − D′. Over D, it is <see cref="LocalReduction.Gathering"/>.</param>
internal readonly record struct ReducedCoefficients(
    double[] Occupancy,
    double Diffusion,
    double DriftCoefficient,
    double NetDrift
)
{
    /// <summary>D′.</summary>
    public double DiffusionSlope => DriftCoefficient - NetDrift;
}
