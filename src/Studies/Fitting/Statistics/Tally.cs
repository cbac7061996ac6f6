namespace MarkovianRobots;

/// <summary>The sum of each probe over some stretches of tracks, and the number of its terms.</summary>
internal sealed class Tally(int probes)
{
    public double[] Sums { get; } = new double[probes];

    public double[] Counts { get; } = new double[probes];

    /// <summary>The steps of one frame, which the first probe counts.</summary>
    public double Steps => Counts[0];

    /// <summary>Zero for a probe that has no terms.</summary>
    public double Mean(int probe) => Counts[probe] > 0 ? Sums[probe] / Counts[probe] : 0;

    /// <summary>The sum of a probe's deviations from a value.</summary>
    public double Excess(int probe, double expected) => Sums[probe] - Counts[probe] * expected;

    public void Add(Tally other)
    {
        for (int probe = 0; probe < probes; probe++)
        {
            Sums[probe] += other.Sums[probe];
            Counts[probe] += other.Counts[probe];
        }
    }
}
