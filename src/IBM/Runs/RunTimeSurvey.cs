namespace MarkovianRobots;

/// <summary>
/// The times between the moves that end runs. It counts every run that begins within the duration, to its end:
/// dropping unfinished runs would favour short ones. Error bars come from the jackknife over groups of robots.
/// </summary>
/// <param name="ensemble">The robots.</param>
/// <param name="duration">Runs that begin up to this time are counted.</param>
/// <param name="times">The times of the survival curve, in increasing order.</param>
/// <param name="horizon">The time up to which the clocks hold.</param>
internal sealed class RunTimeSurvey(Ensemble ensemble, double duration, double[] times, double horizon)
{
    /// <summary>
    /// Past the duration a robot is advanced in growing steps, until its last run ends. The first is this share of the
    /// duration. It is empirical.
    /// </summary>
    private const double FirstOvertime = 1.0 / 64;

    public RunTimeSample Run()
    {
        ensemble.CheckLength(duration);
        List<RunSums> groups = [];
        ensemble.Run(ensemble.GroupCount, FollowGroup, groups.Add);
        if (groups.Count(group => group.Runs > 0) < 2)
        {
            throw new StudyException(
                "Almost no run began within the duration.",
                "Give a longer duration, or a motif that turns."
            );
        }

        double[][] allSums = [.. groups.Select(group => group.Values)];
        Estimate Jackknife(Func<RunSums, double> figure) => Estimate.Jackknife(allSums, total => figure(new(total)));
        Estimate Survival(int frame) => Jackknife(sums => sums.ShareOutlasting(frame));
        return new(
            count: (long)groups.Sum(group => group.Runs),
            mean: Jackknife(sums => sums.Mean),
            variance: Jackknife(sums => sums.Variance),
            times,
            survival: [.. Enumerable.Range(0, times.Length).Select(Survival)],
            ensemble.Record()
        );
    }

    private RunSums FollowGroup(long first, long count)
    {
        var sums = RunSums.Empty(times);
        for (long robot = first; robot < first + count; robot++)
            Follow(robot, sums);
        return sums;
    }

    private void Follow(long robot, RunSums sums)
    {
        // The run that is under way at t = 0 has no known beginning, and is not counted.
        double runBegan = double.PositiveInfinity;
        bool IsInCountedRun() => runBegan <= duration;
        void EndRun(double now)
        {
            if (IsInCountedRun())
                sums.Add(now - runBegan, times);
            runBegan = now;
        }

        var walker = new Walker(ensemble.Setup, robot) { RunEnded = EndRun };
        double until = duration;
        while (walker.Time < duration || IsInCountedRun())
        {
            if (walker.Time >= horizon)
            {
                throw new StudyException(
                    $"A run lasted past t = {horizon.Text(3)}.",
                    "Give a duration of many mean run times."
                );
            }
            walker.AdvanceTo(Math.Min(until, horizon));
            until += (until - duration) / 2 + duration * FirstOvertime;
        }
        ensemble.AddTicks(walker.Ticks);
    }

    /// <summary>
    /// Sums over runs. They are kept in one array, which the jackknife adds and subtracts as a whole.
    /// </summary>
    private readonly record struct RunSums(double[] Values)
    {
        private const int CountAt = 0;
        private const int TimesAt = 1;
        private const int SquaresAt = 2;

        /// <summary>From here on: the runs that are longer than each time of the survival curve.</summary>
        private const int OutlastingAt = 3;

        public double Runs => Values[CountAt];

        public double Mean => Values[TimesAt] / Runs;

        public double Variance => Values[SquaresAt] / Runs - Math.Pow(Mean, 2);

        public static RunSums Empty(double[] times) => new(new double[OutlastingAt + times.Length]);

        public double ShareOutlasting(int frame) => Values[OutlastingAt + frame] / Runs;

        public void Add(double runTime, double[] times)
        {
            Values[CountAt]++;
            Values[TimesAt] += runTime;
            Values[SquaresAt] += runTime * runTime;
            for (int frame = 0; frame < times.Length && runTime > times[frame]; frame++)
                Values[OutlastingAt + frame]++;
        }
    }
}
