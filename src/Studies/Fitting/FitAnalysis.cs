namespace MarkovianRobots;

/// <summary>All that one model's fit has found.</summary>
/// <param name="Data">The tracks.</param>
/// <param name="Options">The options.</param>
/// <param name="Estimation">The best values, and how they were reached.</param>
/// <param name="Trial">The study, the noise and the spread of speeds at those values.</param>
/// <param name="Uncertainty">Their errors.</param>
internal sealed record FitAnalysis(
    FitData Data,
    FitOptions Options,
    Estimation Estimation,
    Trial Trial,
    Uncertainty Uncertainty
)
{
    /// <summary>The test of the fitted trial, with its spread of speeds if it has one.</summary>
    public required GoodnessOfFit Test { get; init; }

    /// <summary>That of the motif as it is written, in which all individuals are alike.</summary>
    public required double PValue { get; init; }

    public required FittedCurves Curves { get; init; }

    /// <summary>How the speed changes from place to place otherwise than in the trial, if it does.</summary>
    public required SpeedMisfit? SpeedMisfit { get; init; }

    /// <summary>The plain features of the steps that the trial does not reproduce, in words.</summary>
    public required IReadOnlyList<string> Discrepancies { get; init; }

    public ParameterSpace Space => Estimation.Space;

    public FitModel Model => Space.Model;

    /// <summary>The standard deviation whose square is fitted at a place in the space, with its error.</summary>
    public Estimate Deviation(int index)
    {
        var variance = Uncertainty.Parameters[index];
        double value = Math.Sqrt(variance.Value);
        double furthest = Math.Max(value - Math.Sqrt(variance.Interval.Low), Math.Sqrt(variance.Interval.High) - value);
        return new(value, furthest / Profile.Deviations);
    }
}
