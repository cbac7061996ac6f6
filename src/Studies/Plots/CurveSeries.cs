using OxyPlot;
using OxyPlot.Series;

namespace MarkovianRobots;

/// <summary>A curve as one of OxyPlot's series: a line, or points with error bars. Lengths are in pixels.</summary>
internal static class CurveSeries
{
    private const int LongestName = 48;

    /// <summary>Beyond some thousand points a file only grows.</summary>
    private const int MostPoints = 4000;

    private const double NamedLineWidth = 1.8;
    private const double UnnamedLineWidth = 1.1;

    // In widths of the line.
    private const double Dash = 3;
    private const double DashGap = 2;

    public static Series Of(Curve curve, OxyColor colour)
    {
        string? title = curve.Name.Length == 0 ? null : OxyStyle.Label(curve.Name, LongestName);
        return curve.Errors is { } errors ? Points(curve, errors, title, colour) : Line(curve, title, colour);
    }

    private static LineSeries Line(Curve curve, string? title, OxyColor colour)
    {
        var line = new LineSeries
        {
            Title = title,
            Color = colour,
            StrokeThickness = title is null ? UnnamedLineWidth : NamedLineWidth,
            Dashes = curve.Dashed ? [Dash, DashGap] : null,
            // A line of one point would not show.
            MarkerType = curve.X.Count == 1 ? MarkerType.Circle : MarkerType.None,
            MarkerFill = colour,
        };
        foreach (int i in Shown(curve))
            line.Points.Add(IsFinite(curve, i) ? new DataPoint(curve.X[i], curve.Y[i]) : DataPoint.Undefined);
        return line;
    }

    private static ScatterErrorSeries Points(Curve curve, IReadOnlyList<double> errors, string? title, OxyColor colour)
    {
        var series = new ScatterErrorSeries
        {
            Title = title,
            MarkerType = MarkerType.Circle,
            MarkerSize = 2.4,
            MarkerFill = colour,
            ErrorBarColor = colour,
            ErrorBarStopWidth = 0,
            ErrorBarStrokeThickness = 1,
        };
        foreach (int i in Shown(curve).Where(i => IsFinite(curve, i)))
        {
            // OxyPlot takes the whole length of a bar.
            double barLength = double.IsFinite(errors[i]) ? 2 * errors[i] : 0;
            series.Points.Add(new ScatterErrorPoint(curve.X[i], curve.Y[i], 0, barLength));
        }
        return series;
    }

    /// <summary>The indices of all points, or of evenly spaced ones and the last.</summary>
    private static IEnumerable<int> Shown(Curve curve)
    {
        int count = curve.X.Count;
        int stride = 1 + count / MostPoints;
        return Enumerable.Range(0, count).Where(i => i % stride == 0 || i == count - 1);
    }

    private static bool IsFinite(Curve curve, int point) => double.IsFinite(curve.X[point] + curve.Y[point]);
}
