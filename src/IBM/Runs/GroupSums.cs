namespace MarkovianRobots;

/// <summary>The time that one group of robots spent in each place, as sums of the weights of its samples.</summary>
internal sealed class GroupSums(int bins, int blocks, int states)
{
    public double[] ByBin { get; } = new double[bins];

    public double[] ByState { get; } = new double[states];

    /// <summary>By coarse block of bins, during the first half of the run.</summary>
    public double[] EarlyByBlock { get; } = new double[blocks];

    /// <summary>The same during the second half.</summary>
    public double[] LateByBlock { get; } = new double[blocks];
}
