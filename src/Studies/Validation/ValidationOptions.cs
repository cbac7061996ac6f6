namespace MarkovianRobots;

/// <summary>What a validation compares, and how closely.</summary>
public sealed record ValidationOptions
{
    /// <summary>Compares densities at these times. Without them: exits if a wall absorbs or a state traps, and otherwise the stationary density.</summary>
    public IReadOnlyList<double>? Times { get; init; }

    /// <summary>Bins along each axis, or one number for all.</summary>
    public IReadOnlyList<int>? Bins { get; init; }

    /// <summary>The solvers' tolerance; by default 1e-6 in 1D, and 1e-4 in 2D and 3D.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The largest probability of reporting a disagreement where there is none; by default 0.001.</summary>
    public double FalseAlarmRate { get; init; } = 0.001;

    /// <summary>The reduction holds if its error is at most this share of the response; by default 0.05.</summary>
    public double ReductionShare { get; init; } = 0.05;

    /// <summary>The solvers' other settings.</summary>
    public SolverOptions? Solver { get; init; }

    /// <summary>The size and the seed of the simulation.</summary>
    public SimulationOptions? Simulation { get; init; }

    /// <summary>Gets each sentence on the solvers' findings as soon as it exists, before the robots run.</summary>
    public Action<string>? OnFinding { get; init; }

    /// <summary>Gets each method's answer as soon as it exists, so that a cancelled run does not lose it.</summary>
    public Action<Answer>? OnAnswer { get; init; }

    internal void Check()
    {
        const int FewestRobots = 16;
        if (FalseAlarmRate is not (>= 1e-9 and <= 0.5))
            throw new StudyException(
                $"The false-alarm rate is {FalseAlarmRate.Text()}.",
                "Give a value from 1e-9 to 0.5."
            );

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
