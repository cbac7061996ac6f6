using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>
/// Estimates from tracks beside a study's prediction: the findings, the tables, the JSON and the page.
/// </summary>
internal sealed class TrackReport
{
    private const int TerminalRows = 40;

    /// <summary>The mean-square displacement is compared in words as far as it is known to this share.</summary>
    private const double KnownSpread = 0.03;

    private const string PredictionCaption =
        "Predicted values come from the study's robots, begun where the tracks began and seen when they were seen, "
        + "with the same walls, lag and localisation noise. Error bars are one standard error.";

    private readonly TrackEstimate estimate;
    private readonly TrackQuantity[] quantities;
    private readonly Lazy<double[]?[]> limits;
    private readonly NamedCurves[] curves;

    private TrackReport(TrackEstimate estimate)
    {
        this.estimate = estimate;
        quantities = TrackQuantity.All(estimate);
        limits = new(() => TrackQuantity.Limits(estimate.Study, estimate.Binning));
        curves = estimate.Prediction is { } prediction
            ? [new("", estimate.Curves), new("predicted", prediction.Curves)]
            : [new("", estimate.Curves)];
    }

    public static Report Of(TrackEstimate estimate)
    {
        var report = new TrackReport(estimate);
        return new("tracks", "Tracks", estimate.Study, report.Summary, report.Json, report.Fill)
        {
            Warnings = estimate.Warnings,
            Inputs = [.. estimate.Reading?.Files.Select(file => Path.GetFullPath(file.File)) ?? []],
        };
    }

    private string Summary()
    {
        string[] account = estimate.Reading is { } reading ? [.. reading.Account, ""] : [];
        return string.Join('\n', [.. account, .. Findings(), "", Table(inFull: false).ToText(TerminalRows)]);
    }

    private JsonObject Json()
    {
        var table = Table(inFull: true);
        var json = ResultJson.Columns(table);
        json["table"] = ResultJson.Columns(table);
        json["reading"] = estimate.Reading?.Json();
        json["lag"] = estimate.Lag;
        json["bins"] = ResultJson.List(estimate.Bins, count => count);
        json["noise"] = estimate.Noise.Value;
        json["noise_error"] = ResultJson.Number(estimate.Noise.StandardError);
        json["noise_variance"] = estimate.NoiseVariance.Value;
        json["noise_variance_error"] = estimate.NoiseVariance.StandardError;
        json["tracks_without_steps"] = estimate.TracksWithoutSteps;
        json["tracks_unwrapped"] = estimate.TracksUnwrapped;
        json["agrees"] = estimate.Prediction?.Agrees;
        json["conclusive"] = estimate.Prediction?.Conclusive ?? false;
        json["density_tested"] = estimate.Prediction?.DensityTested ?? false;
        json["differing_curves"] = ResultJson.Texts(estimate.Prediction?.DifferingCurves ?? []);
        json["curves"] = CurveTables.Json(curves);
        json["verdict"] = ResultJson.Texts(Findings());
        json["warnings"] = ResultJson.Texts(estimate.Warnings);
        return json;
    }

    private void Fill(Page page)
    {
        bool differs = estimate.Prediction is { Agrees: false } or { DifferingCurves.Count: > 0 };
        page.Box(Findings(), bad: differs).Warnings(estimate.Warnings);
        if (estimate.Reading is { } reading)
            page.Heading("The tracks as they were read").Paragraphs(reading.Account);

        page.Heading("The motion").Figure("motion", TrackFigures.Curves(estimate)).Note(CurveFigures.Caption);
        if (estimate.Prediction is not null)
            page.Note(PredictionCaption + " The dashed curves are exact, for the mean field, without walls or noise.");
        CurveTables.AddFiles(page, curves);

        page.Heading("Density, drift and diffusion")
            .Figure("tracks", TrackFigures.Bins(estimate, quantities, limits.Value));
        page.Note(
            $"Over the lag τ = {estimate.Lag.Text()}, the steps that begin in a bin have the mean drift·τ and, along "
                + "each axis, the variance 2·diffusion·τ. Masked bins are blank."
        );
        page.Show(Table(inFull: false)).File("tracks.csv", Table(inFull: true).WriteCsv);
        Reports.Describe(page, estimate.Study);
    }

