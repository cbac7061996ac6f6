using System.CommandLine;

namespace MarkovianRobots;

internal sealed class TracksCommand()
    : ToolCommand("tracks", "Estimate the density, f and D from tracks, beside a study's prediction.")
{
    public override Argument[] Inputs(Flags flags) => [flags.Study, flags.Tracks];

    public override Option[] Options(Flags flags) =>
        [.. TrackInput.Options(flags), flags.Lag, flags.Bins, flags.Noise, flags.Seed, flags.Threads];

    public override Report Run(Call call)
    {
        var study = call.Study();
        call.WarnAbout(study);
        call.PrepareOutput();

        var table = TrackInput.ReadTracks(call);
        var options = new TrackOptions
        {
            Lag = call.Number(call.Flags.Lag),
            Bins = call.Bins,
            Noise = call.Number(call.Flags.Noise),
            Seed = call.Seed,
            Threads = call.Threads,
        };
        return TrackEstimate.Compare(table, study, options, call.Progress, call.Cancellation).Report();
    }
}
