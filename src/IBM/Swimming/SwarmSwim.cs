using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The swims of a swarm's robots at varying speeds, as <see cref="Strides"/> describes. <see cref="WalkerSwim"/> is
/// its scalar twin.
/// </summary>
/// <remarks>
/// Most swims take one stride, and one that meets a jump takes dozens. So they form a queue, which every round of
/// strides shortens by those that have ended. Past its end, the last vector holds swims that nothing reads.
/// </remarks>
internal sealed class SwarmSwim<T, TTables>(Setup setup, SwarmMemory memory, VaryingSpeeds speeds, Strides strides)
    where T : struct, ILanes<T>
    where TTables : struct, ITableSize
{
    private const double UnderWay = -1;

    private readonly SwimRows rows = memory.Swims;
    private readonly AxisWalls[] walls = setup.Rules.Walls;
    private readonly double[] frameVelocity = setup.Rules.Arena.Velocity;
    private readonly Row speedsByState = memory.ByState.Speed;

    /// <inheritdoc cref="Crowd.StrideWork"/>
    public long Work { get; private set; }

    /// <summary>
    /// Fills <see cref="SwimRows.MeanSpeed"/> for the first lanes, from their <see cref="SwimRows.Start"/> and
    /// <see cref="SwimRows.Reach"/>. The robots' times are already those of their flights' ends.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void FindMeanSpeeds(int lanes)
    {
        Enqueue(lanes);
        int queued = lanes;
        while (queued > 0)
        {
            setup.Cancellation.ThrowIfCancellationRequested();
            int places = (queued + T.Count - 1) / T.Count * T.Count;
            AimAtStart(places);
            FindSpeeds(rows.First, places);
            AimAtMiddle(places);
            FindSpeeds(rows.Middle, places);
            AimAtEnd(places);
            FindSpeeds(rows.Last, places);
            Advance(places);

            // The first round is left out of the work, since its size depends on the width of the vectors.
            queued = DropEnded(queued);
            Work += Math.Max(queued, Strides.LeastWorkOfRound);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Enqueue(int lanes)
    {
        var robots = memory.Robots;
        Row durations = memory.Tick.FlightDuration;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            // A swim at a uniform speed is not integrated, and a delegate must not see a vacant lane's time.
            T state = robots.State.Load<T>(i);
            T time = robots.Time.Load<T>(i);
            T flight = durations.Load<T>(i);
            T duration = T.IfLess(speedsByState.Lookup(TTables.Bound, state), 0, flight, 0);
            rows.State.Store(i, state);
            rows.StartTime.Store(i, T.IfLess(time, RobotRows.Vacant, T.Max(time - flight, 0), 0));
            rows.Duration.Store(i, duration);
            rows.Proposed.Store(i, duration);
        }
        foreach (int axis in speeds.Axes)
        {
            rows.Start[axis].AsSpan(lanes).CopyTo(rows.Origin[axis].AsSpan(lanes));
            robots.Heading[axis].AsSpan(lanes).CopyTo(rows.Heading[axis].AsSpan(lanes));
        }
        rows.Elapsed.AsSpan(lanes).Clear();
        rows.Distance.AsSpan(lanes).Clear();
        rows.MostGrowth.AsSpan(lanes).Fill(Strides.MostGrowth);
        for (int lane = 0; lane < lanes; lane++)
            rows.Lane[lane] = Lanes.EncodeIndex(lane);
    }

    [MethodImpl(Lanes.Hot)]
    private void AimAtStart(nint places)
    {
        for (nint i = 0; i < places; i += T.Count)
            Aim(i, further: 0, later: 0);
    }

    /// <summary>Also chooses the stride.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AimAtMiddle(nint places)
    {
        T longestLength = strides.LongestLength;
        T longestTime = strides.LongestTime;
        T shortest = strides.Shortest;
        T frameSpeed = speeds.FrameSpeed;
        for (nint i = 0; i < places; i += T.Count)
        {
            T first = rows.First.Load<T>(i);
            T longest = T.Min(T.Min(longestLength / (first + frameSpeed), longestTime), rows.Proposed.Load<T>(i));
            T toReach = rows.Reach.Load<T>(i) - rows.Distance.Load<T>(i);
            T untilReach = T.IfLess(toReach, longest * first, toReach / first, longest);
            T left = T.Max(rows.Duration.Load<T>(i) - rows.Elapsed.Load<T>(i), 0);
            T stride = T.Min(T.Max(untilReach, shortest), left);
            rows.Stride.Store(i, stride);
            Aim(i, further: stride * 0.5 * first, later: stride * 0.5);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AimAtEnd(nint places)
    {
        for (nint i = 0; i < places; i += T.Count)
        {
            T stride = rows.Stride.Load<T>(i);
            T speed = T.Max(rows.Middle.Load<T>(i) * 2 - rows.First.Load<T>(i), 0);
            Aim(i, further: stride * speed, later: stride);
        }
    }

    /// <summary>Gives the tape the point that lies some way beyond what one vector's swims have done.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Aim(nint i, T further, T later)
    {
        T distance = rows.Distance.Load<T>(i) + further;
        T elapsed = rows.Elapsed.Load<T>(i) + later;
        rows.TapeSlots[SpaceTime.Time].Store(i, rows.StartTime.Load<T>(i) + elapsed);
        foreach (int axis in speeds.Axes)
        {
            T swum = T.MultiplyAdd(distance, rows.Heading[axis].Load<T>(i), rows.Origin[axis].Load<T>(i));
            rows.TapeSlots[axis].Store(i, walls[axis].PlaceOf(T.MultiplyAdd(elapsed, -frameVelocity[axis], swum)));
        }
    }

    /// <summary>The speed of each swim's state, at the point that the tape was given.</summary>
    [MethodImpl(Lanes.Hot)]
    private void FindSpeeds(Row found, int places)
    {
        speeds.Tape.Run<T>(rows.TapeSlots, places);
        int[] states = speeds.States;
        int[] outputs = speeds.Tape.Outputs;
        T lowestValid = speeds.LowestValid;
        T resting = setup.Rules.RestingSpeed;
        for (nint i = 0; i < places; i += T.Count)
        {
            T state = rows.State.Load<T>(i);
            T speed = speedsByState.Lookup(TTables.Bound, state);
            for (int k = 0; k < states.Length; k++)
                speed = T.IfEqual(state, Lanes.EncodeIndex(states[k]), rows.TapeSlots[outputs[k]].Load<T>(i), speed);

            // x − x is zero unless x is infinite or NaN.
            if (T.AnyLess(T.IfEqual(speed - speed, 0, speed, double.NegativeInfinity), lowestValid))
                RefuseInvalid(found, (int)i, speed);
            found.Store(i, T.Max(speed - resting, 0));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RefuseInvalid(Row found, int firstPlace, T speed)
    {
        found.Store(firstPlace, speed);
        var slots = rows.TapeSlots;
        for (int place = firstPlace; place < firstPlace + T.Count; place++)
        {
            double[] point = [slots[0][place], slots[1][place], slots[2][place], slots[SpaceTime.Time][place]];
            speeds.Checked(found[place], Lanes.DecodeIndex(rows.State[place]), point);
        }
    }

    /// <summary>Keeps or rejects each stride, proposes the next, and fills <see cref="SwimRows.Result"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Advance(nint places)
    {
        T tolerance = strides.Tolerance;
        T negligible = strides.NegligibleSpeed;
        T shortest = strides.Shortest;
        for (nint i = 0; i < places; i += T.Count)
        {
            T stride = rows.Stride.Load<T>(i);
            T first = rows.First.Load<T>(i);
            T middle = rows.Middle.Load<T>(i);
            T last = rows.Last.Load<T>(i);
            T error = stride * T.Abs(first + last - middle * 2);
            T allowed = tolerance * (T.Min(first, T.Min(middle, last)) + negligible);
            allowed += rows.Distance.Load<T>(i) * Strides.RoundingShare;
            T isRejected = T.IfLess(allowed, error, T.IfLess(shortest, stride, 1, 0), 0);
            T kept = T.IfEqual(isRejected, 0, stride, 0);

            T left = rows.Duration.Load<T>(i) - rows.Elapsed.Load<T>(i);
            T elapsed = rows.Elapsed.Load<T>(i) + kept;
            T distance = T.MultiplyAdd(kept * (1.0 / 6), first + last + middle * 4, rows.Distance.Load<T>(i));
            rows.Elapsed.Store(i, elapsed);
            rows.Distance.Store(i, distance);

            T result = T.IfLess(kept, left, UnderWay, T.IfLess(0, elapsed, distance / elapsed, first));
            T reach = rows.Reach.Load<T>(i);
            if (T.AnyLess(reach, distance))
            {
                T timeAtReach = elapsed - (distance - reach) / last;
                T untilReach = T.IfLess(shortest, timeAtReach, reach / timeAtReach, distance / elapsed);
                result = T.IfLess(reach, distance, untilReach, result);
            }
            rows.Result.Store(i, result);
            if (!T.AnyLess(result, 0))
                continue;

            T mostGrowth = rows.MostGrowth.Load<T>(i);
            T fitting = T.Sqrt(T.Sqrt(allowed / error)) * Strides.Caution;
            T growth = T.IfLess(fitting, mostGrowth, fitting, mostGrowth);
            rows.Proposed.Store(i, stride * T.IfEqual(isRejected, 0, growth, 0.5));
            rows.MostGrowth.Store(i, T.IfEqual(isRejected, 0, Strides.MostGrowth, 1));
        }
    }

    /// <summary>Hands over the results of the swims that have ended, and fills their places from the back.</summary>
    /// <returns>The swims that are left.</returns>
    [MethodImpl(Lanes.Hot)]
    private int DropEnded(int queued)
    {
        Row results = rows.Result;
        Row lanes = rows.Lane;
        Row meanSpeeds = rows.MeanSpeed;
        int left = 0;
        for (int place = 0; place < queued; place++)
        {
            meanSpeeds[Lanes.DecodeIndex(lanes[place])] = results[place];
            left += results[place] < 0 ? 1 : 0;
        }

        int hole = 0;
        for (int place = left; left > 0 && place < queued; place++)
        {
            if (results[place] >= 0)
                continue;
            while (results[hole] < 0)
                hole++;
            rows.Copy(place, hole);
            hole++;
        }
        return left;
    }
}
