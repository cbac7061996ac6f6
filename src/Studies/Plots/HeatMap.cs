using OxyPlot;
using OxyPlot.Axes;

namespace MarkovianRobots;

/// <summary>Values over a rectangle, on the viridis scale, or from blue to red about zero. Both suit the colour-blind.</summary>
internal sealed record HeatMap(string Title, string XLabel, string YLabel, double[] XEdges, double[] YEdges)
{
    private const int MostCells = 160,
        Shades = 64;
    private const double Left = 80,
        Top = 34,
        Right = 84,
        Bottom = 50;

    public Interval? Scale { get; init; }

    public bool Diverging { get; init; }

    public bool TrueAspect { get; init; } = true;

    /// <summary>A plot area of a given shape, about as large as a square of a given side. Only a sliver is widened, to stay visible.</summary>
    public static (double Width, double Height) Fit(double aspect, double side)
    {
        double longer = side * Math.Min(1.8, Math.Sqrt(Math.Max(aspect, 1 / aspect)));
        return aspect >= 1 ? (longer, Math.Max(12, longer / aspect)) : (Math.Max(12, longer * aspect), longer);
    }

    public static double[] Edges(double length, int count) =>
        [.. Enumerable.Range(0, count + 1).Select(i => length * i / count)];

    /// <summary>Edges halfway between increasing centres.</summary>
    public static double[] Around(IReadOnlyList<double> centres) =>
        centres.Count == 1
            ? [centres[0] - 0.5, centres[0] + 0.5]
            : [centres[0], .. centres.Zip(centres.Skip(1), (a, b) => (a + b) / 2), centres[^1]];

    public Figure Draw(Func<int, int, double> value)
    {
        int columns = XEdges.Length - 1,
            rows = YEdges.Length - 1;
        Interval across = new(XEdges[0], XEdges[^1]),
            up = new(YEdges[0], YEdges[^1]);
        var (width, height) = TrueAspect ? Fit(across.Width / up.Width, 250) : (330, 250);
        double whole = Math.Max(Left + width + Right, 300),
            bar = Math.Max(height, 120);
        static string Place(double at) => Math.Round(at, 1).Exact();
        string[] xs = [.. XEdges.Select(x => Place(Left + width * (x - across.Low) / across.Width))],
            ys = [.. YEdges.Select(y => Place(Top + height * (up.High - y) / up.Width))];
        var cells = (
            from js in Enumerable.Range(0, rows).Chunk(1 + (rows - 1) / MostCells)
            from ids in Enumerable.Range(0, columns).Chunk(1 + (columns - 1) / MostCells)
            select (
                Path: $"M{xs[ids[0]]} {ys[js[0]]}H{xs[ids[^1] + 1]}V{ys[js[^1] + 1]}H{xs[ids[0]]}z",
                Value: ids.Average(i => js.Average(j => value(i, j)))
            )
        ).ToList();
        var scale = Scale ?? Chart.Extent(cells.Select(cell => cell.Value), 0);
        string[] colours =
        [
            .. (
                Diverging
                    ? OxyPalette.Interpolate(
                        Shades,
                        OxyColor.Parse("#2166AC"),
                        OxyColor.Parse("#F7F7F7"),
                        OxyColor.Parse("#B2182B")
                    )
                    : OxyPalettes.Viridis(Shades)
            ).Colors.Select(colour => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}"),
        ];

        // OxyPlot would smooth a bitmap, and write a long element for each rectangle; so it draws the axes, and the cells are one path a shade.
        var shades = cells
            .Where(cell => double.IsFinite(cell.Value))
            .GroupBy(
                cell => (int)Math.Clamp(Shades * (cell.Value - scale.Low) / scale.Width, 0, Shades - 1),
                cell => cell.Path
            )
            .Select(shade => $"""<path fill="{colours[shade.Key]}" d="{string.Concat(shade)}"/>""");
        var key = colours.Select(
            (colour, i) =>
                $"""<path fill="{colour}" d="M{Place(Left + width + 12)} {Place(Top)}h12V{Place(Top + bar * (Shades - i) / Shades)}h-12z"/>"""
        );
        int digits = (int)Math.Clamp(3 + Math.Log10(scale.Magnitude / scale.Width), 2, 7);
        var ticks = Enumerable
            .Range(0, 5)
            .Select(tick => (Height: Top + bar * (4 - tick) / 4 + 4, Value: scale.At(tick / 4.0)))
            .Select(tick =>
                $"""<text x="{Place(Left + width + 28)}" y="{Place(tick.Height)}" font-size="11">{(Math.Abs(tick.Value) < 1e-4 * scale.Width ? 0 : tick.Value).Text(digits)}</text>"""
            );
        string title =
            $"""<text x="{Place(whole / 2)}" y="20" font-size="13" text-anchor="middle">{Drawing.Escaped(Drawing.Printable(Title, (int)(whole / 6.8)))}</text>""";

        var model = Drawing.Model(null, whole);
        (model.Padding, model.PlotMargins) = (new(0), new(Left, Top, whole - Left - width, Bottom + bar - height));
        model.Axes.Add(
            Drawing.Styled(new LinearAxis { Minimum = across.Low, Maximum = across.High }, AxisPosition.Bottom, XLabel)
        );
        model.Axes.Add(
            Drawing.Styled(new LinearAxis { Minimum = up.Low, Maximum = up.High }, AxisPosition.Left, YLabel)
        );
        return new(
            $"""<g shape-rendering="crispEdges">{string.Concat(shades.Concat(key))}</g>{string.Concat(ticks)}{title}{Drawing.Render(model, whole, Top + bar + Bottom).Body}""",
            whole,
            Top + bar + Bottom
        );
    }
}
