using static MarkovianRobots.SvgParts;

namespace MarkovianRobots;

/// <summary>
/// Arrows over a map of equal cells, each the mean of a vector over a block of cells. Lengths are in pixels.
/// </summary>
internal sealed class ArrowField
{
    /// <summary>Blocks are about this wide.</summary>
    private const double Spacing = 17;

    /// <summary>The longest arrow is this share of a block's width.</summary>
    private const double LongestShare = 0.95;

    /// <summary>An arrow shorter than this would be a blot.</summary>
    private const double Shortest = 1.5;

    private const double HeadShare = 0.4;
    private const double LongestHead = 6;

    /// <summary>The angle between the shaft and each side of the head, in radians.</summary>
    private const double HeadAngle = 0.5;

    public required int Columns { get; init; }

    public required int Rows { get; init; }

    /// <summary>The vector's component to the right, by column and row.</summary>
    public required Func<int, int, double> Across { get; init; }

    /// <summary>Its component upward.</summary>
    public required Func<int, int, double> Up { get; init; }

    /// <summary>White arrows with a dark edge, which show on every shade.</summary>
    public string Draw(double left, double top, PlotArea area)
    {
        int[][] columnBlocks = Blocks(Columns, area.Width);
        int[][] rowBlocks = Blocks(Rows, area.Height);
        Arrow MeanOver(int[] columns, int[] rows)
        {
            double Mean(Func<int, int, double> part) => columns.Average(i => rows.Average(j => part(i, j)));
            double x = left + area.Width * (columns.Average() + 0.5) / Columns;
            double y = top + area.Height * (1 - (rows.Average() + 0.5) / Rows);
            return new(x, y, Mean(Across), -Mean(Up));
        }

        var arrows = columnBlocks.SelectMany(_ => rowBlocks, MeanOver).ToList();
        double room = Math.Min(area.Width / columnBlocks.Length, area.Height / rowBlocks.Length);
        double scale = LongestShare * room / arrows.Max(arrow => arrow.Size);
        var shown = arrows.Where(arrow => scale * arrow.Size >= Shortest);
        string outline = string.Concat(shown.Select(arrow => Outline(arrow, scale)));
        return Stroke(outline, "#222222", width: 2.4) + Stroke(outline, "white", width: 1.1);
    }

    private static int[][] Blocks(int cells, double pixels)
    {
        int blocks = Math.Clamp((int)Math.Round(pixels / Spacing), 1, cells);
        return [.. Enumerable.Range(0, cells).GroupBy(cell => cell * blocks / cells).Select(block => block.ToArray())];
    }

    private static string Outline(Arrow arrow, double scale)
    {
        double tipX = arrow.X + scale * arrow.Right / 2;
        double tipY = arrow.Y + scale * arrow.Down / 2;
        double head = Math.Min(LongestHead, HeadShare * scale * arrow.Size);
        double direction = Math.Atan2(arrow.Down, arrow.Right);
        string Barb(double turn) =>
            Point(tipX - head * Math.Cos(direction + turn), tipY - head * Math.Sin(direction + turn));

        string tail = Point(2 * arrow.X - tipX, 2 * arrow.Y - tipY);
        string tip = Point(tipX, tipY);
        return $"M{tail}L{tip}M{Barb(HeadAngle)}L{tip}L{Barb(-HeadAngle)}";
    }

    private static string Stroke(string outline, string colour, double width) =>
        Tag.Empty(
            "path",
            ("d", outline),
            ("fill", "none"),
            ("stroke", colour),
            ("stroke-width", Pixels(width)),
            ("stroke-linecap", "round"),
            ("stroke-linejoin", "round")
        );

    /// <summary>A vector, and the pixel on which it is centred.</summary>
    private readonly record struct Arrow(double X, double Y, double Right, double Down)
    {
        public double Size => double.Hypot(Right, Down);
    }
}
