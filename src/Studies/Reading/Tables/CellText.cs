using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>What the text of a cell stands for.</summary>
internal static partial class CellText
{
    /// <summary>Bounds the copy on the stack in which a number's marks are replaced.</summary>
    private const int LongestNumber = 400;

    /// <summary>U+2212, which typeset text has in place of a hyphen.</summary>
    private const char MinusSign = '−';

    /// <summary>Reads a finite number, with a point or a comma for decimals.</summary>
    public static bool TryNumber(ReadOnlySpan<char> cell, out double value)
    {
        if (PlainDecimal.TryParse(cell, out value))
            return true;
        if (!cell.ContainsAny(',', MinusSign) || cell.Length > LongestNumber)
            return TryInvariantNumber(cell, out value);

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        plain.Replace(MinusSign, '-');
        return TryInvariantNumber(plain, out value);
    }

    public static bool IsNumber(string cell) => TryNumber(cell, out _);

    public static int NumbersIn(string[] row) => row.Count(IsNumber);

    /// <summary>Whether the cell is a number, or stands in the place of one.</summary>
    public static bool IsValue(string cell) => IsNumber(cell) || IsMissing(cell);

    /// <summary>Whether the cell is empty, or holds a mark for no value, such as NA, NaN or #N/A.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || MissingMark().IsMatch(cell) || SpreadsheetError().IsMatch(cell);

    /// <summary>Whether a line with this first cell is a comment. #N/A stands for a value, so it begins none.</summary>
    public static bool BeginsComment(ReadOnlySpan<char> cell) =>
        cell is ['#' or '%', ..] && !SpreadsheetError().IsMatch(cell);

    private static bool TryInvariantNumber(ReadOnlySpan<char> cell, out double value) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    // NA, n/a, <NA>, NaN, -nan, None, null, ø, a dash of any length, or a question mark.
    [GeneratedRegex(
        @"^(n/?a|<na>|[-+]?nan|none|null|ø|[-–—?])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MissingMark();

    // In any language: #DIV/0!, #NAME? or #WERT!, and #N/A, #NV or #N/D.
    [GeneratedRegex(@"^#(\p{Lu}[\p{Lu}/0]+[!?]|N/?[AVD])$")]
    private static partial Regex SpreadsheetError();
}
