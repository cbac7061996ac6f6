using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>A sweep's table: a row for each point, with its parameters and the figures of its answer.</summary>
public sealed class SweepResult
{
    internal const string StatusColumn = "status";
    internal const string ReasonColumn = "reason";

    private const int MostPrintedRows = 50;

    /// <summary>The first of these that a sweep has is plotted, unless another is asked for.</summary>
    private static readonly string[] UsualFigures = ["mean_time_of_leavers", "mean_exit_time", "deviation"];

    private readonly string[] figures;
    private readonly JsonObject settings;
    private readonly string? studyText;
    private readonly string? title;

    internal SweepResult(
        IReadOnlyList<Variation> variations,
        string[] figures,
        SweepRow[] rows,
        JsonObject settings,
        string? studyText,
        string? title
    )
    {
        Variations = variations;
        Rows = rows.AsReadOnly();
        this.figures = figures;
        this.settings = settings;
        this.studyText = studyText;
        this.title = title;
    }

    /// <summary>The parameters that were varied, and their values.</summary>
    public IReadOnlyList<Variation> Variations { get; }

    /// <summary>The names of the parameters, then of the figures.</summary>
    public IReadOnlyList<string> Columns => [.. Variations.Select(variation => variation.Name), .. figures];

    /// <summary>
    /// A row for each point, the first parameter varying slowest. Empty on every rank of a cluster but the first.
    /// </summary>
    public IReadOnlyList<SweepRow> Rows { get; }

    /// <summary>What was read for the field, at the first valid point. Empty for a sweep read from a file.</summary>
    public IReadOnlyList<FieldReading> FieldReadings { get; internal init; } = [];

    internal Table Table => new([.. Columns, StatusColumn, ReasonColumn], Rows.Select(CellsWithReason));

    /// <summary>Plots a figure against the last two parameters that take several values.</summary>
    /// <param name="column">
    /// One of <see cref="Columns"/>. By default the deviation; for exits the mean exit time, or with traps the mean
    /// time of those that leave.
    /// </param>
    /// <returns>
    /// Curves along the last of the two, or a heat map if there would be more than seven. Earlier parameters are held
    /// at their first values.
    /// </returns>
    /// <exception cref="StudyException">The sweep has no such column.</exception>
    public Figure Plot(string? column = null)
    {
        column ??= UsualFigures.First(figures.Contains);
        double[] values = [.. Rows.Select(row => row[column])];
        return new SweepPlot(Variations, column, values).Draw();
    }

    /// <summary>Presents the sweep as the tool does.</summary>
    /// <returns>A report with the table, which it saves as sweep.csv, and the plot.</returns>
    public Report Report()
    {
        var shortfalls = Rows.Where(row => row.Status != PointRecord.Ok || row.Reason != "").GroupBy(row => row.Status);
        string[] warnings = [.. shortfalls.Select(Warning)];
        bool allConverged = Rows.All(row => row.Status != PointRecord.Unconverged);
        bool anySucceeded = Rows.Any(row => row.Status == PointRecord.Ok);
        void Fill(Page page) =>
            page.Warnings(warnings).Figure("sweep", Plot()).Show(Table).File("sweep.csv", Table.WriteCsv);

        return new("sweep", title ?? "Sweep", null, ToString, ToJson, Fill)
        {
            Warnings = warnings,
            FieldReadings = FieldReadings,
            Passed = allConverged && anySucceeded,
        };
    }

    /// <summary>Shows the table.</summary>
    /// <returns>Its first 50 rows, without their reasons.</returns>
    public override string ToString() =>
        new Table([.. Columns, StatusColumn], Rows.Select(Cells)).ToText(MostPrintedRows);

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    internal static SweepResult From(JsonElement json)
    {
        var varied = json.GetProperty("varied").EnumerateObject();
        Variation[] variations = [.. varied.Select(key => new Variation(key.Name, JsonReading.Numbers(key.Value)))];

        var table = json.GetProperty("table");
        var numeric = table.EnumerateObject().Where(key => key.Name is not (StatusColumn or ReasonColumn)).ToList();
        double[][] columns = [.. numeric.Select(key => JsonReading.Numbers(key.Value))];
        string[] figures = [.. numeric.Skip(variations.Length).Select(key => key.Name)];
        string[] reasons = JsonReading.Texts(table, ReasonColumn);
        var settings = ReadSettings(json);

        SweepRow Row(string status, int point) =>
            new(variations, figures, [.. columns.Select(column => column[point])], status, reasons[point]);

        SweepRow[] rows = [.. JsonReading.Texts(table, StatusColumn).Select(Row)];
        string? studyText = JsonReading.Optional(json, "study")?.GetString();
        return new(variations, figures, rows, settings, studyText, title: null);
    }

    // The settings begin with the method, and end before the table.
    private static JsonObject ReadSettings(JsonElement json)
    {
        var keys = json.EnumerateObject().SkipWhile(key => key.Name != "method").TakeWhile(key => key.Name != "table");
        return ResultJson.Keyed(keys.Select(key => (key.Name, JsonNode.Parse(key.Value.GetRawText()))));
    }

    private static IEnumerable<object?> Cells(SweepRow row) => row.Values.Cast<object?>().Append(row.Status);

    private static IEnumerable<object?> CellsWithReason(SweepRow row) => Cells(row).Append(row.Reason);

    private string Warning(IGrouping<string, SweepRow> rowsOfStatus)
    {
        int count = rowsOfStatus.Count();
        string fate = rowsOfStatus.Key switch
        {
            PointRecord.Failed => "failed",
            PointRecord.Unconverged => "fell short of the tolerance",
            _ => "came with a warning",
        };
        return $"{count.Count()} of {Rows.Count.Count()} points {fate}. The first: {rowsOfStatus.First().Reason}";
    }

    private JsonObject ToJson()
    {
        var json = (JsonObject)settings.DeepClone();
        json["table"] = ResultJson.Columns(Table);
        json["study"] = studyText;
        return json;
    }
}
