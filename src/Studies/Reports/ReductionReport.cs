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

    /// <summary>The reduction in numbers, at each combination of values that was asked for.</summary>
    private readonly LocalReduction[] points;

    /// <summary>The curves of free motion at each of those values, if they were asked for.</summary>
    private readonly MotionCurves[]? motion;

    /// <summary>Null for a robot without a study.</summary>
    private readonly Behaviour? behaviour;

    private readonly ClosedForm? form;
    private readonly Table table;
    private readonly List<string> warnings = [];

    private ReductionReport(Reduction reduction, LocalReduction[] points, MotionCurves[]? motion)
    {
        this.reduction = reduction;
        this.motion = motion;
        this.points = points;
        behaviour = reduction.Study is null ? null : reduction.Behaviour();
        form = reduction.HasClosedForm ? reduction.ClosedForm : null;
        table = ReductionTable.Of(reduction.FieldNames, points);
        if (reduction.Study is { } study)
            warnings.AddRange(Diagnosis.Of(study).Warnings);
        if (form is null)
            warnings.Add(reduction.WhyNoClosedForm!);
    }

    public static Report Of(Reduction reduction, (string Name, double[] Values)[] at) =>
        Of(reduction, PointsAt(reduction, at), motion: null);

    /// <summary>With the curves of free motion at each combination of values, as a camera sees it.</summary>
    public static Report WithMotion(
        Reduction reduction,
        (string Name, double[] Values)[] at,
        double frameTime,
        CancellationToken cancellation
    )
    {
        if (Combinations(at) is 0 or > MostValuesWithMotion)
        {
            throw new StudyException(
                $"The curves of motion are given at 1 to {MostValuesWithMotion} {ValuesOf(reduction)}.",
                "List them with --at, beside --frame-time."
            );
        }

        MotionCurves MotionAt(LocalReduction point) =>
            MotionCurves.Of(reduction.Robot, reduction.Dimension, point.Fields, frameTime, cancellation: cancellation);

        var points = PointsAt(reduction, at);
        return Of(reduction, points, Array.ConvertAll(points, MotionAt));
    }

    private static Report Of(Reduction reduction, LocalReduction[] points, MotionCurves[]? motion)
    {
        var parts = new ReductionReport(reduction, points, motion);
        return new("reduction", "Reduction", reduction.Study, parts.Summary, parts.Json, parts.Fill)
        {
            Warnings = parts.warnings,
        };
    }

    private static double Combinations((string Name, double[] Values)[] at) =>
        at.Length == 0 ? 0 : at.Aggregate(1.0, (count, field) => count * field.Values.Length);

    private static string ValuesOf(Reduction reduction) =>
        reduction.FieldNames is [var only] ? $"values of {only}" : "combinations of the fields' values";

    /// <summary>At every combination of the values, with those of the last field varying fastest.</summary>
    private static LocalReduction[] PointsAt(Reduction reduction, (string Name, double[] Values)[] at)
    {
        Limits.AtMost(Combinations(at), Limits.Frames, ValuesOf(reduction));
        IEnumerable<(string, double)[]> combinations =
            at.Length == 0
                ? []
                :
                [
                    [],
                ];
        foreach (var (name, values) in at)
            combinations = combinations.SelectMany(
                _ => values,
                (known, value) => known.Append((name, value)).ToArray()
            );
        return [.. combinations.Select(fields => reduction.At(fields))];
    }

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
            paragraphs.Add($"Free motion at {point.Describe()}:\n{curves}");
        return string.Join("\n\n", paragraphs);
    }

    private JsonObject Json()
    {
        var names = reduction.FieldNames;
        var json = points.Length == 0 ? [] : ReductionJson.Lists(points, names);
        ReductionJson.AddFormulas(json, form);
        json["warnings"] = Texts(warnings);
        if (behaviour is not null)
            ReductionJson.AddVerdicts(json, behaviour);
        if (points.Length > 0)
            ReductionJson.AddMatrices(json, points);
        ReductionJson.AddFields(json, names, form, behaviour, points);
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
            new(points[index].Describe(LegendDigits), curves, Colour: index);

        page.Heading($"Free motion, with frames of {sets[0].FrameTime.Text()}");
        page.Figure("motion", CurveFigures.Draw([.. sets.Select(Named)]));
        page.Note(
            CurveFigures.Caption + " The upper curves are exact, and the distributions are drawn from simulated robots."
        );
        foreach (var (index, curves) in sets.Index())
            CurveTables.AddFiles(page, [new("", curves)], $"_{index}");
    }
}
