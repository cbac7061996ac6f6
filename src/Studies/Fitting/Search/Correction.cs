namespace MarkovianRobots;

/// <summary>
/// The twins' probes less their prediction: all that the theory of a flat field misses, such as the change of the rates
/// along a step, a start out of equilibrium, or a frame that came late.
/// </summary>
internal sealed class Correction
{
    private Correction(double[][] byGroup)
    {
        ByGroup = byGroup;
        Total = [.. byGroup[0].Select((_, entry) => byGroup.Sum(part => part[entry]))];
    }

    /// <summary>The part of each group's twins.</summary>
    public double[][] ByGroup { get; }

    public double[] Total { get; }

    public static Correction Of(Evidence simulated, FitTwins twins)
    {
        double[] predicted = simulated.Predict(twins.Trial, twins.Rotation)
            ?? throw new StudyException(
                "At the fitted values, the chain falls apart into separate classes of states where the robots go.",
                "Keep the rates that join them above zero by their bounds."
            );
        return new(simulated.GroupResiduals(predicted));
    }

    /// <summary>James and Stein's estimate: as much of the correction as stands out from the twins' noise.</summary>
    public Correction Shrunk(Weights weights)
    {
        double SquaredLength(double[] residuals) => weights.Whiten(residuals).Sum(entry => entry * entry);
        double factor = Math.Max(0, 1 - ByGroup.Sum(SquaredLength) / SquaredLength(Total));
        return new(Array.ConvertAll(ByGroup, part => Array.ConvertAll(part, entry => factor * entry)));
    }
}
