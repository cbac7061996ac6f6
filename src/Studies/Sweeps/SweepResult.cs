using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>One point of a sweep.</summary>
public sealed class SweepRow
{
    private readonly IReadOnlyList<Variation> variations;
    private readonly string[] figures;

    internal SweepRow(
        IReadOnlyList<Variation> variations,
        string[] figures,
        double[] values,
        string status,
        string reason
    ) => (this.variations, this.figures, Values, Status, Reason) = (variations, figures, values, status, reason);

    /// <summary>"ok"; "unconverged" if the tolerance was not reached; or "failed" if there are no figures.</summary>
    public string Status { get; }

    /// <summary>Why the point failed, or its warnings; otherwise empty.</summary>
    public string Reason { get; }

    internal double[] Values { get; }

    /// <summary>A parameter or a figure by its column's name; NaN where the point has none.</summary>
    public double this[string column] =>
        variations.Select(variation => variation.Name).Concat(figures).ToList() is var names
        && names.IndexOf(column) is >= 0 and int at
            ? Values[at]
            : throw new StudyException(
                $"The sweep has no column {Words.Quoted(column)}.",
                Words.Suggest(column, names)
            );
}

/// <summary>A sweep's table.</summary>
public sealed class SweepResult
{
    private static readonly string[] UsualFigures = ["mean_time_of_leavers", "mean_exit_time", "deviation"];

    private readonly string[] figures;
    private readonly JsonObject settings;
    private readonly string? studyText,
        title;

    internal SweepResult(
        IReadOnlyList<Variation> variations,
        string[] figures,
        SweepRow[] rows,
        JsonObject settings,
        string? studyText,
        string? title
    ) =>
        (Variations, this.figures, Rows, this.settings, this.studyText, this.title) = (
            variations,
            figures,
            rows.AsReadOnly(),
            settings,
            studyText,
            title
        );

    /// <summary>The parameters that were varied, and their values.</summary>
    public IReadOnlyList<Variation> Variations { get; }

    /// <summary>The names of the parameters, then of the figures.</summary>
    public IReadOnlyList<string> Columns => [.. Variations.Select(variation => variation.Name), .. figures];

    /// <summary>A row for each point, the first parameter varying slowest. Empty on every rank of a cluster but the first.</summary>
    public IReadOnlyList<SweepRow> Rows { get; }

    /// <summary>What was read for the field, at the first valid point. Empty for a sweep read from a file.</summary>
    public IReadOnlyList<FieldReading> FieldReadings { get; internal init; } = [];

    internal Table Table =>
        new(
            [.. Columns, "status", "reason"],
            Rows.Select(row => row.Values.Cast<object?>().Append(row.Status).Append(row.Reason))
        );

    /// <summary>A figure against the parameters: curves, or a heat map of the last two. By default the deviation, or the mean exit time.</summary>
    public Figure Plot(string? column = null)
    {
        column ??= UsualFigures.First(figures.Contains);
        double[] values = [.. Rows.Select(row => row[column])];
        var varied = Variations.Where(variation => variation.Values.Count > 1).DefaultIfEmpty(Variations[0]).ToList();
        var (last, before) = (varied[^1], varied.Count > 1 ? varied[^2] : null);
        string heading =
            varied.Count > 2
                ? $"{column} at {string.Join(", ", varied.SkipLast(2).Select(variation => $"{variation.Name} = {variation.Values[0].Text(4)}"))}"
                : column;
        if (values.Length == 0)
            return new Chart(heading, last.Name, column).Draw();
        if (before?.Values.Count > 7 && last.Values.Distinct().Count() > 1 && before.Values.Distinct().Count() > 1)
        {
            int[] across = Sorted(before),
                up = Sorted(last);
            static string Label(Variation along) => IsGeometric(along) ? $"log₁₀ {along.Name}" : along.Name;
            static double[] Edges(Variation along) =>
                HeatMap.Around([
                    .. IsGeometric(along) ? along.Values.Order().Select(Math.Log10) : along.Values.Order(),
                ]);
            return new HeatMap(heading, Label(before), Label(last), Edges(before), Edges(last))
            {
                TrueAspect = false,
            }.Draw((i, j) => values[across[i] * last.Values.Count + up[j]]);
        }
        return new Chart(heading, last.Name, column) { LogX = IsGeometric(last) }.Draw([
            .. values
                .Chunk(last.Values.Count)
                .Take(Math.Min(7, before?.Values.Count ?? 1))
                .Select(
                    (line, i) =>
                        new Curve(
                            before is null ? column : $"{before.Name} = {before.Values[i].Text(4)}",
                            last.Values,
                            line
                        )
                ),
        ]);
    }

