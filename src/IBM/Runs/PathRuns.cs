using System.Globalization;

namespace MarkovianRobots;

/// <summary>Runs that follow single paths.</summary>
internal static class PathRuns
{
    public static Track[] Tracks(Ensemble ensemble, double[] times)
    {
        ensemble.CheckLength(times[^1]);
        List<Track> tracks = [];
        ensemble.Run((int)ensemble.Robots, (robot, _) => Follow(ensemble, robot, times), tracks.Add);
        return [.. tracks];
    }

    public static Estimate[] MeanSquareDisplacement(Ensemble ensemble, double[] times)
    {
        ensemble.CheckLength(times[^1]);
        List<double[]> groups = [];
        double[] withStart = times[0] == 0 ? times : [0, .. times];
        ensemble.Run(
            ensemble.GroupCount,
            (first, count) =>
            {
                var means = new double[withStart.Length];
                for (long robot = first; robot < first + count; robot++)
                {
                    foreach (double[] along in Follow(ensemble, robot, withStart).Axes)
                    {
                        for (int i = 0; i < means.Length; i++)
                            means[i] += Math.Pow(along[i] - along[0], 2) / count;
                    }
                }
                return means[^times.Length..];
            },
            groups.Add
        );
        return [.. times.Select((_, i) => Estimate.MeanOf(groups.Select(group => group[i])))];
    }

    /// <summary>Counts every run that begins within the duration, to its end: dropping unfinished runs would favour short ones.</summary>
    public static RunTimeSample RunTimes(Ensemble ensemble, double duration, double[] times, double horizon)
    {
        ensemble.CheckLength(duration);
        List<double[]> groups = [];
        ensemble.Run(
            ensemble.GroupCount,
            (first, count) =>
            {
                // The count, the sum, the sum of squares, and the runs longer than each time.
                var sums = new double[3 + times.Length];
                for (long robot = first; robot < first + count; robot++)
                {
                    double? began = null;
                    var walker = ensemble.Setup.Walker(robot, now =>
                    {
                        if (began <= duration && now - began is { } run)
                        {
                            (sums[0], sums[1], sums[2]) = (sums[0] + 1, sums[1] + run, sums[2] + run * run);
                            for (int i = 0; i < times.Length && run > times[i]; i++)
                                sums[3 + i]++;
                        }
                        began = now;
                    });
                    for (
                        double until = duration;
                        walker.Time < duration || began <= duration;
                        until += (until - duration) / 2 + duration / 64
                    )
                    {
                        if (walker.Time >= horizon)
                            throw new StudyException(
                                $"A run lasted past t = {horizon.Text(3)}.",
                                "Give a duration of many mean run times."
                            );
                        walker.AdvanceTo(Math.Min(until, horizon), ensemble.Setup.Cancellation);
                    }
                    ensemble.AddTicks(walker.Ticks);
                }
                return sums;
            },
            groups.Add
        );
        if (groups.Count(group => group[0] > 0) < 2)
            throw new StudyException(
                "Almost no run began within the duration.",
                "Give a longer duration, or a motif that turns."
            );
        Estimate Mean(int sum) => Estimate.Jackknife(groups, total => total[sum] / total[0]);
        return new(
            (long)groups.Sum(group => group[0]),
            Mean(1),
            Estimate.Jackknife(groups, total => total[2] / total[0] - Math.Pow(total[1] / total[0], 2)),
            times,
            [.. times.Select((_, i) => Mean(3 + i))],
            ensemble.Record()
        );
    }

    private static Track Follow(Ensemble ensemble, long robot, double[] times) =>
        Follow(ensemble, ensemble.Setup.Walker(robot), times);

    /// <summary>A robot's positions at the times, as far as it is still inside.</summary>
    public static Track Follow(Ensemble ensemble, Walker walker, double[] times)
    {
        double[][] axes = [.. ensemble.Setup.Rules.Arena.Domain.Lengths.Select(_ => new double[times.Length])];
        int frames = 0;
        for (; frames < times.Length; frames++)
        {
            walker.AdvanceTo(times[frames], ensemble.Setup.Cancellation);
            if (walker.Exit is not null)
                break;
            for (int axis = 0; axis < axes.Length; axis++)
                axes[axis][frames] = walker.Unwrapped(axis);
        }
        ensemble.AddTicks(walker.Ticks);
        return new(
            (walker.Number + 1).ToString(CultureInfo.InvariantCulture),
            frames == times.Length ? times : times[..frames],
            Array.ConvertAll(axes, along => along[..frames]),
            trusted: true
        );
    }
}
