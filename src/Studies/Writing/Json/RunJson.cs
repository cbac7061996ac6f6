using System.Text.Json;
using System.Text.Json.Nodes;
using static MarkovianRobots.JsonReading;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>
/// The record of a run as JSON, and back. A density's or an exit's own keys follow in the same object.
/// </summary>
internal static class RunJson
{
    /// <summary>Keeps a damaged number within what a <see cref="TimeSpan"/> can hold.</summary>
    private const double MostSeconds = 1e9;

    /// <summary>Whether a run's values have standard errors, rather than one estimate of their error.</summary>
    public static bool HasStandardErrors(RunRecord run) =>
        run.Method switch
        {
            Method.Simulation => true,
            Method.Master or Method.FokkerPlanck => false,
        };

    public static JsonObject Write(RunRecord run) =>
        new()
        {
            ["method"] = MethodName(run.Method),
            ["converged"] = run.Converged,
            ["tolerance"] = Number(run.Tolerance),
            ["error_estimate"] = Number(run.ErrorEstimate),
            ["cells"] = List(run.Cells, cells => cells),
            ["angular_order"] = run.AngularOrder,
            ["seed"] = run.Seed,
            ["robots"] = run.Robots,
            ["precision"] = Number(run.Precision),
            ["burn_in"] = Number(run.BurnIn),
            ["duration"] = Number(run.Duration),
            ["steps"] = run.Steps,
            ["seconds"] = run.Elapsed.TotalSeconds,
            ["warnings"] = Texts(run.Warnings),
        };

    public static RunRecord Read(JsonElement json)
    {
        string? name = json.GetProperty("method").GetString();
        double seconds = json.GetProperty("seconds").GetDouble();
        return new(Enum.GetValues<Method>().First(method => MethodName(method) == name))
        {
            Tolerance = OptionalNumber(json, "tolerance"),
            ErrorEstimate = OptionalNumber(json, "error_estimate"),
            Cells = WholeNumbers(json.GetProperty("cells")).AsReadOnly(),
            AngularOrder = JsonReading.Optional(json, "angular_order")?.GetInt32(),
            Seed = JsonReading.Optional(json, "seed")?.GetInt64(),
            Robots = JsonReading.Optional(json, "robots")?.GetInt64(),
            Precision = OptionalNumber(json, "precision"),
            BurnIn = OptionalNumber(json, "burn_in"),
            Duration = OptionalNumber(json, "duration"),
            Steps = json.GetProperty("steps").GetInt64(),
            Elapsed = TimeSpan.FromSeconds(Math.Clamp(seconds, 0, MostSeconds)),
            Warnings = JsonReading.Texts(json, "warnings"),
        };
    }
}
