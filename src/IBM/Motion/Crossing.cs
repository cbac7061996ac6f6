namespace MarkovianRobots;

/// <summary>Whether and when a flight meets an absorbing wall.</summary>
/// <param name="Time">The time into the flight; infinite if it meets none.</param>
/// <param name="Side">The wall that it meets.</param>
/// <remarks>
/// With D0 the path between the flight's ends is a Brownian bridge (docs/methods.md, "Robots"). Let a and b be the
/// distances from the wall before and after, with b negative beyond it, and let s = D0·duration. For b &gt; 0 the
/// bridge meets the wall with probability exp(−a·b/s), and otherwise surely. It first does so at the share Y/(1 + Y)
/// of the flight, where Y is inverse Gaussian with mean a/|b| and shape a²/(2s). Y is drawn as in Michael, Schucany
/// and Haas, "Generating random variates using transformations with multiple roots" (1976).
/// </remarks>
internal readonly record struct Crossing(double Time, Side Side)
{
    /// <summary>Where a·b exceeds this many s, the chance of a crossing is below 1e-15.</summary>
    public const double Reach = 36;

    private const double Never = double.PositiveInfinity;

    public static Crossing None => new(Never, default);

    public bool Happens => double.IsFinite(Time);

    /// <summary>The first crossing of a flight along one axis.</summary>
    /// <param name="walls">The walls of the axis.</param>
    /// <param name="from">The coordinate at which the flight starts.</param>
    /// <param name="to">The one at which it ends, not yet folded.</param>
    /// <param name="duration">The time that it takes.</param>
    /// <param name="diffusivity">D0.</param>
    /// <param name="random">The robot's stream.</param>
    public static Crossing Find(
        in AxisWalls walls,
        double from,
        double to,
        double duration,
        double diffusivity,
        ref RandomStream random
    )
    {
        double length = walls.Length;
        double spread = diffusivity * duration;
        double atLow = walls.LowAbsorbs ? ShareOfFlight(from, to, spread, ref random) : Never;
        double atHigh = walls.HighAbsorbs ? ShareOfFlight(length - from, length - to, spread, ref random) : Never;
        double first = Math.Min(atLow, atHigh);
        if (first > 1)
            return None;

        var end = atLow <= atHigh ? End.Low : End.High;
        return new(first * duration, NamedWall.SideAt(walls.Axis, end));
    }

    /// <summary>The share of the flight after which it meets one wall, from a, b and s; or never.</summary>
    private static double ShareOfFlight(double before, double after, double spread, ref RandomStream random)
    {
        if (before <= 0)
            return 0;
        if (after > 0)
        {
            if (before * after >= Reach * spread)
                return Never;

            bool misses = random.Exponential() * spread < before * after;
            if (misses)
                return Never;
        }

        // The share is 1/(1 + 1/Y), so all below is in terms of 1/Y. A straight flight has Y at its mean.
        double inverseMean = Math.Abs(after) / before;
        if (spread == 0)
            return 1 / (1 + inverseMean);

        double scatter = Math.Pow(random.Normal() / before, 2) * spread;
        double largerRoot = inverseMean + scatter + Math.Sqrt(scatter * (scatter + 2 * inverseMean));
        bool takesLarger = random.Uniform() * (largerRoot + inverseMean) <= largerRoot;
        double root = takesLarger ? largerRoot : inverseMean * inverseMean / largerRoot;
        return 1 / (1 + root);
    }
}
