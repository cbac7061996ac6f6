namespace MarkovianRobots;

/// <summary>The coordinates of a field. A point always has all four, and zero along an axis that is missing.</summary>
internal static class SpaceTime
{
    /// <summary>The most axes of an arena.</summary>
    public const int MostAxes = 3;

    /// <summary>The place of t in a point.</summary>
    public const int Time = 3;

    /// <summary>The length of a point.</summary>
    public const int Coordinates = 4;

    public static readonly string[] AxisNames = ["x", "y", "z"];

    /// <summary>The names of a point's coordinates, in order.</summary>
    public static readonly string[] Variables = ["x", "y", "z", "t"];

    /// <summary>
    /// One coordinate, from 0 to 1, of a sequence of points that fills a box evenly and meets no lattice: each
    /// coordinate steps by an irrational amount of its own.
    /// </summary>
    public static double ScatteredShare(int point, int coordinate) =>
        (point + 0.5) * Math.Sqrt(2 + coordinate * coordinate * coordinate) % 1;

    /// <summary>One of those points, in a box.</summary>
    public static double[] ScatteredPoint(Interval[] box, int point) =>
        [.. box.Select((range, coordinate) => range.At(ScatteredShare(point, coordinate)))];
}
