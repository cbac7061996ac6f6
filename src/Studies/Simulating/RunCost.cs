namespace MarkovianRobots;

/// <summary>
/// The seconds that a simulation takes on two cores with AVX2, from a count of its operations; AVX-512 needs a third of
/// that. Runs are sized by this and never by a clock, so that a seed gives the same numbers on every machine.
/// </summary>
internal static class RunCost
{
    /// <summary>What a run of automatic size aims to stay below.</summary>
    public const double Budget = 20;

    /// <summary>What it may take if its burn-in is dear.</summary>
    public const double Most = 27;

    /// <summary>Launching a robot, and noting where one is.</summary>
    public const double PerLaunch = 120e-9,
        PerSighting = 20e-9;

    /// <summary>A run is not refused for its cost before the count says this many times <see cref="Most"/>.</summary>
    private const double Doubt = 1.5;

    /// <summary>One robot at a time is this much slower than whole vectors.</summary>
    private const double ScalarFactor = 12;

    /// <summary>The seconds for one robot in unit time.</summary>
    public static double PerRobotTime(Rules rules, SimulationOptions options, bool oneAtATime = false)
    {
        bool fixedSteps = options.Scheme == SimulationScheme.FixedStep;
        double ticks = fixedSteps ? 1 / (options.TimeStep ?? Setup.PapersStep) : rules.TickRate;
        return ticks * PerTick(rules) * (oneAtATime || fixedSteps || options.Scalar ? ScalarFactor : 1);
    }

    public static double PerTick(Rules rules)
    {
        const int LargestRegisterTable = 16;
        int dimension = rules.Arena.Dimension;
        double nanoseconds = dimension switch
        {
            1 => 2.3,
            2 => 5.5,
            _ => 6.5,
        };
        nanoseconds += 0.13 * rules.Moves.Length + rules.Tape.Steps.Sum(NanosecondsOf);
        if (rules.Outcomes > LargestRegisterTable)
            nanoseconds += dimension;
        if (rules.Coefficients.Diffusivity > 0 || rules.Arena.Domain.Absorbs)
            nanoseconds += 0.7 * dimension;
        if (rules.NeedsChecks || rules.Study.Traps.CaptureStates.Length > 0)
            nanoseconds += 2;
        return 1e-9 * (nanoseconds + 3.0 * rules.OwnTurns.Length);
    }

    /// <summary>Refuses a run of automatic size whose smallest useful form takes too long.</summary>
    public static void RequireAffordable(double seconds, string because, string ownSize)
    {
        if (seconds <= Doubt * Most)
            return;

        throw new StudyException(
            $"{because}, so even the smallest useful simulation takes about {Words.Duration(seconds)} on two cores.",
            $"Use a solver, a higher speed or a smaller arena; or give {ownSize} to run it anyway.",
            "speed"
        );
    }

    /// <summary>Says what a run that was cut to the budget has bought, and what more would cost.</summary>
    public static string Bought(RunRecord run, string measure)
    {
        const int More = 4;
        string times = run.Duration is { } duration
            ? $" --burn-in {run.BurnIn?.Text(2)} --duration {duration.Text(2)}"
            : "";
        return $"The simulation was cut to about half a minute at most. That bought {run.Robots?.Count()} robots, and "
            + $"a standard error of {run.Precision?.Percent()} {measure}. With --robots {More * run.Robots}{times} it "
            + $"would be half of that, in up to {More} times as long.";
    }

    private static double NanosecondsOf(Operation operation) =>
        operation switch
        {
            Operation.Constant or Operation.Variable => 0,
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Negate => 0.13,
            Operation.Abs or Operation.Min or Operation.Max or Operation.Step or Operation.Sign or Operation.Floor =>
                0.2,
            Operation.Divide or Operation.Sqrt or Operation.Mod => 0.6,
            Operation.Sin or Operation.Cos or Operation.Exp or Operation.Tanh => 1.4,
            Operation.Log => 2,
            Operation.Power => 4,
            _ => 8,
        };
}
