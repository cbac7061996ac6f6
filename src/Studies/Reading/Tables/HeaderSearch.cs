using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>Looks for the header among the first lines of a table, supposing one separator.</summary>
/// <remarks>
/// <para>The first of these rules that applies gives the line of names. In the samples, ⏎ ends a line.</para>
/// <list type="number">
/// <item>
/// A line with names that the caller knows (<see cref="CanBeHeader"/>): <c>x,y,t</c>. Of several,
/// <see cref="TableHead.Find"/> prefers one with a separator other than spaces, as the second of
/// <c>Tracks x y t ⏎ x,y,t</c>; then one that is no comment above words, as the second of <c># x,y,t ⏎ x,y,t</c>; and
/// then the earliest.
/// </item>
/// <item>
/// The topmost of the lines just above the first row of numbers that have a word for each of its cells
/// (<see cref="HeadByShape"/>): <c>a,b ⏎ 1,2</c>. A comment serves only if no line below it does: <c># a,b ⏎ 1,2</c>.
/// </item>
/// <item>None, if there are numbers but no such line: <c>1,2 ⏎ 3,4</c>. The columns have only their numbers.</item>
/// <item>The first line that holds anything, if there are no numbers at all: <c>a,b ⏎ left,right</c>.</item>
/// </list>
/// <para>
/// Rows of words just below the names then join the header, and may give units: <c>x,t ⏎ (mm),(s)</c>. A unit in the
/// name itself, as in <c>x (mm),t (s)</c>, wins over those. With spaces, each word is a name, as in
/// <c>x [mm] t [s]</c>, unless only the split at wide gaps fits the numbers below: <c>Position X  Position Y</c>.
/// </para>
/// </remarks>
/// <param name="lines">The lines, indexed from zero. A <see cref="TableHead"/> counts them from one.</param>
/// <param name="separator">One of <see cref="Separators.All"/>.</param>
internal sealed partial class HeaderSearch(List<string> lines, char separator)
{
    /// <summary>TrackMate and DeepLabCut write up to four.</summary>
    private const int MostHeaderRows = 4;

    public bool SeparatesBySpaces => separator == Separators.Spaces;

    /// <summary>Whether a line has names that the caller knows as those of a header.</summary>
    public bool CanBeHeader(int index, Func<IReadOnlyList<TableColumn>, bool> isHeader)
    {
        string[] names = NamesAt(index);
        if (names.Length < 2 || !isHeader(ColumnsOf([names])))
            return false;

        // A title can hold the names as words, so with spaces there must be numbers below them.
        return !SeparatesBySpaces || CellText.NumbersIn(NumericRowBelow(index) ?? []) > 1;
    }

    public bool IsCommentAboveWords(int index) =>
        IsComment(index) && RowsBelow(index).FirstOrDefault() is { } next && !HasNumber(next);

    /// <summary>The head with its names in this line. The rows of words just below them belong to the header.</summary>
    public TableHead HeadWithNamesAt(int index)
    {
        if (lines.Count == 0)
            return new(separator, Columns: [], HeaderRows: [], HeaderLine: 1, Length: 0);

        List<string[]> headerRows = [NamesAt(index)];
        int last = index;
        for (int next = index + 1; next < lines.Count && headerRows.Count < MostHeaderRows; next++)
        {
            string[] row = RowAt(next);
            if (Cells.Width(row) == 0)
                continue;
            if (row.Any(IsData))
                break;

            headerRows.Add(row);
            last = next;
        }
        return new(separator, ColumnsOf(headerRows), headerRows, HeaderLine: index + 1, Length: last + 1);
    }

    /// <summary>
    /// The head where no names are known: the words above the first row of numbers, if there are any.
    /// </summary>
    public TableHead HeadByShape()
    {
        List<string[]> rows = [.. Enumerable.Range(0, lines.Count).Select(RowAt)];
        int firstRow = rows.FindIndex(IsPlainlyData);
        if (firstRow < 0)
            firstRow = rows.FindIndex(HasNumber);
        if (firstRow < 0)
        {
            int firstFilled = rows.FindIndex(row => Cells.Width(row) > 0);
            return HeadWithNamesAt(Math.Max(0, firstFilled));
        }

        return NamesAbove(rows, firstRow) is { } index ? HeadWithNamesAt(index) : HeadWithoutNames(rows, firstRow);
    }

    private static bool HasNumber(string[] row) => row.Any(CellText.IsNumber);

    /// <summary>A number or a mark for none, other than the "-" that a header row may hold.</summary>
    private static bool IsData(string cell) => cell.Length > 0 && cell != "-" && CellText.IsValue(cell);

    /// <summary>One number beside words could be a title.</summary>
    private static bool IsPlainlyData(string[] row)
    {
        int numbers = CellText.NumbersIn(row);
        return numbers > 1 || (numbers == 1 && row.All(CellText.IsValue));
    }

