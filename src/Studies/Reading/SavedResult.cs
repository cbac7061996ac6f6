using System.Text.Json;

namespace MarkovianRobots;

/// <summary>
/// A result.json read back, from this version of the library or an earlier one. The property that matches its
/// <see cref="Kind"/> holds the result, and the others are null. A kind without a property is in <see cref="Json"/>.
/// </summary>
/// <example>
/// <code>
/// var robot = new Robot(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), speed: 0.1);
/// MasterEquation.Stationary(new Study(robot, Arena.Line(1, x))).Report().Save("out/ramp");
///
/// SavedResult saved = SavedResult.Load("out/ramp");
/// Console.WriteLine(saved.Density?.Contrast);
/// Console.WriteLine(saved.Json.GetProperty("error_estimate").GetDouble());
/// </code>
/// </example>
public sealed class SavedResult
{
    /// <summary>1000 MB: the file is read as one string, which can hold little more.</summary>
    private const int MostBytes = 1000 << 20;

    private SavedResult(JsonElement json, string path)
    {
        Json = json;
        FormatVersion = json.GetProperty("format_version").GetInt32();
        Kind = json.GetProperty("kind").GetString()!;
        LibraryVersion = json.GetProperty("library_version").GetString()!;
        if (FormatVersion > ResultJson.FormatVersion)
        {
            throw new StudyException(
                $"The result has format {FormatVersion}, from version {LibraryVersion} of the library.",
                "Update the library to read it.",
                file: path
            );
        }

        StudyText = JsonReading.Optional(json, "study")?.GetString();
        Study = StudyText is null ? null : TryBuildStudy(StudyText);
        switch (Kind)
        {
            case "density":
                Density = DensityJsonReader.Read(json, Study)[0];
                break;
            case "evolution":
                Evolution = new(DensityJsonReader.Read(json, Study));
                break;
            case "exits":
                Exits = ExitsJsonReader.Read(json, Study);
                break;
            case "validation":
                Validation = ValidationJson.Read(json, Study);
                break;
            case "sweep":
                Sweep = SweepResult.From(json);
                break;
        }
    }

    /// <summary>
    /// "density", "evolution", "exits", "validation", "sweep", "reduction", "tracks", "fit", "design", "optimum" or
    /// "atlas"; or "unfinished", for a validation by the tool that ended before its robots had.
    /// </summary>
    public string Kind { get; }

    /// <summary>The version of the file's format; so far always 1.</summary>
    public int FormatVersion { get; }

    /// <summary>The version of the library that wrote it, such as "1.1.0".</summary>
    public string LibraryVersion { get; }

    /// <summary>
    /// The whole file, for the kinds and keys that have no property here. docs/tool.md lists the keys.
    /// </summary>
    public JsonElement Json { get; }

    /// <summary>
    /// The study as a study file; null if the result has no study, or one that <see cref="StudyFile.Format"/> refuses.
    /// </summary>
    public string? StudyText { get; }

    /// <summary>The study; null without <see cref="StudyText"/>, or if a table that it names is gone.</summary>
    public Study? Study { get; }

    /// <summary>The stationary density, for the kind "density"; otherwise null.</summary>
    public Density? Density { get; }

    /// <summary>The densities at times, for the kind "evolution"; otherwise null.</summary>
    public Evolution? Evolution { get; }

    /// <summary>The exits, for the kind "exits"; otherwise null.</summary>
    public Exits? Exits { get; }

    /// <summary>The validation, for the kind "validation"; otherwise null.</summary>
    public Validation? Validation { get; }

    /// <summary>The sweep, for the kind "sweep"; otherwise null.</summary>
    public SweepResult? Sweep { get; }

    /// <summary>Reads a result that the tool or <see cref="Report.Save"/> wrote.</summary>
    /// <param name="path">The file, of at most 1000 MB, or a folder that holds a result.json.</param>
    /// <returns>The result, with its study if that can be built again.</returns>
    /// <exception cref="StudyException">The file is missing, too large, damaged, or of a later format.</exception>
    public static SavedResult Load(string path)
    {
        if (Directory.Exists(path))
            path = Path.Combine(path, ResultFolder.ResultName);
        try
        {
            using var document = JsonDocument.Parse(TextFile.Read(path, MostBytes));
            return new(document.RootElement.Clone(), path);
        }
        catch (Exception error) when (ShowsDamage(error))
        {
            int? lineIndex = (int?)(error as JsonException)?.LineNumber;
            throw new StudyException(
                "This is not a whole result of this library.",
                "Give a result.json that the tool or Report.Save wrote.",
                file: path,
                line: lineIndex + 1
            );
        }
    }

    /// <summary>The readers check little: a missing key, a wrong type or a short list throws one of these.</summary>
    private static bool ShowsDamage(Exception error) =>
        error
            is JsonException
                or KeyNotFoundException
                or InvalidOperationException
                or FormatException
                or IndexOutOfRangeException
                or ArgumentException;

    private static Study? TryBuildStudy(string text)
    {
        try
        {
            return StudyFile.Parse(text).Study;
        }
        catch (StudyException)
        {
            return null;
        }
    }
}
