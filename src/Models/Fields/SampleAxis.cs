using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The increasing places of a measured field's samples along one axis, and whether they cover an arena. The rules are
/// under "Edges" in docs/study-file.md.
/// </summary>
/// <param name="Knots">The places.</param>
/// <param name="Rounding">How far the writing of a place may have moved it.</param>
/// <param name="IsPixels">Whether they are known to be centres of pixels, as in an image.</param>
internal sealed record SampleAxis(double[] Knots, double Rounding, bool IsPixels = false)
{
    /// <summary>A miss of this share of the length is none.</summary>
    private const double NegligibleMiss = 1e-9;

    /// <summary>However few digits were written, a miss of more than this share of the length is real.</summary>
    private const double LargestMiss = 2e-3;

    /// <summary>A few units in the last place of a float32.</summary>
    private const double SinglePrecision = 4e-7;

    /// <summary>The digits of a float32. Places with more are trusted no further.</summary>
    private const int MostDigits = 7;

    /// <summary>However coarse the rounding, a gap differs from half a step by at most this many half steps.</summary>
    private const double LargestHalfStepError = 1.01;

    /// <summary>The lines of the file with the first and the last place.</summary>
    public (int First, int Last)? Lines { get; init; }

    public Interval Extent => new(Knots[0], Knots[^1]);

    public double MeanSpacing => Extent.Width / (Knots.Length - 1);

    /// <summary>Whether the places are evenly spaced, as far as their rounding can tell.</summary>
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
        double floatRounding = SinglePrecision * largest;
        double lastDigitUnit = Math.Pow(10, Math.Floor(Math.Log10(largest)));
        for (int digits = 1; digits <= MostDigits; digits++)
        {
            bool digitsSuffice = Array.TrueForAll(knots, knot => knot.Rounded(digits) == knot);
            if (digitsSuffice)
                return new(knots, Math.Max(lastDigitUnit / 2, floatRounding));
            lastDigitUnit /= 10;
        }
        return new(knots, floatRounding);
    }

    /// <summary>The centres of pixels that start at zero. The spacing too was written to some digits.</summary>
    public static SampleAxis OfPixels(int count, double spacing)
    {
        double[] centres = [.. Enumerable.Range(0, count).Select(index => (index + 0.5) * spacing)];
        double roundingOfSpacing = Written([spacing]).Rounding;
        return new(centres, Math.Min(count * roundingOfSpacing, spacing / 2), IsPixels: true);
    }

    /// <summary>The index of the last of some increasing knots that is not above a place.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int LastKnotUpTo(double[] knots, double place)
    {
        int found = Array.BinarySearch(knots, place);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>Whether each place is above the one before it.</summary>
    public static bool Increase(double[] knots) => knots.Zip(knots.Skip(1)).All(pair => pair.First < pair.Second);

    /// <summary>The places as (place − origin)·scale.</summary>
    public SampleAxis Moved(double origin, double scale) =>
        this with
        {
            Knots = Array.ConvertAll(Knots, knot => (knot - origin) * scale),
            Rounding = Rounding * scale,
        };

    public Reach ReachOver(Interval needed)
    {
        double lowGap = Knots[0] - needed.Low;
        double highGap = needed.High - Knots[^1];
        double miss = Math.Max(lowGap, highGap);
        if (miss <= NegligibleMiss * needed.Width)
            return Reach.Full;

        bool arePixels = IsPixels || LookLikePixelCentres(lowGap, highGap, needed);
        double allowedMiss = AllowedMiss(arePixels, needed);
        if (miss <= allowedMiss)
            return arePixels ? Reach.Pixels : Reach.Rounded;
        return lowGap > allowedMiss ? Reach.StartsLate : Reach.EndsEarly;
    }

    /// <summary>Whether the samples, or their pixels, fill a range and no more, as one period must.</summary>
    public bool Fills(Interval needed)
    {
        double margin = ReachOver(needed) == Reach.Pixels ? MeanSpacing / 2 : 0;
        double slack = Math.Min(2 * Slack(needed), MeanSpacing / 2);
        double lowMiss = Math.Abs(Knots[0] - margin - needed.Low);
        double highMiss = Math.Abs(Knots[^1] + margin - needed.High);
        return lowMiss <= slack && highMiss <= slack;
    }

    /// <summary>The places, with an end that falls short put on its wall.</summary>
    public double[] StretchedOver(Interval needed) =>
        [Math.Min(Knots[0], needed.Low), .. Knots[1..^1], Math.Max(Knots[^1], needed.High)];

    /// <summary>
    /// Places that stop short count as pixel centres only if one of the walls is half a step away, and the other is not
    /// on a sample: 0, 0.4, 0.8 ends short of 1.
    /// </summary>
    private bool LookLikePixelCentres(double lowGap, double highGap, Interval needed)
    {
        double halfStep = MeanSpacing / 2;
        double tolerance = Math.Min(2 * Slack(needed), LargestHalfStepError * halfStep);

        bool IsHalfStep(double gap) => Math.Abs(gap - halfStep) <= tolerance;
        bool IsOnSample(double gap) => Math.Abs(Math.IEEERemainder(gap, MeanSpacing)) <= NegligibleMiss * needed.Width;
        bool IsCentred(double gap, double otherGap) =>
            IsHalfStep(gap) && (IsHalfStep(otherGap) || !IsOnSample(otherGap));

        return (IsCentred(lowGap, highGap) || IsCentred(highGap, lowGap)) && IsEven;
    }

    /// <summary>The largest gap between a wall and the nearest sample.</summary>
    private double AllowedMiss(bool arePixels, Interval needed)
    {
        double slack = Slack(needed);
        if (!arePixels)
            return slack;

        double halfStep = MeanSpacing / 2;
        return halfStep + (IsPixels ? slack : 2 * slack);
    }

    /// <summary>The miss that rounding excuses.</summary>
    private double Slack(Interval needed) =>
        Math.Clamp(Rounding * (1 + NegligibleMiss), NegligibleMiss * needed.Width, LargestMiss * needed.Width);
}
