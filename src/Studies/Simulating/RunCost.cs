namespace MarkovianRobots;

/// <summary>
/// The seconds that a simulation takes on two cores with AVX2, from a count of its operations; AVX-512 needs a third of
/// that. Runs are sized by this and never by a clock, so that a seed gives the same numbers on every machine.
/// </summary>
/// <remarks>
/// All costs here are empirical. Changing one changes the size of runs, and so their numbers. See docs/methods.md,
/// "Robots".
/// </remarks>
internal static class RunCost
{
    /// <summary>What a run of automatic size aims to stay below.</summary>
    public const double Budget = 20;

    /// <summary>What it may take if its burn-in is dear.</summary>
    public const double Most = 27;

    /// <summary>Launching a robot.</summary>
    public const double PerLaunch = 120e-9;

    /// <summary>Noting where a robot is.</summary>
    public const double PerSighting = 20e-9;

    /// <summary>A run is not refused for its cost before the count says this many times <see cref="Most"/>.</summary>
    private const double BenefitOfDoubt = 1.5;

    /// <summary>One robot at a time is this much slower than whole vectors.</summary>
    private const double ScalarFactor = 12;

    private const double Nanosecond = 1e-9;

    /// <summary>The seconds for one robot in unit time.</summary>
    public static double PerRobotTime(Rules rules, SimulationOptions options, bool oneAtATime = false)
    {
        double tickRate = options.FixedStep is { } step ? 1 / step : rules.TickRate;
        double slowdown = oneAtATime || options.RunsOneAtATime ? ScalarFactor : 1;
        return tickRate * PerTick(rules) * slowdown + FurtherStrides(rules, slowdown);
    }

    /// <summary>The seconds for one tick of one robot in a swarm.</summary>
    public static double PerTick(Rules rules)
    {
        // In nanoseconds.
        const double PerMove = 0.13;
        const double GathersPerAxis = 1;
        const double NoiseOrWallsPerAxis = 0.7;
        const double ChecksOrCaptures = 2;
        const double PerOwnTurn = 3;

        int dimension = rules.Arena.Dimension;
        double nanoseconds = BareTickNanoseconds(dimension);
        nanoseconds += PerMove * rules.Moves.Length + rules.Tape.Steps.Sum(NanosecondsOf);
        if (rules.Outcomes > Lanes.LargestRegisterTable)
            nanoseconds += GathersPerAxis * dimension;
        if (rules.Coefficients.Diffusivity > 0 || rules.Arena.Domain.Absorbs)
            nanoseconds += NoiseOrWallsPerAxis * dimension;
        if (rules.NeedsChecks || rules.Study.Traps.CaptureStates.Length > 0)
            nanoseconds += ChecksOrCaptures;
        nanoseconds += PerOwnTurn * rules.OwnTurns.Length;
        if (rules.VaryingSpeeds is { } speeds)
            nanoseconds += StrideNanoseconds(speeds);
        return Nanosecond * nanoseconds;
    }

    /// <summary>Refuses a run of automatic size whose smallest useful form takes too long.</summary>
    /// <param name="seconds">What that form takes.</param>
    /// <param name="because">Why it is so long, as the start of a sentence.</param>
    /// <param name="ownSize">What the user can give to run it anyway.</param>
    public static void RequireAffordable(double seconds, string because, string ownSize)
    {
        if (seconds <= BenefitOfDoubt * Most)
            return;

        throw new StudyException(
            $"{because}, so even the smallest useful simulation takes about {Words.Duration(seconds)} on two cores.",
            $"Use a solver, a higher speed or a smaller arena; or give {ownSize} to run it anyway.",
            "speed"
        );
    }

    /// <summary>Says what a run that was cut to the budget has bought, and what more would cost.</summary>
    /// <param name="run">The record of the run.</param>
    /// <param name="measure">What its precision refers to, such as "in a typical bin".</param>
    public static string Bought(RunRecord run, string measure)
    {
        // So many times the robots halve the standard error.
        const int More = 4;
        string times = run.Duration is { } duration
            ? $" --burn-in {run.BurnIn?.Text(2)} --duration {duration.Text(2)}"
            : "";
        return $"The simulation was cut to about half a minute at most. That bought {run.Robots?.Count()} robots, and "
            + $"a standard error of {run.Precision?.Percent()} {measure}. With --robots {More * run.Robots}{times} it "
            + $"would be half of that, in up to {More} times as long.";
    }

    /// <summary>The seconds for one robot in unit time that go to strides beyond the first of each flight.</summary>
    private static double FurtherStrides(Rules rules, double slowdown)
    {
        // A round of strides for a single robot of a crowd takes as long as this share of one for all.
        const double LoneRoundShare = 0.05;
        if (rules.StrideCount is not { } count)
            return 0;

        double further = Math.Max(0, count.Rate - rules.TickRate);
        double waiting = Math.Min(rules.TickRate * count.MostInFlight * LoneRoundShare, further / LoneRoundShare);
        double strides = slowdown > 1 ? further * slowdown : further + waiting;
        return strides * StrideNanoseconds(rules.VaryingSpeeds!) * Nanosecond;
    }

    /// <summary>One stride of one robot, which takes the speed at three points.</summary>
    private static double StrideNanoseconds(VaryingSpeeds speeds)
    {
        const double Control = 3;
        const double PerAxis = 0.4;
        const double PerState = 0.15;
        const int Points = 3;
        double atPoint = PerAxis * speeds.Axes.Length + PerState * speeds.States.Length;
        return Control + Points * (atPoint + speeds.Tape.Steps.Sum(NanosecondsOf));
    }

    /// <summary>The wait, the flight and the turn.</summary>
    private static double BareTickNanoseconds(int dimension) =>
        dimension switch
        {
            1 => 2.3,
            2 => 5.5,
            _ => 6.5,
        };

    /// <summary>One step of the tape, for one robot.</summary>
    private static double NanosecondsOf(Operation operation) =>
        operation switch
        {
            Operation.Constant or Operation.Variable => 0,
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Negate => 0.13,
            Operation.Abs or Operation.Min or Operation.Max => 0.2,
            Operation.Step or Operation.Sign or Operation.Floor => 0.2,
            Operation.Divide or Operation.Sqrt or Operation.Mod => 0.6,
            Operation.Sin or Operation.Cos or Operation.Exp or Operation.Tanh => 1.4,
            Operation.Log => 2,
            Operation.Power => 4,
            // Tables, delegates and all rarer functions, a new one too, count as one call for each robot.
            _ => 8,
        };
}
