using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>
/// A result as the tool presents it: a summary, a self-contained page, JSON, and a folder with figures and tables. Get
/// one from <c>result.Report()</c>. Each form is made when it is first asked for.
/// </summary>
/// <example>
/// <code>
/// var robot = new Robot(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), speed: 0.1);
/// Report report = MasterEquation.Stationary(new Study(robot, Arena.Line(1, x))).Report();
/// Console.WriteLine(report.Summary);
/// report.Save("out/ramp");
/// </code>
/// </example>
public sealed class Report
{
    private readonly string title;
    private readonly Lazy<string> summary;
    private readonly Lazy<string> json;
    private readonly Lazy<Page> page;

    /// <param name="kind">The key "kind" of the JSON.</param>
    /// <param name="heading">The page's title, unless the study has one.</param>
    /// <param name="study">The study, if the result has one.</param>
    /// <param name="summary">Gives the result's own text.</param>
    /// <param name="json">Gives the result's own keys.</param>
    /// <param name="fill">Adds the result's own sections and files to the page.</param>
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
        this.json = new(() => WholeJson(kind, study, json()));
        page = new(() => WholePage(study, fill));
    }

    /// <summary>The result in a few lines of text, without its warnings.</summary>
    public string Summary => summary.Value;

    /// <summary>
    /// The result as one JSON object, with the study, the seed, the tolerance and the versions. A number that is not
    /// finite is null. <see cref="SavedResult"/> reads it.
    /// </summary>
    public string Json => json.Value;

    /// <summary>A page that needs no other file and no network.</summary>
    public string Html => page.Value.Document(title);

    /// <summary>The page's content, for a notebook.</summary>
    internal string Fragment => page.Value.Fragment;

    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// Warnings about the call rather than the result, such as a flag without effect. Set them before reading.
    /// </summary>
    internal IReadOnlyList<string> Notices { get; set; } = [];

    /// <summary>The full paths of the user's data behind the result, which saving must leave alone.</summary>
    internal IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>The accounts of the study's measured fields. A result without one study gives its own.</summary>
    internal IReadOnlyList<FieldReading> FieldReadings { get; init; }

    /// <summary>Whether the methods agreed and every tolerance was met.</summary>
    internal bool Passed { get; init; } = true;

    private IEnumerable<string> FieldAccounts => FieldReadings.Select(reading => reading.ToString());

    /// <summary>
    /// Writes report.html, result.json, the figures and the tables into a folder, and removes an earlier report's other
    /// files unless they were edited. If any file cannot be written, the folder stays as it was.
    /// </summary>
    /// <param name="folder">The folder, which is created if need be.</param>
    /// <exception cref="StudyException">
    /// A file cannot be written or replaced, or it holds the tracks or the field that the report is made from.
    /// </exception>
    public void Save(string folder)
    {
        PendingFile[] files =
        [
            .. page.Value.Files,
            new(ResultFolder.PageName, Output.Text(Html)),
            new(ResultFolder.ResultName, Output.Text(Json)),
        ];
        var fieldFiles = FieldReadings.Select(reading => reading.File).OfType<string>();
        ResultFolder.Save(folder, files, [.. Inputs, .. fieldFiles]);
    }

    /// <summary>Describes the result.</summary>
    /// <returns>The summary, then each warning on a line of its own.</returns>
    public override string ToString() => string.Join("\nWarning: ", [Summary, .. Warnings]);

    private string WholeJson(string kind, Study? study, JsonObject body)
    {
        foreach (string notice in Notices)
        {
            body["warnings"] ??= new JsonArray();
            body["warnings"]!.AsArray().Add(notice);
        }
        if (FieldReadings.Count > 0)
            body["field_reading"] = FieldReadingJson.Write(FieldReadings);
        return ResultJson.Document(kind, study, body);
    }

    private Page WholePage(Study? study, Action<Page> fill)
    {
        var whole = new Page().Heading(title, level: 1).Warnings(Notices);
        fill(whole);
        if (FieldReadings.Count > 0)
            whole
                .Heading($"The {FieldReadings[0].Heading.ToLowerInvariant()} as it was read")
                .Paragraphs(FieldAccounts);
        if (StudyWriter.TryWrite(study) is { } text)
            whole.Folded("The study file", text);
        return whole.Note($"MarkovianRobots {ResultJson.Version}");
    }
}
