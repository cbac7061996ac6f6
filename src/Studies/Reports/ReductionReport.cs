using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>What <c>derive</c> prints and writes.</summary>
internal static class ReductionReport
{
    private static readonly double[] ShownShares = [0.05, 0.5, 0.95];

    public static Report Of(Reduction reduction, double[] at, MotionCurves[]? motion = null)
    {
        Limits.AtMost(at.Length, Limits.Frames, "values of c");
        var local = Array.ConvertAll(at, reduction.At);
        var behaviour = reduction.Study is null ? null : reduction.Behaviour();
        var form = reduction.HasClosedForm ? reduction.ClosedForm : null;
        var table = new Table(
            ["c", "drift_coefficient", "diffusion", "gathering", "mean_run_time", "run_time_variance", "reversal_rate"],
            local.Select(one =>
                new object?[]
                {
                    one.C,
                    one.DriftCoefficient,
                    one.Diffusion,
                    one.Gathering,
                    one.RunTimes.Mean,
                    one.RunTimes.Variance,
                    one.RunTimes.ReversalRate,
                }
            )
        );
        string[] warnings =
        [
            .. reduction.Study is null ? [] : Diagnosis.Of(reduction.Study).Warnings,
            .. form is null ? [reduction.WhyNoClosedForm!] : Array.Empty<string>(),
        ];
        string Summary() =>
            string.Join(
                "\n\n",
                new[] { form?.ToString(), behaviour?.ToString(), at.Length > 0 ? table.ToText(Limits.Frames) : null }
                    .OfType<string>()
                    .Concat((motion ?? []).Select((curves, i) => $"Free motion at c = {at[i].Text()}:\n{curves}"))
            );
        void Fill(Page page)
        {
            Theory(page.Warnings(warnings).Figure("motif", reduction.Robot.Motif.Plot()), reduction, behaviour);
            if (at.Length > 0)
                page.Show(table).File("reduction.csv", table.WriteCsv);
            if (motion is not null)
                AddMotion(page, at, motion);
            if (form is not null)
                page.File("reduction.tex", Output.Text(form.ToLatex() + "\n"));
        }

        JsonObject WholeJson()
        {
            var json = Json(form, behaviour, local, table, warnings);
            if (motion is not null)
                json["curves"] = List(motion, curves => CurveTables.Json([new("", curves)]));
            return json;
        }
        return new("reduction", "Reduction", reduction.Study, Summary, WholeJson, Fill) { Warnings = warnings };
    }

    /// <summary>With the curves of free motion at each value of c, as a camera sees it.</summary>
    public static Report WithMotion(Reduction reduction, double[] at, double frameTime, CancellationToken cancellation)
    {
        const int MostValues = 7;
        if (at.Length is 0 or > MostValues)
        {
            throw new StudyException(
                $"The curves of motion are given at 1 to {MostValues} values of c.",
                "List them with --at, beside --frame-time."
            );
        }
        MotionCurves At(double c) =>
            MotionCurves.Of(reduction.Robot, reduction.Dimension, c, frameTime, cancellation: cancellation);
        return Of(reduction, at, Array.ConvertAll(at, At));
    }

    public static void Theory(Page page, Reduction reduction, Behaviour? behaviour = null)
    {
        Formulas(page, reduction);
        if (reduction.Study is not { } study)
            return;
        behaviour ??= reduction.Behaviour();
        page.Paragraphs(behaviour.Reasons).Figure("coefficients", Plots.Coefficients(reduction, behaviour.FieldRange));
        var theory = new LocalTheory(study.Coefficients);
        var runs = ShownShares
            .Select(share => behaviour.FieldRange.At(share + 1e-7))
            .Distinct()
            .Select(c => (C: c, Times: new LocalReduction(study.Coefficients, theory, c).RunTimes))
            .ToList();
        double longest = 3 * runs.Max(run => run.Times.Mean);
        if (!(longest < Limits.Magnitude) || study.Coefficients.States > 30)
            return;
        double[] times = HeatMap.Edges(longest, 80);
        page.Figure(
            "run-times",
            new Chart("Run times in a flat field", "run time", "probability density") { Height = 270 }.Draw([
                .. runs.Select(
                    (run, i) =>
                        new Curve($"c = {run.C.Text(3)}", times, [.. times.Select(run.Times.Density)])
                        {
                            Dashed = i == 1,
                        }
                ),
            ])
        );
    }

