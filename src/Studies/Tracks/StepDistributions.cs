namespace MarkovianRobots;

/// <summary>
/// The speeds |Δ|/Δt of one-frame steps Δ, and the angles arccos(Δ₁·Δ₂/(|Δ₁|·|Δ₂|)) between successive ones.
/// </summary>
internal static class StepDistributions
{
    private const int SpeedBins = 30;

    /// <summary>The share of the speeds that the bins must hold; the rest may be strays.</summary>
    private const double CoveredShare = 0.995;

    /// <summary>
    /// The bins below the fastest covered speed. A swimmer's one speed then lies in the middle of a bin, where rounding
    /// cannot split it.
    /// </summary>
    private const double BinsBelowFastest = SpeedBins - 2.5;

    /// <summary>The significant digits of the last bin's end.</summary>
    private const int TopDigits = 3;

    private const int MostSortedSpeeds = 200_000;

    private const double HalfTurnDegrees = 180;

    private const int AngleBins = 18;

    /// <summary>On a line, a robot goes on or back.</summary>
    private const int AngleBinsOnLine = 2;

    public static Histogram OfSpeeds(TrackSamples samples)
    {
        int stride = 1 + (int)(samples.Points / MostSortedSpeeds);
        var sample = Speeds(samples).Where((_, index) => index % stride == 0);
        double[] sorted = [.. sample.Select(speed => speed.Value).Order()];
        double fastest = sorted.Length > 0 ? sorted[(int)(CoveredShare * (sorted.Length - 1))] : 0;
        double top = fastest > 0 ? (fastest * SpeedBins / BinsBelowFastest).Rounded(TopDigits) : 1;
        return new(top, SpeedBins, samples.Groups, Speeds(samples));
    }

    public static Histogram OfAngles(TrackSamples samples)
    {
        int bins = samples.Dimension == 1 ? AngleBinsOnLine : AngleBins;
        return new(HalfTurnDegrees, bins, samples.Groups, Angles(samples));
    }

    public static IEnumerable<GroupedValue> Speeds(TrackSamples samples)
    {
        foreach (var track in samples.Tracks)
        {
            foreach (var (from, to) in track.Steps(1))
            {
                double duration = track.Times[to] - track.Times[from];
                yield return new(Math.Sqrt(track.SquareDistance(from, to)) / duration, track.GroupOf(from));
            }
        }
    }

    /// <summary>In degrees. A robot that stood still for a frame has no direction, and gives none.</summary>
    public static IEnumerable<GroupedValue> Angles(TrackSamples samples)
    {
        foreach (var track in samples.Tracks)
        {
            foreach (var (from, middle) in track.Steps(1))
            {
                int to = track.After(middle, 1);
                if (to == SampledTrack.None)
                    continue;

                double lengths = Math.Sqrt(track.SquareDistance(from, middle) * track.SquareDistance(middle, to));
                if (lengths == 0)
                    continue;

                double cosine = Math.Clamp(track.Product(from, middle, middle, to) / lengths, -1, 1);
                double degrees = Math.Min(HalfTurnDegrees, double.RadiansToDegrees(Math.Acos(cosine)));
                yield return new(degrees, track.GroupOf(middle));
            }
        }
    }
}
