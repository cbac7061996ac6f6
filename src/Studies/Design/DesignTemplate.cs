namespace MarkovianRobots;

/// <summary>
/// A study as the pattern of an inverse design. It lends its arena, its top speed and noise, its first turn, and the
/// pace of its turns.
/// </summary>
/// <param name="study">The study.</param>
/// <param name="lowRate">The designed robot's lowest turning rate; null for the study's mean turning rate.</param>
internal sealed class DesignTemplate(Study study, double? lowRate)
{
    /// <summary>The rate for a study whose robot never turns.</summary>
    private const double RateWithoutTurns = 1;

    /// <summary>The lent rate is rounded, since it stands in the designed robot's formulas.</summary>
    private const int RateDigits = 3;

    public InverseDesign ForDensity(Formula density, CancellationToken cancellation) =>
        InverseDesign.ForDensity(density, study.Arena, study.Coefficients.TopSpeed, Options(), cancellation);

    public InverseDesign ForResponse(Formula response, CancellationToken cancellation) =>
        InverseDesign.ForResponse(response, study.Arena, study.Coefficients.TopSpeed, Options(), cancellation);

    private static bool Turns(Transition transition) => !transition.Turn.IsNone;

    private DesignOptions Options() =>
        new()
        {
            LowRate = lowRate ?? MeanTurningRate(),
            Turn = study.Chain.Transitions.FirstOrDefault(Turns)?.Turn,
            Diffusivity = study.Coefficients.Diffusivity,
            RotationalDiffusivity = study.Coefficients.ConstantRotationalDiffusivities.Max(),
        };

    /// <summary>The mean, over the transitions that turn, of the middle of each rate's range at t = 0.</summary>
    private double MeanTurningRate()
    {
        List<double> middles = [];
        foreach (var (k, transition) in study.Chain.Transitions.Index())
        {
            if (Turns(transition))
                middles.Add(study.Until(0).Rates[k].Middle);
        }
        return middles.DefaultIfEmpty(RateWithoutTurns).Average().Rounded(RateDigits);
    }
}
