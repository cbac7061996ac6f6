using System.CommandLine;

namespace MarkovianRobots;

internal sealed class FitCommand() : ToolCommand("fit", "Fit a study's parameters to tracks, or rank several studies.")
{
    public override Argument[] Inputs(Flags flags) => [flags.Study, flags.Tracks];

    public override Option[] Options(Flags flags) =>
        [flags.Bounds, flags.Versus, .. TrackInput.Options(flags), flags.Noise, flags.Seed, flags.Threads];

    public override Report Run(Call call)
    {
        var bounds = call.Bounds();
        var models = FitCandidates.Of(call.StudyPaths, bounds, call.Settings(varied: bounds.Keys));
        call.PrepareOutput();

        var table = TrackInput.ReadTracks(call);
        var options = new FitOptions
        {
            Noise = call.Number(call.Flags.Noise),
            Seed = call.Seed,
            Threads = call.Threads,
        };
        if (models is [var only])
            return Fitter.Fit(only, table, options, call.Progress, call.Cancellation).Report();
        return Fitter.Rank(models, table, options, call.Progress, call.Cancellation).Report();
    }
}
