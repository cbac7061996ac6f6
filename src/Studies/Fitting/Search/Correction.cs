namespace MarkovianRobots;

/// <summary>
/// The twins' probes less their prediction: all that the theory of a flat field misses, such as the change of the rates
/// along a step, a start out of equilibrium, or a frame that came late.
/// </summary>
/// <param name="ByGroup">The part of each group's twins.</param>
internal sealed record Correction(double[][] ByGroup)
{
    private readonly double[] total = [.. ByGroup[0].Select((_, entry) => ByGroup.Sum(part => part[entry]))];

    public static Correction Of(Evidence simulated, FitTwins twins)
    {
        double[] predicted = simulated.Predict(twins.Trial, twins.RotationalDecay)
            ?? throw new StudyException(
                "At the fitted values, the chain falls apart into separate classes of states where the robots go.",
                "Keep the rates that join them above zero by their bounds."
            );
        return new(simulated.GroupResiduals(predicted));
    }

    public void Subtract(double[] residuals, double[] point) => Subtract(total, from: residuals, point);

    public void SubtractPart(double[] residuals, int group) => Subtract(ByGroup[group], from: residuals, null);

    /// <summary>James and Stein's estimate: only as much of the correction as stands out from the twins' noise.</summary>
    public Correction Shrunk(Weights weights)
    {
        double SquaredLength(double[] residuals) => weights.Whiten(residuals).Sum(entry => entry * entry);
        double factor = Math.Max(0, 1 - ByGroup.Sum(SquaredLength) / SquaredLength(total));
        return new(Array.ConvertAll(ByGroup, part => Array.ConvertAll(part, entry => factor * entry)));
    }

    private static void Subtract(double[] term, double[] from, double[]? point)
    {
        for (int i = 0; i < from.Length; i++)
            from[i] -= term[i];
    }
}
