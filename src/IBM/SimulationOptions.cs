namespace MarkovianRobots;

/// <summary>The size and the seed of a simulation. Whatever is left out is chosen from the study.</summary>
/// <remarks>
/// The values are checked when a simulation starts, which throws a <see cref="StudyException"/> for one out of range.
/// A time above zero must lie between 1e-60 and 1e60.
/// </remarks>
/// <example>
/// <code>
/// var study = new Study(new Robot(Catalogue.Motif1(1 + 9 * c, 5), 0.5), Arena.Line(1, x));
/// var options = new SimulationOptions { Robots = 512, Duration = 100, Seed = 7 };
/// Console.WriteLine(Simulation.Stationary(study, options: options));
/// </code>
/// </example>
public sealed record SimulationOptions
{
    /// <summary>The fixed step of the paper.</summary>
    private const double PapersStep = 0.01;

    /// <summary>
    /// The number of robots, from 2 to 1e10. By default it is chosen for the question, and cut so that the run takes
    /// at most about half a minute on two cores. A number that is given is never cut.
    /// </summary>
    public long? Robots { get; init; }

    /// <summary>
    /// For a stationary density only: the time over which robots are counted, after the burn-in. It is above zero, in
    /// the study's unit of time. By default it is chosen together with the number of robots.
    /// </summary>
    public double? Duration { get; init; }

    /// <summary>
    /// For a stationary density only: the time before counting begins. It is zero or above, in the study's unit of
    /// time. By default it is ten times the slowest relaxation time, or less where few robots can be afforded.
    /// </summary>
    public double? BurnIn { get; init; }

    /// <summary>The seed: any number, by default 1. A seed gives the same numbers on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use, from 1 to 4,096; by default one for every core.</summary>
    public int? Threads { get; init; }

    /// <summary>The scheme; by default <see cref="SimulationScheme.Thinning"/>.</summary>
    public SimulationScheme Scheme { get; init; }

    /// <summary>
    /// For <see cref="SimulationScheme.FixedStep"/> only: the step, in the study's unit of time; by default the paper's
    /// 0.01. It is above zero, and at most one over the largest total rate out of a state.
    /// </summary>
    public double? TimeStep { get; init; }

    /// <summary>Thinning one robot at a time: the plain twin of the vector engine.</summary>
    internal bool Scalar { get; init; }

    /// <summary>Uses the engine for processors without AVX-512.</summary>
    internal bool Portable { get; init; }

    /// <summary>Uses eight lanes even without AVX-512, where they are slow.</summary>
    internal bool Wide { get; init; }

    /// <summary>The step, if the scheme has one; null for thinning.</summary>
    internal double? FixedStep => Scheme == SimulationScheme.FixedStep ? TimeStep ?? PapersStep : null;

    /// <summary>Whether these options rule out vectors.</summary>
    internal bool RunsOneAtATime => Scalar || FixedStep is not null;

    internal void Check()
    {
        if (Robots < 2)
        {
            throw new StudyException(
                $"The number of robots is {Robots}.",
                "Give at least two, so that there are error bars."
            );
        }
        Limits.AtMost(Robots ?? 0, Limits.Robots, "robots");
        if (Duration is { } duration)
            Limits.Positive(duration, "duration");
        if (BurnIn is { } burnIn)
            Limits.NonNegative(burnIn, "burn-in");
        Limits.ThreadCount(Threads);
        if (TimeStep is not null && FixedStep is null)
        {
            throw new StudyException(
                "A time step is given, but thinning has none.",
                "Ask for the fixed-step scheme too, or leave the step out."
            );
        }
    }
}
