namespace MarkovianRobots;

/// <summary>
/// The density, a component of f, or D over the bins: measured, and predicted for the same experiment.
/// </summary>
internal sealed record TrackQuantity(string Name, IReadOnlyList<Estimate> Measured, IReadOnlyList<Estimate>? Predicted)
{
    public static TrackQuantity[] All(TrackEstimate estimate)
    {
        var prediction = estimate.Prediction;
        var axes = Enumerable.Range(0, estimate.Arena.Dimension).Select(axis => (Axis)axis);
        return
        [
            new("density", estimate.Density, prediction?.Density),
            .. axes.Select(axis => new TrackQuantity(
                $"drift_{SpaceTime.AxisNames[(int)axis]}",
                estimate.Drift(axis),
                prediction?.Drift(axis)
            )),
            new("diffusion", estimate.Diffusion, prediction?.Diffusion),
        ];
    }

    /// <summary>
    /// The study's long-time limits in the order of <see cref="All"/>: the stationary density, and f and D of the
    /// reduction. Null for those that it does not have.
    /// </summary>
    public static double[]?[] Limits(Study? study, Binning bins)
    {
        var limits = new double[]?[bins.Dimension + 2];
        if (study is null || study.Arena.Changes)
            return limits;

        limits[0] = StationaryDensity(study, bins);
        if (!Diagnosis.Of(study).HasReduction)
            return limits;

        var theory = new LocalTheory(study.Coefficients);
        foreach (var (axis, name) in SpaceTime.AxisNames.Take(bins.Dimension).Index())
        {
            var slope = new Tape([study.Arena.Field.Derivative(name)], SpaceTime.Variables);
            limits[1 + axis] = bins.Means(point =>
                theory.At(study.Arena.FieldAt(point)).Drift
                * slope.Evaluate([.. point, .. new double[4 - point.Length]])
            );
        }
        limits[^1] = bins.Means(point => theory.At(study.Arena.FieldAt(point)).Diffusion);
        return limits;
    }

    // It is only set beside noisy counts, so it is worth little work.
    private static double[]? StationaryDensity(Study study, Binning bins)
    {
        const double Tolerance = 1e-3,
            Effort = 0.02;
        try
        {
            var density = MasterEquation.Stationary(study, Tolerance, bins.Counts, new() { Effort = Effort });
            return density.Run.Converged ? density.Means : null;
        }
        catch (Exception error) when (error is StudyException or ConvergenceException)
        {
            return null;
        }
    }
}
