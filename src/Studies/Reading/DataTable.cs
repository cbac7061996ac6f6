using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace MarkovianRobots;

/// <summary>A table of numbers as people save it: any usual separator, decimal points or commas, and a title above the header.</summary>
internal sealed partial class DataTable
{
    private static readonly string[] Separators = ["\t", ";", ",", "|", " "];
    private readonly string path, text, separator;
    private readonly int headerLine;
    private (int Line, string Cell)? point, comma;
    private bool commaIsDecimal;

    /// <summary>
    /// Finds the first line that <paramref name="isHeader"/> accepts. Failing that, a table that begins with a row of as many numbers
    /// as <paramref name="unnamed"/> has names gets those.
    /// </summary>
    public DataTable(string path, Func<string[], bool> isHeader, string wanted, string[]? unnamed = null)
    {
        (this.path, text) = (path, TextFile.Read(path, Limits.TableBytes));
        string[] lines = text[..Math.Min(text.Length, 1 << 20)].Split('\n', 201);
        var candidates = (from line in lines.Take(200).Index() from each in Separators select (Line: line.Index + 1, Separator: each, Cells: Cells(line.Item, each))).ToList();
        // A title can hold the columns' names as words, so spaces separate only if nothing else does, and only above numbers.
        bool AboveNumbers(int line) => lines.Skip(line).FirstOrDefault(next => next.Trim().Length > 0) is { } next && Cells(next, " ").Count(cell => Parse(cell) is not null) > 1;
        var found = candidates.Where(line => line.Cells.Length > 1 && isHeader(Names(line.Cells)) && (line.Separator != " " || AboveNumbers(line.Line))).OrderBy(line => line.Separator == " ").FirstOrDefault();
        (headerLine, separator, Header) = found.Cells is not null ? (found.Line, found.Separator, Names(found.Cells))
            : candidates.Find(line => line.Cells.Length == unnamed?.Length && line.Cells.All(cell => Parse(cell) is not null)) is { Cells: not null } first
                && lines.Take(first.Line - 1).All(line => line.Trim() is "" or ['#', ..]) ? (first.Line - 1, first.Separator, unnamed!)
            : throw Error(Math.Max(1, Array.FindIndex(lines, line => line.Trim().Length > 0) + 1), "The table has no header that names its columns.", $"Begin it with a line such as {wanted}.");
        commaIsDecimal = separator == ";";
    }

    /// <summary>The columns' names, in lower case and without units.</summary>
    public string[] Header { get; }

    public int HeaderLine => Math.Max(1, headerLine);

    public StudyException Error(int line, string cause, string remedy) => new(cause, remedy, null, path, line);

    /// <summary>The rows that hold anything. Further header rows, such as TrackMate's, are those without a digit in the given columns.</summary>
    public IEnumerable<(int Line, string[] Cells)> Rows(int[] numeric)
    {
        int start = 0, kept = 0, skipped = 0;
        for (int line = 0; line < headerLine; line++) start = text.IndexOf('\n', start) is >= 0 and int end ? end + 1 : text.Length;
        using var parser = Parser(text[start..], separator);
        while (parser.Read())
        {
            string[] cells = Tidy(parser.Record!, separator);
            int line = headerLine + parser.RawRow;
            if (Array.TrueForAll(cells, cell => cell.Length == 0) || (cells[0].StartsWith('#') && !SpreadsheetError().IsMatch(cells[0]))) continue;
            if (kept == 0 && numeric.All(column => column >= cells.Length || !cells[column].Any(char.IsAsciiDigit)) && skipped++ < 3) continue;
            if (cells.Skip(Header.Length).Any(cell => cell.Length > 0))
                throw Error(line, $"This row has {cells.Length} values, and the header {Header.Length}.", "With commas between columns, write decimals with a point.");
            kept++;
            yield return (line, cells);
        }
        if (kept == 0) throw Error(HeaderLine, "The table has no rows.", "Add rows below the header.");
        if (comma is var (at, sample) && !commaIsDecimal)
            throw Error(at, $"The number {Words.Quoted(sample)} has two readings: its comma may mark decimals or thousands.", "Save the table without thousands separators, and with decimal points.");
    }

    public double Number(int line, string[] cells, int column)
    {
        string cell = column < cells.Length ? cells[column] : "";
        double value = Parse(cell) ?? throw Error(line, cell.Length == 0 ? $"The value of {Header[column]} is missing." : $"{Words.Quoted(cell)} in column {Header[column]} is not a finite number.",
            "Write a plain number, without a unit or thousands separators, or remove the row.");
        if (cell.Contains(',', StringComparison.Ordinal)) (comma, commaIsDecimal) = (comma ?? (line, cell), commaIsDecimal || Entry.DecimalComma().IsMatch(cell));
        if (cell.Contains('.', StringComparison.Ordinal)) point ??= (line, cell);
        return point is not { } one || comma is not { } other ? value
            : throw Error(line, $"The table has both {Words.Quoted(one.Cell)} (line {one.Line}) and {Words.Quoted(other.Cell)} (line {other.Line}), so its decimal mark is unclear.", "Use one decimal mark, and no thousands separators.");
    }

    private static double? Parse(string cell) =>
        double.TryParse(cell.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private static CsvParser Parser(string text, string separator) => new(new StringReader(separator == " " ? text.Replace('\t', ' ') : text),
        new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = separator, BadDataFound = null, IgnoreBlankLines = false, TrimOptions = TrimOptions.Trim, WhiteSpaceChars = separator == " " ? [] : [' '] });

    private static string[] Cells(string line, string separator)
    {
        using var parser = Parser(line.TrimStart(' ', '#', '%'), separator);
        return parser.Read() ? Tidy(parser.Record!, separator) : [];
    }

    private static string[] Tidy(string[] cells, string separator) => [.. cells.Select(cell => cell.Trim()).Where(cell => separator != " " || cell.Length > 0)];

    private static string[] Names(string[] cells) => Array.ConvertAll(cells, cell => Entry.Plain(Unit().Replace(cell[..Math.Min(cell.Length, 200)], "").Trim('*', ':', '"')));

    // #DIV/0! or #N/A stands for a value, so its row is no comment.
    [GeneratedRegex(@"^#(\p{Lu}[\p{Lu}/0]+[!?]|N/?[AVD])$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"\s*([(\[].*[)\]]|/.*)$")]
    private static partial Regex Unit();
}
