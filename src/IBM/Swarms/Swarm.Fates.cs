using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// Following robots to their fates. Few robots are done at any one tick, so each search first tests a whole vector, and
// looks at its lanes only if one of them is concerned.
internal sealed partial class Swarm<T, TTables>
{
    /// <summary>
    /// Proving a robot stuck takes as long as a hundred ticks, so it is tried only every so many rounds.
    /// </summary>
    private const int RoundsBetweenProofs = 64;

    [MethodImpl(Lanes.Hot)]
    public override void RunToFates(double horizon)
    {
        AimAt(horizon);
        bool mayBeCaptured = setup.Traps?.CaptureStates.Length > 0;
        bool mayStick = setup.MayStick;
        for (long round = 1; EarliestTime() < RobotRows.Vacant; round++)
        {
            BeginRound(round);
            for (int tick = 0; tick < TicksInRound; tick++)
            {
                FlyToNextTick<IWaits.Limited>();
                MakeMoves();
                if (mayBeCaptured)
                    RetireCaptured();
            }
            if (mayStick && round % RoundsBetweenProofs == 0)
                RetireStuck();
            RetireAtHorizon();
        }
        StrideWork = flight.StrideWork;
    }

    [MethodImpl(Lanes.Hot)]
    private void RetireAbsorbed()
    {
        Row exitTimes = memory.Tick.ExitTime;
        Row exitFates = memory.Tick.ExitFate;
        for (int firstLane = 0; firstLane < activeLanes; firstLane += T.Count)
        {
            if (!T.AnyLess(exitTimes.Load<T>(firstLane), RobotRows.Vacant))
                continue;
            for (int lane = firstLane; lane < firstLane + T.Count; lane++)
            {
                if (exitTimes[lane] < RobotRows.Vacant)
                    Retire(lane, (int)exitFates[lane], exitTimes[lane]);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void RetireCaptured()
    {
        Row fates = memory.ByState.FateOnEntry;
        for (int firstLane = 0; firstLane < activeLanes; firstLane += T.Count)
        {
            if (!T.AnyLess(Fate.NoCapture, fates.Lookup(TTables.Bound, robots.State.Load<T>(firstLane))))
                continue;
            for (int lane = firstLane; lane < firstLane + T.Count; lane++)
            {
                int fate = (int)fates[robots.StateOf(lane)];
                if (Fate.IsCapture(fate) && robots.IsOccupied(lane))
                    Retire(lane, fate, robots.Time[lane]);
            }
        }
    }

    private void RetireStuck()
    {
        for (int lane = 0; lane < activeLanes; lane++)
        {
            if (robots.IsOccupied(lane) && IsStuck(lane))
                Retire(lane, Fate.Stuck, robots.Time[lane]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void RetireAtHorizon()
    {
        Row times = robots.Time;
        for (int firstLane = 0; firstLane < activeLanes; firstLane += T.Count)
        {
            T isAtHorizon = T.IfEqual(times.Load<T>(firstLane), timeLimit, 1, 0);
            if (!T.AnyLess(0, isAtHorizon))
                continue;
            for (int lane = firstLane; lane < firstLane + T.Count; lane++)
            {
                if (times[lane] == timeLimit)
                    Retire(lane, IsStuck(lane) ? Fate.Stuck : Fate.Unfinished, timeLimit);
            }
        }
    }

    private bool IsStuck(int lane)
    {
        var position = robots.Position;
        return setup.IsStuck(
            [position[0][lane], position[1][lane], position[2][lane]],
            robots.Time[lane],
            robots.StateOf(lane)
        );
    }

    [MethodImpl(Lanes.Inline)]
    private void Retire(int lane, int fate, double time)
    {
        FateMet?.Invoke(fate, time);
        Refill(lane);
    }
}
