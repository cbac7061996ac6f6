namespace MarkovianRobots;

/// <summary>
/// One robot, advanced in plain scalar code: by thinning, as the twin of <see cref="Swarm{T, TTables}"/>, or by the
/// paper's fixed steps. Positions are in the field's frame.
/// </summary>
/// <remarks>
/// The robot flies to its next tick, and there makes a move of rate k with probability k/Λ. In thinning, Λ is the
/// state's clock and the waits are exponential. With fixed steps of length h, Λ is 1/h. See docs/methods.md, "Robots".
/// </remarks>
internal sealed class Walker
{
    /// <summary>Often enough to stop at once, and too seldom to cost anything.</summary>
    private const int TicksBetweenCancellationChecks = 4096;

    private readonly Rules rules;
    private readonly CancellationToken cancellation;
    private readonly double? fixedStep;
    private readonly WalkerFlight flight;

    /// <summary>The fate that each state brings, in a run in which captures count.</summary>
    private readonly int[]? fatesByState;

    /// <summary>The outputs of <see cref="Rules.Tape"/> at the latest tick.</summary>
    private readonly double[] tapeOutputs;

    private RandomStream random;

    /// <summary>The flights that ended in a tick, rather than being cut short.</summary>
    private long completedSteps;

    /// <summary>Launches the robot that has a given number in the run.</summary>
    public Walker(Setup setup, long robot)
    {
        rules = setup.Rules;
        cancellation = setup.Cancellation;
        fixedStep = setup.Options.FixedStep;
        flight = new(rules);
        fatesByState = setup.Traps is null ? null : Fate.ByState(setup.Traps, rules.Coefficients.States);
        tapeOutputs = new double[rules.Tape.Outputs.Length];
        random = new(setup.Options.Seed, robot);
        Number = robot;
        State = setup.Launcher.Launch(ref random, flight.Point, flight.Heading);
    }

    public long Number { get; }

    public int State { get; private set; }

    public double Time => flight.Time;

    public ReadOnlySpan<double> Position => flight.Point;

    /// <summary>The robot's <see cref="Fate"/>, if it has left or been captured.</summary>
    public int? MetFate { get; private set; }

    /// <summary>The flights so far, as a measure of the work.</summary>
    public long Ticks { get; private set; }

    /// <inheritdoc cref="WalkerFlight.StridesTried"/>
    public long StridesTried => flight.StridesTried;

    /// <inheritdoc cref="WalkerFlight.MostStridesInFlight"/>
    public long MostStridesInFlight => flight.MostStridesInFlight;

    /// <inheritdoc cref="WalkerFlight.SpeedFactor"/>
    public double SpeedFactor
    {
        get => flight.SpeedFactor;
        set => flight.SpeedFactor = value;
    }

    /// <summary>Called with the time of each move that ends a run.</summary>
    public Action<double>? RunEnded { get; init; }

    /// <inheritdoc cref="WalkerFlight.Unwrapped"/>
    public double Unwrapped(int axis) => flight.Unwrapped(axis);

    /// <summary>Begins afresh at a place and a time, with the same heading and a state drawn from shares.</summary>
    public void Relocate(ReadOnlySpan<double> position, double time, double[] stateShares)
    {
        position.CopyTo(flight.Point);
        flight.Time = time;
        State = Launcher.DrawState(stateShares, ref random);
    }

    /// <summary>Goes on up to a time, or until the robot meets its fate.</summary>
    public void AdvanceTo(double time)
    {
        while (Time < time && MetFate is null)
        {
            Ticks++;
            if (Ticks % TicksBetweenCancellationChecks == 0)
                cancellation.ThrowIfCancellationRequested();

            double tickTime = DrawTickTime();
            double endTime = Math.Min(tickTime, Math.Min(time, Time + rules.LongestFlight));
            if (flight.FlyUntil(endTime, State, ref random) is { } side)
            {
                MetFate = Fate.Through(side);
                return;
            }

            // The clock has no memory, so a wait that is cut short is drawn afresh.
            if (endTime < tickTime)
                continue;
            completedSteps++;
            Tick();
            if (fatesByState is not null && Fate.IsCapture(fatesByState[State]))
                MetFate = fatesByState[State];
        }
    }

    private double DrawTickTime() =>
        fixedStep is { } step ? (completedSteps + 1) * step : Time + random.Exponential() / rules.Clocks[State];

    /// <summary>
    /// Stacks the rates of the state's moves, and makes the move into which a random threshold falls.
    /// </summary>
    private void Tick()
    {
        rules.Tape.Evaluate(flight.Point, tapeOutputs);
        if (rules.NeedsChecks || Array.Exists(tapeOutputs, double.IsNaN))
            RateCheck.Require(rules, State, flight.Point, tapeOutputs);

        double clock = fixedStep is { } step ? 1 / step : rules.Clocks[State];
        double threshold = random.Uniform() * clock;
        for (int move = 0; move < rules.Moves.Length; move++)
        {
            if (rules.Moves[move].From != State)
                continue;
            threshold -= tapeOutputs[move];
            if (threshold >= 0)
                continue;

            Make(move);
            return;
        }
    }

    private void Make(int index)
    {
        var move = rules.Moves[index];
        State = move.To;
        if (move.EndsRun)
            RunEnded?.Invoke(Time);

        if (move.Turn == Turn.Reverse)
            Headings.Reverse(flight.Heading);
        else if (!move.Turn.IsNone)
            Headings.Turn(flight.Heading, rules.Arena.Dimension, move.Turn, TurnParameter(index), ref random);
    }

    /// <summary>The parameter of a move's turn, where the robot is.</summary>
    private double TurnParameter(int move)
    {
        int varying = Array.IndexOf(rules.VaryingTurns, move);
        if (varying >= 0)
            return tapeOutputs[rules.OutputOfVaryingTurn(varying)];
        return rules.Moves[move].Turn.Parameter.Number!.Value;
    }
}
