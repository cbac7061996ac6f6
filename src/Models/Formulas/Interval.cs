namespace MarkovianRobots;

/// <summary>The numbers from <paramref name="Low"/> to <paramref name="High"/>, both included.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    internal static Interval Entire => new(double.NegativeInfinity, double.PositiveInfinity);

    internal double Width => High - Low;

    internal double Middle => Low + Width / 2;

    internal double Magnitude => Math.Max(Math.Abs(Low), Math.Abs(High));

    /// <summary>Whether the value lies in the interval.</summary>
    public bool Contains(double value) => Low <= value && value <= High;

    /// <summary>The two ends, in words.</summary>
    public override string ToString() => $"{Low.Text(4)} to {High.Text(4)}";

    /// <summary>The point at a share of the way from one end to the other, never outside.</summary>
    internal double At(double share) => share >= 1 ? High : Math.Min(High, Low + share * Width);
}
