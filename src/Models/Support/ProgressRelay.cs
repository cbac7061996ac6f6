namespace MarkovianRobots;

/// <summary>Progress that also wants to know the stage of the job, so that it can tell the time left in it.</summary>
internal interface IStagedProgress : IProgress<double>
{
    /// <summary>A stage begins. It may come with a guess of its seconds, for use until it reports a share.</summary>
    void BeginStage(string name, double? expectedSeconds);

    /// <summary>The share of the present stage that is done.</summary>
    void ReportStage(double share);
}

/// <summary>Reports progress at once, on the calling thread.</summary>
internal sealed class ProgressRelay(Action<double> report) : IProgress<double>
{
    /// <summary>Maps a step's own 0 to 1 onto its share of a longer job.</summary>
    public static IProgress<double>? Part(IProgress<double>? whole, double from, double to) =>
        whole switch
        {
            null => null,
            IStagedProgress staged => new StagedPart(staged, from, to),
            _ => new ProgressRelay(done => whole.Report(from + (to - from) * done)),
        };

    /// <summary>Begins a stage, and returns what takes the stage's own 0 to 1.</summary>
    public static IProgress<double>? Stage(IProgress<double>? progress, string name, double? expectedSeconds = null)
    {
        if (progress is not IStagedProgress staged)
            return progress;

        staged.BeginStage(name, expectedSeconds);
        return new ProgressRelay(done =>
        {
            staged.ReportStage(done);
            staged.Report(done);
        });
    }

    public void Report(double value) => report(value);

    private sealed class StagedPart(IStagedProgress whole, double from, double to) : IStagedProgress
    {
        public void BeginStage(string name, double? expectedSeconds) => whole.BeginStage(name, expectedSeconds);

        public void ReportStage(double share) => whole.ReportStage(share);

        public void Report(double value) => whole.Report(from + (to - from) * value);
    }
}
