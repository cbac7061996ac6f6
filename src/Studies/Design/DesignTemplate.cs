namespace MarkovianRobots;

/// <summary>
/// A study as the pattern of an inverse design. It lends its arena, its top speed and noise, its first turn, and the
/// pace of its turns. A speed or a Dr that depends on a field is refused.
/// </summary>
/// <param name="study">The study.</param>
/// <param name="lowRate">The designed robot's lowest turning rate; null for the study's mean turning rate.</param>
internal sealed class DesignTemplate(Study study, double? lowRate)
{
    /// <summary>The rate for a study whose robot never turns.</summary>
    private const double RateWithoutTurns = 1;

    /// <summary>The lent rate is rounded, since it stands in the designed robot's formulas.</summary>
    private const int RateDigits = 3;

    /// <summary>A warning for each value that differs by state, of which the designed robot has only one.</summary>
    public IEnumerable<string> Warnings()
    {
        var exposure = study.Until(0);
        (string Name, Interval[] ByState)[] lent =
        [
            ("speed", exposure.Speeds),
            ("Dr", exposure.RotationalDiffusivities),
        ];
        foreach (var (name, byState) in lent)
        {
            if (byState.Distinct().Count() == 1 || Array.Exists(byState, range => range.Width > 0))
                continue;

            string largest = byState.Max(range => range.High).Text();
            yield return $"The study's {name} differs by state. The designed robot has the largest, {largest}, in all.";
        }
    }

    public InverseDesign ForDensity(Formula density, CancellationToken cancellation) =>
        InverseDesign.ForDensity(density, study.Arena, Speed(), Options(), cancellation);

    public InverseDesign ForResponse(Formula response, CancellationToken cancellation) =>
        InverseDesign.ForResponse(response, study.Arena, Speed(), Options(), cancellation);

    private static bool Turns(Transition transition) => !transition.Turn.IsNone;

    private static StudyException Varies(string what, string key) =>
        new(
            $"The study's {what} depends on a field, and a design by rates needs it constant.",
            "Give a constant one. Or keep this robot, and design its field (--paint) or optimise it (--objective).",
            key
        );

    private double Speed() =>
        study.Coefficients.SpeedsVary ? throw Varies("speed", "speed") : study.Coefficients.ConstantSpeeds.Max();

    private double RotationalDiffusivity() =>
        study.Coefficients.RotationVaries
            ? throw Varies("rotational diffusivity", "rotational_diffusivity")
            : study.Coefficients.ConstantRotationalDiffusivities.Max();

    private DesignOptions Options() =>
        new()
        {
            LowRate = lowRate ?? MeanTurningRate(),
            Turn = study.Chain.Transitions.FirstOrDefault(Turns)?.Turn,
            Diffusivity = study.Coefficients.Diffusivity,
            RotationalDiffusivity = RotationalDiffusivity(),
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
