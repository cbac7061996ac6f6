using System.Globalization;

namespace MarkovianRobots;

/// <summary>
/// Streams the rows of a table as people save it, as text or as .xlsx. Call <see cref="Next"/> until it is false;
/// a row counts as read unless it is left out. <see cref="Describe"/> then accounts for every line and column.
/// </summary>
internal sealed class TableReader : IDisposable
{
    private const string SaveOneSheet = "Save the one that is meant as a file of its own.";

    private readonly ILineSource source;
    private readonly TableHead head;
    private readonly Cells cells;
    private readonly DecimalMark decimalMark;

    private TableReader(string path, ILineSource source, Func<IReadOnlyList<TableColumn>, bool> isHeader)
    {
        Path = path;
        this.source = source;
        List<string> lines = [];
        while (lines.Count < TableHead.LinesSearched && source.TryRead(out var line))
            lines.Add(line.ToString());
        source.Rewind();
        head = TableHead.Find(lines, source.Sheet is not null, isHeader);
        Columns = head.Columns;
        cells = new(head.Separator);
        decimalMark = new(path, commaIsDecimal: head.Separator == ';');
    }

    public string Path { get; }

    /// <summary>The columns. Without a header they have no names, and are as many as the first row's cells.</summary>
    public IReadOnlyList<TableColumn> Columns { get; private set; }

    public bool HasHeader => head.HeaderRows.Count > 0;

    /// <summary>The row of names, and the header rows below it.</summary>
    public IReadOnlyList<string[]> HeaderRows => head.HeaderRows;

    /// <summary>The line of the names, or else of the first row.</summary>
    public int HeaderLine => head.HeaderLine;

    /// <summary>The line of the current row.</summary>
    public int Line { get; private set; }

    /// <summary>The place of the current row, from zero. Rows of empty cells count; empty lines do not.</summary>
    public int RowIndex { get; private set; } = -1;

    public Ledger Ledger { get; } = new();

    /// <summary>The comments below the header that fill every column and go on with a number, as rows do.</summary>
    public Ledger.Tally CommentedRows { get; } = new();

    /// <summary>Whether spaces separate and this row has too few values, so that their columns are unknown.</summary>
    public bool IsShort => head.Separator == ' ' && cells.Count < Columns.Count;

    /// <summary>A sentence that lists the columns, for a message about one that is missing.</summary>
    public string ColumnsFound =>
        HasHeader
            ? $"The columns are {Words.List(Columns.Select(column => column.Label))}."
            : $"The table has no header, and {Columns.Count.Count()} columns.";

    /// <summary>Opens a table, and finds its header.</summary>
    /// <param name="path">The file.</param>
    /// <param name="isHeader">Knows a header by its names. If it accepts none, the table's shape decides.</param>
    /// <param name="sheet">The sheet of a workbook that has several.</param>
    /// <param name="howToChooseSheet">The remedy when a sheet is needed and none is named.</param>
    public static TableReader Open(
        string path,
        Func<IReadOnlyList<TableColumn>, bool> isHeader,
        string? sheet = null,
        string howToChooseSheet = SaveOneSheet
    ) => Open(TextFile.Open(path, Limits.TableBytes), path, isHeader, sheet, howToChooseSheet);