    public static Page Formulas(Page page, Reduction reduction)
    {
        if (!reduction.HasClosedForm)
            return page.Paragraphs(reduction.WhyNoClosedForm!);
        var form = reduction.ClosedForm;
        return page.Paragraphs($"In {reduction.Dimension}D the drift is f = χ∇c, with")
            .Markup(MathMl.Equation("χ", form.DriftCoefficient))
            .Markup(MathMl.Equation("D", form.Diffusion))
            .Markup(MathMl.Matrix("Q", form.Q))
            .Markup(MathMl.Matrix("M", form.M))
            .Folded("As text and as LaTeX", $"{form}\n\n{form.ToLatex()}");
    }

    private static void AddMotion(Page page, double[] at, MotionCurves[] motion)
    {
        var figure = CurveFigures.Draw([
            .. motion.Select((curves, i) => new NamedCurves($"c = {at[i].Text(4)}", curves, i)),
        ]);
        page.Heading($"Free motion, with frames of {motion[0].FrameTime.Text()}").Figure("motion", figure);
        page.Note(
            CurveFigures.Caption + " The upper curves are exact, and the distributions are drawn from simulated robots."
        );
        foreach (var (i, curves) in motion.Index())
            CurveTables.AddFiles(page, [new("", curves)], $"_{i}");
    }

    private static JsonObject Json(
        ClosedForm? form,
        Behaviour? behaviour,
        LocalReduction[] local,
        Table table,
        string[] warnings
    )
    {
        static JsonArray Matrix(double[,] matrix) => List(matrix.Cast<double>().Chunk(matrix.GetLength(0)), Numbers);
        var json = local.Length == 0 ? [] : Columns(table);
        json["drift_coefficient_formula"] = form?.DriftCoefficient.ToString();
        json["diffusion_formula"] = form?.Diffusion.ToString();
        json["drift_coefficient_latex"] = form?.DriftCoefficient.ToLatex();
        json["diffusion_latex"] = form?.Diffusion.ToLatex();
        json["occupancy_formulas"] = form is null ? null : Texts(form.Occupancy.Select(share => share.ToString()));
        json["warnings"] = Texts(warnings);
        if (behaviour is not null)
        {
            json["responds"] = behaviour.Responds;
            json["response_kind"] = behaviour.Kind.ToString().ToLowerInvariant();
            json["constant_diffusion"] = behaviour.ConstantDiffusion;
            json["constant_mean_run_time"] = behaviour.ConstantMeanRunTime;
            json["constant_run_time_variance"] = behaviour.ConstantRunTimeVariance;
            json["field_range"] = Numbers([behaviour.FieldRange.Low, behaviour.FieldRange.High]);
            json["trends"] = List(behaviour.Trends, trend => new JsonObject
            {
                ["from"] = trend.Range.Low,
                ["to"] = trend.Range.High,
                ["direction"] = trend.Upward ? "up" : "down",
            });
            json["gathers_at"] = Numbers(behaviour.GathersAt);
            json["contrast"] = Number(behaviour.Contrast);
            json["run_length"] = Number(behaviour.RunLength);
            json["field_scale"] = Number(behaviour.FieldScale);
            json["verdict"] = Texts(behaviour.Reasons);
        }
        if (local.Length == 0)
            return json;
        json["occupancy"] = List(local, one => Numbers(one.Occupancy));
        json["Q"] = List(local, one => Matrix(one.Q));
        json["M"] = List(local, one => Matrix(one.M));
        return json;
    }
}
