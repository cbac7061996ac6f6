namespace MarkovianRobots;

/// <summary>The reduction's error against the size of the response, at the time where it is largest (among those where the reduction fails, if any).</summary>
internal sealed record ReductionCheck(double Error, double Response, bool Holds, double? Time)
{
    /// <summary>An error this small counts as none, even where there is no response to set it against.</summary>
    public const double Negligible = 1e-4;

    /// <summary>Whether it holds only in that robots could not tell it apart.</summary>
    public bool WithinNoise { get; init; }

    public static ReductionCheck Of(Answer full, Answer reduced, double share = 0.05)
    {
        if (full.Exits is { } exits)
        {
            double error = Math.Max(exits.Probabilities.Sum(side => Math.Abs(side.Value.Value - reduced.Exits!.Probabilities[side.Key].Value)), Math.Abs(reduced.Exits!.MeanTime.Value / exits.MeanTime.Value - 1));
            return new(error, 1, error <= share, null);
        }
        return full.Densities.Zip(reduced.Densities, (a, b) => new ReductionCheck(a.DistanceTo(b), a.Deviation, a.DistanceTo(b) <= Math.Max(Negligible, share * a.Deviation), a.Time))
            .MaxBy(check => (!check.Holds, check.Error))!;
    }
}
