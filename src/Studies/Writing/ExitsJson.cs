using System.Text.Json;
using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>
/// Exits as JSON, and back. A mean time of null is infinite, or belongs to an outcome that no robot has.
/// </summary>
internal static class ExitsJson
{
    public static JsonObject Write(Exits exits)
    {
        var json = Of(exits.Run);
        AddFigures(json, exits, estimate => estimate.Value);
        if (exits.Survival.Count > 0)
        {
            JsonArray Curve(Func<SurvivalPoint, double> value) => Numbers(exits.Survival.Select(value));
            json["times"] = Curve(point => point.Time);
            json["exited"] = BySide(exits, side => Curve(point => point.Exited[side]));
            json["captured"] = ByState(exits, state => Curve(point => point.Captured[state]));
            if (exits.Run.Method != Method.Simulation)
                json["error_estimates"] = Curve(point => point.ErrorEstimate);
        }
        if (exits.Run.Method != Method.Simulation)
            return json;

        json["undecided"] = exits.Undecided;
        json["standard_error"] = AddFigures([], exits, estimate => estimate.StandardError);
        return json;
    }

    /// <summary>The keys of traps and captures are missing from the results of version 1.0.</summary>
    public static Exits Read(JsonElement json, Study? study, RunRecord run)
    {
        var errors = SavedResult.Optional(json, "standard_error");
        Estimate Figure(Func<JsonElement, JsonElement?> find, double ifNull = double.NaN) =>
            new(NumberOr(find(json), ifNull), NumberOr(errors is { } given ? find(given) : null, 0));
        Estimate Plain(string key, double ifNull) => Figure(part => SavedResult.Optional(part, key), ifNull);
        Estimate Keyed(string key, string name, double ifNull = double.NaN) =>
            Figure(part => SavedResult.Optional(part, key)?.GetProperty(name), ifNull);

        Capture CaptureBy(string state)
        {
            var probability = Keyed("capture_probability", state);
            return new(probability, Keyed("mean_capture_time", state, MissingTime(probability.Value)));
        }

        Estimate[] walls =
        [
            .. Names(json.GetProperty("exit_probability")).Select(side => Keyed("exit_probability", side)),
        ];
        var never = Plain("never_leaving", 0);
        double undecided = Plain("undecided", 0).Value;
        var meanTime = Plain(
            "mean_exit_time",
            undecided > 0 && undecided == never.Value ? double.NaN : double.PositiveInfinity
        );
        bool hasLeavers = json.TryGetProperty("mean_time_of_leavers", out _);
        return new(study, walls, meanTime, ReadSurvival(json, errors), run)
        {
            MeanTimeOfLeavers = hasLeavers ? Plain("mean_time_of_leavers", MissingTime(1 - never.Value)) : meanTime,
            NeverLeaving = never,
            Undecided = undecided,
            Captures = Names(SavedResult.Optional(json, "capture_probability")).ToDictionary(state => state, CaptureBy),
        };
    }

    private static SurvivalPoint[] ReadSurvival(JsonElement json, JsonElement? errors)
    {
        SurvivalPoint Point(double time, int i)
        {
            var survivors = new Estimate(
                json.GetProperty("survival")[i].GetDouble(),
                NumberOr(errors?.GetProperty("survival")[i], 0)
            );
            var captured = SavedResult.Optional(json, "captured");
            return new(
                time,
                survivors,
                json.GetProperty("exited").EnumerateObject().Select(side => side.Value[i].GetDouble())
            )
            {
                Captured = Names(captured)
                    .ToDictionary(state => state, state => captured!.Value.GetProperty(state)[i].GetDouble()),
                ErrorEstimate = NumberOr(SavedResult.Optional(json, "error_estimates")?[i], 0),
            };
        }
        return SavedResult.Optional(json, "times") is { } times ? [.. SavedResult.Numbers(times).Select(Point)] : [];
    }

    private static JsonObject AddFigures(JsonObject json, Exits exits, Func<Estimate, double> part)
    {
        JsonNode? Figure(Estimate estimate) => double.IsFinite(estimate.Value) ? Number(part(estimate)) : null;

        json["exit_probability"] = BySide(exits, side => Figure(exits.Probabilities[side]));
        json["mean_exit_time"] = Figure(exits.MeanTime);
        json["never_leaving"] = Figure(exits.NeverLeaving);
        json["mean_time_of_leavers"] = Figure(exits.MeanTimeOfLeavers);
        json["capture_probability"] = ByState(exits, state => Figure(exits.Captures[state].Probability));
        json["mean_capture_time"] = ByState(exits, state => Figure(exits.Captures[state].MeanTime));
        if (exits.Survival.Count > 0)
            json["survival"] = Numbers(exits.Survival.Select(point => part(point.Survivors)));
        return json;
    }

    private static double MissingTime(double probability) => probability > 0 ? double.PositiveInfinity : double.NaN;

    private static double NumberOr(JsonElement? value, double ifNull) =>
        value is { ValueKind: not JsonValueKind.Null } number ? number.GetDouble() : ifNull;

    private static IEnumerable<string> Names(JsonElement? keyed) =>
        keyed?.EnumerateObject().Select(item => item.Name) ?? [];

    private static JsonObject BySide(Exits exits, Func<Side, JsonNode?> write) =>
        ResultJson.Keyed(exits.Probabilities.Keys.Select(side => (NamedWall.NameOf(side), write(side))));

    private static JsonObject ByState(Exits exits, Func<string, JsonNode?> write) =>
        ResultJson.Keyed(exits.Captures.Keys.Select(state => (state, write(state))));
}
