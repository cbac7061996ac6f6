namespace MarkovianRobots;

/// <summary>
/// The durations of simulated runs. In 1D a run ends at a reversal; in 2D and 3D, at any transition that turns. Walls
/// and rotational diffusion end no run.
/// </summary>
public sealed class RunTimeSample
{
    internal RunTimeSample(
        long count,
        Estimate mean,
        Estimate variance,
        double[] times,
        Estimate[] survival,
        RunRecord run
    )
    {
        Count = count;
        Mean = mean;
        Variance = variance;
        Times = times.AsReadOnly();
        Survival = survival.AsReadOnly();
        Run = run;
    }

    /// <summary>The number of runs, of all robots together.</summary>
    public long Count { get; }

    /// <summary>The mean run time, in the study's unit of time, with its standard error.</summary>
    public Estimate Mean { get; }

    /// <summary>The variance of the run time, in that unit squared, with its standard error.</summary>
    public Estimate Variance { get; }

    /// <summary>The times of <see cref="Survival"/>, in increasing order; empty if none was asked for.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The share of runs, from 0 to 1, that last longer than each of <see cref="Times"/>.</summary>
    public IReadOnlyList<Estimate> Survival { get; }

    /// <summary>The seed, the cost and any warnings.</summary>
    public RunRecord Run { get; }

    /// <summary>Describes the sample.</summary>
    /// <returns>The count, the mean and the variance, on one line.</returns>
    public override string ToString() => $"{Count.Count()} runs: mean {Mean}, variance {Variance}";
}
