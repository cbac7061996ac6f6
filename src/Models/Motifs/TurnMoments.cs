using MathNet.Numerics.Integration;

namespace MarkovianRobots;

/// <summary>
/// The moments g_l of a turn by the angle θ: the mean of cos(lθ) in 2D, and of the Legendre polynomial P_l(cos θ) in
/// 3D. A turn multiplies the heading's harmonics of order l by g_l, which is all that the theory and the solvers know
/// of it. See docs/theory.md.
/// </summary>
internal static class TurnMoments
{
    /// <summary>A moment that is a multiple of 1/8 up to rounding is made exact, so closed forms stay short.</summary>
    private const double SimpleDenominator = 8;

    /// <summary>The rounding error that each order adds.</summary>
    private const double RoundingPerOrder = 1e-15;

    public static Formula Of(Turn turn, int order, int dimension)
    {
        if (order == 0)
            return 1;

        return turn.Kind switch
        {
            TurnKind.MeanCosine => Power(turn.Parameter, order),
            TurnKind.Angle => Simplest(Harmonic(order, dimension, turn.Radians), order),
            TurnKind.Cone => Simplest(OfCone(order, dimension, turn.Radians), order),
            TurnKind.Distribution => Simplest(OfDistribution(order, dimension, turn.Cumulative!), order),
        };
    }

    private static Formula Power(Formula g, int order) =>
        g.Is(0) || g.Is(1) || g.Is(-1) ? Math.Pow(g.Value, order) : Symbols.Pow(g, order);

    private static double OfCone(int order, int dimension, double angle)
    {
        if (dimension < 3)
            return Math.Sin(order * angle) / (order * angle);

        // cos θ is uniform over the cap, and this many nodes integrate P_l exactly.
        double capHeight = 1 - Math.Cos(angle);
        return GaussLegendreRule.Integrate(share => Legendre(order, 1 - share * capHeight), 0, 1, order / 2 + 2);
    }

    private static double OfDistribution(int order, int dimension, double[] cumulative)
    {
        int slices = cumulative.Length - 1;
        double moment = 0;
        for (int slice = 0; slice < slices; slice++)
        {
            double InSlice(double share) => Harmonic(order, dimension, Math.PI * (slice + share) / slices);
            double probability = cumulative[slice + 1] - cumulative[slice];
            moment += probability * GaussLegendreRule.Integrate(InSlice, 0, 1, Turn.NodesInSlice);
        }
        return moment;
    }

    private static double Harmonic(int order, int dimension, double angle) =>
        dimension == 3 ? Legendre(order, Math.Cos(angle)) : Math.Cos(order * angle);

    // (l + 1)·P_(l+1) = (2l + 1)·x·P_l − l·P_(l−1)
    public static double Legendre(int order, double x)
    {
        double below = 0;
        double value = 1;
        for (int l = 0; l < order; l++)
        {
            double above = ((2 * l + 1) * x * value - l * below) / (l + 1);
            below = value;
            value = above;
        }
        return value;
    }

    private static double Simplest(double moment, int order)
    {
        double simple = Math.Round(moment * SimpleDenominator) / SimpleDenominator;
        return Math.Abs(moment - simple) < RoundingPerOrder * (order + 1) ? simple : moment;
    }
}