    /// <summary>The same, taking over a stream from <see cref="TextFile.Open"/>.</summary>
    public static TableReader Open(
        Stream stream,
        string path,
        Func<IReadOnlyList<TableColumn>, bool> isHeader,
        string? sheet = null,
        string howToChooseSheet = SaveOneSheet
    )
    {
        try
        {
            ILineSource source = SheetLines.IsWorkbook(stream)
                ? new SheetLines(stream, path, sheet, howToChooseSheet)
                : new TextLines(stream, path);
            return new(path, source, isHeader);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The columns that a user may mean: by number, else by the name as written, else by its key.</summary>
    public static List<TableColumn> Matching(IReadOnlyList<TableColumn> columns, string choice)
    {
        choice = choice.Trim();
        if (int.TryParse(choice, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            return [.. columns.Where(column => column.Number == number)];

        Func<TableColumn, bool>[] tests =
        [
            column => column.Name == choice,
            column => Entry.Plain(column.Name) == Entry.Plain(choice),
            column => column.Key == Entry.Plain(choice),
        ];
        return tests.Select(test => columns.Where(test).ToList()).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    /// <summary>The one column with this name or number.</summary>
    public TableColumn Column(string choice) =>
        Matching(Columns, choice) switch
        {
            [var only] => only,
            [] => throw Error(
                HeaderLine,
                $"There is no column {Words.Quoted(choice)}. {ColumnsFound}",
                "Give a name or a number."
            ),
            var several => throw Error(
                HeaderLine,
                $"{Words.Quoted(choice)} could mean column {Words.List(several.Select(column => column.Label), "or")}.",
                "Give its number."
            ),
        };

    /// <summary>Gives the columns other names, for a header that spreads them over several rows.</summary>
    public void Rename(Func<TableColumn, string> name) =>
        Columns = [.. Columns.Select(column => new TableColumn(column.Number, name(column), column.Unit))];

    /// <summary>Moves to the next row. At the end, refuses a table without rows, or with doubtful commas.</summary>
    public bool Next()
    {
        while (source.TryRead(out var line))
        {
            Line++;
            cells.Split(line);
            var kind = KindOfLine();
            kind.Add(Line);
            if (kind == Ledger.Comments && HasFormOfRow())
                CommentedRows.Add(Line);
            if (kind == Ledger.Rows || (kind == Ledger.Blank && cells.Count > 1 && RowIndex >= 0))
                RowIndex++;
            if (kind != Ledger.Rows)
                continue;

            RequireWidth();
            return true;
        }
        if (Ledger.Rows.Count == 0)
            throw Error(HeaderLine, "The table has no rows.", "Add rows below the header.");
        decimalMark.RequireOneReading();
        return false;
    }

    /// <summary>The text of a cell of the current row, valid until the next row.</summary>
    public ReadOnlySpan<char> Text(TableColumn column) => cells[column.Index];

    /// <summary>Whether a stray quote stands in this cell, or hides it.</summary>
    public bool IsSpoilt(TableColumn column) =>
        cells.HasQuote && (cells.Unclosed <= column.Index || Text(column).Count('"') % 2 == 1);

    /// <summary>The number in a cell. Anything else is refused.</summary>
    public double Number(TableColumn column) => NumberOrMissing(column) ?? throw NoNumber(column);

    /// <summary>The number in a cell, or null for an empty cell or a mark such as NA. Other text is refused.</summary>
    public double? NumberOrMissing(TableColumn column)
    {
        if (IsShort)
            throw WrongWidth("A value is missing. Write NaN in its place.");

        var cell = Text(column);
        if (!CellText.TryNumber(cell, out double value))
            return CellText.IsMissing(cell) ? null : throw NoNumber(column);

        decimalMark.Note(cell, Line);
        return value;
    }

    /// <summary>Counts the current row as left out. The reason reads after "for", as "no position" does.</summary>
    public void LeaveOut(string reason) => Ledger.LeaveOut(Line, reason);

    /// <summary>The account of the table, once its rows have been read.</summary>
    /// <param name="layout">The kind of table, such as "TrackMate".</param>
    /// <param name="taken">Each column that was used, and what for.</param>
    public TableReading Describe(string layout, IEnumerable<(string Role, TableColumn Column)> taken)
    {
        List<ColumnReading> used =
        [
            .. taken.Select(use => new ColumnReading(use.Column.Number, use.Column.Name, use.Role, use.Column.Unit)),
        ];
        var numbers = used.Select(column => column.Number).ToHashSet();
        var unused = Columns
            .Where(column => !numbers.Contains(column.Number))
            .Select(column => new ColumnReading(column.Number, column.Name, null, column.Unit));
        string format = source.Sheet is { } sheet
            ? $"sheet {Words.Quoted(sheet)}"
            : $"separated by {Separators.Name(head.Separator)}";
        if (decimalMark.SawComma)
            format += ", with decimal commas";
        if (!HasHeader)
            format += ", without a header";
        return new(Path, layout, format, used, [.. unused], Ledger);
    }

    public StudyException Error(int line, string cause, string remedy) => new(cause, remedy, null, Path, line);

    public void Dispose() => source.Dispose();

    private Ledger.Tally KindOfLine()
    {
        if (HasHeader && Line == HeaderLine)
            return Ledger.Header;
        if (cells.AreEmptyFrom(0))
            return Ledger.Blank;
        if (CellText.BeginsComment(cells[0]))
            return Ledger.Comments;

        return Line <= head.Length ? Ledger.Header : Ledger.Rows;
    }

    private void RequireWidth()
    {
        if (cells.AreEmptyFrom(Columns.Count))
            return;

        if (head.Separator == ',')
            throw WrongWidth("With commas between columns, write decimals with a point.");

        bool mayHaveRowNames = HasHeader && RowIndex == 0 && cells.Count == Columns.Count + 1;
        string ofR = mayHaveRowNames ? " From R, write the table with row.names = FALSE." : "";
        throw WrongWidth($"Give each column one name, and each row one value for it.{ofR}");
    }

    private bool HasFormOfRow() =>
        Line > head.Length && cells.Count > 1 && cells.Count == Columns.Count && CellText.TryNumber(cells[1], out _);

    private StudyException WrongWidth(string remedy)
    {
        string measure = HasHeader ? "header" : "first row";
        return Error(Line, $"This row has {cells.Count} values, and the {measure} {Columns.Count}.", remedy);
    }

    private StudyException NoNumber(TableColumn column)
    {
        string cell = Text(column).ToString();
        string cause =
            cell.Length == 0
                ? $"The value in column {column.Label} is missing."
                : $"{Words.Quoted(cell)} in column {column.Label} is not a finite number.";
        return Error(Line, cause, "Write a plain number, without a unit or thousands separators, or remove the row.");
    }
}
