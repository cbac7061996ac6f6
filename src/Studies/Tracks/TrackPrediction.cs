namespace MarkovianRobots;

/// <summary>
/// What a study predicts for one experiment: the same estimates from simulated robots that begin where the tracks
/// began, are seen when they were seen, meet the same walls, and have the same localisation noise. Its lists have the
/// bins of the <see cref="TrackEstimate"/>. See "The prediction" in docs/tracks.md.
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

    /// <param name="measured">The tracks' estimates, complete but for their prediction.</param>
    /// <param name="twins">The study's own tracks.</param>
    /// <param name="steps">The twins' density, f and D.</param>
    /// <param name="curves">The twins' curves.</param>
    internal TrackPrediction(TrackAnalysis measured, TwinTracks twins, BinnedSteps steps, MotionCurves curves)
    {
        this.steps = steps;
        Curves = curves;
        DiffusionPrecision = measured.Steps.DiffusionPrecision();
        HasJumps = measured.Jumps is not null;
        var curveComparison = new CurveComparison(twins, measured.Noise, measured.Samples);
        DifferingCurves = [.. curveComparison.Differing(measured.Curves, curves)];

        var seen = measured.Steps;
        DensityComparison = CompareDensity(twins, seen, measured.Samples.Groups);
        DiffusionComparison = CompareDiffusion(twins, seen, measured.Noise.Variance);
        var drifts = measured.Arena.Domain.Axes.Select(axis => CompareDrift(twins, seen, axis));
        Comparisons = [DensityComparison, .. drifts, DiffusionComparison];

        string[] differing = Differing(FalseAlarmRate);
        bool onlyDiffusionDiffers = differing is [TrackQuantity.DiffusionName];
        bool diffusionIsHigh = DiffusionComparison.Bins.Sum(bin => bin.Score) > 0;
        NoiseMayExplain = measured.Noise.Source == NoiseSource.Unknown && onlyDiffusionDiffers && diffusionIsHigh;

        bool densityDiffers = differing.Contains(TrackQuantity.DensityName);
        DensityTested = DensityComparison.IsJudged && (densityDiffers || twins.HaveForgottenStarts());
    }

    /// <summary>The density of the simulated points in each bin, per unit of length, area or volume.</summary>
    public IReadOnlyList<Estimate> Density => steps.Density.AsReadOnly();

    /// <summary>D at the estimate's lag in each bin, in length² per time; NaN where there are too few steps.</summary>
    public IReadOnlyList<Estimate> Diffusion => steps.Diffusion.AsReadOnly();

    /// <summary>The curves, on the lags and bins of the measured ones.</summary>
    public MotionCurves Curves { get; }

    /// <summary>
    /// Whether the density, f and D of the tracks are within chance of these, at a false-alarm rate of 0.1 %. Null if
    /// no bin's f and D can be judged. Read it together with <see cref="Conclusive"/>.
    /// </summary>
    public bool? Agrees => DiffusionComparison.IsJudged ? Differing(FalseAlarmRate).Length == 0 : null;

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
    /// The names of the curves that differ from these beyond chance, and by over a tenth, for any localisation noise
    /// that the tracks allow. They have no part in <see cref="Agrees"/>.
    /// </summary>
    public IReadOnlyList<string> DifferingCurves { get; }

    /// <summary>The relative error of the mean of the measured D.</summary>
    internal double DiffusionPrecision { get; }

    internal bool HasJumps { get; }

    /// <summary>Whether only D differs, and as it would by a noise that the tracks are too short to show.</summary>
    internal bool NoiseMayExplain { get; }

    internal TrackComparison DensityComparison { get; }

    internal TrackComparison DiffusionComparison { get; }

    /// <summary>The density, the components of f, and D.</summary>
    internal TrackComparison[] Comparisons { get; }

    /// <summary>One component of f at the estimate's lag.</summary>
    /// <param name="axis">An axis of the arena; by default x.</param>
    /// <returns>Its value in each bin, in length per time; NaN where there are too few steps.</returns>
    /// <exception cref="StudyException">The arena has no such axis.</exception>
    public IReadOnlyList<Estimate> Drift(Axis axis = Axis.X) =>
        steps.Drift[Domain.IndexOf(axis, steps.Drift.Length)].AsReadOnly();

    /// <summary>The names of the quantities that differ, at a false-alarm rate for them all.</summary>
    internal string[] Differing(double falseAlarmRate)
    {
        var differing = Comparisons.Where(quantity => quantity.PValue * Comparisons.Length < falseAlarmRate);
        return [.. differing.Select(quantity => quantity.Name)];
    }

    /// <summary>The differences in the bins that can be judged.</summary>
    private static BinDifference[] Differences(
        TwinTracks twins,
        Estimate[] seen,
        Estimate[] predicted,
        int[] groups,
        double sharedError = 0
    )
    {
        BinDifference InBin(int bin)
        {
            double error = twins.ErrorOfDifference(seen[bin], predicted[bin]);
            double score = (seen[bin].Value - predicted[bin].Value) / error;
            return new(score, groups[bin] - 1, sharedError / error);
        }

        var differences = Enumerable.Range(0, seen.Length).Select(InBin);
        return [.. differences.Where(bin => double.IsFinite(bin.Score) && bin.Freedom > 0)];
    }

    // A group without a point in a bin tells of its density too.
    private TrackComparison CompareDensity(TwinTracks twins, BinnedSteps seen, int groups)
    {
        int[] groupsInBins = [.. Enumerable.Repeat(groups, seen.Density.Length)];
        var differences = Differences(twins, seen.Density, steps.Density, groupsInBins);
        return new(TrackQuantity.DensityName, differences) { BinsAreIndependent = false };
    }

    private TrackComparison CompareDrift(TwinTracks twins, BinnedSteps seen, int axis) =>
        new(TrackQuantity.DriftName(axis), Differences(twins, seen.Drift[axis], steps.Drift[axis], seen.Groups));

    // Even a faint σ² is taken out here, or a noise just too faint to show would make a right study differ.
    private TrackComparison CompareDiffusion(TwinTracks twins, BinnedSteps seen, Estimate noiseVariance)
    {
        var ofMotion = seen.DiffusionWithout(noiseVariance);
        double sharedError = seen.DiffusionOfNoise(noiseVariance.StandardError);
        var differences = Differences(twins, ofMotion, steps.Diffusion, seen.Groups, sharedError);
        return new(TrackQuantity.DiffusionName, differences);
    }
}
