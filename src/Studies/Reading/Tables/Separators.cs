namespace MarkovianRobots;

/// <summary>The characters that may stand between cells.</summary>
internal static class Separators
{
    /// <summary>In order of preference: a comma may also mark decimals, and a space may stand in a name.</summary>
    public static readonly char[] All = ['\t', ';', ',', '|', ' '];

    /// <summary>The separator that makes most of these lines into numbers.</summary>
    public static char Likeliest(List<string> lines)
    {
        char best = All.SkipLast(1).MaxBy(separator => Rows(lines, separator).Sum(row => row.Count(CellText.IsNumber)));
        bool findsNumbers = Rows(lines, best).Any(row => row.Any(CellText.IsNumber));
        if (!findsNumbers && !Rows(lines, ' ').Any(row => row.Any(CellText.IsNumber)))
            return All.FirstOrDefault(separator => Rows(lines, separator).Any(), ',');

        return !findsNumbers || RowsOfValues(lines, ' ') > RowsOfValues(lines, best) ? ' ' : best;
    }

    public static string Name(char separator) =>
        separator switch
        {
            '\t' => "tabs",
            ';' => "semicolons",
            ',' => "commas",
            '|' => "bars",
            _ => "spaces",
        };

    private static IEnumerable<string[]> Rows(List<string> lines, char separator) =>
        lines.Select(line => Cells.Of(line, separator)).Where(row => row.Length > 1 && !CellText.BeginsComment(row[0]));

    private static int RowsOfValues(List<string> lines, char separator) =>
        Rows(lines, separator).Count(row => row.All(cell => CellText.IsNumber(cell) || CellText.IsMissing(cell)));
}
