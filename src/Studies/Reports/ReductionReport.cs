using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>What <c>derive</c> prints and writes.</summary>
internal sealed class ReductionReport
{
    /// <summary>As many as the palette has colours.</summary>
    private const int MostValuesWithMotion = 7;

    private const int LegendDigits = 4;

    private readonly Reduction reduction;

    /// <summary>The reduction in numbers, at each value of c that was asked for.</summary>
    private readonly LocalReduction[] points;

    /// <summary>The curves of free motion at each of those values, if they were asked for.</summary>
    private readonly MotionCurves[]? motion;

    /// <summary>Null for a robot without a study.</summary>
    private readonly Behaviour? behaviour;

    private readonly ClosedForm? form;
    private readonly Table table;
    private readonly List<string> warnings = [];

    private ReductionReport(Reduction reduction, double[] at, MotionCurves[]? motion)
    {
        this.reduction = reduction;
        this.motion = motion;
        points = Array.ConvertAll(at, reduction.At);
        behaviour = reduction.Study is null ? null : reduction.Behaviour();
        form = reduction.HasClosedForm ? reduction.ClosedForm : null;
        table = TableOf(points);
        if (reduction.Study is { } study)
            warnings.AddRange(Diagnosis.Of(study).Warnings);
        if (form is null)
            warnings.Add(reduction.WhyNoClosedForm!);
    }

    public static Report Of(Reduction reduction, double[] at, MotionCurves[]? motion = null)
    {
        Limits.AtMost(at.Length, Limits.Frames, "values of c");
        var parts = new ReductionReport(reduction, at, motion);
        return new("reduction", "Reduction", reduction.Study, parts.Summary, parts.Json, parts.Fill)
        {
            Warnings = parts.warnings,
        };
    }

    /// <summary>With the curves of free motion at each value of c, as a camera sees it.</summary>
    public static Report WithMotion(Reduction reduction, double[] at, double frameTime, CancellationToken cancellation)
    {
        if (at.Length is 0 or > MostValuesWithMotion)
        {
            throw new StudyException(
                $"The curves of motion are given at 1 to {MostValuesWithMotion} values of c.",
                "List them with --at, beside --frame-time."
            );
        }
        MotionCurves MotionAt(double c) =>
            MotionCurves.Of(reduction.Robot, reduction.Dimension, c, frameTime, cancellation: cancellation);
        return Of(reduction, at, Array.ConvertAll(at, MotionAt));
    }

    private static Table TableOf(LocalReduction[] points) =>
        Table.Of(
            points,
            [
                new("c", point => point.C),
                new("drift_coefficient", point => point.DriftCoefficient),
                new("diffusion", point => point.Diffusion),
                new("gathering", point => point.Gathering),
                new("mean_run_time", point => point.RunTimes.Mean),
                new("run_time_variance", point => point.RunTimes.Variance),
                new("reversal_rate", point => point.RunTimes.ReversalRate),
            ]
        );

    private string Summary()
    {
        List<string> paragraphs = [];
        if (form is not null)
            paragraphs.Add(form.ToString());
        if (behaviour is not null)
            paragraphs.Add(behaviour.ToString());
        if (points.Length > 0)
            paragraphs.Add(table.ToText(Limits.Frames));
        foreach (var (point, curves) in points.Zip(motion ?? []))
            paragraphs.Add($"Free motion at c = {point.C.Text()}:\n{curves}");
        return string.Join("\n\n", paragraphs);
    }

    private JsonObject Json()
    {
        var json = points.Length == 0 ? [] : Columns(table);
        ReductionJson.AddFormulas(json, form);
        json["warnings"] = Texts(warnings);
        if (behaviour is not null)
            ReductionJson.AddVerdicts(json, behaviour);
        if (points.Length > 0)
            ReductionJson.AddMatrices(json, points);
        if (motion is not null)
            json["curves"] = List(motion, curves => CurveTables.Json([new("", curves)]));
        return json;
    }

    private void Fill(Page page)
    {
        page.Warnings(warnings);
        page.Figure("motif", reduction.Robot.Motif.Plot());
        TheorySection.Add(page, reduction, behaviour);
        if (points.Length > 0)
            page.Show(table).File("reduction.csv", table.WriteCsv);
        if (motion is not null)
            AddMotion(page, motion);
        if (form is not null)
            page.File("reduction.tex", Output.Text(form.ToLatex() + "\n"));
    }

    private void AddMotion(Page page, MotionCurves[] sets)
    {
        NamedCurves Named(MotionCurves curves, int index) =>
            new($"c = {points[index].C.Text(LegendDigits)}", curves, Colour: index);

        page.Heading($"Free motion, with frames of {sets[0].FrameTime.Text()}");
        page.Figure("motion", CurveFigures.Draw([.. sets.Select(Named)]));
        page.Note(
            CurveFigures.Caption + " The upper curves are exact, and the distributions are drawn from simulated robots."
        );
        foreach (var (index, curves) in sets.Index())
            CurveTables.AddFiles(page, [new("", curves)], $"_{index}");
    }
}
