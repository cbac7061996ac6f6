namespace MarkovianRobots;

/// <summary>What the estimates from tracks come to, in sentences: first the verdict, then what it rests on.</summary>
internal static class TrackFindings
{
    /// <summary>The mean-square displacement is compared in words as far as it is known to this share.</summary>
    private const double KnownDisplacement = 0.03;

    /// <summary>A smaller share of D that may be noise is rounded up to this one.</summary>
    private const double LeastNoiseShare = 0.001;

    private const string Predicted = "the study's prediction for the same lag, track lengths and walls";

    public static List<string> Of(TrackEstimate estimate)
    {
        List<string> ofTracks = [.. OfSteps(estimate), OfNoise(estimate)];
        if (estimate.Prediction is not { } prediction)
            return ofTracks;

        var distances = prediction.Comparisons.Where(quantity => quantity.IsJudged).Select(OfDistance);
        return
        [
            Verdict(prediction) + CurveVerdict(prediction),
            .. ofTracks,
            .. distances,
            .. OfDisplacement(estimate.Curves, prediction.Curves),
        ];
    }

    private static string Verdict(TrackPrediction prediction)
    {
        if (prediction.Agrees is null)
            return $"The comparison with {Predicted} is inconclusive: no bin has enough steps in both.";

        string[] differing = prediction.Differing(TrackPrediction.FalseAlarmRate);
        if (differing.Length > 0)
            return $"The tracks DIFFER from {Predicted}, in {Words.List(differing)}.{OtherCauses(prediction)}";

        string[] doubtful = prediction.Differing(TrackPrediction.SuspiciousRate);
        if (doubtful.Length > 0)
        {
            return $"The tracks may differ from {Predicted}, in {Words.List(doubtful)}. "
                + $"More tracks would tell.{OtherCauses(prediction)}";
        }
        return Agreement(prediction) + DensityCaveat(prediction);
    }

    private static string OtherCauses(TrackPrediction prediction)
    {
        string jumps = prediction.HasJumps ? " The jumps that a warning names may be the cause." : "";
        string noise = prediction.NoiseMayExplain ? " Localisation noise may be the cause." : "";
        return jumps + noise;
    }

    private static string Agreement(TrackPrediction prediction)
    {
        string precision = prediction.DiffusionPrecision.Percent();
        string quantities = prediction.DensityTested ? "density, f and D" : "f and D";
        if (prediction.Conclusive)
            return $"The {quantities} of the tracks agree with {Predicted}. The mean of D is known to {precision}.";

        string doubt = prediction.HasJumps
            ? "the jumps that a warning names spoil D and its error"
            : $"D is known only to {precision}";
        return $"The {quantities} do not differ from {Predicted}, but that says little: {doubt}.";
    }

    private static string DensityCaveat(TrackPrediction prediction)
    {
        if (prediction.DensityTested || !prediction.DensityComparison.IsJudged)
            return "";

        return " The density was hardly tested: the study's robots begin where the tracks began, "
            + "and do not get far in their time.";
    }

    private static string CurveVerdict(TrackPrediction prediction) =>
        prediction.DifferingCurves.Count == 0
            ? ""
            : $" The motion itself is NOT as predicted, in {Words.List(prediction.DifferingCurves)}.";

    private static IEnumerable<string> OfSteps(TrackEstimate estimate)
    {
        long steps = estimate.Steps.Sum();
        yield return $"{steps.Count()} steps at the lag {estimate.Lag.Text()}.{OfMasks(estimate.Masked)}";
        if (estimate.TracksWithoutSteps > 0)
            yield return $"{Words.Counted(estimate.TracksWithoutSteps, "track")} gave no step at this lag.";
        if (estimate.TracksUnwrapped > 0)
            yield return $"Unwrapped {Words.Counted(estimate.TracksUnwrapped, "track")} at the periodic walls.";
    }

    private static string OfMasks(IReadOnlyList<bool> masks)
    {
        int masked = masks.Count(isMasked => isMasked);
        if (masked == 0)
            return "";

        return $" In {masked.Count()} of {masks.Count.Count()} bins, f and D are masked and not judged: they have "
            + $"fewer than {BinnedSteps.FewestSteps} steps, or steps from fewer than "
            + $"{BinnedSteps.FewestGroups} tracks.";
    }

    private static string OfNoise(TrackEstimate estimate)
    {
        const string Removed = "in each coordinate, and is removed from D.";
        var noise = estimate.Noise;
        double share = Math.Max(LeastNoiseShare, estimate.LargestNoiseShare);
        string doubt = $"up to {share.Percent()} of D could be noise; give --noise if it is known.";
        return estimate.NoiseSource switch
        {
            NoiseSource.Given when noise.Value == 0 => "The localisation noise is given as zero.",
            NoiseSource.Given => $"The localisation noise is given as {noise} {Removed}",
            NoiseSource.Shown =>
                $"The localisation noise is {noise.Value.Text(3)} ± {noise.StandardError.Text(2)} {Removed}",
            NoiseSource.Faint => $"No localisation noise is clear or removed, but {doubt}",
            NoiseSource.Hidden => $"Motion faster than a frame hides any localisation noise, so {doubt}",
            NoiseSource.Unknown => "The tracks are too short to show localisation noise; give it with --noise.",
        };
    }

    private static string OfDistance(TrackComparison quantity)
    {
        int judged = quantity.Bins.Length;
        string bins = judged == 1 ? "in one bin" : $"as a root mean square over {judged.Count()} bins";
        return $"The {quantity.Name} is {quantity.RootMeanSquare.Text(2)} standard errors from the prediction, {bins}.";
    }

    private static IEnumerable<string> OfDisplacement(MotionCurves seen, MotionCurves predicted)
    {
        List<double> ratios = [];
        foreach (var (measured, wanted) in seen.MeanSquareDisplacement.Zip(predicted.MeanSquareDisplacement).Skip(1))
        {
            bool isKnown = measured.StandardError < KnownDisplacement * measured.Value && wanted.Value > 0;
            if (!isKnown)
                break;

            ratios.Add(measured.Value / wanted.Value);
        }
        if (ratios.Count == 0)
            yield break;

        yield return $"The mean-square displacement is from {ratios.Min().Text(3)} to {ratios.Max().Text(3)} times the "
            + $"predicted one, at the lags up to {seen.Lags[ratios.Count].Text()}, where it is known to "
            + $"{KnownDisplacement.Percent()}.";
    }
}
