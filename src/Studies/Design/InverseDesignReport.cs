using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>An <see cref="InverseDesign"/> as text, as JSON and as a page.</summary>
internal sealed class InverseDesignReport(InverseDesign design)
{
    /// <summary>The file of a designed study.</summary>
    public const string StudyName = "design.toml";

    private RunRecord Run => design.Achieved.Run;

    private string[] Warnings =>
        design.HiddenDetail is { } hidden
            ? [$"{hidden.Finding} Validate {StudyName} with {hidden.Flag} or more.", .. Run.Warnings]
            : [.. Run.Warnings];

    public Report Build() =>
        new("design", "Design", design.Study, Summary, Json, Fill) { Warnings = Warnings, Passed = Run.Converged };

    /// <summary>Ends a design's page with its study: as design.toml if a file can hold it, and in words.</summary>
    public static void AddStudy(Page page, Study study)
    {
        if (StudyWriter.TryWrite(study) is { } text)
            page.File(StudyName, Output.Text(text));
        Reports.Describe(page, study);
    }

    private string Summary() => string.Join('\n', [.. Findings(), $"beta = {design.Beta}"]);

    private JsonObject Json() =>
        new()
        {
            ["feasible"] = design.Feasible,
            ["beta"] = design.Beta.ToString(),
            ["ratio"] = design.Ratio,
            ["wanted_contrast"] = ResultJson.Number(design.WantedContrast),
            ["contrast_limit"] = ResultJson.Number(design.ContrastLimit),
            ["error"] = design.Error,
            ["reduction_holds"] = design.ReductionHolds,
            ["verdict"] = ResultJson.Texts(Findings()),
            ["warnings"] = ResultJson.Texts(Warnings),
        };

    private void Fill(Page page)
    {
        bool fallsShort = !design.Feasible || !design.ReductionHolds || design.HiddenDetail is not null;
        page.Box(Findings(), fallsShort);
        page.Warnings(Warnings);
        page.Markup(MathMl.Equation("β", design.Beta));
        page.Figure("density", DensityFigure());
        AddStudy(page, design.Study);
    }

    private Figure DensityFigure()
    {
        var achieved = design.Achieved;
        if (design.Study.Dimension > 1)
            return achieved.Plot();

        var master = new Curve("Master equation", achieved.Centres(), achieved.Values);
        var wanted = new Curve("Wanted", achieved.Centres(), design.Wanted.Values) { Dashed = true };
        return Figure.Of("Stationary density", "x", "density", master, wanted);
    }

    private string[] Findings()
    {
        string onError =
            $"The master equation's density is {design.Error.Text(2)} from the wanted one in L1, "
            + $"which is {design.Wanted.Deviation.Text(2)} from flat.";
        string onReduction = Verdicts.OnReduction(
            design.Check,
            exits: false,
            hasMaster: true,
            ReductionCheck.UsualShare
        );
        return [OnFeasibility(), onError, onReduction];
    }

    private string OnFeasibility()
    {
        string need = $"it needs a contrast of {design.WantedContrast.Text(4)}";
        string limit = $"{design.ContrastLimit.Text(4)} (with r = {design.Ratio.Text()})";
        if (design.Feasible)
            return $"The wish can be met: {need}, and this robot can reach {limit}.";
        return $"The wish can NOT be met: {need}, and this robot can reach at most {limit}. "
            + "The design has the wanted shape at that contrast.";
    }
}
