using System.Diagnostics;

namespace MarkovianRobots.Benchmarks;

/// <summary>Wall times, in seconds. Noise only ever adds time, so the best of several runs counts.</summary>
internal static class Time
{
    // Long enough for the runtime to finish compiling.
    private const double WarmUpSeconds = 1;
    private const double LeastTimedSeconds = 1;
    private const int LeastTimedRuns = 3;
    private const int SpeedUpRounds = 8;

    public static double Once(Action work)
    {
        long started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>The best time after a warm-up.</summary>
    public static double Warm(Action work)
    {
        double spent = 0;
        while (spent < WarmUpSeconds)
            spent += Once(work);

        List<double> times = [];
        while (times.Count < LeastTimedRuns || times.Sum() < LeastTimedSeconds)
            times.Add(Once(work));
        return times.Min();
    }

    public static Timing BestOf(int runs, Func<Timing> run) =>
        Enumerable.Range(0, runs).Select(_ => run()).MinBy(timing => timing.Seconds);

    /// <summary>
    /// The best time on one thread over the best on two. They take turns, so that a drift in the machine's speed
    /// meets both.
    /// </summary>
    public static double SpeedUpOnTwoThreads(Action<int> workOnThreads)
    {
        double onOne = double.PositiveInfinity;
        double onTwo = double.PositiveInfinity;
        for (int round = 0; round < SpeedUpRounds; round++)
        {
            onOne = Math.Min(onOne, Once(() => workOnThreads(1)));
            onTwo = Math.Min(onTwo, Once(() => workOnThreads(2)));
        }
        return onOne / onTwo;
    }
}
