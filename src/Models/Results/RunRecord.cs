namespace MarkovianRobots;

/// <summary>The three ways to a density or an exit.</summary>
public enum Method
{
    /// <summary>The full master equation in position, heading and state.</summary>
    Master,

    /// <summary>The reduced equation, with drift f and diffusion D.</summary>
    FokkerPlanck,

    /// <summary>Individual robots.</summary>
    Simulation,
}

/// <summary>How a result was obtained, how good it is, and what it cost.</summary>
public sealed record RunRecord
{
    internal RunRecord(Method method) => Method = method;

    /// <summary>The method.</summary>
    public Method Method { get; }

    /// <summary>The tolerance that a solver was given.</summary>
    public double? Tolerance { get; internal init; }

    /// <summary>A solver's estimate of its error, in the tolerance's measure. Null for a simulation, whose results have standard errors.</summary>
    public double? ErrorEstimate { get; internal init; }

    /// <summary>False if a solver could not meet its tolerance. The values are then only as good as <see cref="ErrorEstimate"/>.</summary>
    public bool Converged => !(ErrorEstimate > Tolerance);

    /// <summary>The cells along each axis of a solver's finest grid.</summary>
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

    /// <summary>The time taken.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>Anything that a user should know before using the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The method, the accuracy and the cost in one line, then any warnings.</summary>
    public override string ToString() => string.Join("\nWarning: ", [Summary, .. Warnings]);

    /// <summary>Whether it fell short of the tolerance for lack of memory or effort.</summary>
    internal bool LackedResources { get; init; }

    internal string Name => NameOf(Method);

    internal string Summary =>
        Method == Method.Simulation
            ? $"Simulation: {Robots?.Count()} robots{(Duration is { } span ? $" for {span.Text(4)} time units after a burn-in of {BurnIn?.Text(4)}" : "")}, "
                + $"{(Precision is { } precision ? $"standard error {precision.Percent()}, " : "")}"
                + $"seed {Seed}, {Elapsed.TotalSeconds.Text(2)} s"
            : $"{Name}: error estimate {ErrorEstimate?.Text(2)} ({(Converged ? "within" : "NOT within")} the tolerance {Tolerance?.Text(2)}), {string.Join(" × ", Cells)} cells"
                + $"{(AngularOrder > 1 ? $", angular order {AngularOrder}" : "")}, {Elapsed.TotalSeconds.Text(2)} s";

    internal static string NameOf(Method method) =>
        method switch
        {
            Method.Master => "Master equation",
            Method.FokkerPlanck => "Fokker–Planck",
            _ => "Robots",
        };

    internal RunRecord Warned(IEnumerable<string> warnings) =>
        this with
        {
            Warnings = [.. warnings.Concat(Warnings).Distinct()],
        };
}
