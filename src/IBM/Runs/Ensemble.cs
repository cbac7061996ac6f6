using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>Shares a run's robots among threads, and merges their results in one fixed order.</summary>
internal sealed class Ensemble
{
    /// <summary>The independent groups from which error bars come, where one robot gives many correlated samples.</summary>
    public const int Groups = 64;

    private readonly long started = Stopwatch.GetTimestamp();
    private long ticks;

    public Ensemble(Setup setup, long robots, IProgress<double>? progress)
    {
        (Setup, Robots, Progress) = (setup, robots, progress);
        if (setup.FixedStep is not { } step)
            return;
        double fastest = setup.Rules.Clocks.Max();
        if (Limits.Positive(step, "time step") * fastest > 1 + 1e-6)
            throw new StudyException(
                $"The time step {step.Text()} times the largest rate {fastest.Text(4)} is above one, so it is no probability.",
                $"Use a step well below {(1 / fastest).Text(2)}, or thinning."
            );
    }

    public Setup Setup { get; }

    public long Robots { get; }

    public IProgress<double>? Progress { get; }

    /// <summary>What is known before the run.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A group of fewer than 16 robots leaves vector lanes idle, so a small run has fewer groups.</summary>
    public int GroupCount => (int)Math.Clamp(Robots / 16, Math.Min(Robots, Groups / 2), Groups);

    /// <summary>Refuses a run whose times could not be told apart in double precision, and which would never end.</summary>
    public void CheckLength(double time) =>
        Limits.AtMost(
            time * (1 / Setup.FixedStep ?? Setup.Rules.TickRate),
            1_000_000_000_000,
            "ticks for each robot",
            "Use a shorter time, or a solver."
        );

    /// <summary>Runs each of some equal parts of the robots, given its first robot and their number.</summary>
    public void Run<TResult>(int parts, Func<long, long, TResult> run, Action<TResult> merge, bool reports = true)
    {
        Dictionary<int, TResult> waiting = [];
        int merged = 0;
        Workers.For(
            parts,
            Limits.ThreadCount(Setup.Options.Threads),
            part =>
            {
                long first = (long)((Int128)Robots * part / parts);
                var result = run(first, (long)((Int128)Robots * (part + 1) / parts) - first);
                lock (waiting)
                {
                    for (waiting[part] = result; waiting.Remove(merged, out var next); merged++)
                        merge(next);
                    if (reports)
                        Progress?.Report((double)merged / parts);
                }
            },
            Setup.Cancellation
        );
    }

    public void WithCrowd(long first, long count, Action<Crowd> use)
    {
        using var crowd = Crowd.Create(Setup, first, (int)count);
        use(crowd);
        AddTicks(crowd.Ticks);
    }

    public void AddTicks(long count) => Interlocked.Add(ref ticks, count);

    public RunRecord Record() =>
        new(Method.Simulation)
        {
            Seed = Setup.Options.Seed,
            Robots = Robots,
            Steps = ticks,
            Elapsed = Stopwatch.GetElapsedTime(started),
            Warnings = Setup.FixedStep is { } step
                ?
                [
                    $"Fixed steps are biased by about the step times the rates, here up to {(step * Setup.Rules.Clocks.Max()).Percent()}. The error bars leave that out.",
                    .. Warnings,
                ]
                : Warnings,
        };
}
