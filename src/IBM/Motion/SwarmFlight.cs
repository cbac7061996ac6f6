using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// From one tick to the next: the wait, the straight flight, and the walls.
internal sealed unsafe partial class Swarm<T, TTables>
{
    // A tick's threshold is a whole number: its state times 2^33, plus 32 random bits. This, in their place, is above every rate.
    private const long NoTick = 3L << 31;

    // Without D0 and absorbing walls a flight is one multiplication.
    private readonly bool isPlain;
    private bool anyExit;

    [MethodImpl(Lanes.Inline)]
    private void Fly<TMode>()
        where TMode : struct
    {
        Ticks += lanes;
        Wait<TMode>();
        foreach (int axis in axes)
        {
            if (isPlain)
                Move(axis);
            else
                MoveWithCare(axis);
        }
        if (anyExit)
            Replace();
    }

    // The clock has no memory, so a wait may be cut short at a limit and drawn afresh.
    [MethodImpl(Lanes.Hot)]
    private void Wait<TMode>()
        where TMode : struct
    {
        double* streams = this.streams,
            state = this.state,
            time = this.time,
            duration = this.duration,
            threshold = this.threshold,
            waits = this.waits;
        nint row = this.row,
            count = lanes;
        T longest = rules.LongestStep,
            last = limit;
        for (nint i = 0; i < count; i += T.Count)
        {
            T bits = RandomLanes<T>.Next(streams + i, row),
                now = T.Load(time + i),
                current = T.Load(state + i),
                drawn = bits & T.Bits(0xFFFFFFFF);
            T wait = RandomLanes<T>.Halvings(bits) * T.Lookup(waits, TTables.Most, current),
                tick = now + wait;
            if (typeof(TMode) == typeof(Limited))
            {
                T stop = T.Max(now, T.Min(now + longest, last));
                (drawn, tick) = (T.IfLess(tick, stop, drawn, T.Bits(NoTick)), T.Min(tick, stop));
                wait = tick - now;
            }
            T.Store(threshold + i, drawn | (current << 33) | Lanes.IndexZero);
            T.Store(time + i, tick);
            T.Store(duration + i, wait);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Move(int axis)
    {
        double* position = tape + axis * row,
            direction = heading + axis * row,
            state = this.state,
            duration = this.duration,
            speeds = this.speeds;
        double length = rules.Arena.Domain.Lengths[axis];
        nint count = lanes;
        bool periodic = rules.Arena.Sides[2 * axis] == Wall.Periodic;
        T frame = -rules.Arena.Velocity[axis],
            half = length / 2;
        for (nint i = 0; i < count; i += T.Count)
        {
            T to = T.MultiplyAdd(
                T.MultiplyAdd(T.Lookup(speeds, TTables.Most, T.Load(state + i)), T.Load(direction + i), frame),
                T.Load(duration + i),
                T.Load(position + i)
            );
            if (T.AnyLess(half, T.Abs(to - half)))
                to = Fold(to, length, periodic, direction + i);
            T.Store(position + i, to);
        }
    }

    // The same with a Gaussian step, and with absorbing walls. Lanes that may have met one are settled one by one.
    [MethodImpl(Lanes.Hot)]
    private void MoveWithCare(int axis)
    {
        double* position = tape + axis * row,
            direction = heading + axis * row,
            ends = chosen;
        double length = rules.Arena.Domain.Lengths[axis],
            diffusivity = rules.Coefficients.Diffusivity;
        T frame = -rules.Arena.Velocity[axis];
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T flight = T.Load(duration + i),
                to = T.MultiplyAdd(
                    T.MultiplyAdd(T.Lookup(speeds, TTables.Most, T.Load(state + i)), T.Load(direction + i), frame),
                    flight,
                    T.Load(position + i)
                );
            if (diffusivity > 0)
                to = T.MultiplyAdd(
                    T.Sqrt(flight * (2 * diffusivity)),
                    RandomLanes<T>.Normal(RandomLanes<T>.Next(streams + i, row)),
                    to
                );
            T.Store(ends + i, to);
        }
        bool periodic = rules.Arena.Domain.IsPeriodic(axis),
            absorbs = rules.Absorbs(axis);
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T from = T.Load(position + i),
                to = T.Load(ends + i);
            if (
                absorbs
                && T.AnyLess(
                    T.Min(from * to, (length - from) * (length - to)),
                    T.MultiplyAdd(T.Load(duration + i), Crossing.Reach * diffusivity, 1e-300)
                )
            )
                Cross(axis, (int)i);
            T.Store(position + i, Fold(T.Load(ends + i), length, periodic, direction + i));
        }
    }

    // Unfolds any number of boxes at once; an odd number of reflections mirrors the position and the heading.
    [MethodImpl(Lanes.Inline)]
    private static T Fold(T to, double length, bool periodic, double* direction)
    {
        T boxes = T.IfLess(length / 2, T.Abs(to - length / 2), T.Floor(to * (1 / length)), 0),
            inside = T.Min(T.Max(T.MultiplyAdd(boxes, -length, to), 0), length);
        if (periodic)
            return inside;
        T pairs = T.Floor(boxes * 0.5) * 2;
        T.Store(direction, T.Load(direction) ^ T.IfEqual(pairs, boxes, 0, -0.0));
        return T.IfEqual(pairs, boxes, inside, length - inside);
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private void Cross(int axis, int first)
    {
        double length = rules.Arena.Domain.Lengths[axis],
            reach = Crossing.Reach * rules.Coefficients.Diffusivity;
        for (int lane = first; lane < first + T.Count; lane++)
        {
            double from = tape[axis * row + lane],
                to = chosen[lane];
            if (Math.Min(from * to, (length - from) * (length - to)) > reach * duration[lane])
                continue;
            var random = StreamOf(lane);
            var (into, side) = Crossing.Find(rules, axis, from, to, duration[lane], ref random);
            Keep(lane, random);
            double at = time[lane] - duration[lane] + into;
            if (at < exitTime[lane])
                (exitTime[lane], exitSide[lane], anyExit) = (at, side, true);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Replace()
    {
        anyExit = false;
        for (int lane = 0; lane < lanes; lane++)
        {
            if (lane % T.Count == 0 && !T.AnyLess(T.Load(exitTime + lane), Vacant))
                lane += T.Count - 1;
            if (!(exitTime[lane] < Vacant))
                continue;
            Exited?.Invoke((int)exitSide[lane], exitTime[lane]);
            Fill(lane);
        }
    }

    // Whether flights are cut at a time: two compiled versions of one kernel.
    private struct Limited;

    private struct Endless;
}
