namespace MarkovianRobots;

/// <summary>Capture by one state that is never left.</summary>
public sealed class Capture
{
    internal Capture(Estimate probability, Estimate meanTime)
    {
        Probability = probability;
        MeanTime = meanTime;
    }

    /// <summary>The probability that a robot is captured by this state.</summary>
    public Estimate Probability { get; }

    /// <summary>The mean time of capture among those robots; NaN if there are none.</summary>
    public Estimate MeanTime { get; }

    /// <summary>Describes the capture.</summary>
    /// <returns>The probability and the mean time.</returns>
    public override string ToString() => $"probability {Probability}, mean time {MeanTime}";
}