    /// <summary>The table as sweep.csv, with a plot and a page.</summary>
    public Report Report()
    {
        string[] warnings =
        [
            .. Rows.Where(row => row.Status != "ok")
                .GroupBy(row => row.Status)
                .Select(same =>
                    $"{same.Count().Count()} of {Rows.Count.Count()} points {(same.Key == "failed" ? "failed" : "fell short of the tolerance")}. The first: {same.First().Reason}"
                ),
        ];
        JsonObject Json()
        {
            var json = (JsonObject)settings.DeepClone();
            (json["table"], json["study"]) = (ResultJson.Columns(Table), studyText);
            return json;
        }

        return new("sweep", title ?? "Sweep", null, ToString, Json, page =>
            page.Warnings(warnings).Figure("sweep", Plot()).Show(Table).File("sweep.csv", Table.WriteCsv)
        )
        {
            Warnings = warnings,
            FieldReadings = FieldReadings,
            Passed = Rows.All(row => row.Status != "unconverged") && Rows.Any(row => row.Status == "ok"),
        };
    }

    /// <summary>The first rows of the table.</summary>
    public override string ToString() =>
        new Table(Table.Columns.SkipLast(1).ToList(), Table.Rows.Select(row => row.SkipLast(1))).ToText(50);

    internal static double[] ValuesAt(IReadOnlyList<Variation> variations, int index)
    {
        var values = new double[variations.Count];
        for (int i = values.Length - 1; i >= 0; index /= variations[i--].Values.Count)
            values[i] = variations[i].Values[index % variations[i].Values.Count];
        return values;
    }

    internal static SweepResult From(JsonElement json)
    {
        Variation[] variations =
        [
            .. json.GetProperty("varied")
                .EnumerateObject()
                .Select(varied => new Variation(varied.Name, SavedResult.Numbers(varied.Value))),
        ];
        var table = json.GetProperty("table");
        var numeric = table
            .EnumerateObject()
            .Where(column => column.Name is not ("status" or "reason"))
            .Select(column => (column.Name, Values: SavedResult.Numbers(column.Value)))
            .ToList();
        string[] figures = [.. numeric.Skip(variations.Length).Select(column => column.Name)],
            reasons = SavedResult.Texts(table, "reason");
        var settings = ResultJson.Keyed(
            json.EnumerateObject()
                .SkipWhile(key => key.Name != "method")
                .TakeWhile(key => key.Name != "table")
                .Select(key => (key.Name, JsonNode.Parse(key.Value.GetRawText())))
        );
        return new(
            variations,
            figures,
            [
                .. SavedResult
                    .Texts(table, "status")
                    .Select(
                        (status, i) =>
                            new SweepRow(
                                variations,
                                figures,
                                [.. numeric.Select(column => column.Values[i])],
                                status,
                                reasons[i]
                            )
                    ),
            ],
            settings,
            SavedResult.Optional(json, "study")?.GetString(),
            null
        );
    }

    private static bool IsGeometric(Variation along) =>
        along.Values.Order().ToList() is [> 0 and var least, _, .., var most] values
        && most > 30 * least
        && values[values.Count / 2] < most / 3;

    private static int[] Sorted(Variation variation) =>
        [.. Enumerable.Range(0, variation.Values.Count).OrderBy(i => variation.Values[i])];
}
