using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>The files of a run of version 1.0, which wrote no manifest. Its result and its page tell them.</summary>
/// <remarks>The names here are those of that version, and must not follow later changes to the reports.</remarks>
internal static class UnlistedFiles
{
    private const string Version = "1.0.0";

    private static readonly string[] ValidatedMethods = ["master", "fokker_planck", "ibm"];

    private static readonly string[] FigureNames =
    [
        "density",
        "survival",
        "residuals",
        "exits",
        "motif",
        "field",
        "coefficients",
        "run-times",
        "sweep",
        "tracks",
        "strongest-*",
    ];

    /// <summary>Their names, without any that was changed after the run.</summary>
    public static IEnumerable<string> In(string folder)
    {
        string resultPath = Path.Combine(folder, "result.json");
        if (ReadResult(resultPath) is not { } result)
            return [];

        // The result was written last.
        var finished = File.GetLastWriteTimeUtc(resultPath);
        bool IsUnchanged(string name) => File.GetLastWriteTimeUtc(Path.Combine(folder, name)) <= finished;
        return DataFiles(result).Concat(FigureFiles(folder)).Where(IsUnchanged);
    }

    /// <summary>Null unless the path holds a result of that version.</summary>
    private static JsonObject? ReadResult(string path)
    {
        if (!File.Exists(path))
            return null;
        try
        {
            using var stream = File.OpenRead(path);
            var result = JsonNode.Parse(stream) as JsonObject;
            return result?["library_version"]?.ToString() == Version ? result : null;
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            return null;
        }
    }

    // The page holds each of its figures word for word.
    private static IEnumerable<string> FigureFiles(string folder)
    {
        string pagePath = Path.Combine(folder, "report.html");
        if (!File.Exists(pagePath))
            return [];

        string page = File.ReadAllText(pagePath);
        bool IsOnPage(string path) => page.Contains($"<div>{File.ReadAllText(path)}</div>", StringComparison.Ordinal);

        var candidates = FigureNames.SelectMany(name => Directory.GetFiles(folder, $"{name}.svg"));
        return candidates.Where(IsOnPage).Select(path => Path.GetFileName(path));
    }

    private static IEnumerable<string> DataFiles(JsonObject result) =>
        result["kind"]?.ToString() switch
        {
            "density" or "evolution" or "exits" => OfAnswer(result, ""),
            "validation" => ValidatedMethods.SelectMany(method => OfAnswer(result[method] as JsonObject, $"{method}_")),
            "reduction" when result["c"] is JsonArray { Count: > 0 } => ["reduction.tex", "reduction.csv"],
            "reduction" => ["reduction.tex"],
            "sweep" => ["sweep.csv"],
            "atlas" => ["atlas.csv"],
            "tracks" => ["tracks.csv"],
            _ => [],
        };

    private static IEnumerable<string> OfAnswer(JsonObject? answer, string prefix)
    {
        if (answer is null)
            return [];

        var times = answer["times"] as JsonArray;
        if (answer["bins"] is not JsonArray bins)
            return times is null ? ["exits.csv"] : ["exits.csv", "survival.csv"];
        if (bins.Count == 1)
            return ["density.csv"];

        var frames = times?.Select((_, index) => $"{prefix}density_{index}.vti") ?? [$"{prefix}density.vti"];
        return ["density.csv", $"{prefix}density.npy", .. frames];
    }
}
