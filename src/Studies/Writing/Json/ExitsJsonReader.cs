using System.Text.Json;
using static MarkovianRobots.JsonReading;

namespace MarkovianRobots;

/// <summary>
/// Reads what <see cref="ExitsJson"/> writes. The keys of traps and captures are missing from the results of version
/// 1.0.
/// </summary>
internal sealed class ExitsJsonReader(JsonElement json)
{
    /// <summary>A simulation's standard errors, under the same keys as the values.</summary>
    private readonly JsonElement? errors = Optional(json, "standard_error");

    public static Exits Read(JsonElement json, Study? study) => new ExitsJsonReader(json).ReadExits(study);

    /// <summary>
    /// What a mean time of null stands for: infinity if any robot has that outcome, and otherwise NaN.
    /// </summary>
    private static double MissingTime(double probability) => probability > 0 ? double.PositiveInfinity : double.NaN;

    private static double NumberOr(JsonElement? value, double ifNull) =>
        value is { ValueKind: not JsonValueKind.Null } number ? number.GetDouble() : ifNull;

    private Exits ReadExits(Study? study)
    {
        var run = RunJson.Read(json);
        var walls = KeysOf(json.GetProperty("exit_probability"));
        var probabilities = walls.Select(wall => (wall, ReadEstimate("exit_probability", wall, double.NaN)));
        var neverLeaving = ReadEstimate("never_leaving", ifNull: 0);
        double undecided = ReadEstimate("undecided", ifNull: 0).Value;

        // If no robot was proven to be stuck, the mean time is unknown rather than infinite.
        bool noneIsProvenStuck = undecided > 0 && undecided == neverLeaving.Value;
        var meanTime = ReadEstimate("mean_exit_time", noneIsProvenStuck ? double.NaN : double.PositiveInfinity);
        var meanTimeOfLeavers = json.TryGetProperty("mean_time_of_leavers", out _)
            ? ReadEstimate("mean_time_of_leavers", MissingTime(1 - neverLeaving.Value))
            : meanTime;

        return new(study, probabilities, meanTime, ReadSurvival(), run)
        {
            MeanTimeOfLeavers = meanTimeOfLeavers,
            NeverLeaving = neverLeaving,
            Undecided = undecided,
            Captures = KeysOf(Optional(json, "capture_probability")).ToDictionary(state => state, ReadCapture),
        };
    }

    private Capture ReadCapture(string state)
    {
        var probability = ReadEstimate("capture_probability", state, double.NaN);
        var meanTime = ReadEstimate("mean_capture_time", state, MissingTime(probability.Value));
        return new(probability, meanTime);
    }

    private SurvivalPoint[] ReadSurvival() =>
        Optional(json, "times") is { } times ? [.. Numbers(times).Select(ReadSurvivalPoint)] : [];

    private SurvivalPoint ReadSurvivalPoint(double time, int index)
    {
        double survivors = json.GetProperty("survival")[index].GetDouble();
        double standardError = NumberOr(errors?.GetProperty("survival")[index], 0);
        var exited = json.GetProperty("exited")
            .EnumerateObject()
            .Select(wall => (wall.Name, wall.Value[index].GetDouble()));

        var captured = Optional(json, "captured");
        double CapturedBy(string state) => captured!.Value.GetProperty(state)[index].GetDouble();

        return new(time, new Estimate(survivors, standardError), exited)
        {
            Captured = KeysOf(captured).ToDictionary(state => state, CapturedBy),
            ErrorEstimate = NumberOr(Optional(json, "error_estimates")?[index], 0),
        };
    }

    private Estimate ReadEstimate(string key, double ifNull) => ReadEstimate(part => Optional(part, key), ifNull);

    /// <summary>The estimate for one side or state, in the object under a key.</summary>
    private Estimate ReadEstimate(string key, string name, double ifNull) =>
        ReadEstimate(part => Optional(part, key)?.GetProperty(name), ifNull);

    /// <summary>Looks in the same place among the values and among the errors.</summary>
    private Estimate ReadEstimate(Func<JsonElement, JsonElement?> find, double ifNull)
    {
        double value = NumberOr(find(json), ifNull);
        double standardError = errors is { } given ? NumberOr(find(given), 0) : 0;
        return new(value, standardError);
    }
}
