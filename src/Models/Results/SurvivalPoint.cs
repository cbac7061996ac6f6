namespace MarkovianRobots;

/// <summary>The survivors and the exits at one time. They sum to one.</summary>
public sealed class SurvivalPoint
{
    internal SurvivalPoint(double time, Estimate survivors, IEnumerable<double> exited)
    {
        Time = time;
        Survivors = survivors;
        Exited = Exits.BySide(exited);
    }

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The share of robots still inside; where no wall absorbs, the share not yet captured.</summary>
    public Estimate Survivors { get; }

    /// <summary>The share that has left through each side so far.</summary>
    public IReadOnlyDictionary<Side, double> Exited { get; }

    /// <summary>The share that each capturing state has taken so far.</summary>
    public IReadOnlyDictionary<string, double> Captured { get; internal init; } = new Dictionary<string, double>();

    /// <summary>A solver's estimate of the error at this time.</summary>
    internal double ErrorEstimate { get; init; }
}
