using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MarkovianRobots;

/// <summary>Curves on one pair of axes, with the legend below.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel)
{
    public double Width { get; init; } = 620;

    public double Height { get; init; } = 360;

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public Interval? XRange { get; init; }

    public Interval? YRange { get; init; }

    /// <summary>A vertical line, and its name in the legend.</summary>
    public (double X, string Name)? Marker { get; init; }

    /// <summary>Shapes the plot area as the two ranges are, and leaves the title out.</summary>
    public bool TrueAspect { get; init; }

    /// <summary>The range of the finite values with a margin, opened up if they are all but equal.</summary>
    public static Interval Extent(IEnumerable<double> values, double margin)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var range = new Interval(finite.Min(), finite.Max());
        double room =
            range.Width > 1e-6 * range.Magnitude ? margin * range.Width
            : range.Magnitude > 0 ? 0.05 * range.Magnitude
            : 1;
        return new(range.Low - room, range.High + room);
    }

    public Figure Draw(params Curve[] curves)
    {
        if (
            Array.Find(curves, curve =>
                curve.X.Count != curve.Y.Count || (curve.Errors is { } errors && errors.Count != curve.X.Count)
            ) is
            { } uneven
        )
            throw new StudyException(
                $"The lists of the curve {Words.Quoted(uneven.Name)} differ in length.",
                "Give one y, and one error if any, for each x."
            );
        var model = Drawing.Model(TrueAspect ? null : Title, Width);
        var across = XRange
            ?? Extent(curves.SelectMany(curve => curve.X).Concat(Marker is { } mark ? [mark.X] : []), LogX ? 0 : 0.02);
        var up = YRange
            ?? Extent(
                curves.SelectMany(curve =>
                    curve.Y.SelectMany((y, i) => new[] { y - (curve.Errors?[i] ?? 0), y + (curve.Errors?[i] ?? 0) })
                ),
                0.06
            );
        OxyPlot.Axes.Axis horizontal = LogX ? new LogarithmicAxis() : new LinearAxis();
        (horizontal.Minimum, horizontal.Maximum) =
            LogX && LogY ? LogExtent(curves.SelectMany(curve => curve.X)) : across;
        model.Axes.Add(Drawing.Styled(horizontal, AxisPosition.Bottom, XLabel));
        OxyPlot.Axes.Axis vertical = LogY ? new LogarithmicAxis() : new LinearAxis();
        (vertical.Minimum, vertical.Maximum) = LogY ? LogExtent(curves.SelectMany(curve => curve.Y)) : up;
        vertical.MajorGridlineStyle = LineStyle.Solid;
        vertical.MajorGridlineColor = OxyColor.Parse("#EEEEEE");
        model.Axes.Add(Drawing.Styled(vertical, AxisPosition.Left, YLabel));
        if (Marker is var (x, name))
            curves = [.. curves, new(name, [x, x], [up.Low, up.High]) { Dashed = true }];
        foreach (var (i, curve) in curves.Index())
            model.Series.Add(ToSeries(curve, Drawing.Colour(curve.Colour ?? i)));

        // The margins are fixed, so that stacked charts line up and the legend's rows can be counted.
        string[] names = [.. model.Series.Select(series => series.Title).OfType<string>()];
        int rows = names.Length < 2 ? 0 : 1;
        double used = 0;
        foreach (double length in names.Select(text => Drawing.TextWidth(text, 12) + 40))
            (rows, used) = used + length > Width - 110 && rows > 0 ? (rows + 1, length) : (rows, used + length);
        if (rows > 0)
        {
            model.Legends.Add(
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomCenter,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendSymbolLength = 22,
                    LegendItemSpacing = 14,
                    LegendPadding = 2,
                    LegendMargin = 2,
                }
            );
        }
        model.Padding = new(8, 8, 8, 13);
        model.PlotMargins = new(78, 0, 12, 44);
        var (width, height) = HeatMap.Fit(across.Width / up.Width, 340);
        return TrueAspect
            ? Drawing.Render(model, width + 106, height + 65)
            : Drawing.Render(model, Width, Height + 15 * rows);
    }

    private static Interval LogExtent(IEnumerable<double> values)
    {
        var decades = Extent(values.Select(Math.Log10), 0.04);
        return new(Math.Pow(10, decades.Low), Math.Pow(10, decades.High));
    }

    private static Series ToSeries(Curve curve, OxyColor colour)
    {
        string? title = curve.Name.Length == 0 ? null : Drawing.Label(curve.Name, 48);
        // Beyond some thousand points a file only grows.
        var shown = Enumerable
            .Range(0, curve.X.Count)
            .Where(i => i % (1 + curve.X.Count / 4000) == 0 || i == curve.X.Count - 1)
            .ToList();
        if (curve.Errors is null)
        {
            var line = new LineSeries
            {
                Title = title,
                Color = colour,
                StrokeThickness = title is null ? 1.1 : 1.8,
                Dashes = curve.Dashed ? [3, 2] : null,
            };
            (line.MarkerType, line.MarkerFill) = (shown.Count == 1 ? MarkerType.Circle : MarkerType.None, colour);
            line.Points.AddRange(
                shown.Select(i =>
                    double.IsFinite(curve.X[i] + curve.Y[i])
                        ? new DataPoint(curve.X[i], curve.Y[i])
                        : DataPoint.Undefined
                )
            );
            return line;
        }
        var points = new ScatterErrorSeries
        {
            Title = title,
            MarkerType = MarkerType.Circle,
            MarkerSize = 2.4,
            MarkerFill = colour,
            ErrorBarColor = colour,
            ErrorBarStopWidth = 0,
            ErrorBarStrokeThickness = 1,
        };
        // OxyPlot takes the whole length of a bar.
        points.Points.AddRange(
            shown
                .Where(i => double.IsFinite(curve.X[i] + curve.Y[i]))
                .Select(i => new ScatterErrorPoint(
                    curve.X[i],
                    curve.Y[i],
                    0,
                    double.IsFinite(curve.Errors[i]) ? 2 * curve.Errors[i] : 0
                ))
        );
        return points;
    }
}
