using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>Estimates from tracks beside a study's prediction: the summary, the JSON and the page.</summary>
internal sealed class TrackReport
{
    private const int TerminalRows = 40;

    /// <summary>The significant digits of a bin's centre; the rest is the rounding of doubles.</summary>
    private const int CentreDigits = 14;

    private const string PredictionCaption =
        "Predicted values come from the study's robots, begun where the tracks began and seen when they were seen, "
        + "with the same walls, lag and localisation noise. Error bars are one standard error.";

    private const string FreeCaption = " The dashed curves are exact, for the mean field, without walls or noise.";

    private readonly TrackEstimate estimate;
    private readonly TrackQuantity[] quantities;
    private readonly NamedCurves[] curves;

    /// <summary>For each quantity. They take a solve, which the summary does without.</summary>
    private readonly Lazy<double[]?[]> limits;

    private TrackReport(TrackEstimate estimate)
    {
        this.estimate = estimate;
        quantities = TrackQuantity.All(estimate);
        limits = new(() => LongTimeLimits.Of(estimate.Study, estimate.Binning));
        var measured = new NamedCurves("", estimate.Curves);
        curves = estimate.Prediction is { } prediction ? [measured, new("predicted", prediction.Curves)] : [measured];
    }

    public static Report Of(TrackEstimate estimate)
    {
        var report = new TrackReport(estimate);
        var files = estimate.Reading?.Files ?? [];
        return new("tracks", "Tracks", estimate.Study, report.Summary, report.Json, report.Fill)
        {
            Warnings = estimate.Warnings,
            Inputs = [.. files.Select(file => Path.GetFullPath(file.File))],
        };
    }

    private string Summary()
    {
        string[] account = estimate.Reading is { } reading ? [.. reading.Account, ""] : [];
        return string.Join('\n', [.. account, .. TrackFindings.Of(estimate), "", ShortTable().ToText(TerminalRows)]);
    }

    private JsonObject Json()
    {
        var prediction = estimate.Prediction;
        var table = FullTable();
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
        json["agrees"] = prediction?.Agrees;
        json["conclusive"] = prediction?.Conclusive ?? false;
        json["density_tested"] = prediction?.DensityTested ?? false;
        json["differing_curves"] = ResultJson.Texts(prediction?.DifferingCurves ?? []);
        json["curves"] = CurveTables.Json(curves);
        json["verdict"] = ResultJson.Texts(TrackFindings.Of(estimate));
        json["warnings"] = ResultJson.Texts(estimate.Warnings);
        return json;
    }

    private void Fill(Page page)
    {
        bool differs = estimate.Prediction is { Agrees: false } or { DifferingCurves.Count: > 0 };
        page.Box(TrackFindings.Of(estimate), bad: differs).Warnings(estimate.Warnings);
        if (estimate.Reading is { } reading)
            page.Heading("The tracks as they were read").Paragraphs(reading.Account);

        AddMotion(page);
        AddBins(page);
        Reports.Describe(page, estimate.Study);
    }

    private void AddMotion(Page page)
    {
        page.Heading("The motion").Figure("motion", TrackFigures.Curves(estimate)).Note(CurveFigures.Caption);
        if (estimate.Prediction is not null)
            page.Note(PredictionCaption + (TrackFigures.FreeAtMeanField(estimate) is null ? "" : FreeCaption));
        CurveTables.AddFiles(page, curves);
    }

    private void AddBins(Page page)
    {
        page.Heading("Density, drift and diffusion");
        page.Figure("tracks", TrackFigures.Bins(estimate, quantities, limits.Value));
        page.Note(
            $"Over the lag τ = {estimate.Lag.Text()}, the steps that begin in a bin have the mean drift·τ and, along "
                + "each axis, the variance 2·diffusion·τ. Masked bins are blank."
        );
        page.Show(ShortTable()).File("tracks.csv", FullTable().WriteCsv);
    }

    private Table ShortTable() => ByBin([.. MainColumns()]);

    private Table FullTable() => ByBin([.. MainColumns(), .. FurtherColumns()]);

    private Table ByBin(Column[] columns)
    {
        IEnumerable<object?> Row(int bin) => columns.Select(column => (object?)column.ValueIn(bin));
        return new([.. columns.Select(column => column.Name)], Enumerable.Range(0, estimate.Binning.Total).Select(Row));
    }

    private IEnumerable<Column> MainColumns()
    {
        double Centre(int bin, int axis) => estimate.Binning.Centre(bin)[axis].Rounded(CentreDigits);
        foreach (int axis in estimate.Arena.Domain.Axes)
            yield return new(SpaceTime.AxisNames[axis], bin => Centre(bin, axis));

        yield return new("steps", bin => estimate.Steps[bin]);
        yield return new("near_wall", bin => estimate.NearWall[bin] ? 1 : 0);
        foreach (var (name, measured, predicted) in quantities)
        {
            yield return new(name, bin => measured[bin].Value);
            yield return new($"{name}_error", bin => measured[bin].StandardError);
            yield return new($"{name}_predicted", bin => predicted?[bin].Value ?? double.NaN);
        }
    }

    private IEnumerable<Column> FurtherColumns()
    {
        var masked = estimate.Masked;
        yield return new("masked", bin => masked[bin] ? 1 : 0);
        foreach (var ((name, _, predicted), limit) in quantities.Zip(limits.Value))
        {
            yield return new($"{name}_predicted_error", bin => predicted?[bin].StandardError ?? double.NaN);
            yield return new($"{name}_limit", bin => limit?[bin] ?? double.NaN);
        }
    }

    private sealed record Column(string Name, Func<int, double> ValueIn);
}
