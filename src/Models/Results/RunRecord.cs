namespace MarkovianRobots;

/// <summary>How a result was obtained, how good it is, and what it cost.</summary>
public sealed record RunRecord
{
    internal RunRecord(Method method) => Method = method;

    /// <summary>The method.</summary>
    public Method Method { get; }

    /// <summary>The tolerance that a solver was given.</summary>
    public double? Tolerance { get; internal init; }

    /// <summary>
    /// A solver's estimate of its error, in the tolerance's measure. Null for a simulation, whose results have standard
    /// errors.
    /// </summary>
    public double? ErrorEstimate { get; internal init; }

    /// <summary>
    /// False if a solver could not meet its tolerance. The values are then only as good as <see cref="ErrorEstimate"/>.
    /// </summary>
    public bool Converged => !(ErrorEstimate > Tolerance);

    /// <summary>The cells along each axis of a solver's finest grid; none if paths gave the whole answer.</summary>
    public IReadOnlyList<int> Cells { get; internal init; } = [];

    /// <summary>The highest angular order that the master equation kept.</summary>
    public int? AngularOrder { get; internal init; }

    /// <summary>A simulation's seed.</summary>
    public long? Seed { get; internal init; }

    /// <summary>The number of simulated robots.</summary>
    public long? Robots { get; internal init; }

    /// <summary>
    /// A simulation's precision: the standard error of a typical bin as a share of its value, at the last time; for
    /// exits, the largest standard error of a probability or, as a share, of the mean time.
    /// </summary>
    public double? Precision { get; internal init; }

    /// <summary>The time that a stationary simulation ran before it began to count.</summary>
    public double? BurnIn { get; internal init; }

    /// <summary>The time over which a stationary simulation counted.</summary>
    public double? Duration { get; internal init; }

    /// <summary>The work done: a solver's time steps, or a simulation's ticks.</summary>
    public long Steps { get; internal init; }

    /// <summary>The wall-clock time taken.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>Anything that a user should know before using the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Describes the run.</summary>
    /// <returns>The method, the accuracy and the cost in one line, then any warnings.</returns>
    public override string ToString() => string.Join("\nWarning: ", [Summary, .. Warnings]);

    /// <summary>Whether it fell short of the tolerance for lack of memory or effort.</summary>
    internal bool LackedResources { get; init; }

    internal string Name => NameOf(Method);

    internal string Summary
    {
        get
        {
            var parts = Method == Method.Simulation ? SimulationParts() : SolverParts();
            return string.Join(", ", parts.Append($"{Elapsed.TotalSeconds.Text(2)} s"));
        }
    }

    internal static string NameOf(Method method) =>
        method switch
        {
            Method.Master => "Master equation",
            Method.FokkerPlanck => "Fokker–Planck",
            Method.Simulation => "Robots",
        };

    /// <summary>This record with more warnings, ahead of its own.</summary>
    internal RunRecord Warned(IEnumerable<string> warnings) =>
        this with
        {
            Warnings = [.. warnings.Concat(Warnings).Distinct()],
        };

    private IEnumerable<string> SimulationParts()
    {
        string span = Duration is { } counted
            ? $" for {counted.Text(4)} time units after a burn-in of {BurnIn?.Text(4)}"
            : "";
        yield return $"Simulation: {Robots?.Count()} robots{span}";
        if (Precision is { } precision)
            yield return $"standard error {precision.Percent()}";
        yield return $"seed {Seed}";
    }

    private IEnumerable<string> SolverParts()
    {
        string within = Converged ? "within" : "NOT within";
        yield return $"{Name}: error estimate {ErrorEstimate?.Text(2)} ({within} the tolerance {Tolerance?.Text(2)})";
        yield return Cells.Count == 0 ? "integrated over paths" : $"{string.Join(" × ", Cells)} cells";
        if (AngularOrder > 1)
            yield return $"angular order {AngularOrder}";
    }
}
