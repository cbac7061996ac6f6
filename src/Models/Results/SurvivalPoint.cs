namespace MarkovianRobots;

/// <summary>The survivors and the exits at one time. They sum to one.</summary>
public sealed class SurvivalPoint
{
    internal SurvivalPoint(double time, Estimate survivors, IEnumerable<(string Wall, double Share)> exited)
    {
        Time = time;
        Survivors = survivors;
        ExitedByWall = exited.ToDictionary().AsReadOnly();
        Exited = Exits.BySide(ExitedByWall);
    }

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The share of robots still inside; where no wall absorbs, the share not yet captured.</summary>
    public Estimate Survivors { get; }

    /// <summary>The share that has left through each side so far.</summary>
    public IReadOnlyDictionary<Side, double> Exited { get; }

    /// <summary>The same for every wall, by the names of <see cref="Exits.WallProbabilities"/>.</summary>
    public IReadOnlyDictionary<string, double> ExitedByWall { get; }

    /// <summary>The share that each capturing state has taken so far.</summary>
    public IReadOnlyDictionary<string, double> Captured { get; internal init; } = new Dictionary<string, double>();

    /// <summary>A solver's estimate of the error at this time.</summary>
    internal double ErrorEstimate { get; init; }
}
