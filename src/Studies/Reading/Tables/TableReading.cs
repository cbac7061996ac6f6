using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>What was read from one file. Each line and each column of a table is counted in just one place.</summary>
public sealed class TableReading
{
    /// <summary>Longer lists of columns are cut short in sentences. The JSON has them all.</summary>
    private const int MostColumnsListed = 8;

    /// <summary>A list that is cut short names so many columns, and counts the rest.</summary>
    private const int ColumnsBeforeCut = 6;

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

    /// <summary>Puts the account into words.</summary>
    /// <returns>The <see cref="Sentences"/>, as one paragraph.</returns>
    public override string ToString() => string.Join(' ', Sentences);

    internal JsonObject Json() =>
        new()
        {
            ["file"] = File,
            ["layout"] = Layout,
            ["format"] = Format,
            ["columns"] = new JsonArray([.. Columns.Select(column => column.Json())]),
            ["unused_columns"] = new JsonArray([.. UnusedColumns.Select(column => column.Json())]),
            ["header_lines"] = HeaderLines.Json(),
            ["comment_lines"] = CommentLines.Json(),
            ["blank_lines"] = BlankLines.Json(),
            ["rows"] = Rows.Json(),
            ["rows_read"] = RowsRead,
            ["rows_left_out"] = RowsLeftOut,
            ["left_out"] = new JsonArray([.. LeftOut.Select(rows => rows.Json())]),
        };

    private static string Label(ColumnReading column) =>
        column.Name.Length > 0 ? Words.Quoted(column.Name) : $"column {column.Number}";

    /// <summary>Such as: x from "East" (mm). The unit is added only where the name does not show it.</summary>
    private static string Use(ColumnReading column)
    {
        string use = $"{column.Role} from {Label(column)}";
        bool unitIsUnseen = column.Unit is not null && TableColumn.UnitOf(column.Name) != column.Unit;
        return unitIsUnseen ? $"{use} ({column.Unit})" : use;
    }

    private static string Listed(IReadOnlyList<ColumnReading> columns, Func<ColumnReading, string> describe)
    {
        if (columns.Count <= MostColumnsListed)
            return Words.List(columns.Select(describe));

        int others = columns.Count - ColumnsBeforeCut;
        return Words.List([.. columns.Take(ColumnsBeforeCut).Select(describe), $"{others.Count()} more"]);
    }

    private string ColumnsSentence()
    {
        string unused = UnusedColumns.Count == 0 ? "" : $" Not used: {Listed(UnusedColumns, Label)}.";
        return $"{Path.GetFileName(File)} ({Layout}, {Format}): {Listed(Columns, Use)}.{unused}";
    }

    private string RowsSentence()
    {
        string text = $"Read {RowsRead.Count()} of {Words.Counted(Rows.Count, "row")}";
        if (HeaderLines.Count > 1)
            text += $", below {HeaderLines.Count.Count()} lines of title and header";
        if (CommentLines.Count > 0)
            text += $", passing over {Words.Counted(CommentLines.Count, "comment")}";
        return LeftOut.Count == 0 ? $"{text}." : $"{text}; left out {LeftOutRows.Listed(LeftOut)}.";
    }
}
