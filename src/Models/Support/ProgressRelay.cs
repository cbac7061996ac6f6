namespace MarkovianRobots;

/// <summary>Reports progress at once, on the calling thread.</summary>
internal sealed class ProgressRelay(Action<double> report) : IProgress<double>
{
    /// <summary>Maps a step's own 0 to 1 onto its share of a longer job.</summary>
    public static IProgress<double>? Part(IProgress<double>? whole, double from, double to) =>
        whole is null ? null : new ProgressRelay(done => whole.Report(from + (to - from) * done));

    public void Report(double value) => report(value);
}
