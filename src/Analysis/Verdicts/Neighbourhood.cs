namespace MarkovianRobots;

/// <summary>Small boxes round a point of <see cref="SpaceTime"/>.</summary>
internal static class Neighbourhood
{
    /// <summary>The box that reaches a share of an extent to each side of a point, and stays inside it.</summary>
    public static Interval[] Of(double[] point, double share, Interval[] extent) =>
        [.. point.Zip(extent, (centre, whole) => Around(centre, share * whole.Width, whole))];

    /// <summary>The values within a distance of a centre that lie in an interval.</summary>
    public static Interval Around(double centre, double distance, Interval whole) =>
        new(Math.Max(whole.Low, centre - distance), Math.Min(whole.High, centre + distance));
}
