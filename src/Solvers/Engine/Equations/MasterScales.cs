namespace MarkovianRobots;

/// <summary>
/// Estimates the <see cref="Scales"/> of a master equation. A state with the speed v, which loses its robots or their
/// heading at a rate of at most λ, has runs of length v/λ. With D0 there are layers of widths D0/v and √(D0/λ) too.
/// </summary>
internal static class MasterScales
{
    /// <summary>For the shortest run, no speed counts as below this share of its highest value. Empirical.</summary>
    private const double LeastShareOfSpeed = 0.01;

    /// <param name="coefficients">The robot's coefficients.</param>
    /// <param name="exposure">Their ranges over the arena.</param>
    /// <param name="length">The arena's longest side.</param>
    public static Scales Of(Coefficients coefficients, Exposure exposure, double length)
    {
        double topSpeed = exposure.TopSpeed;
        double diffusivity = coefficients.Diffusivity;
        double[] decays = DecayRates(coefficients, Tops(exposure.RotationalDiffusivities), Tops(exposure.Rates));
        double crossingRate = topSpeed / length + diffusivity / (length * length);
        var (slowestDecay, fastestDecay) = DecayRange(decays, crossingRate);

        double shortestRun = ShortestRun(exposure.Speeds, decays);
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

    /// <summary>The least v/λ at points scattered over a part of space and time; infinite if no state swims.</summary>
    public static double ShortestRunIn(Study study, Interval[] part)
    {
        const int Points = 256;
        var coefficients = study.Coefficients;
        double shortest = double.PositiveInfinity;
        for (int point = 0; point < Points; point++)
        {
            var local = coefficients.At(study.Fields.At(SpaceTime.ScatteredPoint(part, point)));
            double[] decays = DecayRates(coefficients, local.RotationalDiffusivities, local.Rates);
            foreach (var (speed, decay) in local.Speeds.Zip(decays))
            {
                if (speed > 0 && decay > 0)
                    shortest = Math.Min(shortest, speed / decay);
            }
        }
        return shortest;
    }

    /// <summary>λ for each state: the heading's decay by rotational noise, plus each rate out.</summary>
    private static double[] DecayRates(Coefficients coefficients, double[] rotations, double[] rates)
    {
        int perRotation = coefficients.DecayPerRotation(order: 1);
        double[] decays = Array.ConvertAll(rotations, rotation => perRotation * rotation);
        foreach (var (transition, rate) in rates.Index())
            decays[coefficients.Chain.From[transition]] += rate;
        return decays;
    }

    private static double[] Tops(Interval[] ranges) => Array.ConvertAll(ranges, range => range.High);

    /// <summary>The least and the greatest λ above zero. Without any, crossing the arena sets the pace.</summary>
    private static (double Slowest, double Fastest) DecayRange(double[] decays, double crossingRate)
    {
        double[] positive = Array.FindAll(decays, decay => decay > 0);
        if (positive.Length > 0)
            return (positive.Min(), positive.Max());

        double pace = Math.Max(1 / Limits.Magnitude, crossingRate);
        return (pace, pace);
    }

    /// <summary>The least v/λ; infinite if no state swims.</summary>
    private static double ShortestRun(Interval[] speeds, double[] decays)
    {
        double shortest = double.PositiveInfinity;
        foreach (var (state, speed) in speeds.Index())
        {
            if (speed.High > 0)
                shortest = Math.Min(shortest, Math.Max(speed.Low, LeastShareOfSpeed * speed.High) / decays[state]);
        }
        return shortest;
    }
}
