namespace MarkovianRobots;

/// <summary>
/// Estimates the <see cref="Scales"/> of a master equation. A state with the speed v, which loses its robots or their
/// heading at a rate of at most λ, has runs of length v/λ. With D0 there are layers of widths D0/v and √(D0/λ) too.
/// </summary>
internal static class MasterScales
{
    /// <param name="coefficients">The robot's coefficients.</param>
    /// <param name="rateRanges">The range of each transition's rate over the arena.</param>
    /// <param name="length">The arena's longest side.</param>
    public static Scales Of(Coefficients coefficients, Interval[] rateRanges, double length)
    {
        double topSpeed = coefficients.TopSpeed;
        double diffusivity = coefficients.Diffusivity;
        double[] decays = DecayRates(coefficients, rateRanges);
        var (slowestDecay, fastestDecay) = DecayRange(decays, coefficients, length);

        double shortestRun = ShortestRun(coefficients, decays);
        double diffusionLength = Math.Sqrt(diffusivity / fastestDecay);
        double diffusiveLayer = Math.Min(diffusivity / topSpeed, diffusionLength);

        // Swimming gives D ≈ v·(run length)/d, and no run is longer than the arena.
        double longestRun = Math.Min(length, topSpeed / slowestDecay);
        double diffusion = diffusivity + topSpeed * longestRun / coefficients.Dimension;
        double spreadingTime = diffusion > 0 ? length * length / diffusion : 0;

        return new(
            Layer: diffusivity > 0 ? Math.Min(shortestRun, diffusiveLayer) : shortestRun,
            JumpLayer: Math.Max(topSpeed > 0 ? shortestRun : 0, diffusionLength),
            Diffusion: diffusion,
            Speed: diffusivity > 0 ? double.PositiveInfinity : topSpeed,
            SlowTime: spreadingTime + 1 / slowestDecay
        );
    }

    /// <summary>λ for each state: the heading's decay by rotational noise, plus each rate out at its top.</summary>
    private static double[] DecayRates(Coefficients coefficients, Interval[] rateRanges)
    {
        var decays = new double[coefficients.States];
        for (int state = 0; state < decays.Length; state++)
            decays[state] = coefficients.ConstantDecay(state, order: 1);
        for (int transition = 0; transition < rateRanges.Length; transition++)
            decays[coefficients.Chain.From[transition]] += rateRanges[transition].High;
        return decays;
    }

    /// <summary>The least and the greatest λ above zero.</summary>
    private static (double Slowest, double Fastest) DecayRange(
        double[] decays,
        Coefficients coefficients,
        double length
    )
    {
        double[] positive = Array.FindAll(decays, decay => decay > 0);
        if (positive.Length > 0)
            return (positive.Min(), positive.Max());

        // Without any transition, crossing the arena sets the pace.
        double crossingRate = coefficients.TopSpeed / length + coefficients.Diffusivity / (length * length);
        double pace = Math.Max(1 / Limits.Magnitude, crossingRate);
        return (pace, pace);
    }

    /// <summary>The least v/λ; infinite if no state swims.</summary>
    private static double ShortestRun(Coefficients coefficients, double[] decays)
    {
        double shortest = double.PositiveInfinity;
        foreach (var (state, speed) in coefficients.ConstantSpeeds.Index())
        {
            if (speed > 0)
                shortest = Math.Min(shortest, speed / decays[state]);
        }
        return shortest;
    }
}
