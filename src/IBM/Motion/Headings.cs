namespace MarkovianRobots;

/// <summary>Turns for one robot, by each distribution's textbook inverse.</summary>
internal static class Headings
{
    /// <summary>Turns a heading in 2D or 3D; <paramref name="g"/> is the mean cosine of a turn of that kind.</summary>
    public static void Turn(Span<double> heading, int dimension, Turn turn, double g, ref RandomStream random)
    {
        double u = random.Uniform(),
            angle = turn.Kind switch
            {
                TurnKind.Angle => turn.Radians,
                TurnKind.Cone => dimension == 2 ? u * turn.Radians : Math.Acos(1 - u * (1 - Math.Cos(turn.Radians))),
                TurnKind.Distribution => Quantile(turn.Cumulative!, u),
                _ when dimension == 2 => 2
                    * Math.Atan2((1 - g) * Math.Sin(Math.PI * u / 2), (1 + g) * Math.Cos(Math.PI * u / 2)),
                _ => Math.Acos(
                    Math.Abs(g) < 1e-6
                        ? 2 * u - 1
                        : Math.Clamp((1 + g * g - Math.Pow((1 - g * g) / (1 - g + 2 * g * u), 2)) / (2 * g), -1, 1)
                ),
            };
        // The side is a random direction at right angles to the heading.
        Span<double> side = [0, 0, 0];
        double along = 0,
            norm = 0;
        for (int axis = 0; axis < dimension; axis++)
            along += heading[axis] * (side[axis] = random.Normal());
        for (int axis = 0; axis < dimension; axis++)
            norm += Math.Pow(side[axis] -= along * heading[axis], 2);
        double length = 0;
        for (int axis = 0; axis < dimension; axis++)
            length += Math.Pow(
                heading[axis] = Math.Cos(angle) * heading[axis] + Math.Sin(angle) * side[axis] / Math.Sqrt(norm),
                2
            );
        for (int axis = 0; axis < dimension; axis++)
            heading[axis] /= Math.Sqrt(length);
    }

    /// <summary>The angle below which a share of a user's distribution lies.</summary>
    public static double Quantile(double[] cumulative, double share)
    {
        int found = Array.BinarySearch(cumulative, share),
            slice = found < 0 ? ~found - 1 : found;
        return Math.PI
            * (slice + (found < 0 ? (share - cumulative[slice]) / (cumulative[slice + 1] - cumulative[slice]) : 0))
            / (cumulative.Length - 1);
    }
}
