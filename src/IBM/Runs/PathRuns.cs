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

    /// <summary>⟨|r(t) − r(0)|²⟩ at each time, with error bars from the scatter between groups of robots.</summary>
    public static Estimate[] MeanSquareDisplacement(Ensemble ensemble, double[] times)
    {
        ensemble.CheckLength(times[^1]);
        double[] fromZero = times[0] == 0 ? times : [0, .. times];
        double[] OfGroup(long first, long count) => MeanSquares(ensemble, first, count, fromZero)[^times.Length..];

        List<double[]> groups = [];
        ensemble.Run(ensemble.GroupCount, OfGroup, groups.Add);
        Estimate InFrame(int frame) => Estimate.MeanOf(groups.Select(group => group[frame]));
        return [.. Enumerable.Range(0, times.Length).Select(InFrame)];
    }

    /// <summary>A robot's positions at the times, as far as it is still inside.</summary>
    public static Track Follow(Ensemble ensemble, Walker walker, double[] times)
    {
        var coordinates = new double[ensemble.Study.Dimension][];
        for (int axis = 0; axis < coordinates.Length; axis++)
            coordinates[axis] = new double[times.Length];

        int frames = 0;
        while (frames < times.Length)
        {
            walker.AdvanceTo(times[frames]);
            if (walker.MetFate is not null)
                break;
            for (int axis = 0; axis < coordinates.Length; axis++)
                coordinates[axis][frames] = walker.Unwrapped(axis);
            frames++;
        }
        ensemble.AddTicks(walker.Ticks);

        string name = (walker.Number + 1).ToString(CultureInfo.InvariantCulture);
        double[] timesSeen = frames == times.Length ? times : times[..frames];
        return new(name, timesSeen, Array.ConvertAll(coordinates, along => along[..frames]), trusted: true);
    }

    private static Track Follow(Ensemble ensemble, long robot, double[] times) =>
        Follow(ensemble, new Walker(ensemble.Setup, robot), times);

    /// <summary>The mean square displacement of some robots from where they are at the first time.</summary>
    private static double[] MeanSquares(Ensemble ensemble, long first, long count, double[] times)
    {
        var means = new double[times.Length];
        for (long robot = first; robot < first + count; robot++)
        {
            foreach (double[] along in Follow(ensemble, robot, times).Axes)
            {
                for (int frame = 0; frame < means.Length; frame++)
                    means[frame] += Math.Pow(along[frame] - along[0], 2) / count;
            }
        }
        return means;
    }
}
