namespace MarkovianRobots;

/// <summary>What a user should know before using the estimates from tracks.</summary>
internal sealed class TrackWarnings
{
    private const int NamedJumps = 4;

    /// <summary>A lag that is off by a smaller share counts as the one that was asked for.</summary>
    private const double LagTolerance = 1e-6;

    /// <summary>A correlation is warned of if it is beyond its limit by so many standard errors.</summary>
    private const double Significant = 2;

    /// <summary>Anticorrelation has a wider limit than correlation. Empirical.</summary>
    private const double LeastCorrelation = -2 * StepMemory.MostCorrelation;

    private readonly List<string> warnings = [];

    public IReadOnlyList<string> All => warnings;

    public void OfRoundedTimes(MeasuredTracks measured)
    {
        foreach (var recording in measured.Recordings)
        {
            if (recording is not { RoundedTo: { } step, FrameTime: { } frameTime })
                continue;

            string file = recording.File is null ? "" : $"{recording.File}: ";
            Add(
                $"{file}The times are those of frames {frameTime.Text()} apart, rounded to {step.Text(3)}. "
                    + "The regular times are used in their place."
            );
        }
    }

    public void OfFrameRates(MeasuredTracks measured)
    {
        double common = measured.Samples.FrameTime;
        double[] frameTimes = [.. measured.Recordings.Select(recording => recording.FrameTime).OfType<double>()];
        if (frameTimes.All(frameTime => CommonFrame.AreAlike(frameTime, common)))
            return;

        string listed = Words.List(frameTimes.Order().Select(frameTime => frameTime.Text(4)).Distinct());
        Add($"The tracks have frames {listed} apart. The lag, the noise and the curves take {common.Text()} as one.");
    }

    public void OfRoundedLag(double asked, double used)
    {
        if (Math.Abs(used / asked - 1) > LagTolerance)
            Add($"The lag was rounded to {used.Text()}, a whole number of frames.");
    }

    public void OfProjection(MeasuredTracks measured)
    {
        if (measured.IsProjected)
            Add($"The tracks have more axes than the {measured.Samples.Dimension}D arena; the others are ignored.");
    }

    public void OfPointsOutside(long points, double share)
    {
        if (points > 0)
            Add($"{points.Count()} points ({share.Percent()}) lie outside the arena, and are in no bin.");
    }

    public void OfNoPrediction(StudyException refusal) =>
        Add($"The study gives no prediction for these tracks. {refusal.Cause}");

    public void OfRecordingsWithoutSteps(MeasuredTracks measured, IReadOnlyList<SampledTrack> unused, double lag)
    {
        foreach (var recording in measured.Recordings)
        {
            int tracks = unused.Count(track => ReferenceEquals(track.Recording, recording));
            if (tracks < recording.Tracks.Count(track => track.TimeArray.Length > 0))
                continue;

            string file = recording.File is null ? "" : $" of {recording.File}";
            string frames = recording.FrameTime is { } time ? $", with frames {time.Text(4)} apart," : "";
            Add(
                $"At the lag {lag.Text()}, the {Words.Counted(tracks, "track")}{file}{frames} gave no step, "
                    + "and had no part in f and D."
            );
        }
    }

    public void OfJumps(TrackJumps? jumps, string spoiled = "D and its error")
    {
        if (jumps is null)
            return;

        List<string> named = [.. jumps.Steps.Take(NamedJumps).Select(Describe)];
        if (jumps.Steps.Count > NamedJumps)
            named.Add($"{(jumps.Steps.Count - NamedJumps).Count()} more");

        Add(
            $"The tracks have {Words.Counted(jumps.Steps.Count, "jump")} of over "
                + $"{TrackJumps.UsualStepsInJump.Text()} times the usual step of {jumps.UsualLength.Text(2)}, with "
                + $"{jumps.Share.Percent()} of the mean-square step: {Words.List(named)}. Lost detections written as "
                + "0 or -1, wrong links, and wrapping at a wall that is not periodic give such jumps, which spoil "
                + $"{spoiled}. If so, leave those positions empty, cut the tracks there, or change the walls."
        );
    }

    public void OfMemory(Estimate correlation, double lag, bool hasPrediction)
    {
        string figure = $"{correlation.Value.Text(2)} ± {correlation.StandardError.Text(1)}";
        string fair = hasPrediction ? " The prediction has the same lag, so the comparison is fair." : "";
        double chance = Significant * correlation.StandardError;
        if (double.IsNaN(correlation.Value + correlation.StandardError))
        {
            Add($"The tracks are too short to check that this lag is in the diffusive limit.{fair}");
        }
        else if (correlation.Value > StepMemory.MostCorrelation + chance)
        {
            Add(
                $"The lag {lag.Text()} is too short for the diffusive limit: successive steps are correlated by "
                    + $"{figure}, so D is below its long-time value.{fair}"
            );
        }
        else if (correlation.Value < LeastCorrelation - chance)
        {
            Add(
                $"Successive steps are anticorrelated ({figure}), as they are when steps are long enough to "
                    + $"feel the walls or the field. D is then not that of open space.{fair}"
            );
        }
    }

    public void OfLongSteps(double typicalStep, Binning binning)
    {
        if (typicalStep > binning.Finest)
        {
            Add(
                $"A typical step ({typicalStep.Text(2)}) is longer than a bin, so f and D are smoothed over more "
                    + "than one."
            );
        }
    }

    private static string Describe(TrackJumps.Step jump)
    {
        string time = jump.Time.Text(Recording.TimeDigits);
        return $"{jump.Distance.Text(3)} in track {Words.Quoted(jump.Track.Name)} at t = {time}";
    }

    private void Add(string warning) => warnings.Add(warning);
}
