namespace MarkovianRobots;

/// <summary>Turns for one robot: the scalar twin of <see cref="SwarmTurns{T, TTables}"/>.</summary>
/// <remarks>
/// The angle θ comes from a uniform u, by the textbook inverse of each distribution. The new heading is
/// e·cos θ + n·sin θ, where e is the old one and n is a random unit vector at right angles to it.
/// </remarks>
internal static class Headings
{
    /// <summary>
    /// Below this mean cosine, Henyey and Greenstein's inverse loses its digits and its limit is used.
    /// </summary>
    private const double NearlyUniform = 1e-6;

    public static void Reverse(Span<double> heading)
    {
        for (int axis = 0; axis < heading.Length; axis++)
            heading[axis] = -heading[axis];
    }

    /// <summary>Turns a heading in 2D or 3D.</summary>
    /// <param name="heading">A unit vector.</param>
    /// <param name="dimension">2 or 3.</param>
    /// <param name="turn">The turn.</param>
    /// <param name="meanCosine">For a turn that is given by its mean cosine: the value of that here.</param>
    /// <param name="random">The robot's stream.</param>
    public static void Turn(Span<double> heading, int dimension, Turn turn, double meanCosine, ref RandomStream random)
    {
        double angle = Angle(turn, dimension, meanCosine, random.Uniform());
        Rotate(heading[..dimension], angle, ref random);
    }

    /// <summary>The angle below which a share of a user's distribution lies.</summary>
    /// <param name="cumulative">The probability below each of equally spaced angles from 0 to π.</param>
    /// <param name="share">From 0 to 1.</param>
    public static double Quantile(double[] cumulative, double share)
    {
        int slices = cumulative.Length - 1;
        int found = Array.BinarySearch(cumulative, share);
        if (found >= 0)
            return Math.PI * found / slices;

        int slice = ~found - 1;
        double withinSlice = (share - cumulative[slice]) / (cumulative[slice + 1] - cumulative[slice]);
        return Math.PI * (slice + withinSlice) / slices;
    }

    private static double Angle(Turn turn, int dimension, double meanCosine, double u) =>
        turn.Kind switch
        {
            TurnKind.MeanCosine => dimension == 2 ? WrappedCauchy(meanCosine, u) : HenyeyGreenstein(meanCosine, u),
            TurnKind.Angle => turn.Radians,
            TurnKind.Cone => dimension == 2 ? u * turn.Radians : Math.Acos(1 - u * (1 - Math.Cos(turn.Radians))),
            TurnKind.Distribution => Quantile(turn.Cumulative!, u),
        };

    /// <summary>tan(θ/2) = tan(πu/2)·(1 − g)/(1 + g).</summary>
    private static double WrappedCauchy(double g, double u)
    {
        double uniformHalfAngle = Math.PI * u / 2;
        return 2 * Math.Atan2((1 - g) * Math.Sin(uniformHalfAngle), (1 + g) * Math.Cos(uniformHalfAngle));
    }

    /// <summary>cos θ = (1 + g² − q²)/(2g), with q = (1 − g²)/(1 − g + 2gu).</summary>
    private static double HenyeyGreenstein(double g, double u)
    {
        if (Math.Abs(g) < NearlyUniform)
            return Math.Acos(2 * u - 1);

        double q = (1 - g * g) / (1 - g + 2 * g * u);
        double cosine = (1 + g * g - Math.Pow(q, 2)) / (2 * g);
        return Math.Acos(Math.Clamp(cosine, -1, 1));
    }

    private static void Rotate(Span<double> heading, double angle, ref RandomStream random)
    {
        // A Gaussian vector, less its part along the heading, points to a random side.
        Span<double> side = [0, 0, 0];
        double alongHeading = 0;
        for (int axis = 0; axis < heading.Length; axis++)
        {
            side[axis] = random.Normal();
            alongHeading += heading[axis] * side[axis];
        }
        double sideSquared = 0;
        for (int axis = 0; axis < heading.Length; axis++)
        {
            side[axis] -= alongHeading * heading[axis];
            sideSquared += Math.Pow(side[axis], 2);
        }

        double lengthSquared = 0;
        for (int axis = 0; axis < heading.Length; axis++)
        {
            heading[axis] = Math.Cos(angle) * heading[axis] + Math.Sin(angle) * side[axis] / Math.Sqrt(sideSquared);
            lengthSquared += Math.Pow(heading[axis], 2);
        }

        // Rounding would otherwise let the length drift from one.
        for (int axis = 0; axis < heading.Length; axis++)
            heading[axis] /= Math.Sqrt(lengthSquared);
    }
}
