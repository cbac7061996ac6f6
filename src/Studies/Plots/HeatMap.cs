using static MarkovianRobots.SvgParts;

namespace MarkovianRobots;

/// <summary>Values over a rectangle of cells, with a colour bar to the right. Lengths are in pixels.</summary>
/// <remarks>
/// OxyPlot would smooth a bitmap, and write a long element for each rectangle. So it draws only the axes, and the
/// cells are one path for each shade.
/// </remarks>
internal sealed record HeatMap(string Title, string XLabel, string YLabel, double[] XEdges, double[] YEdges)
{
    /// <summary>Along an axis with more cells than this, neighbours are averaged.</summary>
    private const int MostPatches = 160;

    private const double LeftMargin = 80;
    private const double TopMargin = 34;
    private const double RightMargin = 84;
    private const double BottomMargin = 50;
    private const double LeastFigureWidth = 300;
    private const double TitleBaseline = 20;

    /// <summary>With true aspect, the map is about as large as a square of this side.</summary>
    private const double TrueAspectSide = 250;

    private static readonly PlotArea UsualArea = new(Width: 330, Height: 250);

    /// <summary>The values at the ends of the colour bar; by default the smallest and the largest.</summary>
    public Interval? Scale { get; init; }

    /// <summary>Whether the colours run from blue to red, for a scale about zero.</summary>
    public bool Diverging { get; init; }

    /// <summary>Whether a unit is as long on one axis as on the other.</summary>
    public bool TrueAspect { get; init; } = true;

    /// <summary>Arrows that are drawn over the cells; by default none.</summary>
    public ArrowField? Arrows { get; init; }

    private Interval XRange => new(XEdges[0], XEdges[^1]);

    private Interval YRange => new(YEdges[0], YEdges[^1]);

    /// <summary>The edges of so many equal cells, from zero to a length.</summary>
    public static double[] Edges(double length, int count) =>
        [.. Enumerable.Range(0, count + 1).Select(i => length * i / count)];

    /// <summary>Edges halfway between increasing centres. A lone centre gets a cell of width one.</summary>
    public static double[] Around(IReadOnlyList<double> centres)
    {
        if (centres.Count == 1)
            return [centres[0] - 0.5, centres[0] + 0.5];

        var midpoints = centres.Zip(centres.Skip(1), (a, b) => (a + b) / 2);
        return [centres[0], .. midpoints, centres[^1]];
    }

    /// <param name="value">The value in a column and a row. A cell whose value is not finite stays blank.</param>
    public Figure Draw(Func<int, int, double> value)
    {
        var area = TrueAspect ? PlotArea.WithAspect(XRange.Width / YRange.Width, TrueAspectSide) : UsualArea;
        double mapRight = LeftMargin + area.Width;
        double barHeight = Math.Max(area.Height, ColourBar.LeastHeight);
        double width = Math.Max(mapRight + RightMargin, LeastFigureWidth);
        double height = TopMargin + barHeight + BottomMargin;

        var patches = Patches(value, area);
        var scale = Scale ?? Chart.Extent(patches.Select(patch => patch.Value), margin: 0);
        var bar = new ColourBar(scale, Diverging);
        string painted = Painted(patches, bar) + bar.Bands(mapRight, TopMargin, barHeight);

        var axes = OxyStyle.Model(title: null, width);
        axes.Padding = new(0);
        double roomRight = width - LeftMargin - area.Width;
        double roomBelow = BottomMargin + barHeight - area.Height;
        axes.PlotMargins = new(LeftMargin, TopMargin, roomRight, roomBelow);
        axes.Axes.Add(OxyStyle.BottomAxis(XLabel, XRange));
        axes.Axes.Add(OxyStyle.LeftAxis(YLabel, YRange));

        string body = string.Concat(
            Tag.Around("g", painted, ("shape-rendering", "crispEdges")),
            Arrows?.Draw(LeftMargin, TopMargin, area),
            bar.Labels(mapRight, TopMargin, barHeight),
            TitleText(width),
            OxyExport.Render(axes, width, height).Body
        );
        return new(body, width, height);
    }

    /// <summary>The cells along one axis, in runs of neighbours that are drawn as one.</summary>
    private static int[][] Runs(double[] edges)
    {
        int cells = edges.Length - 1;
        return [.. Enumerable.Range(0, cells).Chunk(1 + (cells - 1) / MostPatches)];
    }

    private static string Painted(List<Patch> patches, ColourBar bar)
    {
        var outlinesByShade = patches
            .Where(patch => double.IsFinite(patch.Value))
            .GroupBy(patch => bar.ShadeOf(patch.Value), patch => patch.Outline);
        return string.Concat(outlinesByShade.Select(outlines => bar.Filled(string.Concat(outlines), outlines.Key)));
    }

    private List<Patch> Patches(Func<int, int, double> value, PlotArea area)
    {
        string[] xs = Array.ConvertAll(XEdges, x => Pixels(LeftMargin + area.Width * (x - XRange.Low) / XRange.Width));
        string[] ys = Array.ConvertAll(YEdges, y => Pixels(TopMargin + area.Height * (YRange.High - y) / YRange.Width));
        int[][] columnRuns = Runs(XEdges);

        List<Patch> patches = [];
        foreach (int[] rows in Runs(YEdges))
        {
            string bottom = ys[rows[0]];
            string top = ys[rows[^1] + 1];
            foreach (int[] columns in columnRuns)
            {
                string left = xs[columns[0]];
                string right = xs[columns[^1] + 1];
                double mean = columns.Average(column => rows.Average(row => value(column, row)));
                patches.Add(new($"M{left} {bottom}H{right}V{top}H{left}z", mean));
            }
        }
        return patches;
    }

    private string TitleText(double width)
    {
        string shown = PlainText.Printable(Title, FigureFont.TitleLetters(width));
        return Text(shown, width / 2, TitleBaseline, FigureFont.TitleSize, centred: true);
    }

    /// <summary>A rectangle of one or several cells, in SVG's path notation, and their mean value.</summary>
    private sealed record Patch(string Outline, double Value);
}
