namespace MarkovianRobots;

/// <summary>
/// How far tracks of one frame time move in 1, 2, 4, ... frames. These lengths set the probes, and the distance that
/// they keep from edges. The constants are empirical.
/// </summary>
internal sealed class StepSizes
{
    private const int SampledSteps = 20_000;

    /// <summary>Steps of more than 2^8 frames are not looked at.</summary>
    private const int MostScales = 9;

    private const double LongQuantile = 0.99;

    /// <summary>A robot's reach is so many times a long step, which few steps then exceed.</summary>
    private const double ReachMargin = 1.15;

    /// <summary>A span is of use if it fits into the tracks so many times, end to end.</summary>
    private const int FewestSpans = 60;

    /// <summary>Twice the time gives 2 times the mean square for diffusion, 4 for swimming, 1 for noise.</summary>
    private const double SwimmingGrowth = 2.5;

    /// <summary>After so many scales without swimming, longer ones say nothing new.</summary>
    private const int DiffusiveScales = 2;

    private readonly List<Lengths> byScale = [];

    /// <param name="tracks">Tracks of one frame time.</param>
    /// <param name="frameTime">That time.</param>
    /// <param name="axes">The axes along which steps are measured.</param>
    public StepSizes(IReadOnlyList<FitTrack> tracks, double frameTime, int[] axes)
    {
        FrameTime = frameTime;
        long stride = 1 + tracks.Sum(track => (long)track.Length) / SampledSteps;
        for (int scale = 0; scale < MostScales + 2; scale++)
        {
            double[] lengths = [.. StepLengths(tracks, axes, 1 << scale, stride).Order()];
            double spans = Math.Min(lengths.Length * stride, tracks.Sum(track => track.Frames[^1] >> scale));
            if (spans < FewestSpans || lengths[(int)(LongQuantile * lengths.Length)] == 0)
                break;
            byScale.Add(Lengths.Of(lengths));
        }

        int[] swimming = [.. Enumerable.Range(0, Math.Max(0, byScale.Count - 1)).Where(ShowsSwimming)];
        SwimmingScale = swimming.FirstOrDefault();
        int lastUseful = swimming.Length == 0 ? MostScales : swimming[^1] + DiffusiveScales;
        Scales = Math.Min(Math.Min(byScale.Count, MostScales), lastUseful + 1);
    }

    public double FrameTime { get; }

    /// <summary>The scales that are worth probing; none if the tracks have too few steps, or do not move.</summary>
    public int Scales { get; }

    /// <summary>The first scale at which swimming stands out from the noise; zero if it never does.</summary>
    public int SwimmingScale { get; }

    /// <summary>The most frames that a pattern may span.</summary>
    public int LongestSpan => 1 << (byScale.Count - 1);

    /// <summary>The root mean square of the steps of 2^scale frames, with outliers cut to <see cref="Long"/>.</summary>
    public double Typical(int scale) => byScale[scale].Typical;

    /// <summary>Few steps of 2^scale frames are longer.</summary>
    public double Long(int scale) => byScale[scale].Long;

    /// <summary>Hardly a robot gets further in so many frames, up to <see cref="LongestSpan"/>.</summary>
    public double Reach(int frames)
    {
        int scale = (int)Math.Ceiling(Math.Log2(frames));
        if (scale == 0)
            return ReachMargin * Long(0);

        double share = (double)frames / (1 << (scale - 1)) - 1;
        return ReachMargin * double.Lerp(Long(scale - 1), Long(scale), share);
    }

    private static IEnumerable<double> StepLengths(IReadOnlyList<FitTrack> tracks, int[] axes, int frames, long stride)
    {
        long seen = 0;
        foreach (var track in tracks)
        {
            for (int from = 0; from < track.Length; from++)
            {
                if (seen++ % stride == 0 && track.After(from, frames) is var to and not FitTrack.None)
                    yield return track.Distance(axes, new(from, to));
            }
        }
    }

    private bool ShowsSwimming(int scale) => Math.Pow(Typical(scale + 1) / Typical(scale), 2) >= SwimmingGrowth;

    private sealed record Lengths(double Typical, double Long)
    {
        public static Lengths Of(double[] sorted)
        {
            double longStep = sorted[(int)(LongQuantile * sorted.Length)];
            return new(Math.Sqrt(sorted.Average(length => Math.Pow(Math.Min(length, longStep), 2))), longStep);
        }
    }
}
