using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyAxis = OxyPlot.Axes.Axis;

namespace MarkovianRobots;

/// <summary>OxyPlot's models and axes, in the style that all figures share. Lengths are in pixels.</summary>
internal static class OxyStyle
{
    private const string FrameColour = "#777777";
    private const int LongestAxisTitle = 70;
    private const double TickLength = 4;
    private const int TickDigits = 8;

    /// <summary>A tick that is nearer to zero than this share of a step is zero, missed by rounding.</summary>
    private const double ZeroTick = 1e-9;

    /// <summary>A model without axes or series, for a figure of some width.</summary>
    public static PlotModel Model(string? title, double width) =>
        new()
        {
            Title = title is null ? null : Label(title, FigureFont.TitleLetters(width)),
            TitleFontSize = FigureFont.TitleSize,
            TitleFontWeight = FontWeights.Normal,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            ClipTitle = false,
            DefaultFont = FigureFont.Family,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderColor = OxyColor.Parse(FrameColour),
        };

    public static OxyAxis BottomAxis(string title, Interval range, bool logarithmic = false)
    {
        var axis = NewAxis(title, range, logarithmic);
        axis.Position = AxisPosition.Bottom;
        axis.AxisTitleDistance = 6;
        axis.IntervalLength = 60;
        return axis;
    }

    public static OxyAxis LeftAxis(string title, Interval range, bool logarithmic = false)
    {
        var axis = NewAxis(title, range, logarithmic);
        axis.Position = AxisPosition.Left;
        axis.AxisTitleDistance = 14;
        axis.IntervalLength = 40;
        return axis;
    }

    /// <summary>One line of text. OxyPlot would read ^{ and _{ as markup, so a zero-width space parts them.</summary>
    public static string Label(string text, int most) =>
        PlainText
            .Printable(text.Replace('\n', ' '), most)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal)
            .Replace("_{", "_\u200B{", StringComparison.Ordinal);

    private static OxyAxis NewAxis(string title, Interval range, bool logarithmic)
    {
        OxyAxis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Minimum = range.Low;
        axis.Maximum = range.High;
        axis.Title = Label(title, LongestAxisTitle);
        axis.ClipTitle = false;
        axis.MinorTickSize = 0;
        axis.MajorTickSize = TickLength;
        axis.LabelFormatter = value => TickLabel(axis, value);
        return axis;
    }

    private static string TickLabel(OxyAxis axis, double value)
    {
        bool isZero = axis is not LogarithmicAxis && Math.Abs(value) < ZeroTick * axis.ActualMajorStep;
        return isZero ? "0" : value.Text(TickDigits);
    }
}
