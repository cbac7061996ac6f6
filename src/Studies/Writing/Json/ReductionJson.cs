using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>The groups of keys in the JSON of a reduction.</summary>
internal static class ReductionJson
{
    /// <summary>Without a closed form, the keys are there and null.</summary>
    public static void AddFormulas(JsonObject json, ClosedForm? form)
    {
        json["drift_coefficient_formula"] = form?.DriftCoefficient.ToString();
        json["diffusion_formula"] = form?.Diffusion.ToString();
        json["drift_coefficient_latex"] = form?.DriftCoefficient.ToLatex();
        json["diffusion_latex"] = form?.Diffusion.ToLatex();
        json["occupancy_formulas"] = form is null ? null : List(form.Occupancy, share => share.ToString());
    }

    public static void AddVerdicts(JsonObject json, Behaviour behaviour)
    {
        json["responds"] = behaviour.Responds;
        json["response_kind"] = behaviour.Kind.ToString().ToLowerInvariant();
        json["constant_diffusion"] = behaviour.ConstantDiffusion;
        json["constant_mean_run_time"] = behaviour.ConstantMeanRunTime;
        json["constant_run_time_variance"] = behaviour.ConstantRunTimeVariance;
        json["field_range"] = Ends(behaviour.FieldRange);
        json["trends"] = List(behaviour.Trends, trend => Trend(trend.Range, trend.Upward));
        json["gathers_at"] = Numbers(behaviour.GathersAt);
        json["contrast"] = Number(behaviour.Contrast);
        json["run_length"] = Number(behaviour.RunLength);
        json["field_scale"] = Number(behaviour.FieldScale);
        json["verdict"] = Texts(behaviour.Reasons);
    }

    /// <summary>V, Q and M at each value of c.</summary>
    public static void AddMatrices(JsonObject json, LocalReduction[] points)
    {
        json["occupancy"] = List(points, point => Numbers(point.Occupancy));
        json["Q"] = List(points, point => Rows(point.Q));
        json["M"] = List(points, point => Rows(point.M));
    }

    private static JsonObject Trend(Interval range, bool upward) =>
        new()
        {
            ["from"] = range.Low,
            ["to"] = range.High,
            ["direction"] = upward ? "up" : "down",
        };

    private static JsonArray Rows(double[,] matrix) => List(matrix.Cast<double>().Chunk(matrix.GetLength(1)), Numbers);
}
