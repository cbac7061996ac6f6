using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>A fit as a summary, as JSON and as a page. "Results" in docs/fit.md lists the keys and the files.</summary>
internal sealed class FitReport(MotifFit fit)
{
    /// <summary>The curves of the fitted motif come from twins with about so many points.</summary>
    private const int CurvePoints = 1_000_000;

    private const int ShownStateRows = 8;

    private FitData Data => fit.Analysis.Data;

    /// <summary>The account of the files that were read, with a blank line after it.</summary>
    public IEnumerable<string> Account => Data.Reading is { } reading ? [.. reading.Account, ""] : [];

    /// <summary>The full paths of those files.</summary>
    public IReadOnlyList<string> Inputs => [.. (Data.Reading?.Files ?? []).Select(file => Path.GetFullPath(file.File))];

    public static Report Of(MotifFit fit)
    {
        var report = new FitReport(fit);
        string Summary() => string.Join('\n', [.. report.Account, report.Findings()]);
        return new("fit", "Fit", fit.Study, Summary, report.Json, report.Fill)
        {
            Warnings = fit.Warnings,
            Inputs = report.Inputs,
            Passed = fit.Converged,
        };
    }

    public string Findings()
    {
        string table = FitTables.Parameters(fit, isRounded: true).ToText(Limits.FittedParameters);
        return string.Join('\n', [.. FitFindings.Verdict(fit), "", table, "", .. FitFindings.Basis(fit)]);
    }

    /// <summary>The keys that each fit of a ranking has too.</summary>
    public JsonObject Values()
    {
        JsonObject ByName(Func<FittedParameter, JsonNode?> write) =>
            ResultJson.ByKey(fit.Parameters, pair => pair.Key, pair => write(pair.Value));
        JsonObject CorrelationsOf(string name) =>
            ResultJson.ByKey(
                fit.Parameters.Keys,
                other => other,
                other => ResultJson.Number(fit.Correlation(name, other))
            );
        var atBound = fit.Parameters.Where(pair => pair.Value.Status == ParameterStatus.AtBound);

        return new()
        {
            ["parameters"] = ByName(parameter => parameter.Value),
            ["standard_error"] = ByName(parameter => ResultJson.Number(parameter.StandardError)),
            ["interval"] = ByName(parameter => ResultJson.Ends(parameter.Interval)),
            ["correlation"] = ResultJson.ByKey(fit.Parameters.Keys, name => name, CorrelationsOf),
            ["undetermined"] = ResultJson.Texts(fit.Undetermined),
            ["at_bound"] = ResultJson.Texts(atBound.Select(pair => pair.Key)),
            ["noise"] = fit.Noise.Value,
            ["noise_error"] = ResultJson.Number(fit.Noise.StandardError),
            ["speed_spread"] = ResultJson.Number(fit.SpeedSpread?.Value),
            ["p_value"] = ResultJson.Number(fit.PValue),
            ["rejected"] = fit.IsRejected,
            ["misses"] = ResultJson.Texts(fit.Misses),
            ["responds"] = fit.Responds,
            ["responds_to"] = ResultJson.ByKey(fit.Study.Fields.Names, name => name, name => fit.RespondsTo(name)),
            ["converged"] = fit.Converged,
            ["verdict"] = ResultJson.Texts(FitFindings.Verdict(fit)),
            ["warnings"] = ResultJson.Texts(fit.Warnings),
        };
    }

    public JsonObject Json()
    {
        var json = Values();
        json["bounds"] = ResultJson.ByKey(
            fit.Analysis.Model.Scales,
            scale => scale.Name,
            scale => ResultJson.Ends(scale.Bounds)
        );
        json["tracks"] = Data.Tracks.Count;
        json["points"] = Data.Points;
        json["steps_used"] = Data.UsedSteps;
        json["seed"] = fit.Analysis.Options.Seed;
        json["reading"] = Data.Reading?.Json();
        return json;
    }

