namespace MarkovianRobots;

/// <summary>
/// The correlation ⟨Δ₁·Δ₂⟩/⟨Δ²⟩ of successive steps, which tells whether a lag is in the diffusive limit. A common
/// drift is taken out of both means, and so is the noise, which adds −σ² and 2σ² to them along each axis.
/// </summary>
internal static class StepMemory
{
    /// <summary>The correlation of successive steps is about half of D's relative bias.</summary>
    public const double MostCorrelation = 0.025;

    /// <summary>Steps have a memory at all only if their correlation at one frame is so many standard errors.</summary>
    private const double Significant = 3;

    /// <summary>The pairs of steps that a lag must leave for each bin, on average.</summary>
    private const double FewestPairsInBin = 2.0 * BinnedSteps.FewestSteps;

    /// <summary>
    /// The shortest lag, in doublings of a frame, without memory; or the longest that still fills the bins.
    /// </summary>
    /// <param name="samples">The tracks.</param>
    /// <param name="noiseVariance">σ².</param>
    /// <param name="bins">The number of bins.</param>
    /// <param name="longestLag">The most frames that the lag may have.</param>
    public static int DiffusiveLag(TrackSamples samples, double noiseVariance, int bins, double longestLag)
    {
        int frames = 1;
        var groups = SumPairs(samples, frames);
        while (2 * frames <= longestLag && ShowsMemory(Correlation(groups, noiseVariance), frames))
        {
            groups = SumPairs(samples, 2 * frames);
            if (groups.Sum(group => group.Count) < FewestPairsInBin * bins)
                break;

            frames *= 2;
        }
        return frames;
    }

    public static Estimate Correlation(TrackSamples samples, int frames, double noiseVariance) =>
        Correlation(SumPairs(samples, frames), noiseVariance);

    // Once a memory is known to be there, it is followed for as long as it stands out of its error.
    private static bool ShowsMemory(Estimate correlation, int frames)
    {
        double standardErrors = frames == 1 ? Significant : 1;
        return correlation.Value > Math.Max(MostCorrelation, standardErrors * correlation.StandardError);
    }

    private static Estimate Correlation(StepSums[] groups, double noiseVariance)
    {
        double Of(StepSums total)
        {
            double drift = total.SquaresOfDrift;
            double noise = total.Count * total.Moves.Length * noiseVariance;
            return (total.Products - drift + noise) / (total.Squares - drift - 2 * noise);
        }
        return StepSums.Jackknife(groups, Of);
    }

    private static StepSums[] SumPairs(TrackSamples samples, int frames)
    {
        var groups = samples.ForEachGroup(() => StepSums.Empty(samples.Dimension));
        foreach (var track in samples.Tracks)
        {
            var before = new TrackStep(SampledTrack.None, SampledTrack.None);
            foreach (var step in track.Steps(frames))
            {
                if (before.To == step.From)
                    AddPair(groups[track.GroupOf(step.From)], track, before.From, step.From, step.To);
                before = step;
            }
        }
        return groups;
    }

    private static void AddPair(StepSums sums, SampledTrack track, int from, int middle, int to)
    {
        sums.AddMove(track, middle, to);
        sums.Products += track.Product(from, middle, middle, to);
        sums.Squares += (track.SquareDistance(from, middle) + track.SquareDistance(middle, to)) / 2;
    }
}
