using System.Text;
using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>Makes users' text fit to show: in a figure, on a page or in a terminal.</summary>
internal static partial class PlainText
{
    /// <summary>Text that XML can hold, cut with an ellipsis to at most so many characters.</summary>
    public static string Printable(string text, int most = int.MaxValue)
    {
        var runes = text.EnumerateRunes().Select(rune => IsPrintable(rune) ? rune : new Rune(' ')).ToList();
        if (runes.Count <= most)
            return string.Concat(runes);
        return string.Concat(runes.Take(most - 1)) + "…";
    }

    /// <summary>A formula's text with long decimals cut to five digits and an ellipsis.</summary>
    public static string Brief(string text) => LongDecimals().Replace(text, "$1…");

    /// <summary>Text for HTML or SVG, in which nothing is read as markup.</summary>
    public static string Escaped(string text) =>
        Printable(text)
            .Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal)
            .Replace("\"", "&quot;", StringComparison.Ordinal);

    private static bool IsPrintable(Rune rune)
    {
        bool isNoncharacter = rune.Value is 0xFFFE or 0xFFFF;
        return rune.Value == '\n' || !(Rune.IsControl(rune) || isNoncharacter);
    }

    [GeneratedRegex(@"(\.(?>0*)\d{5})\d{3,}")]
    private static partial Regex LongDecimals();
}
