namespace MarkovianRobots;

/// <summary>
/// One robot, advanced in plain scalar code: by thinning, as the twin of <see cref="Swarm{T, TTables}"/>, or by the paper's fixed steps.
/// Positions are in the field's frame.
/// </summary>
internal sealed class Walker
{
    private readonly Rules rules;
    private readonly double? fixedStep;
    private readonly double[] point = new double[4],
        values,
        windings = new double[3];
    private RandomStream random;
    private long wholeSteps;

    public Walker(Rules rules, Launcher launcher, long seed, long robot, double? fixedStep)
    {
        (this.rules, this.fixedStep, random, values) = (
            rules,
            fixedStep,
            new(seed, robot),
            new double[rules.Tape.Outputs.Length]
        );
        Number = robot;
        State = launcher.Launch(ref random, point, Heading);
    }

    public long Number { get; }

    public double[] Heading { get; } = new double[3];

    public int State { get; private set; }

    public double Time => point[3];

    public ReadOnlySpan<double> Position => point;

    /// <summary>The robot's <see cref="Fate"/>, if it has left or been captured.</summary>
    public int? Exit { get; private set; }

    public long Ticks { get; private set; }

    /// <summary>Called with the time of each move that ends a run.</summary>
    public Action<double>? RunEnded { get; init; }

    /// <summary>The fate that each state brings, in a run in which captures count.</summary>
    public int[]? Fates { get; init; }

    /// <summary>The position in the arena's frame, not wrapped round periodic axes.</summary>
    public double Unwrapped(int axis) =>
        point[axis] + windings[axis] * rules.Arena.Domain.Lengths[axis] + rules.Arena.Velocity[axis] * Time;

    /// <summary>Begins afresh at a place and a time, with the same heading and a state drawn from shares.</summary>
    public void Relocate(ReadOnlySpan<double> position, double time, double[] stateShares)
    {
        position.CopyTo(point);
        point[3] = time;
        State = Launcher.DrawState(stateShares, ref random);
    }

    public void AdvanceTo(double time, CancellationToken cancellation)
    {
        while (Time < time && Exit is null)
        {
            if (++Ticks % 4096 == 0)
                cancellation.ThrowIfCancellationRequested();
            double tick = fixedStep is { } step
                ? (wholeSteps + 1) * step
                : Time + random.Exponential() / rules.Clocks[State];
            double end = Math.Min(tick, Math.Min(time, Time + rules.LongestStep));
            Fly(end - Time);
            if (Exit is not null)
                return;
            point[3] = end;
            if (end < tick)
                continue;
            wholeSteps++;
            Jump(random.Uniform() * (1 / fixedStep ?? rules.Clocks[State]));
            if (Fates?[State] is > 0 and int fate)
                Exit = fate;
        }
    }

    private void Fly(double duration)
    {
        var (arena, coefficients) = (rules.Arena, rules.Coefficients);
        (double Time, int Side) first = (double.PositiveInfinity, 0);
        for (int axis = 0; axis < arena.Dimension; axis++)
        {
            double length = arena.Domain.Lengths[axis],
                to =
                    point[axis]
                    + (coefficients.ConstantSpeeds[State] * Heading[axis] - arena.Velocity[axis]) * duration;
            if (coefficients.Diffusivity > 0)
                to += Math.Sqrt(2 * coefficients.Diffusivity * duration) * random.Normal();
            if (
                rules.Absorbs(axis)
                && Crossing.Find(rules, axis, point[axis], to, duration, ref random) is var found
                && found.Time < first.Time
            )
                first = found;
            double boxes = Math.Floor(to / length);
            point[axis] = Math.Clamp(to - boxes * length, 0, length);
            if (arena.Domain.IsPeriodic(axis))
                windings[axis] += boxes;
            else if (double.IsOddInteger(boxes))
                (point[axis], Heading[axis]) = (length - point[axis], -Heading[axis]);
        }
        if (double.IsFinite(first.Time))
            (Exit, point[3]) = (first.Side, Time + first.Time);
    }

    private void Jump(double draw)
    {
        rules.Tape.Evaluate(point, values);
        if (rules.NeedsChecks || Array.Exists(values, double.IsNaN))
            rules.Check(State, point, values);
        for (int k = 0; k < rules.Moves.Length; k++)
        {
            var move = rules.Moves[k];
            if (move.From != State || (draw -= values[k]) >= 0)
                continue;
            State = move.To;
            if (move.EndsRun)
                RunEnded?.Invoke(Time);
            if (move.Turn.IsNone)
                return;
            if (move.Turn == Turn.Reverse)
                (Heading[0], Heading[1], Heading[2]) = (-Heading[0], -Heading[1], -Heading[2]);
            else
                Headings.Turn(
                    Heading,
                    rules.Arena.Dimension,
                    move.Turn,
                    Array.IndexOf(rules.VaryingTurns, k) is >= 0 and int at
                        ? values[rules.Moves.Length + at]
                        : move.Turn.Parameter.Number!.Value,
                    ref random
                );
            return;
        }
    }
}
