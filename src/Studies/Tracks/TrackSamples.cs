namespace MarkovianRobots;

/// <summary>
/// Tracks made ready for statistics: unwrapped, on one frame time, and divided into independent groups.
/// </summary>
internal sealed class TrackSamples
{
    public const int MostGroups = 64;

    /// <summary>
    /// A track that holds more than this share of the points is divided into stretches, which are nearly independent.
    /// </summary>
    private const double LargestShare = 1.0 / 32;

    /// <summary>A wrapped track spans no more than its box, up to this allowance for noise.</summary>
    private const double WrappedSpan = 1.05;

    /// <summary>The frame time is the median of about so many intervals.</summary>
    private const int Intervals = 200_000;

    /// <param name="tracks">The tracks.</param>
    /// <param name="dimension">The axes that count.</param>
    /// <param name="arena">If given, tracks that were wrapped round its periodic axes are unwrapped.</param>
    /// <param name="frameTime">By default the median time between points.</param>
    public TrackSamples(IReadOnlyList<Track> tracks, int dimension, Arena? arena = null, double? frameTime = null)
    {
        if (tracks.FirstOrDefault(track => track.Dimension < dimension) is { } flat)
        {
            throw new StudyException(
                $"Track {Words.Quoted(flat.Name)} has {flat.Dimension} coordinates, and the arena {dimension} axes.",
                "Give tracks with a coordinate for each axis."
            );
        }
        Dimension = dimension;
        Points = tracks.Sum(track => (long)track.Moments.Length);
        FrameTime = frameTime ?? MedianInterval(tracks);
        IsProjected = tracks.Any(track => track.Axes.Skip(dimension).Any(Varies));

        List<SampledTrack> sampled = new(tracks.Count);
        int stretches = 0;
        foreach (var track in tracks.Where(track => track.Moments.Length > 0))
        {
            double[][] axes = [.. track.Axes.Take(dimension).Select((along, axis) => Unwrapped(along, arena, axis))];
            int own = (int)
                Math.Min(track.Moments.Length, Math.Ceiling(track.Moments.Length / (LargestShare * Points) - 1e-9));
            sampled.Add(new(track.Moments, axes, FrameTime) { FirstGroup = stretches % MostGroups, Stretches = own });
            stretches += own;
        }
        Tracks = sampled;
        Groups = Math.Min(stretches, MostGroups);
    }

    public IReadOnlyList<SampledTrack> Tracks { get; }

    public int Dimension { get; }

    public long Points { get; }

    public int Groups { get; }

    public double FrameTime { get; }

    /// <summary>Whether the tracks move along an axis that does not count.</summary>
    public bool IsProjected { get; }

    /// <summary>The most frames that a track spans.</summary>
    public int LongestSpan =>
        (int)Math.Min(1e9, Math.Round(Tracks.Max(track => track.Times[^1] - track.Times[0]) / FrameTime));

    public static bool Varies(double[] along) => along.Length > 1 && along.Max() > along.Min();

    /// <summary>A point's place in the arena, in the field's frame; false if it lies outside.</summary>
    public static bool TryPlace(Arena arena, SampledTrack track, int point, Span<double> place)
    {
        const double Rounding = 1e-9;
        bool inside = true;
        for (int axis = 0; axis < arena.Dimension; axis++)
        {
            double length = arena.Domain.Lengths[axis];
            double at = track.Axes[axis][point] - arena.Velocity[axis] * track.Times[point];
            if (arena.Domain.IsPeriodic(axis))
                at -= Math.Floor(at / length) * length;

            inside &= at >= -Rounding * length && at <= (1 + Rounding) * length;
            place[axis] = Math.Clamp(at, 0, length);
        }
        return inside;
    }

    /// <summary>So many empty sums for each group.</summary>
    public double[][] NewSums(int count) => [.. Enumerable.Range(0, Groups).Select(_ => new double[count])];

    // Wherever the box sits, each step of a wrapped track is taken the short way round.
    private static double[] Unwrapped(double[] along, Arena? arena, int axis)
    {
        if (arena?.Domain.IsPeriodic(axis) != true)
            return along;

        double length = arena.Domain.Lengths[axis];
        if (along.Max() - along.Min() > WrappedSpan * length)
            return along;

        double[] unwrapped = [.. along];
        double shift = 0;
        for (int i = 1; i < along.Length; i++)
        {
            shift -= Math.Round((along[i] - along[i - 1]) / length) * length;
            unwrapped[i] += shift;
        }
        return unwrapped;
    }

    private double MedianInterval(IReadOnlyList<Track> tracks)
    {
        long stride = 1 + Points / Intervals,
            seen = 0;
        List<double> intervals = [];
        foreach (double[] times in tracks.Select(track => track.Moments))
        {
            for (int i = 1; i < times.Length; i++)
            {
                if (seen++ % stride == 0)
                    intervals.Add(times[i] - times[i - 1]);
            }
        }
        if (intervals.Count == 0)
            throw new StudyException("No track has two points.", "Give longer tracks.");

        // Where most frames are lost the median is a gap, so a shorter interval that is common takes its place.
        intervals.Sort();
        double median = intervals[intervals.Count / 2],
            common = intervals[intervals.Count / 10];
        double multiple = median / common;
        bool isGap = multiple > 1.5 && Math.Abs(multiple - Math.Round(multiple)) < 0.01;
        return (isGap ? common : median).Rounded(12);
    }
}
