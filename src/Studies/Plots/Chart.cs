using OxyPlot;
using OxyPlot.Legends;

namespace MarkovianRobots;

/// <summary>
/// Curves on one pair of axes, with the legend below. The record holds all that can be chosen, and
/// <see cref="Draw"/> makes an OxyPlot model of it and renders that. Lengths are in pixels.
/// </summary>
internal sealed record Chart(string Title, string XLabel, string YLabel)
{
    public const double UsualWidth = 620;
    public const double UsualHeight = 360;

    // The margins are fixed, so that stacked charts line up and the legend's rows can be counted.
    private const double LeftMargin = 78;
    private const double RightMargin = 12;
    private const double BottomMargin = 44;
    private const double Padding = 8;
    private const double BottomPadding = 13;

    private const double LegendRowHeight = 15;

    /// <summary>What an item of the legend takes beside its name: its symbol and the gaps.</summary>
    private const double LegendItemRoom = 40;

    /// <summary>The part of the chart's width that the legend cannot use.</summary>
    private const double LegendInset = 110;

    /// <summary>With true aspect, the plot area is about as large as a square of this side.</summary>
    private const double TrueAspectSide = 340;

    // The room on either side of the data, as a share of their range.
    private const double XRoom = 0.02;
    private const double YRoom = 0.06;
    private const double LogRoom = 0.04;

    private const string GridColour = "#EEEEEE";

    public double Width { get; init; } = UsualWidth;

    /// <summary>The height without the legend.</summary>
    public double Height { get; init; } = UsualHeight;

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>By default, that of the data. It is ignored if both axes are logarithmic.</summary>
    public Interval? XRange { get; init; }

    /// <summary>By default, that of the data and their error bars. A logarithmic axis ignores it.</summary>
    public Interval? YRange { get; init; }

    /// <summary>A vertical line, and its name in the legend.</summary>
    public (double X, string Name)? Marker { get; init; }

    /// <summary>Shapes the plot area as the two ranges are, and leaves the title out.</summary>
    public bool TrueAspect { get; init; }

    /// <summary>The range of the finite values with a margin, opened up if they are all but equal.</summary>
    /// <param name="values">The values.</param>
    /// <param name="margin">The room on either side, as a share of the range.</param>
    public static Interval Extent(IEnumerable<double> values, double margin)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var range = new Interval(finite.Min(), finite.Max());
        double room = RoomBeside(range, margin);
        return new(range.Low - room, range.High + room);
    }

    public Figure Draw(params Curve[] curves)
    {
        RequireEvenLists(curves);
        var xRange = XRange ?? XExtent(curves);
        var yRange = YRange ?? Extent(curves.SelectMany(EndsOfErrorBars), YRoom);

        var model = OxyStyle.Model(TrueAspect ? null : Title, Width);
        model.Padding = new(Padding, Padding, Padding, BottomPadding);
        model.PlotMargins = new(LeftMargin, 0, RightMargin, BottomMargin);
        AddAxes(model, curves, xRange, yRange);
        AddSeries(model, [.. curves, .. MarkerLine(yRange)]);
        int legendRows = LegendRows(model);
        if (legendRows > 0)
            model.Legends.Add(LegendBelow());

        if (!TrueAspect)
            return OxyExport.Render(model, Width, Height + LegendRowHeight * legendRows);

        var area = PlotArea.WithAspect(xRange.Width / yRange.Width, TrueAspectSide);
        const double RoomAcross = LeftMargin + RightMargin + 2 * Padding;
        const double RoomUp = BottomMargin + Padding + BottomPadding;
        return OxyExport.Render(model, area.Width + RoomAcross, area.Height + RoomUp);
    }

    private static double RoomBeside(Interval range, double margin)
    {
        // Both are shares of the values' magnitude.
        const double NarrowestRange = 1e-6;
        const double RoomBesideConstant = 0.05;

        if (range.Width > NarrowestRange * range.Magnitude)
            return margin * range.Width;
        return range.Magnitude > 0 ? RoomBesideConstant * range.Magnitude : 1;
    }

    private static void RequireEvenLists(Curve[] curves)
    {
        foreach (var curve in curves)
        {
            bool errorsFit = curve.Errors is null || curve.Errors.Count == curve.X.Count;
            if (curve.X.Count == curve.Y.Count && errorsFit)
                continue;
            throw new StudyException(
                $"The lists of the curve {Words.Quoted(curve.Name)} differ in length.",
                "Give one y, and one error if any, for each x."
            );
        }
    }

    private static IEnumerable<double> EndsOfErrorBars(Curve curve)
    {
        foreach (var (i, y) in curve.Y.Index())
        {
            double error = curve.Errors?[i] ?? 0;
            yield return y - error;
            yield return y + error;
        }
    }

    private static Interval LogExtent(IEnumerable<double> values)
    {
        var decades = Extent(values.Select(Math.Log10), LogRoom);
        return new(Math.Pow(10, decades.Low), Math.Pow(10, decades.High));
    }

    private static void AddSeries(PlotModel model, Curve[] curves)
    {
        foreach (var (place, curve) in curves.Index())
            model.Series.Add(CurveSeries.Of(curve, OxyColor.Parse(Palette.Hex(curve.Colour ?? place))));
    }

    private static Legend LegendBelow() =>
        new()
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 22,
            LegendItemSpacing = 14,
            LegendPadding = 2,
            LegendMargin = 2,
        };

    private Interval XExtent(Curve[] curves)
    {
        var values = curves.SelectMany(curve => curve.X);
        if (Marker is { } marker)
            values = values.Append(marker.X);
        return Extent(values, LogX ? 0 : XRoom);
    }

    private Curve[] MarkerLine(Interval yRange)
    {
        if (Marker is not { } marker)
            return [];
        return [new(marker.Name, [marker.X, marker.X], [yRange.Low, yRange.High]) { Dashed = true }];
    }

    private void AddAxes(PlotModel model, Curve[] curves, Interval xRange, Interval yRange)
    {
        var across = LogX && LogY ? LogExtent(curves.SelectMany(curve => curve.X)) : xRange;
        model.Axes.Add(OxyStyle.BottomAxis(XLabel, across, LogX));

        var up = LogY ? LogExtent(curves.SelectMany(curve => curve.Y)) : yRange;
        var left = OxyStyle.LeftAxis(YLabel, up, LogY);
        left.MajorGridlineStyle = LineStyle.Solid;
        left.MajorGridlineColor = OxyColor.Parse(GridColour);
        model.Axes.Add(left);
    }

    /// <summary>The rows over which the legend will wrap. One named curve needs no legend.</summary>
    private int LegendRows(PlotModel model)
    {
        string[] names = [.. model.Series.Select(series => series.Title).OfType<string>()];
        if (names.Length < 2)
            return 0;

        int rows = 1;
        double used = 0;
        foreach (string name in names)
        {
            double itemWidth = FigureFont.Width(name, FigureFont.LabelSize) + LegendItemRoom;
            if (used + itemWidth > Width - LegendInset)
            {
                rows++;
                used = 0;
            }
            used += itemWidth;
        }
        return rows;
    }
}
