namespace MarkovianRobots;

/// <summary>Tracks that were filmed at one frame rate.</summary>
/// <param name="Tracks">The tracks, with their true times if the given ones were rounded.</param>
/// <param name="FrameTime">The time between frames; null if no track has two points.</param>
internal sealed record Recording(IReadOnlyList<Track> Tracks, double? FrameTime)
{
    /// <summary>The significant digits of a time that are kept; the rest is the rounding of doubles.</summary>
    public const int TimeDigits = 12;

    /// <summary>Halfway to one lost frame, so that a clock's jitter makes no gap.</summary>
    public const double FramesInGap = 1.5;

    /// <summary>The frame time is found from about so many intervals, evenly spread.</summary>
    private const int SampledIntervals = 200_000;

    /// <summary>One interval in so many is enough for it to be the frame time.</summary>
    private const int CommonOneIn = 10;

    /// <summary>A gap is a whole number of frames to within this part of one.</summary>
    private const double GapTolerance = 0.01;

    /// <summary>A track with fewer points tells too little of its own frame rate.</summary>
    private const int FewestPointsForRate = 11;

    /// <summary>Tracks at another rate with less than this share of the points may just have lost frames.</summary>
    private const double LeastShareForRate = 0.05;

    /// <summary>A track is faster than the rest if its mean interval is under this part of their frame time.</summary>
    private const double FasterInterval = 0.8;

    /// <summary>The file, if the tracks come from one of several.</summary>
    public string? File { get; init; }

    /// <summary>The step to which the given times were rounded; null if they are used as given.</summary>
    public double? RoundedTo { get; init; }

    /// <summary>The longest time that a track spans.</summary>
    public double LongestDuration =>
        Tracks.Max(track => track.TimeArray is [var first, .., var last] ? last - first : 0);

    /// <summary>Finds the clock of tracks that are taken to have only one.</summary>
    public static Recording Of(IReadOnlyList<Track> tracks)
    {
        double[] intervals = SortedIntervals([.. tracks.Select(track => track.TimeArray)]);
        if (intervals.Length == 0)
            return new(tracks, null);

        bool isEven = RoundedClock.AreEqual(intervals[0], intervals[^1]);
        var restored = isEven ? null : RoundedClock.Restore(tracks);
        return restored ?? new(tracks, UsualInterval(intervals));
    }

    /// <summary>One recording for each frame rate that the tracks have.</summary>
    public static List<Recording> ByFrameRate(IReadOnlyList<Track> tracks)
    {
        var whole = Of(tracks);
        var hasOtherRate = tracks.ToLookup(whole.HasOtherRate);
        double otherPoints = hasOtherRate[true].Sum(track => (double)track.TimeArray.Length);
        double points = tracks.Sum(track => (double)track.TimeArray.Length);
        if (otherPoints <= LeastShareForRate * points || otherPoints == points)
            return [whole];

        return [.. ByFrameRate([.. hasOtherRate[false]]), .. ByFrameRate([.. hasOtherRate[true]])];
    }

    /// <summary>A sample of the times between successive points, from the shortest to the longest.</summary>
    public static double[] SortedIntervals(IReadOnlyList<double[]> series)
    {
        long stride = 1 + series.Sum(times => (long)times.Length) / SampledIntervals;
        double[] sample = [.. series.SelectMany(Intervals).Where((_, index) => index % stride == 0)];
        Array.Sort(sample);
        return sample;
    }

    public static IEnumerable<double> Intervals(double[] times)
    {
        for (int point = 1; point < times.Length; point++)
            yield return times[point] - times[point - 1];
    }

    // Where most frames are lost the median is a gap, so a shorter interval that is common takes its place.
    private static double UsualInterval(double[] sorted)
    {
        double median = sorted[(sorted.Length - 1) / 2];
        double common = sorted[sorted.Length / CommonOneIn];
        double multiple = median / common;
        bool isGap = multiple > FramesInGap && Math.Abs(multiple - Math.Round(multiple)) < GapTolerance;
        return (isGap ? common : median).Rounded(TimeDigits);
    }

    private bool HasOtherRate(Track track)
    {
        double[] times = track.TimeArray;
        if (times.Length < FewestPointsForRate)
            return false;

        double meanInterval = (times[^1] - times[0]) / (times.Length - 1);
        bool isFaster = meanInterval < FasterInterval * FrameTime;
        return isFaster || Intervals(times).All(interval => interval > FramesInGap * FrameTime);
    }
}
