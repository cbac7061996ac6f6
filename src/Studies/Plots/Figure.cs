namespace MarkovianRobots;

/// <summary>One curve of a figure: a line, or points if it has error bars.</summary>
/// <param name="Name">The name in the legend.</param>
/// <param name="X">The abscissae.</param>
/// <param name="Y">The ordinates.</param>
/// <param name="Errors">One standard error for each point, or null for a line.</param>
public sealed record Curve(
    string Name,
    IReadOnlyList<double> X,
    IReadOnlyList<double> Y,
    IReadOnlyList<double>? Errors = null
)
{
    /// <summary>The place in the palette; by default the curve's own place in the figure.</summary>
    public int? Colour { get; init; }

    /// <summary>Whether the line is dashed.</summary>
    public bool Dashed { get; init; }
}

/// <summary>A picture, as self-contained SVG. In a notebook it displays itself.</summary>
public sealed class Figure
{
    internal Figure(string body, double width, double height) =>
        (Body, Width, Height) = (body, Math.Ceiling(width), Math.Ceiling(height));

    /// <summary>The SVG document.</summary>
    public string Svg =>
        $"""<svg xmlns="http://www.w3.org/2000/svg" width="{Width.Text()}" height="{Height.Text()}" viewBox="0 0 {Width.Text()} {Height.Text()}" font-family="{Drawing.Font}" style="max-width:100%;height:auto">"""
        + $"""<rect width="100%" height="100%" fill="white"/>{Body}</svg>""";

    internal string Body { get; }

    internal double Width { get; }

    internal double Height { get; }

    /// <summary>Draws curves of your own on one pair of axes.</summary>
    public static Figure Of(string title, string xLabel, string yLabel, params Curve[] curves) =>
        new Chart(title, xLabel, yLabel).Draw(curves);

    /// <summary>Sets figures side by side in rows of so many columns.</summary>
    public static Figure Grid(int columns, params Figure[] figures)
    {
        if (columns < 1 || figures.Length == 0)
            throw new StudyException("The grid has no columns or no figures.", "Give at least one of each.");
        double width = 0,
            top = 0;
        List<string> parts = [];
        foreach (var row in figures.Chunk(columns))
        {
            double left = 0;
            foreach (var figure in row)
            {
                parts.Add($"""<g transform="translate({left.Text()} {top.Text()})">{figure.Body}</g>""");
                left += figure.Width;
            }
            (width, top) = (Math.Max(width, left), top + row.Max(figure => figure.Height));
        }
        return new(string.Concat(parts), width, top);
    }

    /// <summary>Writes the figure as an SVG file, whole or not at all.</summary>
    public void Save(string path)
    {
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            throw new StudyException("Figures are saved as SVG only.", "End the name with .svg.", null, path);
        Output.WriteFile(path, Svg);
    }
}
