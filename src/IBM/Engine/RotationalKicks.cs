namespace MarkovianRobots;

/// <summary>Rotational diffusion as a stream of kicks by a small angle θ (docs/methods.md, "Robots").</summary>
/// <remarks>
/// In d dimensions the kicks come at the rate (d − 1)·Dr/(1 − cos θ). The mean heading then decays at exactly the true
/// rate, so f and D have no bias. Order 2 decays too slowly by the share (1 − cos θ)/2, the bias, which is kept below
/// the run's precision. It matters less still where headings are forgotten within a small part of a bin.
/// A Dr that varies only makes the rate vary, which is then thinned like any other.
/// </remarks>
internal static class RotationalKicks
{
    // The range of the bias, which is empirical. The first limits the cost, and the second keeps a kick below 37°.
    private const double SmallestBias = 1e-5;
    private const double LargestBias = 0.1;

    /// <summary>Where Dr is below this share of its largest, kicks are too rare to be sized for.</summary>
    private const double LeastShareOfLargest = 1.0 / 16;

    /// <summary>The kicks in a state; null if it has no rotational diffusion.</summary>
    /// <param name="coefficients">The robot's coefficients.</param>
    /// <param name="exposure">The values that they take.</param>
    /// <param name="state">The state.</param>
    /// <param name="precision">The run's relative standard error.</param>
    /// <param name="resolution">The smallest length that the run reports on.</param>
    /// <param name="longestWait">The mean time between kicks is at most this, as far as the least bias allows.</param>
    public static Move? In(
        Coefficients coefficients,
        Exposure exposure,
        int state,
        double precision,
        double resolution,
        double longestWait
    )
    {
        double decay = SlowestDecay(coefficients, exposure, state);
        if (!(decay > 0))
            return null;

        double persistenceLengthsInBin = resolution * decay / exposure.TopSpeed;

        // With neither bins nor a speed, that is 0/0.
        double forPrecision = precision * double.MaxNumber(1, persistenceLengthsInBin);
        double bias = Math.Clamp(Math.Min(forPrecision, decay * longestWait / 2), SmallestBias, LargestBias);
        double degrees = Math.Acos(1 - 2 * bias) * 180 / Math.PI;
        var rotation = coefficients.RotationalDiffusivities[state];
        Formula rate = rotation.Varies
            ? Symbols.Max(0, rotation) * (coefficients.DecayPerRotation(order: 1) / (2 * bias))
            : decay / (2 * bias);
        return new(state, state, rate, Turn.Angle(degrees), EndsRun: false);
    }

    /// <summary>The slowest decay of a state's mean heading that kicks are sized for; zero without any.</summary>
    public static double SlowestDecay(Coefficients coefficients, Exposure exposure, int state)
    {
        var range = exposure.RotationalDiffusivities[state];
        return Math.Max(range.Low, LeastShareOfLargest * range.High) * coefficients.DecayPerRotation(order: 1);
    }
}
