namespace MarkovianRobots;

/// <summary>Tracks in an arena's terms: unwrapped, in the field's frame, and cut into steps of a lag.</summary>
internal sealed class TrackSamples
{
    private const int WantedGroups = 32;
    private readonly Arena arena;
    private readonly List<(double[] Times, double[][] Points, int Group)> pieces = [];

    public TrackSamples(IReadOnlyList<Track> tracks, Arena arena)
    {
        this.arena = arena;
        if (tracks.FirstOrDefault(track => track.Dimension < arena.Dimension) is { } flat)
            throw new StudyException($"Track {Words.Quoted(flat.Name)} has {flat.Dimension} coordinates, and the arena {arena.Dimension} axes.", "Give tracks with a coordinate for each axis.");
        var usable = tracks.Where(track => track.Moments.Length > 1).ToList();
        if (usable.Count == 0) throw new StudyException("No track has two points.", "Give longer tracks.");
        IsProjected = usable.Exists(track => track.Axes.Skip(arena.Dimension).Any(along => along.Max() > along.Min()));
        // Error bars need independent groups. Few long tracks are cut into stretches, which are nearly so.
        int cuts = (WantedGroups + usable.Count - 1) / usable.Count;
        foreach (var track in usable)
        {
            double[][] points = Unwrapped(track);
            for (int cut = 0, n = points.Length; cut < cuts; cut++)
            {
                var part = (int)((n - 1L) * cut / cuts)..((int)((n - 1L) * (cut + 1) / cuts) + 1);
                if (points[part].Length > 1) pieces.Add((track.Moments[part], points[part], pieces.Count % (2 * WantedGroups)));
            }
        }
        Groups = Math.Min(pieces.Count, 2 * WantedGroups);
        double[] intervals = [.. pieces.SelectMany(piece => piece.Times.Zip(piece.Times.Skip(1), (before, after) => after - before)).Order()];
        FrameTime = intervals[intervals.Length / 2];
    }

    public int Groups { get; }

    /// <summary>The median time between points.</summary>
    public double FrameTime { get; }

    /// <summary>Whether the tracks move along an axis that the arena lacks.</summary>
    public bool IsProjected { get; }

    public IEnumerable<(double[] Point, int Group)> Points => pieces.SelectMany(piece => piece.Points.Select(point => (Wrapped(point), piece.Group)));

    /// <summary>Steps that do not overlap. <c>Follows</c> says that a step begins where the one before ended.</summary>
    public IEnumerable<(double[] From, double[] Move, double Time, bool Follows, int Group)> Steps(double lag)
    {
        foreach (var (times, points, group) in pieces)
        {
            for (int i = 0, j = 0, ended = -1; i < times.Length - 1;)
            {
                for (j = Math.Max(j, i + 1); j < times.Length - 1 && times[j] - times[i] < lag - FrameTime / 2;) j++;
                double time = times[j] - times[i];
                if (Math.Abs(time - lag) > FrameTime / 2)
                {
                    i++;
                    continue;
                }
                // Steps are seen from the arena, where the drift is f; only their places are in the field's frame.
                yield return (Wrapped(points[i]), [.. points[j].Select((at, axis) => at - points[i][axis] + arena.Velocity[axis] * time)], time, i == ended, group);
                i = ended = j;
            }
        }
    }

    public bool IsInside(double[] point) => point.Index().All(at => Math.Abs(at.Item / arena.Lengths[at.Index] - 0.5) <= 0.5 + 1e-9);

    private double[] Wrapped(double[] point) => [.. point.Select((at, axis) => arena.IsPeriodic(axis) ? at - Math.Floor(at / arena.Lengths[axis]) * arena.Lengths[axis] : at)];

    // A track that never leaves a periodic box may have been wrapped: each of its steps is taken the short way round.
    private double[][] Unwrapped(Track track)
    {
        double[][] points = [.. track.Moments.Select(_ => new double[arena.Dimension])];
        for (int axis = 0; axis < arena.Dimension; axis++)
        {
            double[] along = track.Axes[axis];
            double length = arena.Lengths[axis], shift = 0;
            bool wrapped = arena.IsPeriodic(axis) && along.Min() >= 0 && along.Max() <= length;
            for (int i = 0; i < along.Length; i++)
            {
                if (wrapped && i > 0) shift -= Math.Round((along[i] - along[i - 1]) / length) * length;
                points[i][axis] = along[i] + shift - arena.Velocity[axis] * track.Moments[i];
            }
        }
        return points;
    }
}
