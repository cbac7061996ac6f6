namespace MarkovianRobots;

/// <summary>
/// What a study predicts for one experiment: the same estimates from simulated robots that begin where the tracks
/// began, are seen when they were seen, meet the same walls, and have the same localisation noise.
/// </summary>
public sealed class TrackPrediction
{
    /// <summary>The chance of reporting a difference where there is none.</summary>
    internal const double FalseAlarmRate = 0.001;

    private readonly BinnedSteps steps;

    internal TrackPrediction(
        BinnedSteps measured,
        MotionCurves measuredCurves,
        BinnedSteps steps,
        MotionCurves curves,
        double copies,
        int groups
    )
    {
        this.steps = steps;
        Curves = curves;

        // Were the study right, the tracks would scatter as √copies times the twins. Their own scatter may be larger.
        double Error(Estimate seen, Estimate wanted) =>
            double.Hypot(Math.Max(seen.StandardError, Math.Sqrt(copies) * wanted.StandardError), wanted.StandardError);
        TrackComparison Compare(
            string name,
            Estimate[] seen,
            Estimate[] wanted,
            Func<int, int> groupsIn,
            double shared = 0
        )
        {
            var bins = seen.Select(
                (value, bin) =>
                {
                    double error = Error(value, wanted[bin]);
                    return new BinDifference(
                        (value.Value - wanted[bin].Value) / error,
                        groupsIn(bin) - 1,
                        shared / error
                    );
                }
            );
            return new(name, [.. bins.Where(bin => double.IsFinite(bin.Score) && bin.Freedom > 0)]);
        }

        DifferingCurves = [.. new CurveComparison(Error, groups).Differing(measuredCurves, curves)];
        Comparisons =
        [
            Compare("density", measured.Density, steps.Density, _ => groups),
            .. measured.Drift.Select(
                (drift, axis) =>
                    Compare($"drift_{SpaceTime.AxisNames[axis]}", drift, steps.Drift[axis], bin => measured.Groups[bin])
            ),
            Compare(
                "diffusion",
                measured.Diffusion,
                steps.Diffusion,
                bin => measured.Groups[bin],
                measured.SharedError
            ),
        ];
    }

    /// <summary>The density of the simulated points in each bin.</summary>
    public IReadOnlyList<Estimate> Density => steps.Density.AsReadOnly();

    /// <summary>D at the estimate's lag in each bin; NaN where there are too few steps.</summary>
    public IReadOnlyList<Estimate> Diffusion => steps.Diffusion.AsReadOnly();

    /// <summary>The curves, on the lags and bins of the measured ones.</summary>
    public MotionCurves Curves { get; }

    /// <summary>
    /// Whether the density, f and D of the tracks are within chance of these, at a false-alarm rate of 0.1 %. Null if
    /// no bin's f and D can be judged.
    /// </summary>
    public bool? Agrees => Comparisons[^1].Bins.Length == 0 ? null : Differing(FalseAlarmRate).Length == 0;

    /// <summary>
    /// The names of the curves that differ from these beyond chance, and by over a tenth. They have no part in
    /// <see cref="Agrees"/>.
    /// </summary>
    public IReadOnlyList<string> DifferingCurves { get; }

    /// <summary>The density, the components of f, and last D.</summary>
    internal TrackComparison[] Comparisons { get; }

    /// <summary>One component of f at the estimate's lag in each bin; NaN where there are too few steps.</summary>
    /// <param name="axis">The axis.</param>
    public IReadOnlyList<Estimate> Drift(Axis axis = Axis.X) =>
        steps.Drift[Domain.IndexOf(axis, steps.Drift.Length)].AsReadOnly();

    /// <summary>The names of the quantities that differ, at a false-alarm rate for them all.</summary>
    internal string[] Differing(double falseAlarmRate) =>
        [
            .. Comparisons
                .Where(quantity => quantity.PValue * Comparisons.Length < falseAlarmRate)
                .Select(quantity => quantity.Name),
        ];
}
