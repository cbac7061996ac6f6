using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>
/// Shares a run's robots among threads, and merges their results in one fixed order. So a seed gives the same numbers
/// on any number of threads.
/// </summary>
/// <remarks>
/// The split into parts and crowds must never depend on the threads, because seeded results do depend on the split. It
/// sets the order of sums and the ticks that are sampled; and a robot that waits for the rest of its swarm goes on
/// drawing random numbers. So a change to <see cref="Crowd.Size"/>, or to a swarm's rounds, can change seeded results,
/// though not their distribution.
/// </remarks>
internal sealed class Ensemble
{
    /// <summary>
    /// The independent groups from which error bars come, where one robot gives many correlated samples.
    /// </summary>
    public const int Groups = 64;

    /// <summary>A crowd of fewer robots leaves vector lanes idle.</summary>
    public const int SmallestCrowd = 16;

    private readonly long started = Stopwatch.GetTimestamp();
    private long ticks;
    private long strideWork;

    public Ensemble(Setup setup, long robots, IProgress<double>? progress)
    {
        Setup = setup;
        Robots = robots;
        Progress = progress;
        if (setup.Options.FixedStep is { } step)
            RequireProbabilities(step, setup.Rules.Clocks.Max());
    }

    public Setup Setup { get; }

    public Study Study => Setup.Rules.Study;

    public long Robots { get; }

    public IProgress<double>? Progress { get; }

    /// <inheritdoc cref="Crowd.StrideWork"/>
    public long StrideWork => strideWork;

    /// <summary>What is known before the run.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// The groups of this run. A small run has fewer, so that each fills a crowd; but at least half the usual number,
    /// or else one for each robot.
    /// </summary>
    public int GroupCount => (int)Math.Clamp(Robots / SmallestCrowd, Math.Min(Robots, Groups / 2), Groups);

    /// <summary>
    /// Refuses a run whose times could not be told apart in double precision, and which would never end.
    /// </summary>
    public void CheckLength(double time)
    {
        const long MostTicks = 1_000_000_000_000;
        double tickRate = Setup.Options.FixedStep is { } step ? 1 / step : Setup.Rules.TickRate;
        Limits.AtMost(time * tickRate, MostTicks, "ticks for each robot", "Use a shorter time, or a solver.");
    }

    /// <summary>Runs equal parts of the robots in parallel.</summary>
    /// <param name="parts">The number of parts.</param>
    /// <param name="run">Runs one part, given its first robot and the number of its robots.</param>
    /// <param name="merge">Takes the parts' results, one at a time and in the order of the parts.</param>
    /// <param name="reportsProgress">
    /// Whether the share of the parts that are merged is reported as the progress.
    /// </param>
    public void Run<TResult>(
        int parts,
        Func<long, long, TResult> run,
        Action<TResult> merge,
        bool reportsProgress = true
    )
    {
        Dictionary<int, TResult> waiting = [];
        int merged = 0;
        void RunPart(int part)
        {
            long first = FirstRobotOf(part, parts);
            var result = run(first, FirstRobotOf(part + 1, parts) - first);
            lock (waiting)
            {
                waiting[part] = result;
                while (waiting.Remove(merged, out var next))
                {
                    merge(next);
                    merged++;
                }
                if (reportsProgress)
                    Progress?.Report((double)merged / parts);
            }
        }

        Workers.For(parts, Limits.ThreadCount(Setup.Options.Threads), RunPart, Setup.Cancellation);
    }

    /// <summary>Lends out a crowd of some consecutive robots, and counts its work.</summary>
    public void WithCrowd(long first, long count, Action<Crowd> use)
    {
        using var crowd = Crowd.Create(Setup, first, (int)count);
        use(crowd);
        AddTicks(crowd.Ticks);
        Interlocked.Add(ref strideWork, crowd.StrideWork);
    }

    public void AddTicks(long count) => Interlocked.Add(ref ticks, count);

    /// <summary>The record of the run so far.</summary>
    public RunRecord Record() =>
        new(Method.Simulation)
        {
            Seed = Setup.Options.Seed,
            Robots = Robots,
            Steps = ticks,
            Elapsed = Stopwatch.GetElapsedTime(started),
            Warnings = Setup.Options.FixedStep is { } step ? [BiasWarning(step), .. Warnings] : Warnings,
        };

    /// <summary>With fixed steps, a rate times the step is a probability.</summary>
    private static void RequireProbabilities(double step, double fastestClock)
    {
        // A clock lies a little above the largest rate, and a probability of exactly one is allowed.
        const double AllowedExcess = 1e-6;
        Limits.Positive(step, "time step");
        if (step * fastestClock > 1 + AllowedExcess)
        {
            throw new StudyException(
                $"The time step {step.Text()} times the largest rate {fastestClock.Text(4)} is above one, "
                    + "so it is no probability.",
                $"Use a step well below {(1 / fastestClock).Text(2)}, or thinning."
            );
        }
    }

    private long FirstRobotOf(int part, int parts) => (long)((Int128)Robots * part / parts);

    private string BiasWarning(double step)
    {
        double bias = step * Setup.Rules.Clocks.Max();
        return $"Fixed steps are biased by about the step times the rates, here up to {bias.Percent()}. "
            + "The error bars leave that out.";
    }
}
