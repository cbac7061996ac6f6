namespace MarkovianRobots;

/// <summary>A track, unwrapped, with the groups that its stretches belong to.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Times">The times, which may have gaps.</param>
/// <param name="Axes">The coordinates along each axis, as seen from the arena.</param>
/// <param name="Recording">The recording that it belongs to.</param>
/// <param name="FrameTime">The frame that all recordings have in common, in which lags are counted.</param>
internal sealed record SampledTrack(string Name, double[] Times, double[][] Axes, Recording Recording, double FrameTime)
{
    /// <summary>Stands for a point that the track does not have.</summary>
    public const int None = -1;

    private readonly double halfFrame = Math.Min(FrameTime, Recording.FrameTime ?? FrameTime) / 2;
    private readonly long pointsInFrame = (long)Math.Max(1, Math.Round(FrameTime / Recording.FrameTime ?? 1));

    /// <summary>The usual time between this track's points.</summary>
    public double OwnFrameTime => Recording.FrameTime ?? FrameTime;

    public int FirstGroup { get; init; }

    /// <summary>The equal stretches that the track is divided into for error bars. Steps cross them freely.</summary>
    public int Stretches { get; init; } = 1;

    public int Length => Times.Length;

    public int GroupOf(int point) => (FirstGroup + (int)((long)point * Stretches / Length)) % TrackSamples.MostGroups;

    /// <summary>
    /// The point that lies so many frames later, to within half a frame; <see cref="None"/> in a gap or past the end.
    /// </summary>
    public int After(int point, int frames)
    {
        double wanted = Times[point] + frames * FrameTime;
        long guess = point + frames * pointsInFrame;
        if (guess < Length && Math.Abs(Times[guess] - wanted) < halfFrame)
            return (int)guess;
        if (wanted - halfFrame > Times[^1])
            return None;

        int found = Array.BinarySearch(Times, point + 1, Length - point - 1, wanted - halfFrame);

        // A point just half a frame early does not count.
        int next = found < 0 ? ~found : found + 1;
        return next < Length && Times[next] - wanted < halfFrame ? next : None;
    }

    /// <summary>The scalar product of two displacements, each from one point to another.</summary>
    public double Product(int from, int to, int otherFrom, int otherTo)
    {
        double sum = 0;
        foreach (double[] along in Axes)
            sum += (along[to] - along[from]) * (along[otherTo] - along[otherFrom]);
        return sum;
    }

    public double SquareDistance(int from, int to) => Product(from, to, from, to);

    /// <summary>Steps of so many frames that do not overlap. After a gap, they begin afresh.</summary>
    public IEnumerable<TrackStep> Steps(int frames)
    {
        int from = 0;
        while (from < Length - 1)
        {
            int to = After(from, frames);
            if (to == None)
            {
                from++;
                continue;
            }
            yield return new(from, to);
            from = to;
        }
    }
}