    private static TableColumn[] ColumnsOf(List<string[]> headerRows)
    {
        string[] names = headerRows[0];
        var fullRowsBelow = headerRows.Skip(1).Where(row => row.Length >= Cells.Width(names));
        string[] units = fullRowsBelow.LastOrDefault(IsRowOfUnits) ?? [];

        var columns = new TableColumn[names.Length];
        foreach (var (index, name) in names.Index())
        {
            string? unit = TableColumn.UnitOf(name) ?? UnitIn(units.ElementAtOrDefault(index));
            columns[index] = new(index + 1, name, unit);
        }
        return columns;
    }

    private static bool IsRowOfUnits(string[] row)
    {
        bool areAllBracketed = row.All(cell => cell is "" or ['(' or '[', ..]);
        return areAllBracketed || row.Count(UnitNames.IsKnown) > 1;
    }

    private static string? UnitIn(string? cell) =>
        string.IsNullOrEmpty(cell) ? null : UnitInBrackets().Match(cell).Groups["unit"].Value;

    /// <summary>The index of the line of names. Of several header rows, the top one names the columns.</summary>
    private int? NamesAbove(List<string[]> rows, int firstRow)
    {
        int? header = null;
        for (int index = firstRow - 1; index >= 0; index--)
        {
            // A comment may be the header, but only if nothing below it is.
            bool isComment = IsComment(index);
            bool isPassedOver = isComment ? header is not null : Cells.Width(rows[index]) == 0;
            if (isPassedOver)
                continue;

            if (CanName(NamesAt(index), rows[firstRow]))
                header = index;
            else if (!isComment)
                break;
        }
        return header;
    }

    private bool CanName(string[] names, string[] row)
    {
        bool areEnough = SeparatesBySpaces ? names.Length == row.Length : Cells.Width(names) >= Cells.Width(row);
        bool haveMissingMark = names.Any(cell => cell.Length > 0 && CellText.IsMissing(cell));
        return areEnough && !haveMissingMark && CellText.NumbersIn(names) < CellText.NumbersIn(row);
    }

    private TableHead HeadWithoutNames(List<string[]> rows, int firstRow)
    {
        // A row with holes may stand above the first full one.
        int width = rows[firstRow].Length;
        while (firstRow > 0 && rows[firstRow - 1].Length == width && HasNumber(rows[firstRow - 1]))
            firstRow--;

        var columns = Enumerable.Range(1, width).Select(number => new TableColumn(number, Name: "", Unit: null));
        return new(separator, [.. columns], HeaderRows: [], HeaderLine: firstRow + 1, Length: firstRow);
    }

    /// <summary>The names in a line, which may begin as a comment does.</summary>
    private string[] NamesAt(int index)
    {
        string line = lines[index].TrimStart(' ', '#', '%');
        if (!SeparatesBySpaces)
            return Cells.Of(line, separator);

        // A unit belongs to the name before it. Names of several words need wider gaps between them.
        string[] words = [.. NameAndUnit().Matches(line).Select(match => match.Value.Trim('"'))];
        string[] phrases = WideGap().Split(line.Trim());
        int? width = NumericRowBelow(index)?.Length;
        bool onlyPhrasesFit = words.Length != width && phrases.Length == width;
        return onlyPhrasesFit ? phrases : words;
    }

    /// <summary>The cells of a line; none for a comment.</summary>
    private string[] RowAt(int index) => IsComment(index) ? [] : Cells.Of(lines[index], separator);

    /// <summary>The next few rows that hold anything: enough to get past the longest header.</summary>
    private IEnumerable<string[]> RowsBelow(int index)
    {
        var below = Enumerable.Range(0, lines.Count).Skip(index + 1).Select(RowAt);
        return below.Where(row => Cells.Width(row) > 0).Take(MostHeaderRows);
    }

    private string[]? NumericRowBelow(int index) => RowsBelow(index).FirstOrDefault(HasNumber);

    private bool IsComment(int index)
    {
        string line = lines[index];
        return line.AsSpan().ContainsAny('#', '%')
            && CellText.BeginsComment(Cells.Of(line, separator).FirstOrDefault());
    }

    // A word or a quotation, with any unit after it: x, "Position X", t [s], x / mm, or c (mol/(m^3 s)).
    [GeneratedRegex(
        """
            ( "[^"]*" | [^\s(\[]+ | \S+ )             # The name,
            (
                \s* ( \( ( \([^()]*\) | [^()] )* \)   # a unit in round brackets, which may hold another pair,
                    | \[ [^\]]* \] )                  # or in square ones,
                | \s+ / \s* \S+                       # or after a slash,
            )?
            \S*                                       # and whatever follows without a gap.
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex NameAndUnit();

    // A tab, or two or more spaces, as between the names in "Position X  Position Y".
    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    // A whole cell: "(mm)", "[mm]", or a bare "mm".
    [GeneratedRegex(@"^[(\[]?(?<unit>.*?)[)\]]?$")]
    private static partial Regex UnitInBrackets();
}
