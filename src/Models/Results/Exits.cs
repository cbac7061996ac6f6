namespace MarkovianRobots;

/// <summary>
/// Where and when robots leave. To leave is to pass an absorbing wall. Where no wall absorbs, it is to be captured by
/// a state that is never left.
/// </summary>
public sealed class Exits
{
    internal Exits(
        Study? study,
        IEnumerable<(string Wall, Estimate Probability)> probabilities,
        Estimate meanTime,
        SurvivalPoint[] survival,
        RunRecord run
    )
    {
        Study = study;
        WallProbabilities = probabilities.ToDictionary().AsReadOnly();
        Probabilities = BySide(WallProbabilities);
        MeanTime = meanTime;
        MeanTimeOfLeavers = meanTime;
        Survival = survival.AsReadOnly();
        Run = run;
    }

    /// <summary>
    /// The probability of leaving through each side of the arena; zero for a side that does not absorb.
    /// </summary>
    public IReadOnlyDictionary<Side, Estimate> Probabilities { get; }

    /// <summary>
    /// The same for every wall, by its name: x_low and the other sides, then the outline and the obstacles.
    /// </summary>
    public IReadOnlyDictionary<string, Estimate> WallProbabilities { get; }

    /// <summary>
    /// The mean time until a robot leaves; infinite if some never do, and NaN if a simulation could not tell.
    /// </summary>
    public Estimate MeanTime { get; }

    /// <summary>The mean time among the robots that do leave; NaN if none does.</summary>
    public Estimate MeanTimeOfLeavers { get; internal init; }

    /// <summary>The share of robots that never leave. With absorbing walls, it includes the captured ones.</summary>
    public Estimate NeverLeaving { get; internal init; }

    /// <summary>
    /// The captures, by the state that makes them. Such a state is never left; where a wall absorbs, it must also
    /// hold robots still.
    /// </summary>
    public IReadOnlyDictionary<string, Capture> Captures { get; internal init; } = new Dictionary<string, Capture>();

    /// <summary>The survival curve at the times asked for.</summary>
    public IReadOnlyList<SurvivalPoint> Survival { get; }

    /// <summary>The method, its accuracy, its cost and its warnings.</summary>
    public RunRecord Run { get; }

    internal Study? Study { get; }

    /// <summary>
    /// The part of <see cref="NeverLeaving"/> that a simulation gave up on, without a proof that it is stuck.
    /// </summary>
    internal double Undecided { get; init; }

    /// <summary>
    /// Whether a simulation's mean time rests on a few very long waits, so that its error bar says little.
    /// </summary>
    internal bool HasLongTail { get; init; }

    /// <summary>Whether there is more to tell than the walls' probabilities and one mean time.</summary>
    internal bool HasTraps => Captures.Count > 0 || NeverLeaving.Value > 0;

    /// <summary>Describes the result.</summary>
    /// <returns>The probabilities, the mean times and the run, on several lines.</returns>
    public override string ToString()
    {
        List<string> lines = [];
        foreach (var (wall, probability) in WallProbabilities.Where(pair => pair.Value != default))
            lines.Add($"Exit probability at {wall}: {probability}");
        foreach (var (state, capture) in Captures)
            lines.Add($"Capture by state {Words.Quoted(state)}: {capture}");

        lines.Add($"Mean exit time: {(double.IsInfinity(MeanTime.Value) ? "infinite" : MeanTime)}");
        if (NeverLeaving.Value > 0)
        {
            lines.Add($"Share that never leaves: {NeverLeaving}");
            lines.Add($"Mean time of those that leave: {MeanTimeOfLeavers}");
        }
        lines.Add(Run.ToString());
        return string.Join('\n', lines);
    }

    /// <summary>The sides' values among those of all walls.</summary>
    internal static IReadOnlyDictionary<Side, T> BySide<T>(IReadOnlyDictionary<string, T> byWall) =>
        Enum.GetValues<Side>()
            .Where(side => byWall.ContainsKey(NamedWall.NameOf(side)))
            .ToDictionary(side => side, side => byWall[NamedWall.NameOf(side)])
            .AsReadOnly();

    internal Exits With(IEnumerable<SurvivalPoint> survival, RunRecord run) =>
        new(Study, WallProbabilities.Keys.Zip(WallProbabilities.Values), MeanTime, [.. survival], run)
        {
            MeanTimeOfLeavers = MeanTimeOfLeavers,
            NeverLeaving = NeverLeaving,
            Captures = Captures,
            Undecided = Undecided,
            HasLongTail = HasLongTail,
        };
}
