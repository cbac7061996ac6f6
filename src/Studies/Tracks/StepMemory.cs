namespace MarkovianRobots;

/// <summary>The correlation of successive steps, which tells whether a lag is in the diffusive limit.</summary>
internal static class StepMemory
{
    /// <summary>The correlation of successive steps is about half of D's relative bias.</summary>
    public const double MostCorrelation = 0.025;

    /// <summary>Steps have a memory at all only if their correlation at one frame is so many standard errors.</summary>
    private const double Significant = 3;

    // A group's sums: these three, and then the moves along each axis.
    private const int PairsAt = 0,
        ProductsAt = 1,
        SquaresAt = 2,
        MovesAt = 3;

    /// <summary>
    /// The shortest lag, in doublings of a frame, without memory; or the longest that still fills the bins.
    /// </summary>
    public static int DiffusiveLag(TrackSamples samples, double noiseVariance, int bins, double longestLag)
    {
        int frames = 1;
        var sums = Sums(samples, frames);
        bool Remembers()
        {
            var correlation = Correlation(sums, noiseVariance);
            double chance = (frames == 1 ? Significant : 1) * correlation.StandardError;
            return correlation.Value > Math.Max(MostCorrelation, chance);
        }
        while (2 * frames <= longestLag && Remembers())
        {
            sums = Sums(samples, 2 * frames);
            if (sums.Sum(group => group[PairsAt]) < 2.0 * BinnedSteps.FewestSteps * bins)
                break;
            frames *= 2;
        }
        return frames;
    }

    /// <summary>
    /// The correlation without the part that localisation noise adds, and without that of a common drift.
    /// </summary>
    public static Estimate Correlation(TrackSamples samples, int frames, double noiseVariance) =>
        Correlation(Sums(samples, frames), noiseVariance);

    private static Estimate Correlation(double[][] sums, double noiseVariance) => Estimate.Jackknife(sums, total =>
        {
            double drifting = total.Skip(MovesAt).Sum(moved => moved * moved) / total[PairsAt];
            double noise = total[PairsAt] * (total.Length - MovesAt) * noiseVariance;
            return (total[ProductsAt] - drifting + noise) / (total[SquaresAt] - drifting - 2 * noise);
        });

    private static double[][] Sums(TrackSamples samples, int frames)
    {
        double[][] sums = samples.NewSums(MovesAt + samples.Dimension);
        foreach (var track in samples.Tracks)
        {
            (int From, int To) before = (SampledTrack.None, SampledTrack.None);
            foreach (var (from, to) in track.Steps(frames))
            {
                if (before.To == from)
                {
                    double[] own = sums[track.GroupOf(from)];
                    own[PairsAt]++;
                    own[ProductsAt] += track.Product(before.From, from, from, to);
                    own[SquaresAt] += (track.SquareDistance(before.From, from) + track.SquareDistance(from, to)) / 2;
                    for (int axis = 0; axis < samples.Dimension; axis++)
                        own[MovesAt + axis] += track.Axes[axis][to] - track.Axes[axis][from];
                }
                before = (from, to);
            }
        }
        return sums;
    }
}
