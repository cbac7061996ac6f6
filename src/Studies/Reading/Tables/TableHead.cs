using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>What the first lines of a table show: its separator, its columns, and where its rows begin.</summary>
/// <param name="Separator">The character between cells; ' ' stands for any run of spaces and tabs.</param>
/// <param name="Columns">The columns.</param>
/// <param name="HeaderRows">The row of names and the header rows below it; none in a table without a header.</param>
/// <param name="HeaderLine">The line of the names, or else of the first row.</param>
/// <param name="Length">The number of lines above the rows.</param>
internal sealed partial record TableHead(
    char Separator,
    IReadOnlyList<TableColumn> Columns,
    IReadOnlyList<string[]> HeaderRows,
    int HeaderLine,
    int Length
)
{
    /// <summary>The header is sought in so many lines.</summary>
    public const int LinesSearched = 200;

    // TrackMate and DeepLabCut write up to four.
    private const int MostHeaderRows = 4;

    /// <summary>
    /// The header is the first line that <paramref name="isHeader"/> accepts. Failing that it is the line of words
    /// above the first row of numbers, if there is one.
    /// </summary>
    public static TableHead Find(List<string> lines, bool isSheet, Func<IReadOnlyList<TableColumn>, bool> isHeader)
    {
        char[] separators = isSheet ? ['\t'] : Separators.All;
        var accepted =
            from index in Enumerable.Range(0, lines.Count)
            from separator in separators
            where Names(lines, index, separator) is { Length: > 1 } names && isHeader(ColumnsOf([names]))
            // A title can hold the names as words, so spaces separate only if nothing else does, and above numbers.
            where separator != ' ' || NumbersIn(RowsBelow(lines, index, ' ').FirstOrDefault(IsNumeric) ?? []) > 1
            // A comment can list the names above the header itself.
            orderby separator == ' ', IsComment(lines[index], separator) && HasWordsBelow(lines, index, separator)
            select Headed(lines, index, separator);
        return accepted.FirstOrDefault() ?? ByShape(lines, isSheet ? '\t' : Separators.Likeliest(lines));
    }

    private static TableHead ByShape(List<string> lines, char separator)
    {
        var rows = lines.ConvertAll(line => IsComment(line, separator) ? [] : Cells.Of(line, separator));
        int first = rows.FindIndex(row => NumbersIn(row) > 1 || (NumbersIn(row) == 1 && row.All(IsValue)));
        if (first < 0)
            first = rows.FindIndex(IsNumeric);
        if (first < 0)
            return Headed(lines, Math.Max(0, rows.FindIndex(row => Width(row) > 0)), separator);

        // Of several header rows, the top one names the columns.
        int? header = null;
        for (int index = first - 1; index >= 0; index--)
        {
            bool isComment = IsComment(lines[index], separator);
            if (isComment ? header is not null : Width(rows[index]) == 0)
                continue;

            string[] names = Names(lines, index, separator);
            bool fits = separator == ' ' ? names.Length == rows[first].Length : Width(names) >= Width(rows[first]);
            bool hasHole = names.Any(cell => cell.Length > 0 && CellText.IsMissing(cell));
            if (fits && !hasHole && NumbersIn(names) < NumbersIn(rows[first]))
                header = index;
            else if (!isComment)
                break;
        }
        if (header is { } found)
            return Headed(lines, found, separator);

        // A row with holes may stand above the first full one.
        while (first > 0 && rows[first - 1].Length == rows[first].Length && IsNumeric(rows[first - 1]))
            first--;
        var columns = Enumerable.Range(1, rows[first].Length).Select(number => new TableColumn(number, "", null));
        return new(separator, [.. columns], [], first + 1, first);
    }

    private static TableHead Headed(List<string> lines, int index, char separator)
    {
        if (lines.Count == 0)
            return new(separator, [], [], 1, 0);

        List<string[]> rows = [Names(lines, index, separator)];
        int length = index + 1;
        for (int next = length; next < lines.Count && rows.Count < MostHeaderRows; next++)
        {
            string[] row = Cells.Of(lines[next], separator);
            if (Width(row) == 0 || IsComment(lines[next], separator))
                continue;
            if (row.Any(cell => cell.Length > 0 && cell != "-" && IsValue(cell)))
                break;

            rows.Add(row);
            length = next + 1;
        }
        return new(separator, ColumnsOf(rows), rows, index + 1, length);
    }

    private static TableColumn[] ColumnsOf(List<string[]> rows)
    {
        string[] units = rows.Skip(1).LastOrDefault(row => row.Length >= Width(rows[0]) && IsUnits(row)) ?? [];
        string? UnitBelow(int index) =>
            units.ElementAtOrDefault(index) is { Length: > 0 } cell ? UnitInRow().Match(cell).Groups[1].Value : null;
        return [.. rows[0].Select((name, i) => new TableColumn(i + 1, name, TableColumn.UnitOf(name) ?? UnitBelow(i)))];
    }

    private static bool IsUnits(string[] row) =>
        row.All(cell => cell is "" or ['(' or '[', ..]) || row.Count(UnitNames.IsKnown) > 1;

    private static string[] Names(List<string> lines, int index, char separator)
    {
        string line = lines[index].TrimStart(' ', '#', '%');
        if (separator != ' ')
            return Cells.Of(line, separator);

        // A unit belongs to the name before it. Names of several words need wider gaps between them.
        string[] words = [.. NameAndUnit().Matches(line).Select(match => match.Value.Trim('"'))];
        string[] phrases = WideGap().Split(line.Trim());
        int? width = RowsBelow(lines, index, ' ').FirstOrDefault(IsNumeric)?.Length;
        return words.Length != width && phrases.Length == width ? phrases : words;
    }

    private static IEnumerable<string[]> RowsBelow(List<string> lines, int index, char separator) =>
        lines
            .Skip(index + 1)
            .Where(line => !IsComment(line, separator))
            .Select(line => Cells.Of(line, separator))
            .Where(row => Width(row) > 0)
            .Take(MostHeaderRows);

    private static bool HasWordsBelow(List<string> lines, int index, char separator) =>
        RowsBelow(lines, index, separator).FirstOrDefault() is { } row && !IsNumeric(row);

    private static bool IsComment(string line, char separator) =>
        line.AsSpan().ContainsAny('#', '%') && CellText.BeginsComment(Cells.Of(line, separator).FirstOrDefault());

    private static bool IsValue(string cell) => CellText.IsNumber(cell) || CellText.IsMissing(cell);

    private static bool IsNumeric(string[] row) => row.Any(CellText.IsNumber);

    private static int NumbersIn(string[] row) => row.Count(CellText.IsNumber);

    private static int Width(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    [GeneratedRegex("""("[^"]*"|[^\s(\[]+|\S+)(\s*(\((\([^()]*\)|[^()])*\)|\[[^\]]*\])|\s+/\s*\S+)?\S*""")]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"^[(\[]?(.*?)[)\]]?$")]
    private static partial Regex UnitInRow();
}
