namespace MarkovianRobots;

/// <summary>The tracks of an experiment on their true clocks and unwrapped, with what was done to them.</summary>
internal sealed class MeasuredTracks
{
    private readonly List<Recording> recordings = [];

    /// <param name="tracks">The tracks as they were given.</param>
    /// <param name="reading">The files that they come from, if any.</param>
    /// <param name="domain">The box and its walls.</param>
    /// <param name="lag">The lag that the user asks for, if any.</param>
    /// <exception cref="StudyException">The tracks do not fit the box, or have no step.</exception>
    public MeasuredTracks(IReadOnlyList<Track> tracks, TrackTable? reading, Domain domain, double? lag)
    {
        RequireAxes(tracks, domain.Dimension);
        IsProjected = tracks.Any(track => track.Axes.Skip(domain.Dimension).Any(TrackSamples.Varies));
        foreach (var wrapped in Separate(tracks, reading))
        {
            var unwrapped = Unwrap(wrapped, domain);
            TracksUnwrapped += wrapped.Tracks.Zip(unwrapped).Count(pair => pair.First != pair.Second);
            recordings.Add(wrapped with { Tracks = unwrapped });
        }
        Samples = new(recordings, domain.Dimension, CommonFrame.Of(recordings, lag));
    }

    public TrackSamples Samples { get; }

    public IReadOnlyList<Recording> Recordings => recordings;

    /// <summary>Whether the tracks move along an axis that the arena does not have.</summary>
    public bool IsProjected { get; }

    public int TracksUnwrapped { get; }

    /// <summary>The longest lag, in common frames, that a track of every recording spans.</summary>
    public double LongestCommonLag =>
        recordings
            .Select(recording => Math.Round(recording.LongestDuration / Samples.FrameTime))
            .Where(frames => frames >= 1)
            .DefaultIfEmpty(1)
            .Min();

    private static void RequireAxes(IReadOnlyList<Track> tracks, int dimension)
    {
        if (tracks.FirstOrDefault(track => track.Dimension < dimension) is not { } flat)
            return;

        throw new StudyException(
            $"Track {Words.Quoted(flat.Name)} has {flat.Dimension} coordinates, and the arena {dimension} axes.",
            "Give tracks with a coordinate for each axis."
        );
    }

    private static IEnumerable<Recording> Separate(IReadOnlyList<Track> tracks, TrackTable? reading)
    {
        if (reading is not { Files.Count: > 1 })
            return Recording.ByFrameRate(tracks);

        // With several files, track 7 of the second is named 2:7.
        var byFile = tracks.ToLookup(track => track.Name.Split(':')[0]);
        IEnumerable<Recording> InFile(TableReading file, int index) =>
            Recording.ByFrameRate([.. byFile[$"{index + 1}"]]).Select(recording => recording with { File = file.File });
        return reading.Files.SelectMany(InFile);
    }

    /// <summary>The tracks, of which those that need no unwrapping are the same objects.</summary>
    private static List<Track> Unwrap(Recording recording, Domain domain)
    {
        List<Track> tracks = [.. recording.Tracks];
        foreach (int axis in domain.Axes.Where(axis => ArenaPlaces.Wraps(domain, axis)))
        {
            var wrapped = new WrappedAxis(tracks, axis, domain.Lengths[axis]);
            wrapped.RequireSameLength(recording.File);
            tracks = tracks.ConvertAll(track => WithAxis(track, axis, wrapped.Unwrap(track.Axes[axis])));
        }
        return tracks;
    }

    private static Track WithAxis(Track track, int axis, double[] along)
    {
        if (along == track.Axes[axis])
            return track;

        double[][] axes = [.. track.Axes];
        axes[axis] = along;
        return new(track.Name, track.TimeArray, axes, trusted: true);
    }
}
