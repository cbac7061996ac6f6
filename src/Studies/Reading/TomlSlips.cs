using System.Text;
using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>
/// Mends the slips in a study file that have only one meaning, before it is parsed as TOML. Strings and comments are
/// left alone, and no line is added or removed.
/// </summary>
internal static partial class TomlSlips
{
    private const int DeepestNesting = 16;

    /// <exception cref="StudyException">Brackets nest too deep, or a path has backslashes in double quotes.</exception>
    public static string Mend(string text)
    {
        int depth = 0;
        string CheckAndMend(Match piece)
        {
            WindowsPaths.Check(text, piece);
            depth = Math.Max(0, depth + DepthChange(piece));
            if (depth <= DeepestNesting)
                return Mended(piece);

            throw new StudyException(
                $"Brackets are nested more than {DeepestNesting} deep.",
                "Check that each is closed.",
                line: LineAt(text, piece.Index)
            );
        }
        return Pieces().Replace(text, CheckAndMend);
    }

    /// <summary>The text with straight double quotes for the curly ones of a word processor.</summary>
    public static string WithStraightQuotes(string text) => text.Replace('“', '"').Replace('”', '"').Replace('„', '"');

    /// <summary>The line of a position in a text, counted from one.</summary>
    public static int LineAt(string text, int position) => text.AsSpan(0, position).Count('\n') + 1;

    private static int DepthChange(Match piece) =>
        piece.ValueSpan switch
        {
            "[" or "{" => 1,
            "]" or "}" => -1,
            _ => 0,
        };

    private static string Mended(Match piece)
    {
        string text = piece.Value;

        // TOML's bare keys are ASCII, so a key such as α₁ needs quotes.
        if (piece.Groups["key"].Success && !Ascii.IsValid(text))
            return $"\"{text}\"";
        if (piece.Groups["comma"].Success && Entry.DecimalComma().IsMatch(text))
            return text.Replace(',', '.');
        if (piece.Groups["point"].Success)
            return "0.";
        if (piece.Groups["space"].Success)
            return " ";
        return text == "−" ? "-" : text;
    }

    [GeneratedRegex(
        """"
            # Strings and comments are matched whole, so that nothing inside them is. One may lack its end.
              (?s:""".*?(?:"""|\z))
            | (?s:'''.*?(?:'''|\z))
            | "(?>[^"\\\n]|\\.)*"?
            | '[^'\n]*'?
            | \#.*

            # A bracket.
            | [\[\]{}]

            # A bare key.
            | (?<![\w₀-₉]) (?<key>(?>[\w₀-₉]+)) (?=[^\S\n]*=)

            # 0,5 as a whole value.
            | (?<==[^\S\n]{0,20}) (?<comma>[-+]?(?>\d+),(?>\d+)(?:[eE][-+]?\d+)?) (?=[^\S\n]*(?:[,}\#\n]|\z))

            # The point of .5.
            | (?<=[=\[,][^\S\n]{0,20}[-+]?) (?<point>\.) (?=\d)

            # A space that is unbreakable, thin or invisible; and the typographic minus.
            | (?<space>[\u00A0\u2007\u2009\u202F\u200B])
            | −
            """",
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pieces();
}
