using System.Text.Json;

namespace MarkovianRobots;

/// <summary>A result.json read back. The property that matches its <see cref="Kind"/> holds the result; the others are null.</summary>
public sealed class SavedResult
{
    private SavedResult(JsonElement json, string path)
    {
        (Json, FormatVersion, Kind, LibraryVersion) = (
            json,
            json.GetProperty("format_version").GetInt32(),
            json.GetProperty("kind").GetString()!,
            json.GetProperty("library_version").GetString()!
        );
        if (FormatVersion > ResultJson.FormatVersion)
            throw new StudyException(
                $"The result has format {FormatVersion}, from version {LibraryVersion} of the library.",
                "Update the library to read it.",
                null,
                path
            );
        StudyText = Optional(json, "study")?.GetString();
        Study = Rebuilt();
        if (Kind == "density")
            Density = Densities(json)[0];
        if (Kind == "evolution")
            Evolution = new(Densities(json));
        if (Kind == "exits")
            Exits = ExitsOf(json);
        if (Kind == "sweep")
            Sweep = SweepResult.From(json);
        if (Kind != "validation")
            return;
        Answer? AnswerOf(string key) =>
            Optional(json, key) is not { } part ? null
            : part.TryGetProperty("density", out _) ? new(Densities(part))
            : new(ExitsOf(part));
        Validation = new(
            Study,
            AnswerOf("master"),
            AnswerOf("fokker_planck"),
            AnswerOf("ibm") ?? throw new FormatException(),
            json.GetProperty("false_alarm_rate").GetDouble()
        )
        {
            PValue = Number(json, "p_value"),
            Conclusive = Optional(json, "conclusive")?.GetBoolean() ?? WasConclusive(json),
            ReductionConclusive = Optional(json, "reduction_conclusive")?.GetBoolean()
                ?? json.GetProperty("converged").GetBoolean(),
            Sensitivity = Number(json, "sensitivity") ?? double.PositiveInfinity,
            ReductionHolds = json.GetProperty("reduction_holds").GetBoolean(),
            ReductionError = Number(json, "reduction_error"),
            Response = Number(json, "response") ?? double.NaN,
            Verdict = Texts(json, "verdict"),
            Warnings = Texts(json, "warnings"),
        };
    }

    /// <summary>"density", "evolution", "exits", "validation", "sweep", "reduction", "tracks", "design", "optimum" or "atlas".</summary>
    public string Kind { get; }

    /// <summary>The version of the file's format.</summary>
    public int FormatVersion { get; }

    /// <summary>The version of the library that wrote it.</summary>
    public string LibraryVersion { get; }

    /// <summary>The whole file, for the kinds and keys that have no property here.</summary>
    public JsonElement Json { get; }

    /// <summary>The study as a study file; null if it held a delegate.</summary>
    public string? StudyText { get; }

    /// <summary>The study; null if it held a delegate, or if a table that it names is gone.</summary>
    public Study? Study { get; }

    /// <summary>A stationary density.</summary>
    public Density? Density { get; }

    /// <summary>Densities at times.</summary>
    public Evolution? Evolution { get; }

    /// <summary>Exits.</summary>
    public Exits? Exits { get; }

    /// <summary>A validation.</summary>
    public Validation? Validation { get; }

    /// <summary>A sweep.</summary>
    public SweepResult? Sweep { get; }

    /// <summary>Reads a result.json, or the one in a folder.</summary>
    /// <exception cref="StudyException">The file is missing, damaged, or of a later format.</exception>
    public static SavedResult Load(string path)
    {
        if (Directory.Exists(path))
            path = Path.Combine(path, "result.json");
        try
        {
            using var document = JsonDocument.Parse(TextFile.Read(path, 1000 << 20));
            return new(document.RootElement.Clone(), path);
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or IndexOutOfRangeException
                        or ArgumentException
            )
        {
            throw new StudyException(
                "This is not a whole result of this library.",
                "Give a result.json that the tool or Report.Save wrote.",
                null,
                path,
                (int?)(error as JsonException)?.LineNumber + 1
            );
        }
    }

    internal static JsonElement? Optional(JsonElement json, string key) =>
        json.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    internal static double[] Numbers(JsonElement list) =>
        [.. list.EnumerateArray().Select(item => item.ValueKind == JsonValueKind.Null ? double.NaN : item.GetDouble())];

    internal static string[] Texts(JsonElement json, string key) =>
        [.. json.GetProperty(key).EnumerateArray().Select(item => item.GetString() ?? "")];

    private static double? Number(JsonElement json, string key) => Optional(json, key)?.GetDouble();

    // Version 1.0 did not judge this. A tenth of the robots misplaced is twice this sensitivity, or more.
    private static bool WasConclusive(JsonElement json) =>
        Optional(json, "agrees") is { } agrees
        && (!agrees.GetBoolean() || Number(json, "sensitivity") < GrossError.Share);

    private static RunRecord RunOf(JsonElement json) =>
        new(
            Enum.GetValues<Method>()
                .First(method => ResultJson.MethodName(method) == json.GetProperty("method").GetString())
        )
        {
            Tolerance = Number(json, "tolerance"),
            ErrorEstimate = Number(json, "error_estimate"),
            Cells = [.. Numbers(json.GetProperty("cells")).Select(cells => (int)cells)],
            AngularOrder = Optional(json, "angular_order")?.GetInt32(),
            Seed = Optional(json, "seed")?.GetInt64(),
            Robots = Optional(json, "robots")?.GetInt64(),
            Precision = Number(json, "precision"),
            BurnIn = Number(json, "burn_in"),
            Duration = Number(json, "duration"),
            Steps = json.GetProperty("steps").GetInt64(),
            Elapsed = TimeSpan.FromSeconds(Math.Clamp(json.GetProperty("seconds").GetDouble(), 0, 1e9)),
            Warnings = Texts(json, "warnings"),
        };

    private Study? Rebuilt()
    {
        try
        {
            return StudyText is null ? null : StudyFile.Parse(StudyText).Study;
        }
        catch (StudyException)
        {
            return null;
        }
    }

    private Density[] Densities(JsonElement json) => DensityJson.Read(json, Study, RunOf(json));

    private Exits ExitsOf(JsonElement json) => ExitsJson.Read(json, Study, RunOf(json));
}
