using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// Time averages, from samples at ticks.
internal sealed partial class Swarm<T, TTables>
{
    /// <inheritdoc/>
    /// <remarks>
    /// Each tick is sampled with one probability, whatever happens at it. A clock that is twice as fast gives twice the
    /// samples, so a weight in proportion to the wait of the state before the tick gives the time average exactly.
    /// The end of a flight that was cut short is no tick, and is not sampled.
    /// </remarks>
    public override void Average(Sampling sampling, Observer observer, Action<double> progress)
    {
        if (setup.Rules.VaryingSpeeds is null)
            Average<IWaits.Unlimited>(sampling, observer, progress);
        else
            Average<IWaits.Limited>(sampling, observer, progress);
    }

    [MethodImpl(Lanes.Hot)]
    private void Average<TWaits>(Sampling sampling, Observer observer, Action<double> progress)
        where TWaits : struct, IWaits
    {
        // The complement of the seed gives a stream that no robot of the run has.
        var random = new RandomStream(~setup.Options.Seed, endRobot);
        var schedule = new SamplingSchedule(sampling, setup.Rules.ClockRate, random);

        AimAt(sampling.To);
        long tick = 0;
        for (double earliest = EarliestTime(); earliest < sampling.To; earliest = EarliestTime())
        {
            setup.Cancellation.ThrowIfCancellationRequested();
            progress(earliest / sampling.To);
            for (long sampledTick = schedule.NextSampledTick(); tick < sampledTick; tick++)
            {
                FlyToNextTick<TWaits>();
                MakeMoves();
            }

            FlyToNextTick<TWaits>();
            ShowDueGroups<TWaits>(sampling, schedule, tick, observer);
            MakeMoves();
            schedule.MovePast(tick);
            tick++;
            SetAsideFinished();
        }
    }

    /// <summary>Shows the robots that are within the window of time, and whose group samples this tick.</summary>
    [MethodImpl(Lanes.Hot)]
    private void ShowDueGroups<TWaits>(Sampling sampling, SamplingSchedule schedule, long tick, Observer observer)
        where TWaits : struct, IWaits
    {
        double from = sampling.From;
        double to = sampling.To;
        int groups = sampling.Groups;
        for (int lane = 0; lane < activeLanes; lane++)
        {
            double time = robots.Time[lane];
            if (!(time > from && time < to))
                continue;
            if (TWaits.AreLimited && !ThresholdScale.IsTick(memory.Tick.Threshold[lane], robots.StateOf(lane)))
                continue;

            int group =
                groups == 1 ? 0 : GroupOf((long)robots.Number[lane] - firstRobot, endRobot - firstRobot, groups);
            if (schedule.IsDue(group, tick))
                Show(observer, lane, group, weight: memory.ByState.MedianWait[robots.StateOf(lane)]);
        }
    }
}
