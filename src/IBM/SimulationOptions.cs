namespace MarkovianRobots;

/// <summary>How robots are advanced in time.</summary>
public enum SimulationScheme
{
    /// <summary>Exact in time: transitions are drawn from a Poisson clock by thinning.</summary>
    Thinning,

    /// <summary>The paper's Euler steps, for comparison. It is biased in proportion to the step, and slow.</summary>
    FixedStep,
}

/// <summary>The size and the seed of a simulation. Whatever is left out is chosen from the study.</summary>
public sealed record SimulationOptions
{
    /// <summary>The number of robots, at least two.</summary>
    public long? Robots { get; init; }

    /// <summary>For a stationary density: the time over which robots are counted, after the burn-in.</summary>
    public double? Duration { get; init; }

    /// <summary>For a stationary density: the time before counting begins. By default about ten times the slowest relaxation time.</summary>
    public double? BurnIn { get; init; }

    /// <summary>The seed; by default 1. A seed gives the same numbers on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; by default every core.</summary>
    public int? Threads { get; init; }

    /// <summary>The scheme; by default <see cref="SimulationScheme.Thinning"/>.</summary>
    public SimulationScheme Scheme { get; init; }

    /// <summary>The step of <see cref="SimulationScheme.FixedStep"/>; by default the paper's 0.01.</summary>
    public double? TimeStep { get; init; }

    /// <summary>Thinning one robot at a time: the plain twin of the vector engine.</summary>
    internal bool Scalar { get; init; }

    /// <summary>Uses the engine for processors without AVX-512.</summary>
    internal bool Portable { get; init; }

    /// <summary>Uses eight lanes even without AVX-512, where they are slow.</summary>
    internal bool Wide { get; init; }

    internal void Check()
    {
        if (Robots < 2)
            throw new StudyException(
                $"The number of robots is {Robots}.",
                "Give at least two, so that there are error bars."
            );
        Limits.AtMost(Robots ?? 0, Limits.Robots, "robots");
        if (Duration is { } duration)
            Limits.Positive(duration, "duration");
        Limits.NonNegative(BurnIn ?? 0, "burn-in");
        Limits.ThreadCount(Threads);
        if (TimeStep is not null && Scheme != SimulationScheme.FixedStep)
            throw new StudyException(
                "A time step is given, but thinning has none.",
                "Ask for the fixed-step scheme too, or leave the step out."
            );
    }
}
