namespace MarkovianRobots;

/// <summary>A picture, as self-contained SVG. Immutable. In a notebook it displays itself.</summary>
/// <remarks>Get one from a result's <c>Plot()</c>, or draw your own curves with <see cref="Of"/>.</remarks>
/// <example>
/// <code>
/// var motif = Catalogue.Motif1(alpha: 9 * c + 1, beta: 5);
/// var rate = new Curve("alpha", [0, 1], [1, 10]);
/// Figure both = Figure.Grid(2, motif.Plot(), Figure.Of("The rate from 1 to 2", "c", "rate", rate));
/// both.Save("out/motif.svg");
/// </code>
/// </example>
public sealed class Figure
{
    internal Figure(string body, double width, double height)
    {
        Body = body;
        Width = Math.Ceiling(width);
        Height = Math.Ceiling(height);
    }

    /// <summary>The SVG document, which can also stand inside HTML.</summary>
    public string Svg => SvgParts.Document(Body, Width, Height);

    /// <summary>The elements inside the document's root.</summary>
    internal string Body { get; }

    /// <summary>In whole pixels.</summary>
    internal double Width { get; }

    /// <summary>In whole pixels.</summary>
    internal double Height { get; }

    /// <summary>Draws curves of your own on one pair of linear axes, whose ranges fit the data.</summary>
    /// <param name="title">The text above the plot. It is cut if it is too long to fit.</param>
    /// <param name="xLabel">The title of the horizontal axis, cut to 70 characters.</param>
    /// <param name="yLabel">The title of the vertical axis, cut to 70 characters.</param>
    /// <param name="curves">The curves, the first at the back. There is a legend if two or more have names.</param>
    /// <returns>The figure, 620 pixels wide.</returns>
    /// <exception cref="StudyException">A curve's lists differ in length.</exception>
    /// <example>
    /// <code>
    /// var model = new Curve("model", [0, 1, 2], [0, 1, 4]) { Dashed = true };
    /// var measured = new Curve("measured", [0, 1, 2], [0.1, 0.9, 4.2], Errors: [0.2, 0.2, 0.3]);
    /// Figure.Of("Spreading", "t", "variance", model, measured).Save("out/spreading.svg");
    /// </code>
    /// </example>
    public static Figure Of(string title, string xLabel, string yLabel, params Curve[] curves) =>
        new Chart(title, xLabel, yLabel).Draw(curves);

    /// <summary>Sets figures side by side in rows, each at its own size.</summary>
    /// <param name="columns">The number of figures in a row: one or more.</param>
    /// <param name="figures">One or more figures, in reading order.</param>
    /// <returns>One figure that holds them all.</returns>
    /// <exception cref="StudyException">There are no columns, or no figures.</exception>
    public static Figure Grid(int columns, params Figure[] figures)
    {
        if (columns < 1 || figures.Length == 0)
            throw new StudyException("The grid has no columns or no figures.", "Give at least one of each.");

        double width = 0;
        double top = 0;
        List<string> parts = [];
        foreach (var row in figures.Chunk(columns))
        {
            double left = 0;
            foreach (var figure in row)
            {
                parts.Add(SvgParts.Translated(figure.Body, $"{left.Text()} {top.Text()}"));
                left += figure.Width;
            }
            width = Math.Max(width, left);
            top += row.Max(figure => figure.Height);
        }
        return new(string.Concat(parts), width, top);
    }

    /// <summary>Writes the figure as an SVG file, whole or not at all.</summary>
    /// <param name="path">A name that ends in .svg. Missing folders are made, and an earlier file is replaced.</param>
    /// <exception cref="StudyException">The name has another ending, or the file cannot be written.</exception>
    public void Save(string path)
    {
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            throw new StudyException("Figures are saved as SVG only.", "End the name with .svg.", file: path);
        Output.WriteFile(path, Svg);
    }
}
