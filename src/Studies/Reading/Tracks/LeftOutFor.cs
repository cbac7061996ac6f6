namespace MarkovianRobots;

/// <summary>Why a row of tracks is left out.</summary>
internal static class LeftOutFor
{
    public const string NoTrack = "no track";
    public const string NoTime = "no time";
    public const string NoPosition = "no position";
    public const string LowLikelihood = "a low likelihood";
    public const string Repeat = "repeating another row";
    public const string StrayQuote = "a stray quote";
    public const string TooFewValues = "too few values";
    public const string HiddenTrack = "a track that TrackMate's filters hide";

    /// <summary>The reason to leave out a spot with NaN for a number; null if it has them all.</summary>
    public static string? MissingNumber(double time, double[] position)
    {
        if (double.IsNaN(time))
            return NoTime;
        return position.Any(double.IsNaN) ? NoPosition : null;
    }
}