    private IEnumerable<string> Findings()
    {
        if (estimate.Prediction is { } prediction)
            yield return Verdict(prediction) + CurveVerdict(prediction);

        int masked = estimate.Masked.Count(isMasked => isMasked);
        string lack =
            $"they have fewer than {BinnedSteps.FewestSteps} steps, or steps from fewer than "
            + $"{BinnedSteps.FewestGroups} tracks";
        yield return $"{estimate.Steps.Sum().Count()} steps at the lag {estimate.Lag.Text()}."
            + (
                masked == 0
                    ? ""
                    : $" In {masked.Count()} of {estimate.Masked.Count.Count()} bins, f and D are "
                        + $"masked and not judged: {lack}."
            );

        if (estimate.TracksWithoutSteps > 0)
            yield return $"{TableReading.Counted(estimate.TracksWithoutSteps, "track")} gave no step at this lag.";
        if (estimate.TracksUnwrapped > 0)
            yield return $"Unwrapped {TableReading.Counted(estimate.TracksUnwrapped, "track")} at the periodic walls.";

        var variance = estimate.NoiseVariance;
        yield return estimate.NoiseLevel.Source switch
        {
            NoiseSource.Given when variance.Value == 0 => "The localisation noise is given as zero.",
            NoiseSource.Given =>
                $"The localisation noise is given as {estimate.Noise} in each coordinate, and is removed from D.",
            NoiseSource.Shown => $"The localisation noise is {estimate.Noise.Value.Text(3)} ± "
                + $"{estimate.Noise.StandardError.Text(2)} in each coordinate, and is removed from D.",
            NoiseSource.Faint => "The tracks show no clear localisation noise. D allows for a variance of "
                + $"{variance.Value.Text(2)} ± {variance.StandardError.Text(2)} in each coordinate; "
                + "give --noise if it is known.",
            NoiseSource.Hidden => "Motion faster than a frame hides any localisation noise, so none is removed from D; "
                + "give it with --noise.",
            NoiseSource.Unknown => "The tracks are too short to show localisation noise; give it with --noise.",
        };

        foreach (var quantity in estimate.Prediction?.Comparisons.Where(quantity => quantity.Bins.Length > 0) ?? [])
        {
            string bins =
                quantity.Bins.Length == 1
                    ? "in one bin"
                    : $"as a root mean square over {quantity.Bins.Length.Count()} bins";
            yield return $"The {quantity.Name} is {quantity.RootMeanSquare.Text(2)} standard errors from "
                + $"the prediction, {bins}.";
        }
        if (estimate.Prediction is { } predicted && SpreadRatios(predicted) is { Length: > 0 } ratios)
        {
            yield return $"The mean-square displacement is from {ratios.Min().Text(3)} to "
                + $"{ratios.Max().Text(3)} times the "
                + "predicted one, at the lags up to "
                + $"{estimate.Curves.Lags[ratios.Length].Text()}, where it is known to "
                + $"{KnownSpread.Percent()}.";
        }
    }

    private string Verdict(TrackPrediction prediction)
    {
        const string Predicted = "the study's prediction for the same lag, track lengths and walls";
        if (prediction.Agrees is null)
            return $"The comparison with {Predicted} is inconclusive: no bin has enough steps in both.";

        string ofJumps = prediction.HasJumps ? " The jumps that a warning names may be the cause." : "";
        string ofNoise = prediction.NoiseMayExplain ? " Localisation noise may be the cause." : "";
        if (prediction.Differing(TrackPrediction.FalseAlarmRate) is [_, ..] differing)
            return $"The tracks DIFFER from {Predicted}, in {Words.List(differing)}.{ofJumps}{ofNoise}";
        if (prediction.Differing(TrackPrediction.SuspiciousRate) is [_, ..] doubtful)
            return $"The tracks may differ from {Predicted}, in {Words.List(doubtful)}. "
                + $"More tracks would tell.{ofJumps}";

        string precision = prediction.DiffusionPrecision.Percent();
        string quantities = prediction.DensityTested ? "density, f and D" : "f and D";
        string doubt = prediction.HasJumps
            ? "the jumps that a warning names spoil D and its error"
            : $"D is known only to {precision}";
        string verdict = prediction.Conclusive
            ? $"The {quantities} of the tracks agree with {Predicted}. The mean of D is known to {precision}."
            : $"The {quantities} do not differ from {Predicted}, but that says little: {doubt}.";
        if (prediction.DensityTested || prediction.Comparisons[0].Bins.Length == 0)
            return verdict;
        return $"{verdict} The density was hardly tested: the study's robots begin where the tracks began, "
            + "and do not get far in their time.";
    }

    private static string CurveVerdict(TrackPrediction prediction) =>
        prediction.DifferingCurves.Count == 0
            ? ""
            : $" The motion itself is NOT as predicted, in {Words.List(prediction.DifferingCurves)}.";

    private double[] SpreadRatios(TrackPrediction prediction) =>
        [
            .. estimate
                .Curves.MeanSquareDisplacement.Zip(prediction.Curves.MeanSquareDisplacement)
                .Skip(1)
                .TakeWhile(pair => pair.First.StandardError < KnownSpread * pair.First.Value && pair.Second.Value > 0)
                .Select(pair => pair.First.Value / pair.Second.Value),
        ];

    private Table Table(bool inFull)
    {
        var bins = estimate.Binning;
        var masked = estimate.Masked;
        List<(string Name, Func<int, double> Value)> columns =
        [
            .. SpaceTime
                .AxisNames.Take(bins.Dimension)
                .Select((name, axis) => (name, (Func<int, double>)(bin => bins.Centre(bin)[axis].Rounded(14)))),
            ("steps", bin => estimate.Steps[bin]),
            ("near_wall", bin => estimate.NearWall[bin] ? 1 : 0),
        ];
        foreach (var (name, measured, predicted) in quantities)
        {
            columns.Add((name, bin => measured[bin].Value));
            columns.Add(($"{name}_error", bin => measured[bin].StandardError));
            columns.Add(($"{name}_predicted", bin => predicted?[bin].Value ?? double.NaN));
        }
        if (inFull)
        {
            columns.Add(("masked", bin => masked[bin] ? 1 : 0));
            foreach (var (quantity, limit) in quantities.Zip(limits.Value))
            {
                columns.Add(
                    ($"{quantity.Name}_predicted_error", bin => quantity.Predicted?[bin].StandardError ?? double.NaN)
                );
                columns.Add(($"{quantity.Name}_limit", bin => limit?[bin] ?? double.NaN));
            }
        }

        var rows = Enumerable.Range(0, bins.Total).Select(bin => columns.Select(column => (object?)column.Value(bin)));
        return new([.. columns.Select(column => column.Name)], rows);
    }
}
