namespace MarkovianRobots;

/// <summary>The usual time between the points of some tracks, and the number of longer intervals.</summary>
/// <param name="Interval">The frame time that the estimates find too; null if no track has two points.</param>
/// <param name="Count">The number of gaps.</param>
internal sealed record Gaps(double? Interval, long Count)
{
    public static Gaps Of(IReadOnlyList<Track> tracks)
    {
        var recording = Recording.Of(tracks);
        if (recording.FrameTime is not { } frameTime)
            return new(null, 0);

        var intervals = recording.Tracks.SelectMany(track => Recording.Intervals(track.TimeArray));
        return new(frameTime, intervals.LongCount(interval => interval > Recording.FramesInGap * frameTime));
    }
}
