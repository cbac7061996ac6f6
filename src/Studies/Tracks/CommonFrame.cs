namespace MarkovianRobots;

/// <summary>The shortest time that is a whole number of frames in each of several recordings.</summary>
internal static class CommonFrame
{
    /// <summary>A time is a whole number of frames to within this part of one.</summary>
    private const double Tolerance = 0.05;

    /// <summary>Multiples of the slowest frame are tried up to this one.</summary>
    private const int MostMultiples = 12;

    /// <summary>A track of each recording must span so many common frames, which the estimate of noise needs.</summary>
    private const int FewestFrames = 4;

    /// <summary>The common frame, or else the slowest: a faster recording has a point near each of its ends.</summary>
    /// <param name="recordings">The recordings.</param>
    /// <param name="lag">A lag that the user asks for. If some recordings have it, only those count.</param>
    /// <exception cref="StudyException">No track has two points.</exception>
    public static double Of(IReadOnlyList<Recording> recordings, double? lag = null)
    {
        var timed = recordings.Where(recording => recording.FrameTime is not null).ToList();
        if (timed.Count == 0)
            throw new StudyException("No track has two points.", "Give longer tracks.");

        if (lag is { } wanted && timed.Exists(recording => Has(recording, wanted)))
            timed.RemoveAll(recording => !Has(recording, wanted));

        double slowest = timed.Max(recording => recording.FrameTime!.Value);
        double longest = timed.Min(recording => recording.LongestDuration) / FewestFrames;
        return Enumerable
            .Range(1, MostMultiples)
            .Select(multiple => multiple * slowest)
            .TakeWhile(time => time <= longest)
            .FirstOrDefault(time => timed.TrueForAll(recording => Has(recording, time)), slowest);
    }

    public static bool AreAlike(double frameTime, double other) => Math.Abs(frameTime / other - 1) < Tolerance;

    private static bool Has(Recording recording, double time)
    {
        double frames = time / recording.FrameTime!.Value;
        return Math.Abs(frames - Math.Max(1, Math.Round(frames))) < Tolerance;
    }
}
