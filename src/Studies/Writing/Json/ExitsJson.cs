using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>
/// Exits as JSON, which <see cref="ExitsJsonReader"/> reads. A mean time of null is infinite, or belongs to an outcome
/// that no robot has. A simulation repeats the keys of its estimates under "standard_error".
/// </summary>
internal static class ExitsJson
{
    public static JsonObject Write(Exits exits)
    {
        var json = RunJson.Write(exits.Run);
        AddEstimates(json, exits, estimate => estimate.Value);
        if (exits.Survival.Count > 0)
            AddCurves(json, exits);
        if (!RunJson.HasStandardErrors(exits.Run))
            return json;

        JsonObject errors = [];
        AddEstimates(errors, exits, estimate => estimate.StandardError);
        json["undecided"] = exits.Undecided;
        json["standard_error"] = errors;
        return json;
    }

    /// <summary>Adds one part of every estimate: its value, or its standard error.</summary>
    private static void AddEstimates(JsonObject json, Exits exits, Func<Estimate, double> part)
    {
        JsonNode? PartOf(Estimate estimate) => double.IsFinite(estimate.Value) ? Number(part(estimate)) : null;

        json["exit_probability"] = ByWall(exits, wall => PartOf(exits.WallProbabilities[wall]));
        json["mean_exit_time"] = PartOf(exits.MeanTime);
        json["never_leaving"] = PartOf(exits.NeverLeaving);
        json["mean_time_of_leavers"] = PartOf(exits.MeanTimeOfLeavers);
        json["capture_probability"] = ByState(exits, state => PartOf(exits.Captures[state].Probability));
        json["mean_capture_time"] = ByState(exits, state => PartOf(exits.Captures[state].MeanTime));
        if (exits.Survival.Count > 0)
            json["survival"] = Numbers(exits.Survival.Select(point => part(point.Survivors)));
    }

    /// <summary>Adds the curves in time that have no standard errors.</summary>
    private static void AddCurves(JsonObject json, Exits exits)
    {
        JsonArray InTime(Func<SurvivalPoint, double> value) => Numbers(exits.Survival.Select(value));

        json["times"] = InTime(point => point.Time);
        json["exited"] = ByWall(exits, wall => InTime(point => point.ExitedByWall[wall]));
        json["captured"] = ByState(exits, state => InTime(point => point.Captured[state]));
        if (!RunJson.HasStandardErrors(exits.Run))
            json["error_estimates"] = InTime(point => point.ErrorEstimate);
    }

    private static JsonObject ByWall(Exits exits, Func<string, JsonNode?> write) =>
        ByKey(exits.WallProbabilities.Keys, wall => wall, write);

    private static JsonObject ByState(Exits exits, Func<string, JsonNode?> write) =>
        ByKey(exits.Captures.Keys, state => state, write);
}
