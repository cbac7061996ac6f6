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
        head = TableHead.Find(FirstLines(source), isSheet: source.Sheet is not null, isHeader);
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
    public LineTally CommentedRows { get; } = new();

    /// <summary>Whether spaces separate and this row has too few values, so that their columns are unknown.</summary>
    public bool IsShort => head.Separator == Separators.Spaces && cells.Count < Columns.Count;

    /// <summary>A sentence that lists the columns, for a message about one that is missing.</summary>
    public string ColumnsFound =>
        HasHeader
            ? $"The columns are {TableColumn.Labels(Columns)}."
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

    /// <summary>The one column with this name or number.</summary>
    public TableColumn Column(string choice)
    {
        var matching = TableColumn.Matching(Columns, choice);
        if (matching.Count == 0)
            throw HeaderError($"There is no column {Words.Quoted(choice)}. {ColumnsFound}", "Give a name or a number.");
        if (matching.Count > 1)
        {
            string labels = TableColumn.Labels(matching, "or");
            throw HeaderError($"{Words.Quoted(choice)} could mean column {labels}.", "Give its number.");
        }
        return matching[0];
    }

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
            var tally = TallyOfLine();
            tally.Add(Line);
            if (tally == Ledger.Rows)
            {
                RowIndex++;
                RequireWidth();
                return true;
            }
            if (tally == Ledger.Comments && HasFormOfRow())
                CommentedRows.Add(Line);
            if (tally == Ledger.Blank && IsEmptyRowAmongRows())
                RowIndex++;
        }

        if (Ledger.Rows.Count == 0)
            throw HeaderError("The table has no rows.", "Add rows below the header.");
        decimalMark.RequireOneReading();
        return false;
    }

    /// <summary>The text of a cell of the current row, valid until the next row.</summary>
    public ReadOnlySpan<char> Text(TableColumn column) => cells[column.Index];

    /// <summary>Whether a stray quote stands in this cell, or hides it.</summary>
    public bool IsSpoilt(TableColumn column) =>
        cells.HasQuote && (cells.Unclosed <= column.Index || Text(column).Count(Cells.Quote) % 2 == 1);

    /// <summary>The number in a cell. Anything else is refused.</summary>
    public double Number(TableColumn column) => NumberOrMissing(column) ?? throw NoNumber(column);

    /// <summary>The number in a cell, or null for an empty cell or a mark such as NA. Other text is refused.</summary>
    public double? NumberOrMissing(TableColumn column)
    {
        if (IsShort)
            throw WrongWidth("A value is missing. Write NaN in its place.");

        var cell = Text(column);
        if (CellText.TryNumber(cell, out double value))
        {
            decimalMark.Note(cell, Line);
            return value;
        }
        if (CellText.IsMissing(cell))
            return null;

        throw NoNumber(column);
    }

    /// <summary>Counts the current row as left out. The reason reads after "for", as "no position" does.</summary>
    public void LeaveOut(string reason) => Ledger.LeaveOut(Line, reason);

    /// <summary>The account of the table, once its rows have been read.</summary>
    /// <param name="layout">The kind of table, such as "TrackMate".</param>
    /// <param name="uses">Each column that was used, and what for.</param>
    public TableReading Describe(string layout, IEnumerable<ColumnUse> uses)
    {
        static ColumnReading Reading(TableColumn column, string? role) =>
            new(column.Number, column.Name, role, column.Unit);

        List<ColumnReading> used = [.. uses.Select(use => Reading(use.Column, use.Role))];
        var usedNumbers = used.Select(column => column.Number).ToHashSet();
        var others = Columns.Where(column => !usedNumbers.Contains(column.Number));
        var unused = others.Select(column => Reading(column, role: null));
        return new(Path, layout, DescribeFormat(), used, unused, Ledger);
    }

    /// <summary>How the table was saved, once its rows have been read.</summary>
    public string DescribeFormat()
    {
        string format = source.Sheet is { } sheet
            ? $"sheet {Words.Quoted(sheet)}"
            : $"separated by {Separators.Name(head.Separator)}";
        if (decimalMark.SawComma)
            format += ", with decimal commas";
        if (!HasHeader)
            format += ", without a header";
        return format;
    }

    public StudyException Error(int line, string cause, string remedy) => new(cause, remedy, file: Path, line: line);

    /// <summary>An error about the columns, or about the table as a whole.</summary>
    public StudyException HeaderError(string cause, string remedy) => Error(HeaderLine, cause, remedy);

    /// <summary>An error about the current row.</summary>
    public StudyException RowError(string cause, string remedy) => Error(Line, cause, remedy);

    public void Dispose() => source.Dispose();

    /// <summary>The lines in which the header is sought. The source is left at its start.</summary>
    private static List<string> FirstLines(ILineSource source)
    {
        List<string> lines = [];
        while (lines.Count < TableHead.LinesSearched && source.TryRead(out var line))
            lines.Add(line.ToString());
        source.Rewind();
        return lines;
    }

    /// <summary>The tally of the ledger in which the current line belongs.</summary>
    private LineTally TallyOfLine()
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

        string remedy = "Give each column one name, and each row one value for it.";
        bool mayHaveRowNames = HasHeader && RowIndex == 0 && cells.Count == Columns.Count + 1;
        if (mayHaveRowNames)
            remedy += " From R, write the table with row.names = FALSE.";
        throw WrongWidth(remedy);
    }

    private bool HasFormOfRow()
    {
        bool isBelowHead = Line > head.Length;
        bool fillsColumns = cells.Count > 1 && cells.Count == Columns.Count;
        return isBelowHead && fillsColumns && CellText.TryNumber(cells[1], out _);
    }

    /// <summary>Whether a blank line has separators and follows a row, as a lost frame of a wide table does.</summary>
    private bool IsEmptyRowAmongRows() => cells.Count > 1 && RowIndex >= 0;

    private StudyException WrongWidth(string remedy)
    {
        string measure = HasHeader ? "header" : "first row";
        return RowError($"This row has {cells.Count} values, and the {measure} {Columns.Count}.", remedy);
    }

    private StudyException NoNumber(TableColumn column)
    {
        string cell = Text(column).ToString();
        string cause =
            cell.Length == 0
                ? $"The value in column {column.Label} is missing."
                : $"{Words.Quoted(cell)} in column {column.Label} is not a finite number.";
        return RowError(cause, "Write a plain number, without a unit or thousands separators, or remove the row.");
    }
}
