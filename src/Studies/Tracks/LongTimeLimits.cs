namespace MarkovianRobots;

/// <summary>
/// A study's long-time limits, as means over bins: the stationary density, and the reduction's D and f = Σ χ_k·∇c_k
/// over the fields c_k. See "The reduction" in docs/theory.md.
/// </summary>
internal static class LongTimeLimits
{
    // The density is only set beside noisy counts, so it is worth little work.
    private const double DensityTolerance = 1e-3;
    private const double DensityEffort = 0.02;

    /// <summary>The limits in the order of <see cref="TrackQuantity.All"/>; null where there is none.</summary>
    public static double[]?[] Of(Study? study, Binning bins)
    {
        var noDrifts = new double[]?[bins.Dimension];
        if (study is null || study.Arena.Changes)
            return [null, .. noDrifts, null];

        double[]? density = StationaryDensity(study, bins);
        if (!Diagnosis.Of(study).HasReduction)
            return [density, .. noDrifts, null];

        var theory = new LocalTheory(study.Coefficients);
        var drifts = study.Arena.Domain.Axes.Select(axis => Drift(study, theory, axis));
        double Diffusion(double[] point) => theory.At(study.Arena.FieldsAt(point), field: 0).Diffusion;

        var parts = FinerBins.Resolving(bins, RobotMeans.FieldsOf(study.Arena));
        return [density, .. drifts.Append(Diffusion).Select(limit => Means(limit, bins, parts))];
    }

    /// <summary>Means over bins, from those over their equal parts.</summary>
    private static double[] Means(Func<double[], double> function, Binning bins, Binning parts)
    {
        var means = new double[bins.Total];
        foreach (var (part, mean) in parts.Means(function).Index())
            means[bins.Locate(parts.Centre(part))] += mean / (parts.Total / bins.Total);
        return means;
    }

    private static Func<double[], double> Drift(Study study, LocalTheory theory, int axis)
    {
        string name = SpaceTime.AxisNames[axis];
        Tape[] slopes =
        [
            .. study.Fields.All.Select(each => new Tape([each.Formula.Derivative(name)], SpaceTime.Variables)),
        ];
        double At(double[] point)
        {
            double[] coordinates = [.. point, .. new double[SpaceTime.Coordinates - point.Length]];
            double[] fields = study.Arena.FieldsAt(point);
            double OfField(Tape slope, int k) => theory.At(fields, k).DriftCoefficient * slope.Evaluate(coordinates);
            return slopes.Select(OfField).Aggregate((sum, term) => sum + term);
        }

        return At;
    }

    private static double[]? StationaryDensity(Study study, Binning bins)
    {
        try
        {
            var density = MasterEquation.Stationary(
                study,
                DensityTolerance,
                bins.Counts,
                new() { Effort = DensityEffort }
            );
            return density.Run.Converged ? density.Means : null;
        }
        catch (Exception error) when (error is StudyException or ConvergenceException)
        {
            return null;
        }
    }
}
