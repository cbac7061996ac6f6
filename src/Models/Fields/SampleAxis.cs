namespace MarkovianRobots;

/// <summary>How the samples along an axis reach the walls.</summary>
internal enum Reach
{
    /// <summary>They lie on the walls, or beyond.</summary>
    Full,

    /// <summary>An end misses its wall by rounding.</summary>
    Rounded,

    /// <summary>They are centres of pixels, and the pixels cover the arena.</summary>
    Pixels,

    /// <summary>They start too late.</summary>
    Late,

    /// <summary>They end too early.</summary>
    Early,
}

/// <summary>The increasing places of a measured field's samples along one axis.</summary>
/// <param name="Knots">The places.</param>
/// <param name="Rounding">How far the writing of a place may have moved it.</param>
/// <param name="IsPixels">Whether they are known to be centres of pixels, as in an image.</param>
internal sealed record SampleAxis(double[] Knots, double Rounding, bool IsPixels = false)
{
    /// <summary>A miss of this share of the length is none.</summary>
    private const double Exactly = 1e-9;

    /// <summary>A few units in the last place of a float32.</summary>
    private const double SinglePrecision = 4e-7;

    /// <summary>However few digits were written, a miss of more than this share of the length is real.</summary>
    private const double LargestMiss = 2e-3;

    private const int MostDigits = 7;

    /// <summary>The lines of the file with the first and the last place.</summary>
    public (int First, int Last)? Lines { get; init; }

    public Interval Extent => new(Knots[0], Knots[^1]);

    public double MeanSpacing => Extent.Width / (Knots.Length - 1);

    public bool IsEven
    {
        get
        {
            double slack = Math.Min(2 * Rounding, LargestMiss * Extent.Width);
            return Knots.Index().All(knot => Math.Abs(knot.Item - Knots[0] - knot.Index * MeanSpacing) <= slack);
        }
    }

    /// <summary>Places as they were written: good to half a unit of their last digit, or to float32.</summary>
    public static SampleAxis Written(double[] knots)
    {
        double largest = Math.Max(Math.Abs(knots[0]), Math.Abs(knots[^1]));
        double unit = Math.Pow(10, Math.Floor(Math.Log10(largest)));
        for (int digits = 1; digits <= MostDigits; digits++, unit /= 10)
        {
            bool suffices = Array.TrueForAll(knots, knot => knot.Rounded(digits) == knot);
            if (suffices)
                return new(knots, Math.Max(unit / 2, SinglePrecision * largest));
        }
        return new(knots, SinglePrecision * largest);
    }

    /// <summary>The centres of pixels that start at zero. The spacing too was written to some digits.</summary>
    public static SampleAxis OfPixels(int count, double spacing)
    {
        double[] centres = [.. Enumerable.Range(0, count).Select(index => (index + 0.5) * spacing)];
        double rounding = Math.Min(count * Written([spacing]).Rounding, spacing / 2);
        return new(centres, rounding, IsPixels: true);
    }

    /// <summary>The places as (place − origin)·scale.</summary>
    public SampleAxis Moved(double origin, double scale) =>
        this with
        {
            Knots = Array.ConvertAll(Knots, knot => (knot - origin) * scale),
            Rounding = Rounding * scale,
        };

    public Reach ReachOver(Interval needed)
    {
        double late = Knots[0] - needed.Low;
        double early = needed.High - Knots[^1];
        double miss = Math.Max(late, early);
        if (miss <= Exactly * needed.Width)
            return Reach.Full;

        // Places that stop short count as pixel centres only if one of the walls is half a step away, and the other
        // is not on a sample: 0, 0.4, 0.8 ends short of 1.
        double slack = Slack(needed);
        double half = MeanSpacing / 2;
        bool IsHalfStep(double gap) => Math.Abs(gap - half) <= Math.Min(2 * slack, 1.01 * half);
        bool IsCentred(double gap, double otherGap) =>
            IsHalfStep(gap) && (IsHalfStep(otherGap) || !IsOnSample(otherGap));
        bool IsOnSample(double gap) => Math.Abs(Math.IEEERemainder(gap, MeanSpacing)) <= Exactly * needed.Width;
        bool pixels = IsPixels || ((IsCentred(late, early) || IsCentred(early, late)) && IsEven);
        double allowed = pixels ? half + (IsPixels ? slack : 2 * slack) : slack;
        if (miss <= allowed)
            return pixels ? Reach.Pixels : Reach.Rounded;
        return late > allowed ? Reach.Late : Reach.Early;
    }

    /// <summary>Whether the samples, or their pixels, fill a range and no more, as one period must.</summary>
    public bool Fills(Interval needed)
    {
        double margin = ReachOver(needed) == Reach.Pixels ? MeanSpacing / 2 : 0;
        double slack = Math.Min(2 * Slack(needed), MeanSpacing / 2);
        return Math.Abs(Knots[0] - margin - needed.Low) <= slack && Math.Abs(Knots[^1] + margin - needed.High) <= slack;
    }

    /// <summary>The places, with an end that falls short put on its wall.</summary>
    public double[] StretchedOver(Interval needed) =>
        [Math.Min(Knots[0], needed.Low), .. Knots[1..^1], Math.Max(Knots[^1], needed.High)];

    private double Slack(Interval needed) =>
        Math.Clamp(Rounding * (1 + Exactly), Exactly * needed.Width, LargestMiss * needed.Width);
}
