namespace MarkovianRobots;

/// <summary>Where and when robots leave an arena with absorbing walls.</summary>
public sealed class Exits
{
    internal Exits(Study? study, Estimate[] probabilities, Estimate meanTime, SurvivalPoint[] survival, RunRecord run) =>
        (Study, Probabilities, MeanTime, Survival, Run) = (study, BySide(probabilities), meanTime, survival.AsReadOnly(), run);

    /// <summary>The probability of leaving through each side of the arena; zero for a side that does not absorb.</summary>
    public IReadOnlyDictionary<Side, Estimate> Probabilities { get; }

    /// <summary>The mean time until a robot leaves.</summary>
    public Estimate MeanTime { get; }

    /// <summary>The survival curve at the times asked for.</summary>
    public IReadOnlyList<SurvivalPoint> Survival { get; }

    /// <summary>The method, its accuracy, its cost and its warnings.</summary>
    public RunRecord Run { get; }

    internal Study? Study { get; }

    /// <summary>The probabilities, the mean time and the run.</summary>
    public override string ToString() => string.Join('\n', [
        .. Probabilities.Where(pair => pair.Value != default).Select(pair => $"Exit probability at {Arena.NameOf(pair.Key)}: {pair.Value}"),
        $"Mean exit time: {MeanTime}", Run.ToString()]);

    internal static IReadOnlyDictionary<Side, T> BySide<T>(IEnumerable<T> values) => values.Index().ToDictionary(side => (Side)side.Index, side => side.Item).AsReadOnly();
}

/// <summary>The survivors and the exits at one time. They sum to one.</summary>
public sealed class SurvivalPoint
{
    internal SurvivalPoint(double time, Estimate survivors, IEnumerable<double> exited) => (Time, Survivors, Exited) = (time, survivors, Exits.BySide(exited));

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The share of robots still inside.</summary>
    public Estimate Survivors { get; }

    /// <summary>The share that has left through each side so far.</summary>
    public IReadOnlyDictionary<Side, double> Exited { get; }
}
