using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>Catches a Windows path in double quotes, where TOML takes each backslash for an escape.</summary>
internal static partial class WindowsPaths
{
    public const string BackslashRemedy =
        "In double quotes a backslash starts an escape: use single quotes, or double it.";

    private const int LongestKey = 64;

    /// <summary>Refuses such a path even if its escapes are valid: "data\new.csv" would hold a line break.</summary>
    /// <param name="text">The study file.</param>
    /// <param name="piece">A string in it, with its quotes, or any other piece.</param>
    public static void Check(string text, Match piece)
    {
        if (piece.ValueSpan is not ['"', ..] || !HasLoneBackslash(piece.Value))
            return;
        var before = text.AsSpan(0, piece.Index);
        string key = Key().Match(before[Math.Max(0, before.Length - LongestKey)..].ToString()).Groups["key"].Value;
        string path = piece.Value.Trim('"');
        bool isFile = Entry.Plain(key) == "file";
        bool isFileAsField = Entry.Plain(key) == "field" && TableName().IsMatch(path);
        if (!isFile && !isFileAsField)
            return;

        string Written(string value) => isFile ? $"file = {value}" : $"field = {{ file = {value} }}";
        string literal = Written($"'{path}'");
        string slashed = Written($"\"{Separators().Replace(path, "/")}\"");
        throw new StudyException(
            $"The path {Words.Quoted(path)} is in double quotes, where a backslash starts an escape such as \\n.",
            $"Use single quotes, as in {literal}, or forward slashes, as in {slashed}.",
            line: before.Count('\n') + 1
        );
    }

    private static bool HasLoneBackslash(string quoted) =>
        DeliberateEscapes().Replace(quoted, "").Contains('\\', StringComparison.Ordinal);

    // The last is a line that continues.
    [GeneratedRegex(@"\\(?:\\|""(?!$)|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[^\S\n]*\n)")]
    private static partial Regex DeliberateEscapes();

    [GeneratedRegex(@"(?<key>\w+)[""']?\s*=\s*$")]
    private static partial Regex Key();

    [GeneratedRegex(@"\.[A-Za-z]{3,4}$")]
    private static partial Regex TableName();

    // The two backslashes that start a network path stay two.
    [GeneratedRegex(@"^\\|\\+")]
    private static partial Regex Separators();
}
