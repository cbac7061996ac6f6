namespace MarkovianRobots.Benchmarks;

/// <summary>
/// How the time and memory of each of the <see cref="Jobs"/> grow with ten times the work.
/// Expect about ten times the time, and more for grids that leave the cache.
/// </summary>
internal static class Scaling
{
    private const double TimeGrowthGoal = 14;
    private const double MemoryGrowthGoal = 11;
    private const double SpaceGoalGigabytes = 2;
    private const double MegabytesPerGigabyte = 1000;

    public static void Measure()
    {
        Table.Header(
            "Usual size",
            "Time",
            "Peak memory",
            "At ten times the size",
            "Its memory",
            "Growth of time",
            "Growth of memory",
            "Goal"
        );
        foreach (var job in Jobs.Scalable)
            MeasureGrowth(job);

        MeasureSpace();
    }

    private static void MeasureGrowth(Job job)
    {
        var usual = Jobs.RunAlone(job.Name, Jobs.UsualSize);
        var large = Jobs.RunAlone(job.Name, Jobs.LargeSize);
        double timeGrowth = large.Seconds / usual.Seconds;
        double memoryGrowth = large.Megabytes / usual.Megabytes;
        bool isMet = timeGrowth <= TimeGrowthGoal && memoryGrowth <= MemoryGrowthGoal;
        Table.Row(
            job.Work,
            usual.Timing,
            usual.Memory,
            large.Timing,
            large.Memory,
            Table.Round(timeGrowth),
            Table.Round(memoryGrowth),
            Table.Goal($"{TimeGrowthGoal} and {MemoryGrowthGoal}", isMet)
        );
    }

    private static void MeasureSpace()
    {
        var cost = Jobs.RunAlone(Jobs.Space.Name, Jobs.UsualSize);
        bool isMet = cost.Megabytes < SpaceGoalGigabytes * MegabytesPerGigabyte;
        Table.Header("Work", "Figure", "Goal");
        Table.Row(
            Jobs.Space.Work,
            $"{cost.Timing}, {cost.Memory}",
            Table.Goal($"under {SpaceGoalGigabytes} GB", isMet)
        );
    }
}
