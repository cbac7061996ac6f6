using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;

namespace MarkovianRobots;

/// <summary>What all plots share: the style, safe text, and the way from an OxyPlot model to a figure.</summary>
internal static partial class Drawing
{
    public const string Font = "Helvetica, Arial, sans-serif";

    // Okabe and Ito's colours, which the colour-blind can tell apart.
    private static readonly string[] Palette =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#333333",
    ];

    public static OxyColor Colour(int index) =>
        OxyColor.Parse(Palette[(index % Palette.Length + Palette.Length) % Palette.Length]);

    /// <summary>Text that XML can hold, cut to a length.</summary>
    public static string Printable(string text, int most = int.MaxValue)
    {
        var runes = text.EnumerateRunes()
            .Select(rune =>
                (Rune.IsControl(rune) && rune.Value != '\n') || rune.Value is 0xFFFE or 0xFFFF ? new Rune(' ') : rune
            )
            .ToList();
        return string.Concat(runes.Count > most ? [.. runes.Take(most - 1), new Rune('…')] : runes);
    }

    /// <summary>A formula's text with long decimals cut to five digits and an ellipsis.</summary>
    public static string Brief(string text) => LongDecimals().Replace(text, "$1…");

    /// <summary>Text for HTML or SVG.</summary>
    public static string Escaped(string text) =>
        Printable(text)
            .Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal)
            .Replace("\"", "&quot;", StringComparison.Ordinal);

    /// <summary>Text for OxyPlot, which would read ^{ and _{ as markup.</summary>
    public static string Label(string text, int most) =>
        Printable(text.Replace('\n', ' '), most)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal)
            .Replace("_{", "_\u200B{", StringComparison.Ordinal);

    /// <summary>A generous guess, since the reader's font is unknown.</summary>
    public static double TextWidth(string text, double size) =>
        size
        * text.Sum(letter =>
            "iljtfr.,;:'() -|".Contains(letter, StringComparison.Ordinal) ? 0.34
            : letter is 'm' or 'w' or '%' or > '\u2100' || char.IsUpper(letter) ? 0.82
            : 0.58
        );

    public static PlotModel Model(string? title, double width) =>
        new()
        {
            Title = title is null ? null : Label(title, (int)(width / 6.8)),
            TitleFontSize = 13,
            TitleFontWeight = FontWeights.Normal,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            ClipTitle = false,
            DefaultFont = Font,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderColor = OxyColor.Parse("#777777"),
        };

    public static OxyPlot.Axes.Axis Styled(OxyPlot.Axes.Axis axis, AxisPosition position, string title)
    {
        (axis.Position, axis.Title, axis.ClipTitle, axis.MinorTickSize, axis.MajorTickSize, axis.AxisTitleDistance) = (
            position,
            Label(title, 70),
            false,
            0,
            4,
            position == AxisPosition.Left ? 14 : 6
        );
        axis.IntervalLength = position == AxisPosition.Bottom ? 60 : 40;
        axis.LabelFormatter = value =>
            Math.Abs(value) < 1e-9 * axis.ActualMajorStep && axis is not LogarithmicAxis ? "0" : value.Text(8);
        return axis;
    }

    public static Figure Render(PlotModel model, double width, double height)
    {
        string svg = SvgExporter.ExportToString(
            model,
            width,
            height,
            isDocument: false,
            new Measurer(),
            useVerticalTextAlignmentWorkaround: true
        );
        string body = Gaps()
            .Replace(
                svg[
                    (svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..svg.LastIndexOf(
                        "</svg>",
                        StringComparison.Ordinal
                    )
                ],
                "><"
            );
        // Every plot numbers its clip paths from one, so two on a page would clip each other.
        string id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body)))[..8];
        return new(
            Tags()
                .Replace(body, tag =>
                    Decimals()
                        .Replace(tag.Value, "$1")
                        .Replace($" font-family=\"{Font}\"", "", StringComparison.Ordinal)
                        .Replace("\"clipPath", $"\"c{id}", StringComparison.Ordinal)
                        .Replace("#clipPath", $"#c{id}", StringComparison.Ordinal)
                ),
            width,
            height
        );
    }

    [GeneratedRegex(@">\s+<")]
    private static partial Regex Gaps();

    [GeneratedRegex(@"(\.(?>0*)\d{5})\d{3,}")]
    private static partial Regex LongDecimals();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tags();

    [GeneratedRegex(@"(\.\d)\d+")]
    private static partial Regex Decimals();

    private sealed class Measurer : ClippingRenderContext
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(TextWidth(text ?? "", fontSize), 1.2 * fontSize);

        public override void DrawLine(
            IList<ScreenPoint> points,
            OxyColor stroke,
            double thickness,
            EdgeRenderingMode edgeRenderingMode,
            double[] dashArray,
            LineJoin lineJoin
        ) { }

        public override void DrawPolygon(
            IList<ScreenPoint> points,
            OxyColor fill,
            OxyColor stroke,
            double thickness,
            EdgeRenderingMode edgeRenderingMode,
            double[] dashArray,
            LineJoin lineJoin
        ) { }

        public override void DrawText(
            ScreenPoint p,
            string text,
            OxyColor fill,
            string fontFamily,
            double fontSize,
            double fontWeight,
            double rotate,
            HorizontalAlignment halign,
            VerticalAlignment valign,
            OxySize? maxSize
        ) { }

        protected override void ResetClip() { }

        protected override void SetClip(OxyRect clippingRectangle) { }
    }
}