    public void Fill(Page page)
    {
        AddValues(page);
        page.File("parameters.csv", FitTables.Parameters(fit, isRounded: false).WriteCsv);
        if (fit.Parameters.Count > 1)
            page.Heading("Correlations of the errors", level: 3).Show(FitTables.Correlations(fit));
        page.Paragraphs(FitFindings.Basis(fit));

        AddMotion(page);
        AddCoefficients(page);
        if (fit.Study.Chain.States > 1)
            AddStates(page);
        if (Data.Reading is { } reading)
            page.Heading("The tracks as they were read").Paragraphs(reading.Account);
        AddStudyFile(page, "fitted.toml");
        Reports.Describe(page, fit.Study);
    }

    public void AddValues(Page page)
    {
        page.Box(FitFindings.Verdict(fit), bad: fit.IsRejected).Warnings(fit.Warnings);
        page.Show(FitTables.Parameters(fit, isRounded: true));
    }

    /// <summary>Adds the fitted study, if a file can hold it, under a note of the values.</summary>
    public void AddStudyFile(Page page, string name)
    {
        if (StudyWriter.TryWrite(fit.Study) is not { } text)
            return;

        var values = fit.Parameters.Select(pair => $"#   {pair.Key.ReplaceLineEndings(" ")} = {pair.Value}\n");
        string heading =
            $"# Fitted to {Words.Counted(Data.Tracks.Count, "track")} ({FitFindings.PText(fit.PValue)}):\n";
        page.File(name, Output.Text($"{heading}{string.Concat(values)}\n{text}"));
    }

    private void AddMotion(Page page)
    {
        var measured = Data.Measured.Samples;
        var curves = MotionCurves.From(measured);
        var twins = fit.Analysis.Estimation.Twins.First(CurvePoints).GroupBy(twin => twin.Clock);
        Recording AsRecorded(IGrouping<int, FitTrack> alike) =>
            new(
                [.. alike.Select(twin => new Track(twin.Name, twin.Times, twin.Axes, trusted: true))],
                Data.Clocks[alike.Key].FrameTime
            );
        var fitted = curves.With(
            new TrackSamples([.. twins.Select(AsRecorded)], measured.Dimension, measured.FrameTime)
        );

        var figure = CurveFigures.Draw([
            new("Fitted motif", fitted, Palette.Blue),
            new("Tracks", curves, Palette.Charcoal, AsPoints: true),
        ]);
        page.Heading("The motion").Figure("motion", figure).Note(CurveFigures.Caption);
        page.Note(
            "The fitted robots are seen when the tracks were, with the fitted noise and any spread of speeds. "
                + "Error bars are one standard error."
        );
        if (Data.HasOpenEdges)
            page.Note(
                "Tracks end at an edge of the view, where those robots turn back instead. "
                    + "So the longest lags may differ."
            );
        CurveTables.AddFiles(page, [new("", curves), new("fitted", fitted)]);
    }

    private void AddCoefficients(Page page)
    {
        var rates = FitTables.Rates(fit.Analysis);
        var swimming = FitTables.Swimming(fit.Analysis);
        page.Heading(swimming is null ? "The rates" : "The rates and the swimming").File("rates.csv", rates.WriteCsv);
        if (swimming is not null)
            page.File("swimming.csv", swimming.WriteCsv);

        var curves = fit.Analysis.Curves.Curves;
        if (curves.All(curve => curve.Values.Length == 1))
        {
            foreach (var table in new[] { rates, swimming }.OfType<Table>())
                page.Show(table);
            return;
        }

        string quantity = swimming is null ? "rate" : "rate, and each speed and Dr that varies,";
        string held = curves.Any(curve => curve.Held != "") ? " Other fields are held at their medians." : "";
        page.Figure("rates", fit.Plot());
        page.Note(
            $"Each {quantity} over the values of {Words.List(fit.Study.Fields.Names)} that the tracks met.{held} "
                + "The dashed lines are two standard errors away."
        );
    }

    private void AddStates(Page page)
    {
        var table = FitTables.States(fit);
        page.Heading("The states").Figure("states", FitFigures.States(fit));
        page.Note(
            "The beginnings of the longest tracks, with each point in the colour of its most probable state. "
                + "In simulated tracks of the fitted motif, that state is the true one at "
                + $"{fit.Labels.Accuracy.Percent()} of the points. states.csv has every point's probabilities."
        );
        if (fit.IsRejected)
            page.Note("The motif does not reproduce these tracks, so their states are less sure than that.");
        page.Show(table, ShownStateRows).File("states.csv", table.WriteCsv);
    }
}
