namespace MarkovianRobots;

/// <summary>
/// The reduction's error against the size of the response, at the time that tells most against it: one at which it
/// surely fails, or else one at which that is open, or else the one with the largest error.
/// </summary>
internal sealed record ReductionCheck(double Error, double Response, bool Holds, double? Time)
{
    /// <summary>An error this small counts as none, even where there is no response to set it against.</summary>
    public const double Negligible = 1e-4;

    /// <summary>Whether it holds only in that robots could not tell it apart.</summary>
    public bool WithinNoise { get; init; }

    /// <summary>The solvers' own error, if that is large enough to turn the finding; otherwise null.</summary>
    public double? Doubt { get; init; }

    public static ReductionCheck Of(Answer full, Answer reduced, double share = 0.05)
    {
        if (full.Exits is { } exits)
        {
            double slack = (full.Run.ErrorEstimate ?? 0) + reduced.Run.ErrorEstimate!.Value;
            return Judged(Distance(exits, reduced.Exits!), 1, share, slack, null);
        }

        ReductionCheck At(Density right, Density other) =>
            Judged(
                right.DistanceTo(other),
                right.Deviation,
                Math.Max(Negligible, share * right.Deviation),
                (right.ErrorEstimate ?? 0) + other.ErrorEstimate!.Value,
                right.Time
            );
        return full
            .Densities.Zip(reduced.Densities, At)
            .MaxBy(check => (!check.Holds && check.Doubt is null, check.Doubt is not null, check.Error))!;
    }

    private static double Distance(Exits full, Exits reduced)
    {
        double walls = full.Probabilities.Sum(side =>
            Math.Abs(side.Value.Value - reduced.Probabilities[side.Key].Value)
        );
        double time = Math.Abs(reduced.MeanTimeOfLeavers.Value / full.MeanTimeOfLeavers.Value - 1);
        return double.IsNaN(time) ? walls : Math.Max(walls, time);
    }

    // Two solutions at the default tolerance leave nothing open that is more than negligible.
    private static ReductionCheck Judged(double error, double response, double limit, double slack, double? time) =>
        new(error, response, error <= limit, time)
        {
            Doubt = Math.Abs(error - limit) < slack && slack > 2 * Negligible ? slack : null,
        };
}
