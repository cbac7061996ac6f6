namespace MarkovianRobots;

/// <summary>The numbers from <paramref name="Low"/> to <paramref name="High"/>, both included.</summary>
/// <param name="Low">The lower end, which may be −∞.</param>
/// <param name="High">The upper end, which may be +∞. That it is not below the lower end is not checked.</param>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>An irrational share of an interval, which misses the round values at which rates vanish.</summary>
    internal const double GenericShare = 1 / Math.E;

    private const int PrintedDigits = 4;

    internal static Interval Entire => new(double.NegativeInfinity, double.PositiveInfinity);

    internal double Width => High - Low;

    internal double Middle => Low + Width / 2;

    /// <summary>The largest absolute value.</summary>
    internal double Magnitude => Math.Max(Math.Abs(Low), Math.Abs(High));

    internal Interval LowerHalf => new(Low, Middle);

    internal Interval UpperHalf => new(Middle, High);

    /// <summary>Whether a value lies in the interval.</summary>
    /// <param name="value">Any number.</param>
    /// <returns>True between the ends and at them; false elsewhere, and for NaN.</returns>
    public bool Contains(double value) => Low <= value && value <= High;

    /// <summary>The two ends, in words.</summary>
    /// <returns>Text such as "0 to 3.142", with four significant digits.</returns>
    public override string ToString() => $"{Low.Text(PrintedDigits)} to {High.Text(PrintedDigits)}";

    /// <summary>The interval that holds one value alone.</summary>
    internal static Interval Point(double value) => new(value, value);

    /// <summary>The intervals between neighbours in a sorted list.</summary>
    internal static IEnumerable<Interval> Between(List<double> edges) =>
        edges.Zip(edges.Skip(1), (low, high) => new Interval(low, high));

    /// <summary>The point at a share of the way from one end to the other, never outside.</summary>
    internal double At(double share) => share >= 1 ? High : Math.Min(High, Low + share * Width);

    /// <summary>One of <paramref name="count"/> evenly spaced points, of which the ends are two.</summary>
    internal double GridPoint(int index, int count) => At(index / (count - 1.0));
}
