namespace MarkovianRobots;

/// <summary>
/// The reduction's error against the size of the response, at the time that tells most against it: one at which it
/// surely fails, or else one at which that is open, or else the one with the largest error. See "Validation" in
/// docs/methods.md.
/// </summary>
/// <param name="Error">The distance of the reduced answer from the full one.</param>
/// <param name="Response">The full density's L1 distance from flat; one for exits.</param>
/// <param name="Holds">Whether the error is small beside the response.</param>
/// <param name="Time">The time; null for a stationary density or for exits.</param>
internal sealed record ReductionCheck(double Error, double Response, bool Holds, double? Time)
{
    /// <summary>An error this small counts as none, even where there is no response to set it against.</summary>
    public const double Negligible = 1e-4;

    /// <summary>The share of the response that the reduction may miss, unless another is asked for.</summary>
    public const double UsualShare = 0.05;

    /// <summary>Whether it holds only in that robots could not tell it apart.</summary>
    public bool WithinNoise { get; init; }

    /// <summary>The solvers' own error, if that is large enough to turn the finding; otherwise null.</summary>
    public double? Doubt { get; init; }

    /// <summary>Whether neither the solvers' errors nor the robots' noise could turn the finding.</summary>
    public bool IsConclusive => Doubt is null && !WithinNoise;

    private bool SurelyFails => !Holds && Doubt is null;

    /// <param name="full">The answer of the master equation, or of robots.</param>
    /// <param name="reduced">The answer of the Fokker–Planck equation.</param>
    /// <param name="share">The share of the response that the reduction may miss.</param>
    public static ReductionCheck Of(Answer full, Answer reduced, double share = UsualShare)
    {
        if (full.Exits is { } exits)
            return OfExits(exits, reduced.Exits!, share);

        var checks = full.Densities.Zip(reduced.Densities, (right, other) => OfDensity(right, other, share));
        return checks.MaxBy(check => (check.SurelyFails, check.Doubt is not null, check.Error))!;
    }

    private static ReductionCheck OfExits(Exits full, Exits reduced, double share)
    {
        double solverError = (full.Run.ErrorEstimate ?? 0) + reduced.Run.ErrorEstimate!.Value;
        return Judged(Distance(full, reduced), response: 1, limit: share, solverError, time: null);
    }

    private static ReductionCheck OfDensity(Density full, Density reduced, double share)
    {
        double limit = Math.Max(Negligible, share * full.Deviation);
        double solverError = (full.ErrorEstimate ?? 0) + reduced.ErrorEstimate!.Value;
        return Judged(full.DistanceTo(reduced), full.Deviation, limit, solverError, full.Time);
    }

    /// <summary>The larger of the probabilities' L1 distance and the mean time's relative error.</summary>
    private static double Distance(Exits full, Exits reduced)
    {
        double Difference(string wall) =>
            Math.Abs(full.WallProbabilities[wall].Value - reduced.WallProbabilities[wall].Value);

        double ofWalls = full.WallProbabilities.Keys.Sum(Difference);
        double ofTime = Math.Abs(reduced.MeanTimeOfLeavers.Value / full.MeanTimeOfLeavers.Value - 1);
        return double.IsNaN(ofTime) ? ofWalls : Math.Max(ofWalls, ofTime);
    }

    private static ReductionCheck Judged(double error, double response, double limit, double solverError, double? time)
    {
        // Two solutions at the default tolerance leave nothing open that is more than negligible.
        bool isOpen = Math.Abs(error - limit) < solverError && solverError > 2 * Negligible;
        return new(error, response, Holds: error <= limit, time) { Doubt = isOpen ? solverError : null };
    }
}
