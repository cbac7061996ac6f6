namespace MarkovianRobots;

/// <summary>The durations of simulated runs. In 1D a run ends at a reversal; in 2D and 3D, at any transition that turns. Walls end no run.</summary>
public sealed class RunTimeSample
{
    internal RunTimeSample(
        long count,
        Estimate mean,
        Estimate variance,
        double[] times,
        Estimate[] survival,
        RunRecord run
    ) =>
        (Count, Mean, Variance, Times, Survival, Run) = (
            count,
            mean,
            variance,
            times.AsReadOnly(),
            survival.AsReadOnly(),
            run
        );

    /// <summary>The number of runs.</summary>
    public long Count { get; }

    /// <summary>The mean run time.</summary>
    public Estimate Mean { get; }

    /// <summary>The variance of the run time.</summary>
    public Estimate Variance { get; }

    /// <summary>The times of <see cref="Survival"/>, in increasing order.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The share of runs that last longer than each time.</summary>
    public IReadOnlyList<Estimate> Survival { get; }

    /// <summary>The seed and the cost.</summary>
    public RunRecord Run { get; }

    /// <summary>The count, the mean and the variance.</summary>
    public override string ToString() => $"{Count.Count()} runs: mean {Mean}, variance {Variance}";
}
