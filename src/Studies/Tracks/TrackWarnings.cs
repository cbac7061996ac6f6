namespace MarkovianRobots;

/// <summary>What a user should know before using the estimates from tracks.</summary>
internal sealed class TrackWarnings
{
    private const int NamedJumps = 4;

    private readonly List<string> warnings = [];

    public IReadOnlyList<string> All => warnings;

    public void Add(string warning) => warnings.Add(warning);

    public void OfClocks(MeasuredTracks measured)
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

        double common = measured.Samples.FrameTime;
        double[] frameTimes = [.. measured.Recordings.Select(recording => recording.FrameTime).OfType<double>()];
        if (frameTimes.All(frameTime => CommonFrame.AreAlike(frameTime, common)))
            return;

        string listed = Words.List(frameTimes.Order().Select(frameTime => frameTime.Text(4)).Distinct());
        Add($"The tracks have frames {listed} apart. The lag, the noise and the curves take {common.Text()} as one.");
    }

    public void OfRecordingsWithoutSteps(MeasuredTracks measured, IReadOnlyList<SampledTrack> unused, double lag)
    {
        foreach (var recording in measured.Recordings)
        {
            int tracks = unused.Count(track => ReferenceEquals(track.Recording, recording));
            if (tracks < recording.Tracks.Count(track => track.Moments.Length > 0))
                continue;

            string file = recording.File is null ? "" : $" of {recording.File}";
            string frames = recording.FrameTime is { } time ? $", with frames {time.Text(4)} apart," : "";
            Add(
                $"At the lag {lag.Text()}, the {TableReading.Counted(tracks, "track")}{file}{frames} gave no step, "
                    + "and had no part in f and D."
            );
        }
    }

    public void OfJumps(TrackJumps jumps)
    {
        var named = jumps
            .Steps.Take(NamedJumps)
            .Select(step => $"{step.Distance.Text(3)} in track {Words.Quoted(step.Track.Name)} at t = {Time(step)}")
            .ToList();
        if (jumps.Steps.Count > NamedJumps)
            named.Add($"{(jumps.Steps.Count - NamedJumps).Count()} more");

        Add(
            $"The tracks have {TableReading.Counted(jumps.Steps.Count, "jump")} of over "
                + $"{TrackJumps.UsualStepsInJump.Text()} times the usual step of {jumps.UsualLength.Text(2)}, with "
                + $"{jumps.Share.Percent()} of the mean-square step: {Words.List(named)}. Lost detections written as "
                + "0 or -1, wrong links, and wrapping at a wall that is not periodic give such jumps, which spoil D "
                + "and its error. If so, leave those positions empty, cut the tracks there, or change the walls."
        );
    }

    private static string Time(TrackJumps.Step step) => step.Time.Text(Recording.TimeDigits);
}
