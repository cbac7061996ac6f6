using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>Results as JSON, in the format that docs/tool.md describes and <see cref="SavedResult"/> reads. A number that is not finite is null.</summary>
internal static class ResultJson
{
    public const int FormatVersion = 1;

    public static string Version { get; } = typeof(ResultJson).Assembly.GetName().Version!.ToString(3);

    public static string MethodName(Method method) =>
        method switch
        {
            Method.Master => "master",
            Method.FokkerPlanck => "fokker-planck",
            _ => "ibm",
        };

    public static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);

    public static JsonArray Numbers(IEnumerable<double> values) => List(values, value => Number(value));

    public static JsonArray Texts(IEnumerable<string> texts) => List(texts, text => text);

    public static JsonObject Keyed(IEnumerable<(string Key, JsonNode? Value)> pairs) =>
        new(pairs.Select(pair => KeyValuePair.Create(pair.Key, pair.Value)));

    /// <summary>A table as one list for each column.</summary>
    public static JsonObject Columns(Table table)
    {
        var rows = table.Rows.Select(row => row.ToArray()).ToList();
        return Keyed(
            table.Columns.Select(
                (name, column) =>
                    (
                        name,
                        (JsonNode?)List(rows, row => row[column] is string text ? text : Number((double?)row[column]))
                    )
            )
        );
    }

    /// <summary>The result's own keys, between what every result records.</summary>
    public static string Document(string kind, Study? study, JsonObject body)
    {
        body.Insert(0, "format_version", FormatVersion);
        body.Insert(1, "kind", kind);
        body["library_version"] = Version;
        body["linear_algebra_provider"] = LinearAlgebraProvider.Name;
        body["title"] = study?.Title;
        if (!body.ContainsKey("study"))
            body["study"] = StudyWriter.TryWrite(study);
        if (body["study"] is null && study is not null)
            body["study_description"] = study.ToString();
        return body.ToJsonString(
                new JsonSerializerOptions
                {
                    WriteIndented = true,
                    IndentSize = 1,
                    NewLine = "\n",
                }
            ) + "\n";
    }

    public static JsonObject Of(RunRecord run) =>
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

    public static JsonObject? Of(Answer? answer) =>
        answer switch
        {
            null => null,
            { Exits: { } exits } => ExitsJson.Write(exits),
            _ => DensityJson.Write(answer.Densities),
        };

    public static JsonObject Of(Validation validation) =>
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
            ["master"] = Of(validation.Master),
            ["fokker_planck"] = Of(validation.FokkerPlanck),
            ["ibm"] = Of(validation.Simulation),
        };
}
