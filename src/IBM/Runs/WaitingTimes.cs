namespace MarkovianRobots;

/// <summary>The times that robots took to one kind of fate, as Welford's running mean and variance.</summary>
internal sealed class WaitingTimes
{
    /// <summary>
    /// Among so many exponential times, the longest holds a tenth of the squared deviations; among more, less.
    /// </summary>
    private const double EnoughToTell = 500;

    // In a long tail it holds more than this share, and is more than so many means long. Both are empirical.
    private const double LongTailShare = 0.3;
    private const double LongTailMeans = 10;

    private double mean;
    private double squaredDeviations;
    private double longest;

    public double Count { get; private set; }

    public Estimate Mean => new(Count > 0 ? mean : double.NaN, Math.Sqrt(squaredDeviations / (Count - 1) / Count));

    /// <summary>Whether the mean rests on a few very long waits, so that its error bar is unreliable.</summary>
    public bool HasLongTail =>
        Count >= EnoughToTell
        && Math.Pow(longest - mean, 2) > LongTailShare * squaredDeviations
        && longest > LongTailMeans * mean;

    public void Add(double time)
    {
        Count++;
        longest = Math.Max(longest, time);
        double deviation = time - mean;
        mean += deviation / Count;
        squaredDeviations += deviation * (time - mean);
    }
}
