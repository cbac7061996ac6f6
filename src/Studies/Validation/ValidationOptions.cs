namespace MarkovianRobots;

/// <summary>What a validation compares, and how closely.</summary>
public sealed record ValidationOptions
{
    internal const double UsualFalseAlarmRate = 0.001;

    private const double LeastFalseAlarmRate = 1e-9;
    private const double MostFalseAlarmRate = 0.5;
    private const int FewestRobots = 16;

    /// <summary>
    /// Compares densities at these times, in the study's unit of time: 1 to 10,000 of them, each zero or above. By
    /// default: exits if a wall absorbs or a state traps, and otherwise the stationary density.
    /// </summary>
    public IReadOnlyList<double>? Times { get; init; }

    /// <summary>
    /// Bins along each axis, or one number for all: at least 1, and at most 1,000,000 bins in all. By default 40 in 1D,
    /// 16 along each side of a square and 8 of a cube, and in other boxes more along the longer sides.
    /// </summary>
    public IReadOnlyList<int>? Bins { get; init; }

    /// <summary>
    /// The solvers' bound on the L1 error, or for exits on the relative error: from 1e-14 to below 1. By default 1e-6
    /// in 1D, and 1e-4 in 2D and 3D.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// The largest probability of reporting a disagreement where there is none: from 1e-9 to 0.5, and by default 0.001.
    /// </summary>
    public double FalseAlarmRate { get; init; } = UsualFalseAlarmRate;

    /// <summary>
    /// The reduction holds if its error is at most this share of the response: above zero, and by default 0.05.
    /// </summary>
    public double ReductionShare { get; init; } = ReductionCheck.UsualShare;

    /// <summary>The solvers' other settings; by default those of <see cref="SolverOptions"/>.</summary>
    public SolverOptions? Solver { get; init; }

    /// <summary>
    /// The size and the seed of the simulation, which needs at least 16 robots. By default the size is chosen from the
    /// study, and the seed is 1.
    /// </summary>
    public SimulationOptions? Simulation { get; init; }

    /// <summary>
    /// Gets each sentence on the solvers' findings as soon as it exists, before the robots run; by default nothing.
    /// </summary>
    public Action<string>? OnFinding { get; init; }

    /// <summary>
    /// Gets each method's answer as soon as it exists, so that a cancelled run does not lose it; by default nothing.
    /// </summary>
    public Action<Answer>? OnAnswer { get; init; }

    /// <summary>The question that a validation of a study puts to each method.</summary>
    internal Query QueryFor(Study study)
    {
        bool asksForExits = Times is null && study.Traps.EndsInExits;
        return new(asksForExits, Times, Tolerance, Bins, Solver, Simulation);
    }

    internal void Check()
    {
        if (FalseAlarmRate is not (>= LeastFalseAlarmRate and <= MostFalseAlarmRate))
        {
            throw new StudyException(
                $"The false-alarm rate is {FalseAlarmRate.Text()}.",
                $"Give a value from {LeastFalseAlarmRate.Text()} to {MostFalseAlarmRate.Text()}."
            );
        }

        Limits.Positive(ReductionShare, "share of the response that the reduction may miss");
        Simulation?.Check();
        if (Simulation?.Robots < FewestRobots)
        {
            throw new StudyException(
                $"{Simulation.Robots} robots are too few for a statistical test.",
                $"Give at least {FewestRobots}, or leave the number out."
            );
        }
    }
}
