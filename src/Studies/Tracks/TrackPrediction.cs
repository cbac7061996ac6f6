namespace MarkovianRobots;

/// <summary>
/// What a study predicts for one experiment: the same estimates from simulated robots that begin where the tracks
/// began, are seen when they were seen, meet the same walls, and have the same localisation noise.
/// </summary>
public sealed class TrackPrediction
{
    /// <summary>The chance of reporting a difference where there is none.</summary>
    internal const double FalseAlarmRate = 0.001;

    /// <summary>The chance below which a difference is worth a word, though it is no verdict.</summary>
    internal const double SuspiciousRate = 0.01;

    /// <summary>With a larger relative error of the mean of D, agreement says little.</summary>
    private const double VagueShare = 0.25;

    private readonly BinnedSteps steps;

    internal TrackPrediction(
        BinnedSteps measured,
        BinnedSteps steps,
        MotionCurves curves,
        IReadOnlyList<string> differingCurves,
        TwinTracks twins,
        int groups,
        bool hasJumps,
        NoiseLevel noise
    )
    {
        this.steps = steps;
        Curves = curves;
        DiffusionPrecision = measured.DiffusionPrecision();
        HasJumps = hasJumps;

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
                    double error = twins.ErrorOfDifference(value, wanted[bin]);
                    return new BinDifference(
                        (value.Value - wanted[bin].Value) / error,
                        groupsIn(bin) - 1,
                        shared / error
                    );
                }
            );
            return new(name, [.. bins.Where(bin => double.IsFinite(bin.Score) && bin.Freedom > 0)]);
        }

        DifferingCurves = differingCurves;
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
        bool diffusionIsHigh = Comparisons[^1].Bins.Sum(bin => bin.Score) > 0;
        NoiseMayExplain =
            noise.Source == NoiseSource.Unknown && diffusionIsHigh && Differing(FalseAlarmRate) is ["diffusion"];
        DensityTested =
            Comparisons[0].Bins.Length > 0 && (twins.ForgetStarts() || Differing(FalseAlarmRate).Contains("density"));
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
    /// Whether <see cref="Agrees"/> can be relied on. It cannot if it is null, or if a warning names jumps. Nor can an
    /// agreement if the mean of D is not known to 25 %, or if there is a difference at a false-alarm rate of 1 %.
    /// Nor can a difference that is only too high a D, if the tracks are too short to show their noise.
    /// </summary>
    public bool Conclusive =>
        Agrees switch
        {
            null => false,
            false => !HasJumps && !NoiseMayExplain,
            true => !HasJumps && DiffusionPrecision <= VagueShare && Differing(SuspiciousRate).Length == 0,
        };

    /// <summary>
    /// Whether the density was put to a real test. It was not if there is one bin, or if it does not differ and the
    /// simulated robots stay near their starts, which are those of the tracks.
    /// </summary>
    public bool DensityTested { get; }

    /// <summary>
    /// The names of the curves that differ from these beyond chance, and by over a tenth. They have no part in
    /// <see cref="Agrees"/>.
    /// </summary>
    public IReadOnlyList<string> DifferingCurves { get; }

    /// <summary>The relative error of the mean of the measured D.</summary>
    internal double DiffusionPrecision { get; }

    internal bool HasJumps { get; }

    /// <summary>Whether only D differs, and as it would by a noise that the tracks are too short to show.</summary>
    internal bool NoiseMayExplain { get; }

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
