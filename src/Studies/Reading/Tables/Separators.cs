namespace MarkovianRobots;

/// <summary>The characters that may stand between cells.</summary>
internal static class Separators
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    /// <summary>In order of preference: a comma may also mark decimals, and a space may stand in a name.</summary>
    public static readonly char[] All = ['\t', ';', ',', '|', Spaces];

    /// <summary>The separator that makes most of these lines into numbers.</summary>
    public static char Likeliest(List<string> lines)
    {
        char best = All.Where(separator => separator != Spaces).MaxBy(separator => NumbersIn(lines, separator));
        if (NumbersIn(lines, best) > 0)
            return RowsOfValues(lines, Spaces) > RowsOfValues(lines, best) ? Spaces : best;
        if (NumbersIn(lines, Spaces) > 0)
            return Spaces;

        // Without any numbers, the first that splits a line at all.
        return All.FirstOrDefault(separator => Rows(lines, separator).Any(), defaultValue: ',');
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

    /// <summary>The cells of the lines that this separator splits, other than comments.</summary>
    private static IEnumerable<string[]> Rows(List<string> lines, char separator)
    {
        var rows = lines.Select(line => Cells.Of(line, separator));
        return rows.Where(row => row.Length > 1 && !CellText.BeginsComment(row[0]));
    }

    private static int NumbersIn(List<string> lines, char separator) => Rows(lines, separator).Sum(CellText.NumbersIn);

    private static int RowsOfValues(List<string> lines, char separator) =>
        Rows(lines, separator).Count(row => row.All(CellText.IsValue));
}
