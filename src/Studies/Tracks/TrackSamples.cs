namespace MarkovianRobots;

/// <summary>Tracks made ready for statistics: on one frame time, and divided into independent groups.</summary>
internal sealed class TrackSamples
{
    public const int MostGroups = 64;

    /// <summary>A count of frames is capped here, so that it fits an int.</summary>
    public const double MostFrames = 1e9;

    /// <summary>
    /// A track that holds more than this share of the points is divided into stretches, which are nearly independent.
    /// </summary>
    private const double LargestShare = 1.0 / 32;

    /// <summary>Keeps a track of just that share whole, in spite of rounding.</summary>
    private const double Rounding = 1e-9;

    /// <param name="recordings">The tracks, not wrapped.</param>
    /// <param name="dimension">The axes that count.</param>
    /// <param name="frameTime">The frame that the recordings have in common.</param>
    public TrackSamples(IReadOnlyList<Recording> recordings, int dimension, double frameTime)
    {
        Dimension = dimension;
        Points = recordings.SelectMany(recording => recording.Tracks).Sum(track => (long)track.TimeArray.Length);
        FrameTime = frameTime;

        List<SampledTrack> sampled = [];
        int stretches = 0;
        foreach (var recording in recordings)
        {
            foreach (var track in recording.Tracks.Where(track => track.TimeArray.Length > 0))
            {
                sampled.Add(Sample(track, recording, firstGroup: stretches % MostGroups));
                stretches += sampled[^1].Stretches;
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
    public int LongestSpan
    {
        get
        {
            double longest = Tracks.Max(track => track.Times[^1] - track.Times[0]);
            return (int)Math.Min(MostFrames, Math.Round(longest / FrameTime));
        }
    }

    public static bool Varies(double[] along) => along.Length > 1 && along.Max() > along.Min();

    /// <summary>
    /// The time of the tracks at which a study's clock reads zero. In a field that stands still, the clock may start
    /// with the recording.
    /// </summary>
    /// <exception cref="StudyException">The tracks begin before the field does.</exception>
    public double TimeOriginIn(Arena arena)
    {
        double firstTime = Tracks.Min(track => track.Times[0]);
        if (!arena.Changes && !arena.Travels)
            return firstTime;
        if (firstTime < 0)
        {
            const string Cause = "The tracks begin before t = 0, and the field depends on the time.";
            throw new StudyException(Cause, "Shift their times.");
        }
        return 0;
    }

    public T[] ForEachGroup<T>(Func<T> create) => [.. Enumerable.Range(0, Groups).Select(_ => create())];

    private SampledTrack Sample(Track track, Recording recording, int firstGroup)
    {
        int points = track.TimeArray.Length;
        double stretches = Math.Ceiling(points / (LargestShare * Points) - Rounding);
        return new(track.Name, track.TimeArray, track.Axes[..Dimension], recording, FrameTime)
        {
            FirstGroup = firstGroup,
            Stretches = (int)Math.Min(points, stretches),
        };
    }
}
