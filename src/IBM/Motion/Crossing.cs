namespace MarkovianRobots;

/// <summary>Whether and when one step meets an absorbing wall. With D0 the path between its ends is a Brownian bridge.</summary>
internal static class Crossing
{
    /// <summary>Where before·after exceeds this many D0·duration, the chance of a crossing is below 1e-15.</summary>
    public const double Reach = 36;

    /// <summary>The time into the step at which it is absorbed along an axis, or infinity, and the side. The end is not yet folded.</summary>
    public static (double Time, int Side) Find(
        Rules rules,
        int axis,
        double from,
        double to,
        double duration,
        ref RandomStream random
    )
    {
        double length = rules.Arena.Domain.Lengths[axis],
            spread = rules.Coefficients.Diffusivity * duration;
        double low =
            rules.Arena.Sides[2 * axis] == Wall.Absorbing
                ? Share(from, to, spread, ref random)
                : double.PositiveInfinity;
        double high =
            rules.Arena.Sides[2 * axis + 1] == Wall.Absorbing
                ? Share(length - from, length - to, spread, ref random)
                : double.PositiveInfinity;
        return Math.Min(low, high) > 1
            ? (double.PositiveInfinity, 0)
            : (Math.Min(low, high) * duration, 2 * axis + (low <= high ? 0 : 1));
    }

    // Distances are from the wall. A bridge crosses with probability exp(−before·after/spread), at the share Y/(1 + Y) of the step,
    // where Y is inverse Gaussian with mean before/|after| and shape before²/(2·spread); Y is drawn as Michael, Schucany and Haas do.
    private static double Share(double before, double after, double spread, ref RandomStream random)
    {
        if (before <= 0)
            return 0;
        if (after > 0 && (before * after >= Reach * spread || random.Exponential() * spread < before * after))
            return double.PositiveInfinity;
        double ratio = Math.Abs(after) / before;
        if (spread == 0)
            return 1 / (1 + ratio);
        double scatter = Math.Pow(random.Normal() / before, 2) * spread,
            inverse = ratio + scatter + Math.Sqrt(scatter * (scatter + 2 * ratio));
        return 1 / (1 + (random.Uniform() * (inverse + ratio) <= inverse ? inverse : ratio * ratio / inverse));
    }
}
