namespace MarkovianRobots;

/// <summary>
/// A regular clock t₀ + n·T under times that were rounded to a step q, as when 60 frames a second are written with two
/// decimals. Successive frames are then a or a + q apart, with a &lt; T &lt; a + q. In each run of such intervals, the
/// times less n·T stay within a band of width q, which frames that are lost at random do not. T is the least-squares
/// slope over the runs. See "The clock" in docs/tracks.md.
/// </summary>
/// <param name="shorter">a.</param>
/// <param name="longer">a + q.</param>
internal sealed class RoundedClock(double shorter, double longer)
{
    /// <summary>Intervals that differ by less than this share are the same.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>The band's width over q, with room for the error of T. Empirical.</summary>
    private const double WidestBand = 1.25;

    /// <summary>One run must show the rarer interval so often, for it to be a pattern.</summary>
    private const int FewestRepeats = 2;

    /// <summary>The same where the longer interval is twice the shorter, as it is across a lost frame.</summary>
    private const int FewestRepeatsLikeGaps = 6;

    /// <summary>The standard errors from which steps over the longer interval count as longer.</summary>
    private const double Significant = 3.5;

    /// <summary>The times of all tracks are not pooled if more than so many differ.</summary>
    private const int MostPooledTimes = 1_000_000;

    private const int MostComparedSteps = 100_000;

    /// <summary>A round rate is taken if it moves the end of the longest run by under this part of q.</summary>
    private const double RoundRateShift = 0.2;

    private const int MostRateDigits = 4;

    private double RoundingStep => longer - shorter;

    public static bool AreEqual(double interval, double other) => Math.Abs(interval - other) <= Tolerance * other;

    /// <summary>The tracks at their true times; null if their times are not those of a rounded clock.</summary>
    public static Recording? Restore(IReadOnlyList<Track> tracks)
    {
        // Tracks of one film fill each other's gaps. Those of several films each have a t₀ of their own.
        var pooled = PooledTimes(tracks) is { } times ? Restore(tracks, times) : null;
        return pooled ?? Restore(tracks, pooled: null);
    }

    private static Recording? Restore(IReadOnlyList<Track> tracks, double[]? pooled)
    {
        double[][] series = pooled is null ? [.. tracks.Select(track => track.TimeArray)] : [pooled];
        foreach (var clock in Candidates(Recording.SortedIntervals(series)))
        {
            if (clock.FitFrameTime(series) is not { } frameTime)
                continue;

            var restored = clock.AtTrueTimes(tracks, pooled, frameTime);
            if (!clock.StepsFollowGivenTimes(tracks, restored, frameTime))
                return new(restored, frameTime) { RoundedTo = clock.RoundingStep };
        }
        return null;
    }

    private static double[]? PooledTimes(IReadOnlyList<Track> tracks)
    {
        HashSet<double> distinct = [];
        foreach (double time in tracks.SelectMany(track => track.TimeArray))
        {
            distinct.Add(time);
            if (distinct.Count > MostPooledTimes)
                return null;
        }
        return [.. distinct.Order()];
    }

    // The median interval is one of the two, and the other is its neighbour on either side.
    private static IEnumerable<RoundedClock> Candidates(double[] sorted)
    {
        double median = sorted[sorted.Length / 2];
        double below = sorted.LastOrDefault(interval => interval < median && !AreEqual(interval, median));
        double above = sorted.FirstOrDefault(interval => interval > median && !AreEqual(interval, median));
        if (median <= 2 * below * (1 + Tolerance))
            yield return new(below, median);
        if (above > 0 && above <= 2 * median * (1 + Tolerance))
            yield return new(median, above);
    }

    private static double Slope(List<ArraySegment<double>> runs)
    {
        double products = 0;
        double squares = 0;
        foreach (var run in runs)
        {
            for (int frame = 0; frame < run.Count; frame++)
            {
                double fromMiddle = frame - (run.Count - 1) / 2.0;
                products += fromMiddle * (run[frame] - run[0]);
                squares += fromMiddle * fromMiddle;
            }
        }
        return products / squares;
    }

    private static double Band(ArraySegment<double> run, double frameTime)
    {
        var offsets = run.Select((time, frame) => time - run[0] - frame * frameTime);
        return offsets.Max() - offsets.Min();
    }

    private bool IsOneFrame(double interval) => AreEqual(interval, shorter) || AreEqual(interval, longer);

