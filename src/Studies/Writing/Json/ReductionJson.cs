using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>
/// The groups of keys in the JSON of a reduction. A key that presumes one field is null with several, and the key
/// "several_fields" then says so.
/// </summary>
internal static class ReductionJson
{
    private static readonly string[] KeysOfOneField =
    [
        "c",
        "drift_coefficient",
        "gathering",
        "drift_coefficient_formula",
        "drift_coefficient_latex",
        "field_range",
        "trends",
        "gathers_at",
        "contrast",
        "field_scale",
    ];

    /// <summary>A list of each number, with an entry for each point. An only field is "c", whatever its name.</summary>
    public static JsonObject Lists(LocalReduction[] points, IReadOnlyList<string> fields)
    {
        JsonArray Each(Func<LocalReduction, double> value) => Numbers(points.Select(value));
        JsonArray? OfOnlyField(Func<LocalReduction, double> value) => fields.Count == 1 ? Each(value) : null;
        return new()
        {
            ["c"] = OfOnlyField(point => point.C),
            ["drift_coefficient"] = OfOnlyField(point => point.DriftCoefficient),
            ["diffusion"] = Each(point => point.Diffusion),
            ["gathering"] = OfOnlyField(point => point.Gathering),
            ["mean_run_time"] = Each(point => point.RunTimes.Mean),
            ["run_time_variance"] = Each(point => point.RunTimes.Variance),
            ["reversal_rate"] = Each(point => point.RunTimes.ReversalRate),
        };
    }

    /// <summary>Without a closed form, the keys are there and null.</summary>
    public static void AddFormulas(JsonObject json, ClosedForm? form)
    {
        var driftCoefficient = form?.FieldNames.Count == 1 ? form.DriftCoefficient : null;
        json["drift_coefficient_formula"] = driftCoefficient?.ToString();
        json["diffusion_formula"] = form?.Diffusion.ToString();
        json["drift_coefficient_latex"] = driftCoefficient?.ToLatex();
        json["diffusion_latex"] = form?.Diffusion.ToLatex();
        json["occupancy_formulas"] = form is null ? null : List(form.Occupancy, share => share.ToString());
    }

    public static void AddVerdicts(JsonObject json, Behaviour behaviour)
    {
        bool hasOne = behaviour.Fields.Count == 1;
        json["responds"] = behaviour.Responds;
        json["response_kind"] = NameOf(behaviour.Kind);
        json["constant_diffusion"] = behaviour.ConstantDiffusion;
        json["constant_mean_run_time"] = behaviour.ConstantMeanRunTime;
        json["constant_run_time_variance"] = behaviour.ConstantRunTimeVariance;
        json["field_range"] = hasOne ? Ends(behaviour.FieldRange) : null;
        json["trends"] = hasOne ? List(behaviour.Trends, trend => Trend(trend.Range, trend.Upward)) : null;
        json["gathers_at"] = hasOne ? Numbers(behaviour.GathersAt) : null;
        json["contrast"] = hasOne ? Number(behaviour.Contrast) : null;
        json["run_length"] = Number(behaviour.RunLength);
        json["field_scale"] = hasOne ? Number(behaviour.FieldScale) : null;
        json["carries_current"] = behaviour.CarriesCurrent;
        json["verdict"] = Texts(behaviour.Reasons);
    }

    /// <summary>All that belongs to each field, by its name. It comes after the other groups.</summary>
    public static void AddFields(
        JsonObject json,
        IReadOnlyList<string> names,
        ClosedForm? form,
        Behaviour? behaviour,
        LocalReduction[] points
    )
    {
        JsonObject OfField(string name) =>
            Field(name, form, behaviour?.Fields.First(response => response.Name == name), points);

        json["fields"] = ByKey(names, name => name, OfField);
        if (names.Count == 1)
            return;

        json["several_fields"] =
            $"The keys {Words.List(KeysOfOneField.Where(json.ContainsKey))} presume one field, and are null, "
            + $"because there are {names.Count}: {Words.List(names)}. The key fields tells of each.";
    }

    /// <summary>V, Q and M at each point.</summary>
    public static void AddMatrices(JsonObject json, LocalReduction[] points)
    {
        json["occupancy"] = List(points, point => Numbers(point.Occupancy));
        json["Q"] = List(points, point => Rows(point.Q));
        json["M"] = List(points, point => Rows(point.M));
    }

    private static JsonObject Field(string name, ClosedForm? form, FieldResponse? response, LocalReduction[] points)
    {
        var json = new JsonObject
        {
            ["drift_coefficient_formula"] = form?.DriftCoefficientOf(name).ToString(),
            ["drift_coefficient_latex"] = form?.DriftCoefficientOf(name).ToLatex(),
        };
        if (response is not null)
        {
            json["range"] = Ends(response.Range);
            json["tendency"] = NameOf(response.Tendency);
            json["response_kind"] = NameOf(response.Kind);
            json["scale"] = Number(response.Scale);
        }
        if (points.Length > 0)
        {
            json["values"] = Numbers(points.Select(point => point.ValueOf(name)));
            json["drift_coefficient"] = Numbers(points.Select(point => point.DriftCoefficientOf(name)));
            json["gathering"] = Numbers(points.Select(point => point.GatheringOf(name)));
        }
        return json;
    }

    private static string NameOf(Enum value) => value.ToString().ToLowerInvariant();

    private static JsonObject Trend(Interval range, bool upward) =>
        new()
        {
            ["from"] = range.Low,
            ["to"] = range.High,
            ["direction"] = upward ? "up" : "down",
        };

    private static JsonArray Rows(double[,] matrix) => List(matrix.Cast<double>().Chunk(matrix.GetLength(1)), Numbers);
}
