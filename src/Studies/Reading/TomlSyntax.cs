using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace MarkovianRobots;

/// <summary>Parses a study file's text with Tomlyn, and gives a fault of syntax its line and a remedy.</summary>
internal static partial class TomlSyntax
{
    private const int LongestMessage = 200;

    public static DocumentSyntax Parse(string text)
    {
        var document = MendAndParse(text);
        if (!document.HasErrors)
            return document;

        // Word processors curl the quotes. This is only a second try, so that curly ones inside a title are left alone.
        string straightened = TomlSlips.WithStraightQuotes(text);
        if (straightened != text && MendAndParse(straightened) is { HasErrors: false } valid)
            return valid;

        var fault = document.Diagnostics.First(message => message.Kind == DiagnosticMessageKind.Error);
        throw Refusal(fault, text);
    }

    private static DocumentSyntax MendAndParse(string text)
    {
        string mended = TomlSlips.Mend(text);
        try
        {
            return SyntaxParser.Parse(mended + "\n", sourceName: "", validate: true);
        }
        catch (TomlException error)
        {
            throw new StudyException(
                "This is not valid TOML.",
                "Check the keys, the quotes and the brackets.",
                line: error.Line ?? 1
            );
        }
    }

    private static StudyException Refusal(DiagnosticMessage fault, string text)
    {
        int lineIndex = fault.Span.Start.Line;
        string line = text.Split('\n').ElementAtOrDefault(lineIndex) ?? "";
        var letters = fault.Message.Take(LongestMessage).Select(letter => char.IsControl(letter) ? ' ' : letter);
        string message = string.Concat(letters);
        return new($"This is not valid TOML: {message.TrimEnd('.')}.", Remedy(line, message), line: lineIndex + 1);
    }

    private static string Remedy(string line, string message)
    {
        if (AmbiguousComma().IsMatch(line))
            return "A number such as 1,000 has two readings: write 1000 or 1.000.";
        if (message.Contains("escape", StringComparison.OrdinalIgnoreCase))
            return WindowsPaths.BackslashRemedy;
        if (line.Contains('=', StringComparison.Ordinal))
            return "Give each key once, put formulas and names in double quotes, and close every bracket.";
        return "Each line is key = value, a [section] or a # comment; write a title as title = \"...\".";
    }

    [GeneratedRegex(@"=\s*\d{1,3},\d{3}\b")]
    private static partial Regex AmbiguousComma();
}
