using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>What the text of a cell stands for.</summary>
internal static partial class CellText
{
    private const int LongestNumber = 400;

    /// <summary>Reads a finite number, with a point or a comma for decimals.</summary>
    public static bool TryNumber(ReadOnlySpan<char> cell, out double value)
    {
        if (PlainDecimal.TryParse(cell, out value))
            return true;
        if (!cell.ContainsAny(',', '−') || cell.Length > LongestNumber)
            return TryPlainNumber(cell, out value);

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        plain.Replace('−', '-');
        return TryPlainNumber(plain, out value);
    }

    public static bool IsNumber(string cell) => TryNumber(cell, out _);

    /// <summary>Whether the cell is empty, or holds a mark for no value, such as NA, NaN or #N/A.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || MissingMark().IsMatch(cell) || SpreadsheetError().IsMatch(cell);

    /// <summary>Whether a line with this first cell is a comment. #N/A stands for a value, so it begins none.</summary>
    public static bool BeginsComment(ReadOnlySpan<char> cell) =>
        cell is ['#' or '%', ..] && !SpreadsheetError().IsMatch(cell);

    private static bool TryPlainNumber(ReadOnlySpan<char> cell, out double value) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    [GeneratedRegex(
        @"^(n/?a|<na>|[-+]?nan|none|null|ø|[-–—?])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MissingMark();

    [GeneratedRegex(@"^#(\p{Lu}[\p{Lu}/0]+[!?]|N/?[AVD])$")]
    private static partial Regex SpreadsheetError();
}
