namespace MarkovianRobots;

/// <summary>
/// Robots on whole vectors, one to a lane, each with its own clock and time. A tick is a few short passes over rows of
/// values; it allocates nothing. Positions are in the field's frame.
/// </summary>
internal sealed unsafe partial class Swarm<T> : Crowd where T : struct, ILanes<T>
{
    // A threshold that no rate reaches: the flight ended at a limit, not at a tick.
    private const double NoTick = 2 * RandomLanes<T>.Span;

    // The time of a lane without a robot, past every limit.
    private const double Vacant = 1e300;

    private readonly Setup setup;
    private readonly Rules rules;
    private readonly Scratch memory;
    private readonly int lanes, moveCount, dimension;
    private readonly int[] axes;
    private readonly long end;

    // Rows. The tape's first four are x, y, z and t.
    private readonly double* tape, time, streams, heading, state, duration, threshold, chosen, exitTime, exitSide;

    // Tables by state, then by move. A move's weight is its rate's share of the threshold's span.
    private readonly double* waits, speeds, origins, weights, targets, cosines, centres, spreads;
    private readonly int* rateRows;
    private long next;
    private double limit;

    public Swarm(Setup setup, long first, int count)
    {
        (this.setup, rules, next, end) = (setup, setup.Rules, first, first + count);
        (lanes, moveCount, dimension) = (Lanes.Padded(Math.Min(count, Size)), rules.Moves.Length, rules.Arena.Dimension);
        axes = [.. Enumerable.Range(0, dimension).Where(axis => setup.Observed[axis] || rules.Absorbs(axis) || rules.Arena.Field.DependsOn(Arena.AxisNames[axis]))];
        int table = Lanes.Padded(Math.Max(moveCount + 1, rules.Body.States));
        memory = new((long)lanes * (rules.Tape.Slots + 13) + 9 * table);
        double* free = memory.Start;
        double* Take(int size) => (free += size) - size;
        tape = Take(rules.Tape.Slots * lanes);
        time = tape + 3 * lanes;
        streams = Take(4 * lanes);
        heading = Take(3 * lanes);
        state = Take(lanes);
        duration = Take(lanes);
        threshold = Take(lanes);
        chosen = Take(lanes);
        exitTime = Take(lanes);
        exitSide = Take(lanes);
        waits = Take(table);
        speeds = Take(table);
        origins = Take(table);
        weights = Take(table);
        targets = Take(table);
        cosines = Take(table);
        centres = Take(table);
        spreads = Take(table);
        rateRows = (int*)Take(table);
        FillTables();
        rules.Tape.FillConstants(tape, lanes);
        try
        {
            for (int lane = 0; lane < lanes; lane++) Fill(lane);
        }
        catch
        {
            memory.Dispose();
            throw;
        }
    }

    public override void Dispose()
    {
        memory.Dispose();
        base.Dispose();
    }

    public override bool AdvanceTo(double time)
    {
        for (limit = time; Earliest() < limit;)
        {
            setup.Cancellation.ThrowIfCancellationRequested();
            for (int tick = 0; tick < 4; tick++)
            {
                Fly();
                Jump();
            }
        }
        return Earliest() < Vacant;
    }

    public override void Report(Sample sample)
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            if (time[lane] < Vacant) sample([tape[lane], tape[lanes + lane], tape[2 * lanes + lane]], time[lane], 1);
        }
    }

    // Each tick is sampled with one probability, whatever happens at it. A clock that is twice as fast gives twice the samples,
    // so weighting by the mean wait of the state before the tick gives the time average exactly.
    public override void Average(double from, double to, double samples, Sample sample, Action<double> progress)
    {
        var schedule = new RandomStream(~setup.Options.Seed, end);
        double rate = -Math.Log(1 - Math.Clamp(samples / (rules.TickRate * (to - from)), 1.0 / 512, 0.5));
        limit = to;
        for (double earliest; (earliest = Earliest()) < to;)
        {
            setup.Cancellation.ThrowIfCancellationRequested();
            progress(earliest / to);
            for (int skipped = (int)(schedule.Exponential() / rate); skipped > 0; skipped--)
            {
                Fly();
                Jump();
            }
            Fly();
            for (int lane = 0; lane < lanes; lane++)
            {
                if (time[lane] > from && time[lane] < to) sample([tape[lane], tape[lanes + lane], tape[2 * lanes + lane]], time[lane], waits[Index(state[lane])]);
            }
            Jump();
        }
    }

    private static int Index(double stored) => (int)BitConverter.DoubleToInt64Bits(stored);

    private void FillTables()
    {
        for (int i = 0; i < rules.Body.States; i++) (waits[i], speeds[i]) = (1 / rules.Clocks[i], rules.Body.Speeds[i]);
        for (int k = 0; k <= moveCount; k++)
        {
            // The entry after the last move stands for a tick at which nothing happens.
            (cosines[k], centres[k], spreads[k]) = Shape(k < moveCount ? rules.Moves[k].Turn : Turn.None);
            if (k == moveCount) break;
            var move = rules.Moves[k];
            (origins[k], targets[k], weights[k], rateRows[k]) = (Lanes.IndexZero + move.From, Lanes.IndexZero + move.To, -RandomLanes<T>.Span * waits[move.From], rules.Tape.Outputs[k] * lanes);
        }
    }

    // Puts the next robot into a lane, or leaves the lane vacant in the middle of the arena.
    private void Fill(int lane)
    {
        Span<double> position = [0, 0, 0], direction = [1, 0, 0];
        for (int axis = 0; axis < dimension; axis++) position[axis] = rules.Arena.Lengths[axis] / 2;
        var random = new RandomStream(setup.Options.Seed, next);
        bool occupied = next++ < end;
        state[lane] = Lanes.IndexZero + (occupied ? setup.Launcher.Launch(ref random, position, direction) : 0);
        (time[lane], threshold[lane], exitTime[lane]) = (occupied ? 0 : Vacant, NoTick, double.PositiveInfinity);
        for (int axis = 0; axis < 3; axis++) (tape[axis * lanes + lane], heading[axis * lanes + lane]) = (position[axis], direction[axis]);
        Keep(lane, random);
    }

    private RandomStream StreamOf(int lane)
    {
        ulong* words = (ulong*)streams + lane;
        return new() { A = words[0], B = words[lanes], C = words[2 * lanes], D = words[3 * lanes] };
    }

    private void Keep(int lane, in RandomStream random)
    {
        ulong* words = (ulong*)streams + lane;
        (words[0], words[lanes], words[2 * lanes], words[3 * lanes]) = (random.A, random.B, random.C, random.D);
    }
}
