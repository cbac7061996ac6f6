namespace MarkovianRobots;

/// <summary>Adds up the progress of a run's crowds, which report from several threads.</summary>
internal sealed class CrowdProgress(IProgress<double>? progress, long allRobots)
{
    // Smaller gains, of one crowd and of the whole run, are not worth the lock and the report.
    private const double CrowdStep = 0.005;
    private const double WholeStep = 0.001;

    private readonly Lock gate = new();
    private double done;
    private double reported;

    /// <summary>What takes one crowd's share of its own run, from 0 to 1.</summary>
    public Action<double> ForCrowd(long robots)
    {
        double counted = 0;
        return share =>
        {
            if (progress is null || share < counted + CrowdStep)
                return;
            Add((share - counted) * robots / allRobots);
            counted = share;
        };
    }

    private void Add(double gain)
    {
        lock (gate)
        {
            done += gain;
            if (done > reported + WholeStep)
            {
                reported = done;
                progress?.Report(done);
            }
        }
    }
}
