using System.Text.Json;
using System.Text.Json.Nodes;
using static MarkovianRobots.JsonReading;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>A validation as JSON, and back.</summary>
internal static class ValidationJson
{
    public static JsonObject Write(Validation validation) =>
        new()
        {
            ["outcome"] = validation.Outcome.ToString().ToLowerInvariant(),
            ["agrees"] = validation.Agrees,
            ["conclusive"] = validation.Conclusive,
            ["p_value"] = Number(validation.PValue),
            ["false_alarm_rate"] = validation.FalseAlarmRate,
            ["sensitivity"] = Number(validation.Sensitivity),
            ["reduction_holds"] = validation.ReductionHolds,
            ["reduction_conclusive"] = validation.ReductionConclusive,
            ["reduction_error"] = Number(validation.ReductionError),
            ["response"] = Number(validation.Response),
            ["peak_position"] = validation.Headline?.PeakPosition is { } position ? Numbers(position) : null,
            ["peak_contrast"] = Number(validation.Headline?.PeakContrast),
            ["converged"] = validation.Converged,
            ["seed"] = validation.Simulation.Run.Seed,
            ["tolerance"] = Number((validation.Master ?? validation.FokkerPlanck)?.Run.Tolerance),
            ["verdict"] = Texts(validation.Verdict),
            ["warnings"] = Texts(validation.Warnings),
            ["master"] = AnswerJson.Write(validation.Master),
            ["fokker_planck"] = AnswerJson.Write(validation.FokkerPlanck),
            ["ibm"] = AnswerJson.Write(validation.Simulation),
        };

    public static Validation Read(JsonElement json, Study? study)
    {
        Answer? AnswerAt(string key) => AnswerJson.Read(JsonReading.Optional(json, key), study);
        bool? OptionalFlag(string key) => JsonReading.Optional(json, key)?.GetBoolean();

        var master = AnswerAt("master");
        var fokkerPlanck = AnswerAt("fokker_planck");
        var robots = AnswerAt("ibm") ?? throw new FormatException();
        return new(study, master, fokkerPlanck, robots, json.GetProperty("false_alarm_rate").GetDouble())
        {
            PValue = OptionalNumber(json, "p_value"),
            Conclusive = OptionalFlag("conclusive") ?? WasConclusive(json),
            ReductionConclusive = OptionalFlag("reduction_conclusive") ?? json.GetProperty("converged").GetBoolean(),
            Sensitivity = OptionalNumber(json, "sensitivity") ?? double.PositiveInfinity,
            ReductionHolds = json.GetProperty("reduction_holds").GetBoolean(),
            ReductionError = OptionalNumber(json, "reduction_error"),
            Response = OptionalNumber(json, "response") ?? double.NaN,
            Verdict = JsonReading.Texts(json, "verdict"),
            Warnings = JsonReading.Texts(json, "warnings"),
        };
    }

    // Version 1.0 did not judge this. A tenth of the robots misplaced is twice this sensitivity, or more.
    private static bool WasConclusive(JsonElement json)
    {
        if (JsonReading.Optional(json, "agrees") is not { } agrees)
            return false;
        return !agrees.GetBoolean() || OptionalNumber(json, "sensitivity") < GrossError.Share;
    }
}
