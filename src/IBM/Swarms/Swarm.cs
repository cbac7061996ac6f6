using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Robots on whole vectors, one to a lane, each with its own clock and time. A tick is a few short passes over rows of
/// values; it allocates nothing. Positions are in the field's frame.
/// </summary>
internal sealed unsafe partial class Swarm<T, TTables> : Crowd
    where T : struct, ILanes<T>
    where TTables : struct, ITableSize
{
    // The time of a lane without a robot, past every limit.
    private const double Vacant = 1e300;

    // A robot is its two random words, its heading, its state and its number, followed in memory by the tape's x, y, z and t.
    private const int OwnRows = 7;

    private readonly Setup setup;
    private readonly Rules rules;
    private readonly Scratch memory;
    private readonly int row,
        states,
        dimension;
    private readonly int[] axes;
    private readonly long first,
        end;
    private readonly double* tape,
        time,
        streams,
        heading,
        state,
        number,
        duration,
        threshold,
        chosen,
        exitTime,
        exitSide;

    // Tables by state, then by outcome. The outcomes are each state's moves in turn, each list followed by "nothing happens".
    private readonly double* waits,
        speeds,
        fates,
        targets,
        cosines,
        centres,
        spreads;
    private readonly Bar* bars;

    // The lanes in use. Robots that are done are moved past them.
    private int lanes;
    private long next;
    private double limit;

    public Swarm(Setup setup, long first, int count)
    {
        this.first = first;
        (this.setup, rules, next, end) = (setup, setup.Rules, first, first + count);
        (states, dimension, lanes) = (
            rules.Coefficients.States,
            rules.Arena.Dimension,
            row = Padded(Math.Min(count, Size))
        );
        axes =
        [
            .. Enumerable
                .Range(0, dimension)
                .Where(axis => setup.Observed[axis] || rules.Absorbs(axis) || rules.Arena.Fields.VariesAlong(axis)),
        ];
        isPlain = rules.Coefficients.Diffusivity == 0 && !rules.Arena.Domain.Absorbs;
        int table = Padded(rules.Outcomes);
        memory = new((long)row * (rules.Tape.Slots + OwnRows + 5) + 11 * table);
        double* free = memory.Start;
        double* Take(int size) => (free += size) - size;
        streams = Take(2 * row);
        heading = Take(3 * row);
        state = Take(row);
        number = Take(row);
        tape = Take(rules.Tape.Slots * row);
        time = tape + 3 * row;
        duration = Take(row);
        threshold = Take(row);
        chosen = Take(row);
        exitTime = Take(row);
        exitSide = Take(row);
        waits = Take(table);
        speeds = Take(table);
        fates = Take(table);
        targets = Take(table);
        cosines = Take(table);
        centres = Take(table);
        spreads = Take(table);
        bars = (Bar*)Take(4 * table);
        FillTables();
        rules.Tape.FillConstants(tape, row);
        try
        {
            for (int lane = 0; lane < row; lane++)
                Fill(lane);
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

    [MethodImpl(Lanes.Hot)]
    public override bool AdvanceTo(double time)
    {
        (limit, lanes) = (time, row);
        for (int round = 0; Earliest() < limit; round++)
        {
            setup.Cancellation.ThrowIfCancellationRequested();
            if (round % 8 == 7 && next >= end)
                SetAsideFinished();
            for (int tick = 0; tick < 4; tick++)
            {
                Fly<Limited>();
                Jump();
            }
        }
        lanes = row;
        return Earliest() < Vacant;
    }

    public override void Report(Sample sample)
    {
        for (int lane = 0; lane < row; lane++)
        {
            if (time[lane] < Vacant)
                Sight(lane, 0, 1, sample);
        }
    }

    // Each tick is sampled with one probability, whatever happens at it. A clock that is twice as fast gives twice the samples,
    // so weighting by the mean wait of the state before the tick gives the time average exactly. Each group draws its
    // own ticks: robots of a periodic chain stay in step, so shared ticks would make their errors alike.
    [MethodImpl(Lanes.Hot)]
    public override void Average(Sampling sampling, Sample sample, Action<double> progress)
    {
        var (from, to, samples, groups) = sampling;
        var schedule = new RandomStream(~setup.Options.Seed, end);
        double rate = -Math.Log(1 - Math.Clamp(samples / (rules.TickRate * (to - from)), 1.0 / 512, 0.5));
        var due = new long[groups];
        for (int group = 0; group < groups; group++)
            due[group] = (long)(schedule.Exponential() / rate);

        limit = to;
        long tick = 0;
        for (double earliest; (earliest = Earliest()) < to; SetAsideFinished(), tick++)
        {
            setup.Cancellation.ThrowIfCancellationRequested();
            progress(earliest / to);
            for (long sampled = due.Min(); tick < sampled; tick++)
            {
                Fly<Endless>();
                Jump();
            }

            Fly<Endless>();
            for (int lane = 0; lane < lanes; lane++)
            {
                if (!(time[lane] > from && time[lane] < to))
                    continue;
                int group = groups == 1 ? 0 : (int)(((long)number[lane] - first) * groups / (end - first));
                if (due[group] == tick)
                    Sight(lane, group, waits[Index(state[lane])], sample);
            }
            Jump();

            for (int group = 0; group < groups; group++)
            {
                if (due[group] == tick)
                    due[group] += 1 + (long)(schedule.Exponential() / rate);
            }
        }
    }

    // Choices are made two vectors at a time.
    private static int Padded(int count) => 2 * Lanes.Padded((count + 1) / 2);

    private static int Index(double stored) => (int)BitConverter.DoubleToInt64Bits(stored);

    [MethodImpl(Lanes.Inline)]
    private void Sight(int lane, int group, double weight, Sample sample) =>
        sample(
            [tape[lane], tape[row + lane], tape[2 * row + lane]],
            new(group, Index(state[lane]), time[lane], weight)
        );

    [MethodImpl(Lanes.Hot)]
    private double Earliest()
    {
        T least = Vacant;
        for (nint i = 0; i < lanes; i += T.Count)
            least = T.Min(least, T.Load(time + i));
        double* each = stackalloc double[Lanes.Widest];
        T.Store(each, least);
        for (int lane = 1; lane < T.Count; lane++)
            each[0] = double.MinNative(each[0], each[lane]);
        return each[0];
    }

    // Robots tick at different rates, so some finish long before others. Swapping those to the end keeps the vectors full.
    [MethodImpl(Lanes.Hot)]
    private void SetAsideFinished()
    {
        int running = lanes;
        for (int lane = 0; lane < running; lane++)
        {
            if (time[lane] < limit)
                continue;
            while (--running > lane && time[running] >= limit) { }
            for (double* values = streams; values <= time; values += row)
                (values[lane], values[running]) = (values[running], values[lane]);
        }
        lanes = Padded(running);
    }

    private void FillTables()
    {
        foreach (var (i, fate) in Fate.ByState(setup.Traps, states).Index())
            fates[i] = fate;
        for (int i = 0, k = 0; i < states; i++)
        {
            (waits[i], speeds[i]) = (Math.Log(2) / rules.Clocks[i], rules.Coefficients.ConstantSpeeds[i]);
            for (int firstMove = k; ; k++)
            {
                var move = k < rules.Moves.Length && rules.Moves[k].From == i ? rules.Moves[k] : null;
                (targets[k + i], (cosines[k + i], centres[k + i], spreads[k + i])) = (
                    Lanes.IndexZero + (move?.To ?? i),
                    Shape(move?.Turn ?? Turn.None)
                );
                if (move is null)
                    break;
                bars[k] = new(
                    rules.Tape.Outputs[k] * row,
                    RandomLanes<T>.Span / rules.Clocks[i],
                    Lanes.IndexZero + 2 * i * RandomLanes<T>.Span,
                    k == firstMove
                );
            }
        }
    }

    // Puts the next robot into a lane, or leaves the lane vacant in the middle of the arena.
    private void Fill(int lane)
    {
        Span<double> position = [0, 0, 0],
            direction = [1, 0, 0];
        for (int axis = 0; axis < dimension; axis++)
            position[axis] = rules.Arena.Domain.Lengths[axis] / 2;
        var random = new RandomStream(setup.Options.Seed, next);
        number[lane] = next;
        bool occupied = next++ < end;
        int start = occupied ? setup.Launcher.Launch(ref random, position, direction) : 0;
        (state[lane], time[lane], exitTime[lane]) = (
            Lanes.IndexZero + start,
            occupied ? 0 : Vacant,
            double.PositiveInfinity
        );
        threshold[lane] = Lanes.IndexZero + 2 * start * RandomLanes<T>.Span + NoTick;
        for (int axis = 0; axis < 3; axis++)
            (tape[axis * row + lane], heading[axis * row + lane]) = (position[axis], direction[axis]);
        Keep(lane, random);
    }

    private RandomStream StreamOf(int lane) => new() { A = ((ulong*)streams)[lane], B = ((ulong*)streams)[row + lane] };

    private void Keep(int lane, in RandomStream random) =>
        (((ulong*)streams)[lane], ((ulong*)streams)[row + lane]) = (random.A, random.B);

    /// <summary>A move's upper bar: its rate's row times a weight, on top of the bar before, or of a floor if it is its state's first.</summary>
    private readonly record struct Bar(nint Row, double Weight, double Floor, bool IsFirst);
}
