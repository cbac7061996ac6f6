using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>What was read from one file. Each line and each column of a table is counted in just one place.</summary>
public sealed class TableReading
{
    // Longer lists of columns are cut short in sentences; the properties and the JSON have them all.
    private const int MostColumnsListed = 8;

    internal TableReading(
        string file,
        string layout,
        string format,
        IEnumerable<ColumnReading> columns,
        IEnumerable<ColumnReading> unusedColumns,
        Ledger ledger
    )
    {
        File = file;
        Layout = layout;
        Format = format;
        Columns = [.. columns];
        UnusedColumns = [.. unusedColumns];
        HeaderLines = ledger.Header.Frozen();
        CommentLines = ledger.Comments.Frozen();
        BlankLines = ledger.Blank.Frozen();
        Rows = ledger.Rows.Frozen();
        RowsRead = ledger.RowsRead;
        LeftOut = ledger.LeftOut;
    }

    /// <summary>The file's path, as it was given.</summary>
    public string File { get; }

    /// <summary>The kind of table, such as "TrackMate".</summary>
    public string Layout { get; }

    /// <summary>How it was saved, such as "separated by semicolons, with decimal commas".</summary>
    public string Format { get; }

    /// <summary>The columns that were used.</summary>
    public IReadOnlyList<ColumnReading> Columns { get; }

    /// <summary>The other columns.</summary>
    public IReadOnlyList<ColumnReading> UnusedColumns { get; }

    /// <summary>The lines of the header, and of any title above it.</summary>
    public LineCount HeaderLines { get; }

    /// <summary>The lines that begin with # or %, other than the header.</summary>
    public LineCount CommentLines { get; }

    /// <summary>The lines whose cells are all empty.</summary>
    public LineCount BlankLines { get; }

    /// <summary>All other lines: the rows that were read, and those that were left out.</summary>
    public LineCount Rows { get; }

    /// <summary>The number of rows that were read.</summary>
    public long RowsRead { get; }

    /// <summary>The rows that were left out, by reason.</summary>
    public IReadOnlyList<LeftOutRows> LeftOut { get; }

    /// <summary>The number of rows that were left out.</summary>
    public long RowsLeftOut => LeftOut.Sum(rows => rows.Count);

    /// <summary>The account in a few sentences.</summary>
    public IReadOnlyList<string> Sentences => [ColumnsSentence(), RowsSentence()];

    /// <summary>The sentences, as one paragraph.</summary>
    public override string ToString() => string.Join(' ', Sentences);

    /// <summary>"1 row" or "2 rows".</summary>
    internal static string Counted(long count, string noun) => $"{count.Count()} {noun}{(count == 1 ? "" : "s")}";

    internal static string Reasons(IEnumerable<LeftOutRows> leftOut) =>
        Words.List(leftOut.Select(rows => $"{rows.Count.Count()} for {rows.Reason} (first on line {rows.FirstLine})"));

    internal JsonObject Json() =>
        new()
        {
            ["file"] = File,
            ["layout"] = Layout,
            ["format"] = Format,
            ["columns"] = new JsonArray([.. Columns.Select(Json)]),
            ["unused_columns"] = new JsonArray([.. UnusedColumns.Select(Json)]),
            ["header_lines"] = Json(HeaderLines),
            ["comment_lines"] = Json(CommentLines),
            ["blank_lines"] = Json(BlankLines),
            ["rows"] = Json(Rows),
            ["rows_read"] = RowsRead,
            ["rows_left_out"] = RowsLeftOut,
            ["left_out"] = new JsonArray([.. LeftOut.Select(Json)]),
        };

    private static JsonNode Json(ColumnReading column) =>
        new JsonObject
        {
            ["number"] = column.Number,
            ["name"] = column.Name,
            ["role"] = column.Role,
            ["unit"] = column.Unit,
        };

    private static JsonObject Json(LineCount lines) =>
        new() { ["count"] = lines.Count, ["first_line"] = lines.FirstLine };

    internal static JsonNode Json(LeftOutRows rows) =>
        new JsonObject
        {
            ["reason"] = rows.Reason,
            ["count"] = rows.Count,
            ["first_line"] = rows.FirstLine,
        };

    private static string Label(ColumnReading column) =>
        column.Name.Length > 0 ? Words.Quoted(column.Name) : $"column {column.Number}";

    private static string Use(ColumnReading column)
    {
        bool unitIsUnseen = column.Unit is not null && TableColumn.UnitOf(column.Name) != column.Unit;
        return $"{column.Role} from {Label(column)}{(unitIsUnseen ? $" ({column.Unit})" : "")}";
    }

    private static string Listed(IReadOnlyList<ColumnReading> columns, Func<ColumnReading, string> describe)
    {
        if (columns.Count <= MostColumnsListed)
            return Words.List(columns.Select(describe));

        const int shown = MostColumnsListed - 2;
        return Words.List([.. columns.Take(shown).Select(describe), $"{(columns.Count - shown).Count()} more"]);
    }

    private string ColumnsSentence()
    {
        string unused = UnusedColumns.Count == 0 ? "" : $" Not used: {Listed(UnusedColumns, Label)}.";
        return $"{Path.GetFileName(File)} ({Layout}, {Format}): {Listed(Columns, Use)}.{unused}";
    }

    private string RowsSentence()
    {
        string text = $"Read {RowsRead.Count()} of {Counted(Rows.Count, "row")}";
        if (HeaderLines.Count > 1)
            text += $", below {HeaderLines.Count.Count()} lines of title and header";
        if (CommentLines.Count > 0)
            text += $", passing over {Counted(CommentLines.Count, "comment")}";
        return LeftOut.Count == 0 ? $"{text}." : $"{text}; left out {Reasons(LeftOut)}.";
    }
}
