using System.Text;

namespace MarkovianRobots;

/// <summary>Collects a report's HTML, and the files that go beside it. Every text is escaped here.</summary>
internal sealed class Page
{
    // Scoped to one class, so that it can stand inside a notebook. A matrix gets borders: brackets stretch only with a mathematics font.
    private const string Style = """
        .robots{font:15px/1.5 Helvetica,Arial,sans-serif;color:#222;background:#fff;max-width:880px;margin:0 auto;padding:8px 16px;overflow-wrap:anywhere;text-align:left}
        .robots h1{font-size:22px;margin:.6em 0}.robots h2{font-size:17px;margin:1.4em 0 .4em;border-bottom:1px solid #ddd}.robots p{margin:.5em 0}
        .robots .box{border-left:5px solid #0072B2;background:#f2f7fb;padding:4px 14px;margin:10px 0}.robots .bad{border-color:#D55E00;background:#fdf3ec}
        .robots table{border-collapse:collapse;font-size:13px;margin:8px 0;table-layout:auto}.robots td,.robots th{padding:3px 6px;border-bottom:1px solid #e3e3e3;text-align:left;overflow-wrap:normal}.robots td span{white-space:nowrap}
        .robots pre{font-size:12px;background:#f6f6f6;padding:8px;white-space:pre-wrap}.robots .formula,.robots .wide{overflow-x:auto;padding:6px 0}.robots math{font-size:17px;margin:5px 0}
        .robots .matrix{border:solid #222;border-width:0 1.5px;border-radius:9px}.robots .note{color:#666;font-size:13px}
        """;

    private readonly StringBuilder html = new();

    public List<(string Name, Action<Stream> Content)> Files { get; } = [];

    /// <summary>The page's content, for a notebook. The classes keep MathJax away from users' text.</summary>
    public string Fragment =>
        $"""<style>{Style}</style><div class="robots tex2jax_ignore mathjax_ignore">{html}</div>""";

    public string Document(string title) =>
        $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1"><title>{Drawing.Escaped(
                title
            )}</title></head>
            <body>{Fragment}</body></html>

            """;

    public Page Markup(string markup)
    {
        html.Append(markup).Append('\n');
        return this;
    }

    public Page Heading(string text, int level = 2) => Markup($"<h{level}>{Drawing.Escaped(text)}</h{level}>");

    public Page Paragraphs(params IEnumerable<string> texts) =>
        Markup(string.Concat(texts.Select(text => $"<p>{Drawing.Escaped(text)}</p>")));

    public Page Note(params IEnumerable<string> texts) =>
        Markup(string.Concat(texts.Select(text => $"""<p class="note">{Drawing.Escaped(text)}</p>""")));

    public Page Box(IEnumerable<string> texts, bool bad = false) =>
        texts.Any() ? Markup($"""<div class="box{(bad ? " bad" : "")}">""").Paragraphs(texts).Markup("</div>") : this;

    public Page Warnings(IEnumerable<string> warnings) =>
        Box(warnings.Select(warning => $"Warning: {warning}"), bad: true);

    public Page Folded(string summary, string text) =>
        Markup(
            $"<details><summary>{Drawing.Escaped(summary)}</summary><pre>{Drawing.Escaped(Drawing.Printable(text, 20_000))}</pre></details>"
        );

    public Page Figure(string name, Figure figure) =>
        File($"{name}.svg", Output.Text(figure.Svg)).Markup($"<div>{figure.Svg}</div>");

    public Page Show(Table table, int mostRows = 60)
    {
        var rows = table.Rows.Take(mostRows + 1).ToList();
        // A wide table may break its headings at underscores, but no number at its minus sign.
        static string Unbroken(object? cell) =>
            cell is string text
                ? Drawing.Escaped(text).Replace("_", "_<wbr>", StringComparison.Ordinal)
                : $"<span>{Table.Cell(cell, 5)}</span>";
        string Row(IEnumerable<object?> cells, string tag) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Unbroken(cell)}</{tag}>"))}</tr>";
        Markup(
            $"""<div class="wide"><table>{Row(table.Columns, "th")}{string.Concat(rows.Take(mostRows).Select(row => Row(row, "td")))}</table></div>"""
        );
        return rows.Count > mostRows ? Note($"Only the first {mostRows} rows are shown.") : this;
    }

    public Page File(string name, Action<Stream> content)
    {
        Files.Add((name, content));
        return this;
    }
}
