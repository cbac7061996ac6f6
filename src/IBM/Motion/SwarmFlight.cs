using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The flights of a swarm's robots from one tick to the next, and the walls that they meet.</summary>
/// <remarks>
/// Along each axis a robot flies from x to x + (v·e − u)·τ + √(2·D0·τ)·N. Here v is its state's speed, e its heading,
/// u the velocity of the field's frame, τ the flight's duration and N a normal deviate. <see cref="Crossing"/> finds
/// whether an absorbing wall was met, and the end is then folded into the box as <see cref="AxisWalls"/> describes.
/// See docs/methods.md, "Robots".
/// </remarks>
internal sealed partial class SwarmFlight<T, TTables>
    where T : struct, ILanes<T>
    where TTables : struct, ITableSize
{
    /// <summary>Makes "less than" also catch a flight without D0 that starts or ends exactly on a wall.</summary>
    private const double Tiny = 1e-300;

    private readonly RobotRows robots;
    private readonly TickRows tick;
    private readonly StateTables byState;
    private readonly MovedAxis[] axes;
    private readonly double diffusivity;
    private readonly SwimRows swimRows;

    /// <summary>Null unless a speed varies.</summary>
    private readonly SwarmSwim<T, TTables>? swim;

    /// <summary>Without D0 and absorbing walls, a flight takes one pass and no random number.</summary>
    private readonly bool isPlain;

    /// <summary>Whether a crossing has been noted in the present flight.</summary>
    private bool anyAbsorbed;

    public SwarmFlight(Setup setup, SwarmMemory memory)
    {
        var rules = setup.Rules;
        robots = memory.Robots;
        tick = memory.Tick;
        byState = memory.ByState;
        diffusivity = rules.Coefficients.Diffusivity;
        isPlain = diffusivity == 0 && !rules.Arena.Domain.Absorbs;
        swimRows = memory.Swims;
        swim = rules.VaryingSpeeds is { } speeds ? new(setup, memory, speeds, rules.Strides!) : null;

        int[] moved = [.. rules.Arena.Domain.Axes.Where(setup.MustMoveAlong)];
        axes = new MovedAxis[moved.Length];
        for (int i = 0; i < moved.Length; i++)
            axes[i] = new(rules, robots, moved[i]);
    }

    /// <summary>Flies the first lanes, each for its <see cref="TickRows.FlightDuration"/>.</summary>
    /// <returns>Whether a wall absorbed any robot. Those have a finite <see cref="TickRows.ExitTime"/>.</returns>
    [MethodImpl(Lanes.Inline)]
    public bool Fly(int lanes)
    {
        anyAbsorbed = false;
        if (swim is not null)
        {
            FlyAtVaryingSpeeds(swim, lanes);
            return anyAbsorbed;
        }

        var moved = axes;
        for (int i = 0; i < moved.Length; i++)
        {
            if (isPlain)
            {
                FlyPlainly(moved[i], lanes);
                continue;
            }
            FindEnds(moved[i], lanes);
            MeetWalls(moved[i], lanes);
        }
        return anyAbsorbed;
    }

    /// <summary>The vector twin of <see cref="AxisWalls.Fold"/>. It mirrors the headings in place.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T Fold(T end, double length, Folding folding, Row heading, nint firstLane)
    {
        // A robot that is exactly on the far wall is still inside.
        T boxesAway = T.IfLess(length / 2, T.Abs(end - length / 2), T.Floor(end * (1 / length)), 0);
        T inCopy = T.Min(T.Max(T.MultiplyAdd(boxesAway, -length, end), 0), length);
        return folding switch
        {
            Folding.Wrap => inCopy,
            Folding.Mirror => Mirror(inCopy, boxesAway, length, heading, firstLane),
        };
    }

    /// <summary>An odd number of reflections mirrors the position, which is returned, and the heading.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T Mirror(T inCopy, T boxesAway, double length, Row heading, nint firstLane)
    {
        T evenBelow = T.Floor(boxesAway * 0.5) * 2;
        T signChange = T.IfEqual(evenBelow, boxesAway, 0, Lanes.SignBit);
        heading.Store(firstLane, heading.Load<T>(firstLane) ^ signChange);
        return T.IfLess(evenBelow, boxesAway, length - inCopy, inCopy);
    }

    [MethodImpl(Lanes.Hot)]
    private void FlyPlainly(in MovedAxis axis, nint lanes)
    {
        Row position = axis.Position;
        Row heading = axis.Heading;
        Row state = robots.State;
        Row duration = tick.FlightDuration;
        Row speeds = byState.Speed;
        double length = axis.Walls.Length;
        var folding = axis.Walls.Folding;
        T frameDrift = axis.FrameDrift;
        T middle = length / 2;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T speed = speeds.Lookup(TTables.Bound, state.Load<T>(i));
            T velocity = T.MultiplyAdd(speed, heading.Load<T>(i), frameDrift);
            T end = T.MultiplyAdd(velocity, duration.Load<T>(i), position.Load<T>(i));
            if (T.AnyLess(middle, T.Abs(end - middle)))
                end = Fold(end, length, folding, heading, i);
            position.Store(i, end);
        }
    }

    /// <summary>Fills <see cref="TickRows.FlightEnd"/>, as if there were no walls.</summary>
    [MethodImpl(Lanes.Hot)]
    private void FindEnds(in MovedAxis axis, nint lanes)
    {
        Row position = axis.Position;
        Row heading = axis.Heading;
        Row state = robots.State;
        Row randomA = robots.RandomA;
        Row randomB = robots.RandomB;
        Row durations = tick.FlightDuration;
        Row ends = tick.FlightEnd;
        Row speeds = byState.Speed;
        bool diffuses = diffusivity > 0;
        T varianceRate = 2 * diffusivity;
        T frameDrift = axis.FrameDrift;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T duration = durations.Load<T>(i);
            T speed = speeds.Lookup(TTables.Bound, state.Load<T>(i));
            T velocity = T.MultiplyAdd(speed, heading.Load<T>(i), frameDrift);
            T end = T.MultiplyAdd(velocity, duration, position.Load<T>(i));
            if (diffuses)
            {
                T deviation = T.Sqrt(duration * varianceRate);
                T normal = RandomLanes<T>.Normal(RandomLanes<T>.Next(randomA, randomB, i));
                end = T.MultiplyAdd(deviation, normal, end);
            }
            ends.Store(i, end);
        }
    }

    /// <summary>Notes the robots that a wall absorbs, and moves all to their folded ends.</summary>
    [MethodImpl(Lanes.Hot)]
    private void MeetWalls(in MovedAxis axis, nint lanes)
    {
        Row position = axis.Position;
        Row heading = axis.Heading;
        Row duration = tick.FlightDuration;
        Row ends = tick.FlightEnd;
        double length = axis.Walls.Length;
        double reach = Crossing.Reach * diffusivity;
        var folding = axis.Walls.Folding;
        bool absorbs = axis.Walls.Absorbs;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            if (absorbs)
            {
                // The product of the distances from a wall, before and after, is negative for a flight through it.
                T from = position.Load<T>(i);
                T to = ends.Load<T>(i);
                T clearance = T.Min(from * to, (length - from) * (length - to));
                if (T.AnyLess(clearance, T.MultiplyAdd(duration.Load<T>(i), reach, Tiny)))
                    NoteCrossings(axis, (int)i);
            }
            position.Store(i, Fold(ends.Load<T>(i), length, folding, heading, i));
        }
    }

    /// <summary>
    /// Settles, lane by lane, a vector in which some flight may have met an absorbing wall. Of a robot's crossings
    /// along all axes, the earliest is kept.
    /// </summary>
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private void NoteCrossings(in MovedAxis axis, int firstLane)
    {
        double length = axis.Walls.Length;
        double reach = Crossing.Reach * diffusivity;
        for (int lane = firstLane; lane < firstLane + T.Count; lane++)
        {
            double from = axis.Position[lane];
            double to = tick.FlightEnd[lane];
            double duration = tick.FlightDuration[lane];
            double clearance = Math.Min(from * to, (length - from) * (length - to));
            if (clearance > reach * duration)
                continue;

            var random = robots.StreamOf(lane);
            var crossing = Crossing.Find(axis.Walls, from, to, duration, diffusivity, ref random);
            robots.SetStream(lane, random);

            // The robot's time is already that of the flight's end.
            double exitTime = robots.Time[lane] - duration + crossing.Time;
            if (exitTime < tick.ExitTime[lane])
            {
                tick.ExitTime[lane] = exitTime;
                tick.ExitFate[lane] = Fate.Through(crossing.Side);
                anyAbsorbed = true;
            }
        }
    }

    /// <summary>What the passes need of one axis along which robots are moved.</summary>
    private readonly struct MovedAxis(Rules rules, in RobotRows robots, int axis)
    {
        public readonly Row Position = robots.Position[axis];
        public readonly Row Heading = robots.Heading[axis];
        public readonly AxisWalls Walls = rules.Walls[axis];

        /// <summary>−u: the velocity of a robot at rest, seen from the field's frame.</summary>
        public readonly double FrameDrift = -rules.Arena.Velocity[axis];
    }
}
