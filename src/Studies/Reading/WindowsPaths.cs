using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>Catches a Windows path in double quotes, where TOML takes each backslash for an escape.</summary>
internal static partial class WindowsPaths
{
    public const string BackslashRemedy =
        "In double quotes a backslash starts an escape: use single quotes, or double it.";

    /// <summary>A string's key is looked for among so many characters before it.</summary>
    private const int LongestKey = 64;

    /// <summary>Refuses such a path even if its escapes are valid: "data\new.csv" would hold a line break.</summary>
    /// <param name="text">The study file.</param>
    /// <param name="piece">A string in it, with its quotes, or any other piece.</param>
    public static void Check(string text, Match piece)
    {
        if (piece.ValueSpan is not ['"', ..] || !HasLoneBackslash(piece.Value))
            return;

        string key = KeyBefore(text, piece.Index);
        string path = piece.Value.Trim('"');
        bool isFile = key == "file";
        bool isFileAsField = key == "field" && FileExtension().IsMatch(path);
        if (!isFile && !isFileAsField)
            return;

        string Assignment(string value) => isFile ? $"file = {value}" : $"field = {{ file = {value} }}";
        string slashedPath = Separators().Replace(path, "/");
        string literal = Assignment($"'{path}'");
        string slashed = Assignment($"\"{slashedPath}\"");
        throw new StudyException(
            $"The path {Words.Quoted(path)} is in double quotes, where a backslash starts an escape such as \\n.",
            $"Use single quotes, as in {literal}, or forward slashes, as in {slashed}.",
            line: TomlSlips.LineAt(text, piece.Index)
        );
    }

    private static bool HasLoneBackslash(string quoted) =>
        DeliberateEscapes().Replace(quoted, "").Contains('\\', StringComparison.Ordinal);

    /// <summary>The plain key whose value starts at a position; empty if no value does.</summary>
    private static string KeyBefore(string text, int position)
    {
        string before = text[Math.Max(0, position - LongestKey)..position];
        return Entry.Plain(KeyAtEnd().Match(before).Groups["key"].Value);
    }

    // A doubled backslash, a quote before the end, a code point, or a line that continues.
    [GeneratedRegex(@"\\(?:\\|""(?!$)|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[^\S\n]*\n)")]
    private static partial Regex DeliberateEscapes();

    [GeneratedRegex(@"(?<key>\w+)[""']?\s*=\s*$")]
    private static partial Regex KeyAtEnd();

    [GeneratedRegex(@"\.[A-Za-z]{3,4}$")]
    private static partial Regex FileExtension();

    // The two backslashes that start a network path stay two.
    [GeneratedRegex(@"^\\|\\+")]
    private static partial Regex Separators();
}
