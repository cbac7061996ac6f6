using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// Flights at varying speeds. A swim finds each one's mean speed, from where half of the noise has taken the robot. The
// flight is then one at that speed, and meets the walls as any other does.
internal sealed partial class SwarmFlight<T, TTables>
{
    /// <inheritdoc cref="Crowd.StrideWork"/>
    public long StrideWork => swim?.Work ?? 0;

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private void FlyAtVaryingSpeeds(SwarmSwim<T, TTables> swims, int lanes)
    {
        swimRows.Reach.AsSpan(lanes).Fill(double.PositiveInfinity);
        foreach (ref readonly var axis in axes.AsSpan())
        {
            AddHalfNoise(axis.Position, swimRows.Start[axis.Walls.Axis], lanes);
            if (axis.Walls.Absorbs)
                LimitReach(axis, lanes);
        }

        swims.FindMeanSpeeds(lanes);
        foreach (ref readonly var axis in axes.AsSpan())
        {
            FindEndsOfSwims(axis, lanes);
            if (diffusivity > 0)
                AddHalfNoise(tick.FlightEnd, tick.FlightEnd, lanes);
            MeetWalls(axis, lanes);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddHalfNoise(Row from, Row to, int lanes)
    {
        if (diffusivity == 0)
        {
            from.AsSpan(lanes).CopyTo(to.AsSpan(lanes));
            return;
        }

        Row randomA = robots.RandomA;
        Row randomB = robots.RandomB;
        Row durations = tick.FlightDuration;
        T halfVarianceRate = diffusivity;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T deviation = T.Sqrt(durations.Load<T>(i) * halfVarianceRate);
            T normal = RandomLanes<T>.Normal(RandomLanes<T>.Next(randomA, randomB, i));
            to.Store(i, T.MultiplyAdd(deviation, normal, from.Load<T>(i)));
        }
    }

    /// <summary>The vector twin of <see cref="AxisWalls.Reach"/>. Of all axes, the least is kept.</summary>
    [MethodImpl(Lanes.Hot)]
    private void LimitReach(in MovedAxis axis, nint lanes)
    {
        Row starts = swimRows.Start[axis.Walls.Axis];
        Row reaches = swimRows.Reach;
        T low = axis.Walls.LowAbsorbs ? 0 : double.NegativeInfinity;
        T high = axis.Walls.HighAbsorbs ? axis.Walls.Length : double.PositiveInfinity;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T heading = axis.Heading.Load<T>(i);
            T toWall = (T.IfLess(heading, 0, low, high) - starts.Load<T>(i)) / heading;
            T reach = T.IfEqual(heading, 0, double.PositiveInfinity, T.Max(toWall, 0));
            reaches.Store(i, T.Min(reaches.Load<T>(i), reach));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void FindEndsOfSwims(in MovedAxis axis, nint lanes)
    {
        Row starts = swimRows.Start[axis.Walls.Axis];
        Row speeds = swimRows.MeanSpeed;
        Row heading = axis.Heading;
        Row durations = tick.FlightDuration;
        Row ends = tick.FlightEnd;
        T frameDrift = axis.FrameDrift;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T velocity = T.MultiplyAdd(speeds.Load<T>(i), heading.Load<T>(i), frameDrift);
            ends.Store(i, T.MultiplyAdd(velocity, durations.Load<T>(i), starts.Load<T>(i)));
        }
    }
}
