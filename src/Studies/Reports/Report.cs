using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>A result as the tool presents it: a summary, a self-contained page, JSON, and a folder with figures and tables. Get one from <c>result.Report()</c>.</summary>
public sealed class Report
{
    private readonly string title;
    private readonly Lazy<string> summary,
        json;
    private readonly Lazy<Page> page;

    internal Report(
        string kind,
        string heading,
        Study? study,
        Func<string> summary,
        Func<JsonObject> json,
        Action<Page> fill
    )
    {
        title = study?.Title is { Length: > 0 } given ? given : heading;
        FieldReadings = study?.Arena.FieldReadings ?? [];
        this.summary = new(() => string.Join("\n\n", [summary(), .. FieldAccounts]));
        this.json = new(() => ResultJson.Document(kind, study, WithFieldReading(WithNotices(json()))));
        page = new(() =>
        {
            var built = new Page().Heading(title, 1).Warnings(Notices);
            fill(built);
            if (FieldReadings.Count > 0)
                built.Heading("The field as it was read").Paragraphs(FieldAccounts);
            if (StudyWriter.TryWrite(study) is { } text)
                built.Folded("The study file", text);
            return built.Note($"MarkovianRobots {ResultJson.Version}");
        });
    }

    /// <summary>The result in a few lines of text.</summary>
    public string Summary => summary.Value;

    /// <summary>The result as one JSON object, with the study, the seed, the tolerance and the versions. <see cref="SavedResult"/> reads it.</summary>
    public string Json => json.Value;

    /// <summary>A page that needs no other file and no network.</summary>
    public string Html => page.Value.Document(title);

    internal string Fragment => page.Value.Fragment;

    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Warnings about the call rather than the result, such as a flag without effect. Set them before reading.</summary>
    internal IReadOnlyList<string> Notices { get; set; } = [];

    /// <summary>The full paths of the user's data behind the result, which saving must leave alone.</summary>
    internal IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>The accounts of the study's measured fields. A result without one study gives its own.</summary>
    internal IReadOnlyList<FieldReading> FieldReadings { get; init; }

    private IEnumerable<string> FieldAccounts => FieldReadings.Select(reading => reading.ToString());

    /// <summary>Whether the methods agreed and every tolerance was met.</summary>
    internal bool Passed { get; init; } = true;

    /// <summary>
    /// Writes report.html, result.json, the figures and the tables into a folder, and removes an earlier report's other
    /// files unless they were edited. If any file cannot be written, the folder stays as it was.
    /// </summary>
    /// <param name="folder">The folder, which is created if need be.</param>
    public void Save(string folder) =>
        ResultFolder.Save(
            folder,
            [.. page.Value.Files, ("report.html", Output.Text(Html)), ("result.json", Output.Text(Json))],
            [.. Inputs, .. FieldReadings.Select(reading => reading.File).OfType<string>()]
        );

    /// <summary>The summary, then any warnings.</summary>
    public override string ToString() => string.Join("\nWarning: ", [Summary, .. Warnings]);

    private JsonObject WithFieldReading(JsonObject body)
    {
        if (FieldReadings.Count > 0)
            body["field_reading"] = FieldReadingJson.Write(FieldReadings);
        return body;
    }

    private JsonObject WithNotices(JsonObject body)
    {
        if (Notices.Count == 0)
            return body;

        var warnings = (JsonArray)(body["warnings"] ??= new JsonArray());
        foreach (string notice in Notices)
            warnings.Add(notice);
        return body;
    }
}
