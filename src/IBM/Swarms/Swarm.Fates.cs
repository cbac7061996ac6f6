using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// Following robots to their fate. A lane whose robot is done takes the next one.
internal sealed unsafe partial class Swarm<T, TTables>
{
    /// <summary>
    /// Proving a robot stuck takes as long as a hundred ticks, so it is tried only every so many rounds.
    /// </summary>
    private const int RoundsBetweenProofs = 64;

    [MethodImpl(Lanes.Hot)]
    public override void RunToFates(double horizon)
    {
        limit = horizon;
        lanes = row;
        bool captures = setup.Traps?.CaptureStates.Length > 0;
        for (long round = 1; Earliest() < Vacant; round++)
        {
            setup.Cancellation.ThrowIfCancellationRequested();
            if (round % 8 == 0 && next >= end)
                SetAsideFinished();
            for (int tick = 0; tick < 4; tick++)
            {
                Fly<Limited>();
                Jump();
                if (captures)
                    RetireCaptured();
            }
            if (setup.Traps is { MayStick: true } && round % RoundsBetweenProofs == 0)
                RetireStuck();
            RetireAtHorizon();
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void RetireCaptured()
    {
        for (int vector = 0; vector < lanes; vector += T.Count)
        {
            if (!T.AnyLess(0, T.Lookup(fates, TTables.Most, T.Load(state + vector))))
                continue;
            for (int lane = vector; lane < vector + T.Count; lane++)
            {
                int fate = (int)fates[Index(state[lane])];
                if (fate > 0 && time[lane] < Vacant)
                    Retire(lane, fate);
            }
        }
    }

    private void RetireStuck()
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            if (time[lane] < Vacant && IsStuck(lane))
                Retire(lane, Fate.Stuck);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void RetireAtHorizon()
    {
        for (int vector = 0; vector < lanes; vector += T.Count)
        {
            T now = T.Load(time + vector);
            if (!T.AnyLess(0, T.IfEqual(now, limit, 1, 0)))
                continue;
            for (int lane = vector; lane < vector + T.Count; lane++)
            {
                if (time[lane] == limit)
                    Retire(lane, IsStuck(lane) ? Fate.Stuck : Fate.Unfinished);
            }
        }
    }

    private bool IsStuck(int lane) =>
        setup.Traps is { MayStick: true } traps
        && traps.Stuck([tape[lane], tape[row + lane], tape[2 * row + lane]], time[lane])[Index(state[lane])];

    private void Retire(int lane, int fate)
    {
        Exited?.Invoke(fate, time[lane]);
        Fill(lane);
    }
}
