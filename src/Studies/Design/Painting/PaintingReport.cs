using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>A <see cref="Painting"/> as text, as JSON and as a page.</summary>
internal sealed class PaintingReport(Painting painting)
{
    private const int ContrastDigits = 4;
    private const int ErrorDigits = 2;

    /// <summary>A closed form that is longer than this is left to design.toml.</summary>
    private const int LongestFormula = 400;

    private PaintingPlan Plan => painting.Plan;

    private PixelPattern Pattern => painting.Pattern;

    private RunRecord Run => painting.Achieved.Run;

    private string[] Warnings
    {
        get
        {
            var ofWanted = Plan.Wanted.Readings.SelectMany(reading => reading.Warnings);
            var ofSolvers = Run.Warnings.Union(painting.Reduced.Run.Warnings);
            return [.. ofWanted.Select(warning => $"In the wanted density: {warning}"), .. OnTable(), .. ofSolvers];
        }
    }

    public Report Build() =>
        new("painting", "Painting", painting.Study, Summary, Json, Fill)
        {
            Warnings = Warnings,
            Passed = Run.Converged,
            FieldReadings = Plan.Wanted.Readings,
            Inputs = [.. Plan.Template.Fields.Readings.Select(reading => reading.File).OfType<string>()],
        };

    private static string Shape(IEnumerable<int> counts) => string.Join(" × ", counts);

    private string Summary() => string.Join('\n', [.. Findings(), OnField()]);

    private JsonObject Json() =>
        new()
        {
            ["feasible"] = painting.Feasible,
            ["wanted_contrast"] = ResultJson.Number(painting.WantedContrast),
            ["contrast_limit"] = ResultJson.Number(painting.ContrastLimit),
            ["error"] = painting.Error,
            ["design_error"] = painting.DesignError,
            ["confirmed"] = painting.Confirmed,
            ["reduction_holds"] = painting.Check.Holds,
            ["field"] = Plan.FieldName,
            ["field_range"] = ResultJson.Ends(Plan.FieldRange),
            ["used_range"] = ResultJson.Ends(painting.UsedRange),
            ["formula"] = painting.ClosedForm?.ToString(),
            ["pixels"] = ResultJson.List(Pattern.Counts, count => count),
            ["image"] = Pattern.HasImage ? Pattern.ImageKeys : null,
            ["bins"] = ResultJson.List(painting.Achieved.Bins, count => count),
            ["density"] = ResultJson.Numbers(painting.Achieved.Values),
            ["wanted_density"] = ResultJson.Numbers(painting.Wanted.Values),
            ["error_estimate"] = ResultJson.Number(painting.Achieved.ErrorEstimate),
            ["converged"] = Run.Converged,
            ["verdict"] = ResultJson.Texts(Findings()),
            ["warnings"] = ResultJson.Texts(Warnings),
        };

    private void Fill(Page page)
    {
        bool fallsShort = !painting.Feasible || painting.Confirmed != true;
        page.Box(Findings(), fallsShort).Warnings(Warnings);
        page.Figure("density", painting.Plot());

        page.Heading("The pattern").Paragraphs(OnField(), OnFiles());
        page.Figure("tones", new PaintingFigures(painting).Tones());
        page.File(PixelPattern.TableName, Pattern.WriteTable);
        if (Pattern.HasImage)
            page.File(PixelPattern.ImageName, Pattern.WriteImage);
        if (painting.StudyText() is { } text)
            page.File(InverseDesignReport.StudyName, Output.Text(text));
    }

    private string[] Findings() =>
        [OnContrast(), .. OnStretch(), OnError(), OnConfirmation(), .. OnCauses(), .. OnBins()];

    private string OnContrast()
    {
        string need = double.IsFinite(painting.WantedContrast)
            ? $"The wanted contrast of {painting.WantedContrast.Text(ContrastDigits)}"
            : "The wanted density falls to zero, which";
        string reach = $"with {Plan.FieldName} from {Plan.FieldRange}, the reduction gives this robot a contrast of";
        string limit = painting.ContrastLimit.Text(ContrastDigits);
        if (painting.Feasible)
            return $"{need} is within reach: {reach} up to {limit}.";
        return $"{need} can NOT be reached: {reach} at most {limit}. "
            + "The design adds the least even background that brings it within reach.";
    }

