using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// Which robot is in which lane.
internal sealed partial class Swarm<T, TTables>
{
    /// <summary>Puts the next robot into a lane, or leaves the lane vacant if there is none.</summary>
    private void Refill(int lane)
    {
        long robot = nextRobot;
        nextRobot++;
        var random = new RandomStream(setup.Options.Seed, robot);

        // A vacant lane starts in the middle of the arena, where its rates are valid. Limited waits keep it there.
        // In Average it flies and is folded like any robot, which is harmless: no wall absorbs in a stationary run.
        Span<double> position = [0, 0, 0];
        Span<double> heading = [1, 0, 0];
        foreach (ref readonly var walls in setup.Rules.Walls.AsSpan())
            position[walls.Axis] = walls.Length / 2;
        bool isOccupied = robot < endRobot;
        int state = isOccupied ? setup.Launcher.Launch(ref random, position, heading) : 0;

        robots.Number[lane] = robot;
        robots.State[lane] = Lanes.EncodeIndex(state);
        robots.Time[lane] = isOccupied ? 0 : RobotRows.Vacant;
        robots.SetStream(lane, random);
        for (int axis = 0; axis < SpaceTime.MostAxes; axis++)
        {
            robots.Position[axis][lane] = position[axis];
            robots.Heading[axis][lane] = heading[axis];
        }

        // A robot that replaces an absorbed one joins in the middle of a tick, which is not its own.
        memory.Tick.Threshold[lane] = ThresholdScale.WithoutTick(state);
        memory.Tick.ExitTime[lane] = double.PositiveInfinity;
    }

    /// <summary>The time of the active robot that is furthest behind; "vacant" if there is none.</summary>
    [MethodImpl(Lanes.Hot)]
    private unsafe double EarliestTime()
    {
        Row times = robots.Time;
        T earliestByLane = RobotRows.Vacant;
        for (nint i = 0; i < activeLanes; i += T.Count)
            earliestByLane = T.Min(earliestByLane, times.Load<T>(i));

        double* buffer = stackalloc double[Lanes.Widest];
        var candidates = new Row(buffer, Lanes.Widest);
        candidates.Store(0, earliestByLane);
        double earliest = candidates[0];
        for (int lane = 1; lane < T.Count; lane++)
            earliest = double.MinNative(earliest, candidates[lane]);
        return earliest;
    }

    /// <summary>
    /// Robots tick at different rates, so some reach the limit long before others. Swapping those to the end, and out
    /// of the active lanes, keeps the vectors full.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void SetAsideFinished()
    {
        Row times = robots.Time;
        double limit = timeLimit;
        int firstAside = activeLanes;
        for (int lane = 0; lane < firstAside; lane++)
        {
            if (times[lane] < limit)
                continue;

            // It changes places with the last robot that is still running, or with itself if none follows it.
            firstAside--;
            while (firstAside > lane && times[firstAside] >= limit)
                firstAside--;
            robots.Swap(lane, firstAside);
        }
        activeLanes = SwarmMemory.Padded(firstAside);
    }
}
