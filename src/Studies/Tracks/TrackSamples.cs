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

    /// <param name="recordings">The tracks, not wrapped.</param>
    /// <param name="dimension">The axes that count.</param>
    /// <param name="frameTime">The frame that the recordings have in common.</param>
    public TrackSamples(IReadOnlyList<Recording> recordings, int dimension, double frameTime)
    {
        Dimension = dimension;
        Points = recordings.SelectMany(recording => recording.Tracks).Sum(track => (long)track.Moments.Length);
        FrameTime = frameTime;

        List<SampledTrack> sampled = [];
        int stretches = 0;
        foreach (var recording in recordings)
        {
            foreach (var track in recording.Tracks.Where(track => track.Moments.Length > 0))
            {
                int own = (int)
                    Math.Min(track.Moments.Length, Math.Ceiling(track.Moments.Length / (LargestShare * Points) - 1e-9));
                sampled.Add(
                    new(track.Name, track.Moments, track.Axes[..dimension], recording, frameTime)
                    {
                        FirstGroup = stretches % MostGroups,
                        Stretches = own,
                    }
                );
                stretches += own;
            }
        }
        Tracks = sampled;
        Groups = Math.Min(stretches, MostGroups);
    }

    public IReadOnlyList<SampledTrack> Tracks { get; }

    public int Dimension { get; }

    public long Points { get; }

    public int Groups { get; }

    public double FrameTime { get; }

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
}