    private double? FitFrameTime(double[][] series)
    {
        List<ArraySegment<double>> runs = [.. series.SelectMany(Runs)];
        int fewest = AreEqual(longer, 2 * shorter) ? FewestRepeatsLikeGaps : FewestRepeats;
        if (!runs.Exists(run => RarerIntervals(run) >= fewest))
            return null;

        double slope = Slope(runs);
        if (runs.Exists(run => Band(run, slope) > WidestBand * RoundingStep))
            return null;

        return WithRoundRate(slope, runs.Max(run => run.Count));
    }

    private IEnumerable<ArraySegment<double>> Runs(double[] times)
    {
        int start = 0;
        for (int end = 1; end <= times.Length; end++)
        {
            if (end < times.Length && IsOneFrame(times[end] - times[end - 1]))
                continue;

            if (end - start > 1)
                yield return new(times, start, end - start);
            start = end;
        }
    }

    private int RarerIntervals(ArraySegment<double> run)
    {
        int intervals = run.Count - 1;
        int longOnes = Enumerable.Range(0, intervals).Count(frame => AreEqual(run[frame + 1] - run[frame], longer));
        return Math.Min(longOnes, intervals - longOnes);
    }

    // Cameras are set to a round rate or a round frame time, which the fit finds only nearly.
    private double WithRoundRate(double fitted, int longestRun)
    {
        for (int digits = 1; digits <= MostRateDigits; digits++)
        {
            double[] round = [1 / (1 / fitted).Rounded(digits), fitted.Rounded(digits)];
            double nearest = round.MinBy(frameTime => Math.Abs(frameTime - fitted));
            if (Math.Abs(nearest - fitted) * longestRun < RoundRateShift * RoundingStep)
                return nearest;
        }
        return fitted;
    }

    private List<Track> AtTrueTimes(IReadOnlyList<Track> tracks, double[]? pooled, double frameTime)
    {
        double[] truePooled = TrueTimes(pooled ?? [], frameTime);
        double[] TimesOf(Track track) =>
            pooled is null
                ? TrueTimes(track.TimeArray, frameTime)
                : Array.ConvertAll(track.TimeArray, time => truePooled[Array.BinarySearch(pooled, time)]);
        return [.. tracks.Select(track => new Track(track.Name, TimesOf(track), track.Axes, trusted: true))];
    }

    private double[] TrueTimes(double[] given, double frameTime)
    {
        double[] times = [.. given];
        double frame = 0;
        for (int point = 1; point < times.Length; point++)
        {
            double interval = given[point] - given[point - 1];
            frame += IsOneFrame(interval) ? 1 : Math.Max(1, Math.Round(interval / frameTime));
            times[point] = given[0] + frame * frameTime;
        }
        return times;
    }

    // A camera that drops every third frame gives the same times as a rounded clock, but its steps over the longer
    // interval are longer. This is the median test, which a few jumps do not upset.
    private bool StepsFollowGivenTimes(IReadOnlyList<Track> given, List<Track> restored, double frameTime)
    {
        var steps = given
            .Zip(restored, (track, atTrueTimes) => OneFrameSteps(track, atTrueTimes.TimeArray, frameTime))
            .SelectMany(ofTrack => ofTrack)
            .Take(MostComparedSteps)
            .ToList();
        if (steps.Count == 0)
            return true;

        double median = steps.Select(step => step.Square).Order().ElementAt(steps.Count / 2);
        var byInterval = steps.ToLookup(step => step.IsLong, step => step.Square);
        double longOnes = byInterval[true].Count();
        double shortOnes = byInterval[false].Count();
        double longAbove = byInterval[true].Count(square => square > median) / longOnes;
        double shortAbove = byInterval[false].Count(square => square > median) / shortOnes;
        double error = 0.5 * Math.Sqrt(1 / longOnes + 1 / shortOnes);
        return longAbove - shortAbove > Significant * error;
    }

    private IEnumerable<FrameStep> OneFrameSteps(Track track, double[] trueTimes, double frameTime)
    {
        for (int to = 1; to < trueTimes.Length; to++)
        {
            if (trueTimes[to] - trueTimes[to - 1] > Recording.FramesInGap * frameTime)
                continue;

            double square = track.Axes.Sum(along => Math.Pow(along[to] - along[to - 1], 2));
            yield return new(AreEqual(track.TimeArray[to] - track.TimeArray[to - 1], longer), square);
        }
    }

    /// <param name="IsLong">Whether the given times put the step over the longer interval.</param>
    /// <param name="Square">Its squared length.</param>
    private readonly record struct FrameStep(bool IsLong, double Square);
}