    private IEnumerable<string> OnStretch()
    {
        if (!Plan.Tones.TurnsOrJumps)
            yield break;

        string trend = Plan.Tones.GathersUp ? "rises" : "falls";
        yield return $"That limit is for {Plan.FieldName} from {Plan.Tones.Stretch}, over which the density {trend} "
            + "steadily. Beyond, it turns or jumps, and the design does not go there.";
    }

    private string OnError() =>
        $"The master equation's density, solved on {Shape(painting.Achieved.Bins)} bins, is "
        + $"{painting.Error.Text(ErrorDigits)} from the wanted one in L1, "
        + $"which is {painting.Miss.WantedDeviation.Text(ErrorDigits)} from flat.";

    private string OnConfirmation()
    {
        string design = painting.Feasible ? "the design" : "the design with its background";
        string miss =
            $"the miss is {painting.DesignError.Text(ErrorDigits)}, "
            + $"the limit {painting.AllowedError.Text(ErrorDigits)}, "
            + $"and the solver's own error about {painting.Achieved.ErrorEstimate!.Value.Text(ErrorDigits)}";
        return painting.Confirmed switch
        {
            true => $"The master equation confirms {design}: {miss}.",
            false => $"The master equation does NOT confirm {design}: {miss}.",
            null when !painting.IsWithinSolverError => $"Whether {design} holds is open: on these bins {miss}.",
            null => $"Whether {design} holds is open: {miss}. Tighten --tolerance, or raise --effort.",
        };
    }

    // The two causes add up to the miss at least, so one of them has half of it.
    private IEnumerable<string> OnCauses()
    {
        if (painting.Confirmed != false)
            yield break;

        double ofPixels = painting.PixelError;
        if (ofPixels >= painting.AllowedError / 2)
        {
            yield return $"The pixels miss by {ofPixels.Text(ErrorDigits)} even in the reduction. "
                + "Raise --pixels, or ask for a smoother density.";
        }
        if (painting.Check.Error >= painting.AllowedError / 2)
        {
            yield return $"The reduction, on which the design rests, is {painting.Check.Error.Text(ErrorDigits)} from "
                + "the master equation. It needs runs that are short beside the pattern's features.";
        }
    }

    private IEnumerable<string> OnTable()
    {
        if (painting.ClosedForm is null || painting.PixelError <= painting.AllowedError)
            yield break;

        yield return $"The verdict is for the formula. The {Shape(Pattern.Counts)} pixels of {PixelPattern.TableName} "
            + $"are too coarse for it, and miss by {painting.PixelError.Text(ErrorDigits)}. Raise --pixels.";
    }

    private IEnumerable<string> OnBins()
    {
        if (painting.HiddenDetail is { } hidden)
            yield return $"{hidden.Finding} Give {hidden.Flag} or more, or ask for a smoother density.";
    }

    private string OnField()
    {
        string form = painting.ClosedForm is { } formula
            ? $"{Plan.FieldName} = {PlainText.Printable(formula.ToString(), LongestFormula)}"
            : $"The field {Plan.FieldName} is a table of {Shape(Pattern.Counts)} pixels";
        return $"{form}, from {painting.UsedRange}.";
    }

    private string OnFiles()
    {
        string table = $"{PixelPattern.TableName} has the field at the centres of {Shape(Pattern.Counts)} pixels.";
        if (painting.ClosedForm is not null)
            table += " The master equation was solved for the formula; with --pixels it is solved for them.";
        if (!Pattern.HasImage)
            return table;

        var (black, white) = Plan.FieldRange;
        return $"{table} {PixelPattern.ImageName} has them as grey levels that are linear in {Plan.FieldName}, "
            + $"from black at {black.Text()} to white at {white.Text()}: correct for your projector's gamma. "
            + $"Its top row is at y = 0. A study file reads it as {Pattern.ImageKeys}.";
    }
}
