using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>
/// What the JSON of all results shares, in the format that "Results" in docs/tool.md describes and
/// <see cref="SavedResult"/> reads. A number that is not finite is null.
/// </summary>
internal static class ResultJson
{
    public const int FormatVersion = 1;

    /// <summary>The library's version, such as 1.1.0.</summary>
    public static string Version { get; } = typeof(ResultJson).Assembly.GetName().Version!.ToString(fieldCount: 3);

    /// <summary>A method's name in results and on the command line.</summary>
    public static string MethodName(Method method) =>
        method switch
        {
            Method.Master => "master",
            Method.FokkerPlanck => "fokker-planck",
            Method.Simulation => "ibm",
        };

    public static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);

    public static JsonArray Numbers(IEnumerable<double> values) => List(values, value => Number(value));

    public static JsonArray Texts(IEnumerable<string> texts) => List(texts, text => text);

    public static JsonArray Ends(Interval interval) => Numbers([interval.Low, interval.High]);

    public static JsonObject Keyed(IEnumerable<(string Key, JsonNode? Value)> pairs) =>
        new(pairs.Select(pair => KeyValuePair.Create(pair.Key, pair.Value)));

    /// <summary>An object with a key for each item.</summary>
    public static JsonObject ByKey<T>(IEnumerable<T> items, Func<T, string> keyOf, Func<T, JsonNode?> write) =>
        Keyed(items.Select(item => (keyOf(item), write(item))));

    /// <summary>A table as one list for each column.</summary>
    public static JsonObject Columns(Table table)
    {
        static JsonNode? Cell(object? cell) => cell is string text ? text : Number((double?)cell);

        var rows = table.Rows.Select(row => row.ToArray()).ToList();
        return ByKey(
            table.Columns.Index(),
            column => column.Item,
            column => List(rows, row => Cell(row[column.Index]))
        );
    }

    /// <summary>The text of a result: its own keys, between those that every result records.</summary>
    /// <param name="kind">The kind of result.</param>
    /// <param name="study">Its study, if it has one.</param>
    /// <param name="body">Its own keys, to which the others are added. It may hold a "study" of its own.</param>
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

        var layout = new JsonSerializerOptions
        {
            WriteIndented = true,
            IndentSize = 1,
            NewLine = "\n",
        };
        return body.ToJsonString(layout) + "\n";
    }
}
