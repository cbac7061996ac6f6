namespace MarkovianRobots;

/// <summary>The ways in which a range of c is cut into parts.</summary>
internal static class Subintervals
{
    /// <summary>An irrational share of an interval, which misses the round values at which rates vanish.</summary>
    public const double GenericShare = 1 / Math.E;

    /// <summary>The intervals between neighbours in a sorted list.</summary>
    public static IEnumerable<Interval> Between(List<double> edges) =>
        edges.Zip(edges.Skip(1), (low, high) => new Interval(low, high));

    public static Interval LowerHalf(this Interval span) => new(span.Low, span.Middle);

    public static Interval UpperHalf(this Interval span) => new(span.Middle, span.High);
}
