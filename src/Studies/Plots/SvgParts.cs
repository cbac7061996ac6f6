namespace MarkovianRobots;

/// <summary>The SVG that figures share. Lengths are in pixels, and y grows downward.</summary>
internal static class SvgParts
{
    /// <summary>A length or a coordinate to a tenth of a pixel, which keeps files small.</summary>
    public static string Pixels(double value) => Math.Round(value, 1).Exact();

    public static string Point(double x, double y) => $"{Pixels(x)} {Pixels(y)}";

    /// <summary>Escaped text that starts at x, or is centred on it. It is black unless it is given a colour.</summary>
    public static string Text(
        string text,
        double x,
        double baseline,
        int size,
        bool centred = false,
        string? colour = null
    ) =>
        Tag.Around(
            "text",
            PlainText.Escaped(text),
            ("x", Pixels(x)),
            ("y", Pixels(baseline)),
            ("font-size", $"{size}"),
            ("text-anchor", centred ? "middle" : null),
            ("fill", colour)
        );

    /// <summary>Content that is moved by an offset, written "x y".</summary>
    public static string Translated(string content, string offset) =>
        Tag.Around("g", content, ("transform", $"translate({offset})"));

    /// <summary>A whole picture on white, which shrinks to fit a narrower page.</summary>
    public static string Document(string body, double width, double height)
    {
        string background = Tag.Empty("rect", ("width", "100%"), ("height", "100%"), ("fill", "white"));
        return Tag.Around(
            "svg",
            background + body,
            ("xmlns", "http://www.w3.org/2000/svg"),
            ("width", width.Text()),
            ("height", height.Text()),
            ("viewBox", $"0 0 {width.Text()} {height.Text()}"),
            ("font-family", FigureFont.Family),
            ("style", "max-width:100%;height:auto")
        );
    }
}
