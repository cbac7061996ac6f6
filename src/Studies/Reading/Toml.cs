using Tomlyn.Syntax;

namespace MarkovianRobots;

/// <summary>Reads TOML into a tree of entries, each with its line.</summary>
internal static class Toml
{
    /// <summary>The table that holds the whole file.</summary>
    public static Entry Read(string text)
    {
        var document = TomlSyntax.Parse(text);
        var root = NewTable("the study", line: 1);
        Fill(root, document.KeyValues);
        foreach (var section in document.Tables)
            Fill(OpenSection(root, section), section.Items);
        return root;
    }

    private static Entry NewTable(string name, int line) => new(name, line) { Fields = [] };

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    private static StudyException GivenTwice(string name, int line) =>
        new($"{Words.Quoted(name)} is given twice.", "Keep one.", line: line);

    /// <summary>The table that a [section] or a [[section]] fills, which is added to the tree if it is new.</summary>
    private static Entry OpenSection(Entry root, TableSyntaxBase section)
    {
        var (parent, name) = OpenPath(root, section.Name!);
        var known = parent.Fields!.Find(field => field.Name == name);
        var table = NewTable(name, LineOf(section.Name!));
        if (section is TableArraySyntax)
        {
            if (known is null)
                parent.Fields.Add(new(name, table.Line) { Items = [table] });
            else if (known.Items is not null)
                known.Items.Add(table);
            else
                throw GivenTwice(name, table.Line);
            return table;
        }

        if (known?.Fields is not null)
            return known;
        parent.Fields.Add(table);
        return table;
    }

    private static void Fill(Entry table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (parent, name) = OpenPath(table, pair.Key!);
            parent.Fields!.Add(ReadValue(name, pair.Value!));
        }
    }

    /// <summary>For the key a.b.c: the table a.b, which is added to the tree if it is new, and the name c.</summary>
    private static (Entry Parent, string Name) OpenPath(Entry table, KeySyntax key)
    {
        string[] path = [NameIn(key.Key), .. key.DotKeys.Select(part => NameIn(part.Key))];
        foreach (string name in path[..^1])
            table = OpenInner(table, name, LineOf(key));
        return (table, path[^1]);
    }

    private static Entry OpenInner(Entry table, string name, int line)
    {
        // Two fields may differ in case alone.
        bool holdsFields = Entry.Plain(table.Name) == "fields";
        var inner = holdsFields ? table.Named(name) : table[Entry.Plain(name)];
        if (inner is null)
        {
            inner = NewTable(name, line);
            table.Fields!.Add(inner);
        }

        // In TOML, a path through a list of tables leads into the latest.
        if (inner.Items is [.., var latest])
            inner = latest;
        if (inner.Fields is null)
            throw GivenTwice(name, line);
        return inner;
    }

    private static string NameIn(SyntaxNode? part) =>
        part switch
        {
            BareKeySyntax bare => bare.Key?.Text ?? "",
            StringValueSyntax quoted => quoted.Value ?? "",
            _ => "",
        };

    private static Entry ReadValue(string name, ValueSyntax value)
    {
        int line = LineOf(value);
        return value switch
        {
            StringValueSyntax text => new(name, line) { Text = text.Value },
            FloatValueSyntax number => new(name, line) { Number = number.Value },
            IntegerValueSyntax number => new(name, line) { Number = number.Value },
            ArraySyntax list => new(name, line)
            {
                Items = [.. list.Items.Select(item => ReadValue(name, item.Value!))],
            },
            InlineTableSyntax table => ReadInlineTable(name, table),
            _ => new(name, line),
        };
    }

    private static Entry ReadInlineTable(string name, InlineTableSyntax syntax)
    {
        var table = NewTable(name, LineOf(syntax));
        Fill(table, syntax.Items.Select(item => item.KeyValue!));
        return table;
    }
}
