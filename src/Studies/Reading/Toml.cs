using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace MarkovianRobots;

/// <summary>Reads TOML into entries with lines, after mending the slips that have only one meaning.</summary>
internal static partial class Toml
{
    private const int Deepest = 16;

    public static Entry Read(string text)
    {
        // Word processors curl the quotes; curly ones inside a title are left alone.
        var document = Parse(text);
        if (
            document.HasErrors
            && text.AsSpan().ContainsAny("“”„")
            && Parse(Regex.Replace(text, "[“”„]", "\"")) is { HasErrors: false } straightened
        )
            document = straightened;
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } fault)
        {
            string line = text.Split('\n').ElementAtOrDefault(fault.Span.Start.Line) ?? "",
                message = string.Concat(
                    fault.Message.Take(200).Select(letter => char.IsControl(letter) ? ' ' : letter)
                );
            throw new StudyException(
                $"This is not valid TOML: {message.TrimEnd('.')}.",
                Regex.IsMatch(line, @"=\s*\d{1,3},\d{3}\b")
                        ? "A number such as 1,000 has two readings: write 1000 or 1.000."
                    : message.Contains("escape", StringComparison.OrdinalIgnoreCase) ? WindowsPaths.BackslashRemedy
                    : line.Contains('=', StringComparison.Ordinal)
                        ? "Give each key once, put formulas and names in double quotes, and close every bracket."
                    : "Each line is key = value, a [section] or a # comment; write a title as title = \"...\".",
                null,
                null,
                fault.Span.Start.Line + 1
            );
        }
        var root = new Entry("the study", 1) { Fields = [] };
        Fill(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            var (parent, name) = Descend(root, table.Name!);
            var entry = new Entry(name, LineOf(table.Name!)) { Fields = [] };
            var known = parent.Fields!.Find(field => field.Name == name);
            if (table is TableArraySyntax && known is null)
                parent.Fields.Add(known = new(name, entry.Line) { Items = [] });
            if (table is TableArraySyntax)
                (known!.Items ?? throw entry.Error($"{Words.Quoted(name)} is given twice.", "Keep one.")).Add(entry);
            else if (known?.Fields is not null)
                entry = known;
            else
                parent.Fields.Add(entry);
            Fill(entry, table.Items);
        }
        return root;
    }

    private static DocumentSyntax Parse(string text)
    {
        int depth = 0;
        string mended = Pieces()
            .Replace(text, match =>
            {
                WindowsPaths.Check(text, match);
                depth = Math.Max(
                    0,
                    depth
                        + (
                            match.Value is "[" or "{" ? 1
                            : match.Value is "]" or "}" ? -1
                            : 0
                        )
                );
                if (depth > Deepest)
                    throw new StudyException(
                        $"Brackets are nested more than {Deepest} deep.",
                        "Check that each is closed.",
                        null,
                        null,
                        text.AsSpan(0, match.Index).Count('\n') + 1
                    );
                return match.Groups["key"].Success && !System.Text.Ascii.IsValid(match.Value) ? $"\"{match.Value}\""
                    : match.Groups["comma"].Success && Entry.DecimalComma().IsMatch(match.Value)
                        ? match.Value.Replace(',', '.')
                    : match.Groups["point"].Success ? "0."
                    : match.Groups["space"].Success ? " "
                    : match.Value == "−" ? "-"
                    : match.Value;
            });
        try
        {
            return SyntaxParser.Parse(mended + "\n", "", true);
        }
        catch (TomlException error)
        {
            throw new StudyException(
                "This is not valid TOML.",
                "Check the keys, the quotes and the brackets.",
                null,
                null,
                error.Line ?? 1
            );
        }
    }

    // Strings and comments, which are kept; then brackets, bare keys, 0,5 as a value, .5, odd spaces and the minus sign.
    [GeneratedRegex(
        """"
            (?s:""".*?(?:"""|\z))|(?s:'''.*?(?:'''|\z))|"(?>[^"\\\n]|\\.)*"?|'[^'\n]*'?|\#.*|[\[\]{}]
            |(?<![\w₀-₉])(?<key>(?>[\w₀-₉]+))(?=[^\S\n]*=)
            |(?<==[^\S\n]{0,20})(?<comma>[-+]?(?>\d+),(?>\d+)(?:[eE][-+]?\d+)?)(?=[^\S\n]*(?:[,}\#\n]|\z))
            |(?<=[=\[,][^\S\n]{0,20}[-+]?)(?<point>\.)(?=\d)|(?<space>[\u00A0\u2007\u2009\u202F\u200B])|−
            """",
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pieces();

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private static void Fill(Entry table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (parent, name) = Descend(table, pair.Key!);
            parent.Fields!.Add(Value(name, pair.Value!));
        }
    }

    private static (Entry Parent, string Name) Descend(Entry table, KeySyntax key)
    {
        string[] path =
        [
            .. key
                .DotKeys.Select(part => part.Key)
                .Prepend(key.Key)
                .Select(part => (part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? ""),
        ];
        foreach (string name in path[..^1])
        {
            var inner = table[Entry.Plain(name)];
            if (inner is null)
                table.Fields!.Add(inner = new(name, LineOf(key)) { Fields = [] });
            table = inner.Items is [.., var last] ? last : inner;
            if (table.Fields is null)
                throw new StudyException($"{Words.Quoted(name)} is given twice.", "Keep one.", null, null, LineOf(key));
        }
        return (table, path[^1]);
    }

    private static Entry Value(string name, ValueSyntax value)
    {
        int line = LineOf(value);
        if (value is not InlineTableSyntax inline)
        {
            return new(name, line)
            {
                Text = (value as StringValueSyntax)?.Value,
                Number = (value as FloatValueSyntax)?.Value ?? (value as IntegerValueSyntax)?.Value,
                Items = (value as ArraySyntax)?.Items.Select(item => Value(name, item.Value!)).ToList(),
            };
        }
        var table = new Entry(name, line) { Fields = [] };
        Fill(table, inline.Items.Select(item => item.KeyValue!));
        return table;
    }
}
