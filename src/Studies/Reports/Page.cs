using System.Text;

namespace MarkovianRobots;

/// <summary>
/// Collects a report's HTML, and the files that go beside it. Each method adds to the end and returns this page. Every
/// text is escaped here, except what is given to <see cref="Markup"/>.
/// </summary>
internal sealed class Page
{
    private const int LongestFoldedText = 20_000;
    private const int UsualRows = 60;
    private const int CellDigits = 5;

    private const string Metadata =
        """<meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">""";

    private readonly StringBuilder html = new();
    private readonly List<PendingFile> files = [];

    /// <summary>The figures and tables, with paths from the report's folder.</summary>
    public IReadOnlyList<PendingFile> Files => files;

    /// <summary>The page's content with its style, for a notebook.</summary>
    public string Fragment =>
        Tag.Around("style", PageStyle.Sheet) + Tag.Around("div", html.ToString(), ("class", PageStyle.Classes));

    /// <summary>The page as a file of its own.</summary>
    public string Document(string title)
    {
        string head = Tag.Around("head", Metadata + TextIn("title", title));
        string body = Tag.Around("body", Fragment);
        string root = Tag.Around("html", $"{head}\n{body}", ("lang", "en"));
        return $"<!DOCTYPE html>\n{root}\n";
    }

    /// <summary>Adds a line of HTML as it is.</summary>
    public Page Markup(string markup)
    {
        html.Append(markup).Append('\n');
        return this;
    }

    public Page Heading(string text, int level = 2) => Markup(TextIn($"h{level}", text));

    public Page Paragraphs(params IEnumerable<string> texts) =>
        Markup(string.Concat(texts.Select(text => TextIn("p", text))));

    /// <summary>Adds paragraphs in small grey type.</summary>
    public Page Note(params IEnumerable<string> texts) =>
        Markup(string.Concat(texts.Select(text => TextIn("p", text, cssClass: "note"))));

    /// <summary>Adds paragraphs in a blue box, or in a red one for bad news. No texts make no box.</summary>
    public Page Box(IEnumerable<string> texts, bool bad = false)
    {
        if (!texts.Any())
            return this;

        string classes = bad ? "box bad" : "box";
        return Markup($"<div class=\"{classes}\">").Paragraphs(texts).Markup("</div>");
    }

    public Page Warnings(IEnumerable<string> warnings) =>
        Box(warnings.Select(warning => $"Warning: {warning}"), bad: true);

    /// <summary>Adds preformatted text that shows when the reader clicks on its summary.</summary>
    public Page Folded(string summary, string text)
    {
        string shown = PlainText.Printable(text, LongestFoldedText);
        return Markup(Tag.Around("details", TextIn("summary", summary) + TextIn("pre", shown)));
    }

    /// <summary>Shows a figure, and adds it to the files as name.svg.</summary>
    public Page Figure(string name, Figure figure)
    {
        string svg = figure.Svg;
        return File($"{name}.svg", Output.Text(svg)).Markup(Tag.Around("div", svg));
    }

    /// <summary>Shows a table's first rows, and says so if there are more.</summary>
    public Page Show(Table table, int mostRows = UsualRows)
    {
        var rows = table.Rows.Take(mostRows + 1).ToList();
        string head = Row(table.Columns, "th");
        string body = string.Concat(rows.Take(mostRows).Select(row => Row(row, "td")));
        Markup(Tag.Around("div", Tag.Around("table", head + body), ("class", "wide")));
        return rows.Count > mostRows ? Note($"Only the first {mostRows} rows are shown.") : this;
    }

    /// <summary>Adds a file, whose content is written only if the report is saved.</summary>
    public Page File(string name, Action<Stream> content)
    {
        files.Add(new(name, content));
        return this;
    }

    private static string TextIn(string element, string text, string? cssClass = null) =>
        Tag.Around(element, PlainText.Escaped(text), ("class", cssClass));

    private static string Row(IEnumerable<object?> cells, string element) =>
        Tag.Around("tr", string.Concat(cells.Select(cell => Tag.Around(element, CellContent(cell)))));

    // A wide table may break its headings at underscores, but no number at its minus sign.
    private static string CellContent(object? cell) =>
        cell is string text
            ? PlainText.Escaped(text).Replace("_", "_<wbr>", StringComparison.Ordinal)
            : Tag.Around("span", Table.Cell(cell, CellDigits));
}
