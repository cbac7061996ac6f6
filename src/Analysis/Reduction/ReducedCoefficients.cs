namespace MarkovianRobots;

/// <summary>The reduced equation's coefficients at one place, for one field. See <see cref="LocalTheory"/>.</summary>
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
    /// <summary>The part of χ − D′ that comes from the slopes of the speeds. The rest comes from that of V.</summary>
    public double NetDriftBySpeed { get; init; }

    /// <summary>D′.</summary>
    public double DiffusionSlope => DriftCoefficient - NetDrift;
}
