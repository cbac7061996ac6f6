namespace MarkovianRobots;

/// <summary>
/// How far one share can move, with all others fitted anew, before the cost has risen by two standard errors. Unlike
/// the curvature at the minimum, this sees a cost that flattens out, as it does for a rate far above the frame rate.
/// </summary>
internal sealed class Profile(Mismatch mismatch, Candidate best, Sandwich sandwich, Workforce workforce)
{
    /// <summary>A limit lies so many standard errors from the estimate.</summary>
    public const double Deviations = 2;

    /// <summary>A longer first step would trust the curvature too far.</summary>
    private const double LongestFirstStep = 0.1;

    /// <summary>A rise within this share of the wanted one is near enough to scale the step by.</summary>
    private const double NearEnough = 0.12;

    private const double MostGrowth = 3;
    private const int MostTries = 12;

    /// <summary>Below this rise the cost is flat, and a bracket is halved: the secant would creep.</summary>
    private const double FlatRise = 1;

    /// <summary>The cost need only be known to this part of one squared standard error.</summary>
    private const double Tolerance = 0.2;

    /// <summary>The limit of a share downward (−1) or upward (+1); at most the bound.</summary>
    public double Limit(int index, int direction)
    {
        double from = best.Point[index];
        double room = direction < 0 ? from : 1 - from;
        double inflation = Inflation(index);
        var descent = new LeastSquares(mismatch, Tolerance * inflation, workforce);

        var inside = new Sounding(Distance: 0, Rise: 0, best.Point);
        Sounding? outside = null;
        double distance = Math.Min(Deviations * Math.Sqrt(sandwich.Covariance[index, index]), LongestFirstStep);
        for (int tries = 0; tries < MostTries && inside.Distance < room; tries++)
        {
            distance = Math.Min(distance, room);
            double share = from + direction * distance;
            var next = descent.From(Following(inside.Point, index, share), held: index);
            next ??= descent.From(ParameterSpace.With(inside.Point, index, share), held: index);
            if (next is null)
                return share;

            var sounding = new Sounding(
                distance,
                Math.Sqrt(Math.Max(0, next.Cost - best.Cost) / inflation),
                next.Point
            );
            if (Math.Abs(sounding.Rise / Deviations - 1) < NearEnough)
                return from + direction * Math.Min(room, distance * Deviations / sounding.Rise);

            if (sounding.Rise < Deviations)
                inside = sounding;
            else
                outside = sounding;
            distance = NextDistance(inside, outside);
        }
        return from + direction * (outside?.Distance ?? room);
    }

    /// <summary>The secant between the two soundings, or without one outside, from the estimate.</summary>
    private static double NextDistance(Sounding inside, Sounding? outside)
    {
        if (outside is null)
            return inside.Distance * Math.Min(MostGrowth, Deviations / inside.Rise);

        double part = (Deviations - inside.Rise) / (outside.Rise - inside.Rise);
        return double.Lerp(
            inside.Distance,
            outside.Distance,
            inside.Rise < FlatRise && inside.Distance > 0 ? 0.5 : part
        );
    }

    /// <summary>
    /// The rise of the cost at one standard error. Along a share that the curvature leaves open, the groups' pulls do
    /// not show it, and the largest of any share stands in.
    /// </summary>
    private double Inflation(int index)
    {
        double Ratio(int share) => sandwich.Covariance[share, share] / sandwich.Nominal[share, share];
        bool isOpen = Math.Sqrt(sandwich.Nominal[index, index]) > LongestFirstStep;
        return isOpen ? Enumerable.Range(0, best.Point.Length).Max(Ratio) : Ratio(index);
    }

    /// <summary>A point with one share changed, and the others moved as the curvature says.</summary>
    private double[] Following(double[] point, int index, double share)
    {
        double shift = (share - point[index]) / sandwich.Nominal[index, index];
        double Moved(double old, int other) =>
            Math.Clamp(
                old + Math.Clamp(shift * sandwich.Nominal[other, index], -LongestFirstStep, LongestFirstStep),
                0,
                1
            );
        return ParameterSpace.With([.. point.Select(Moved)], index, share);
    }

    /// <summary>The best point at a distance from the estimate, and how many standard errors worse it is.</summary>
    private sealed record Sounding(double Distance, double Rise, double[] Point);
}
