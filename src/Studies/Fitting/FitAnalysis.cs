namespace MarkovianRobots;

/// <summary>All that one model's fit has found.</summary>
/// <param name="Data">The tracks.</param>
/// <param name="Options">The options.</param>
/// <param name="Estimation">The best values, and how they were reached.</param>
/// <param name="Trial">The study and the noise at those values.</param>
/// <param name="Uncertainty">Their errors.</param>
/// <param name="Test">The goodness of fit.</param>
internal sealed record FitAnalysis(
    FitData Data,
    FitOptions Options,
    Estimation Estimation,
    Trial Trial,
    Uncertainty Uncertainty,
    GoodnessOfFit Test
)
{
    public required FittedRates Rates { get; init; }

    /// <summary>The plain features of the steps that the motif does not reproduce, in words.</summary>
    public required IReadOnlyList<string> Misses { get; init; }

    public ParameterSpace Space => Estimation.Mismatch.Space;

    public FitModel Model => Space.Model;
}
