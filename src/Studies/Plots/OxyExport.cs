using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;

namespace MarkovianRobots;

/// <summary>Turns an OxyPlot model into a figure: compact SVG that can stand beside others on one page.</summary>
internal static partial class OxyExport
{
    private const int HashDigits = 8;

    public static Figure Render(PlotModel model, double width, double height)
    {
        string svg = SvgExporter.ExportToString(
            model,
            width,
            height,
            isDocument: false,
            new TextMeasurer(),
            useVerticalTextAlignmentWorkaround: true
        );
        string body = SpaceBetweenTags().Replace(InsideRoot(svg), "><");
        string clipName = ClipName(body);
        string compact = Tags().Replace(body, tag => Rewritten(tag.Value, clipName));
        return new(compact, width, height);
    }

    private static string InsideRoot(string svg)
    {
        int root = svg.IndexOf("<svg", StringComparison.Ordinal);
        int start = svg.IndexOf('>', root) + 1;
        int end = svg.LastIndexOf("</svg>", StringComparison.Ordinal);
        return svg[start..end];
    }

    // Every plot numbers its clip paths from one, so two on a page would clip each other.
    private static string ClipName(string body)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(body));
        return "c" + Convert.ToHexStringLower(hash)[..HashDigits];
    }

    /// <summary>A tag with one decimal in each number, the document's font, and clip paths of its own.</summary>
    private static string Rewritten(string tag, string clipName) =>
        Decimals()
            .Replace(tag, "$1")
            .Replace($" font-family=\"{FigureFont.Family}\"", "", StringComparison.Ordinal)
            .Replace("\"clipPath", $"\"{clipName}", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{clipName}", StringComparison.Ordinal);

    [GeneratedRegex(@">\s+<")]
    private static partial Regex SpaceBetweenTags();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tags();

    [GeneratedRegex(@"(\.\d)\d+")]
    private static partial Regex Decimals();

    /// <summary>OxyPlot measures text through a render context. This one draws nothing.</summary>
    private sealed class TextMeasurer : ClippingRenderContext
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(FigureFont.Width(text ?? "", fontSize), FigureFont.LineHeight * fontSize);

        public override void DrawLine(
            IList<ScreenPoint> points,
            OxyColor stroke,
            double thickness,
            EdgeRenderingMode edgeRenderingMode,
            double[] dashArray,
            LineJoin lineJoin
        )
        {
            // Only measuring is needed.
        }

        public override void DrawPolygon(
            IList<ScreenPoint> points,
            OxyColor fill,
            OxyColor stroke,
            double thickness,
            EdgeRenderingMode edgeRenderingMode,
            double[] dashArray,
            LineJoin lineJoin
        )
        {
            // Only measuring is needed.
        }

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
        )
        {
            // Only measuring is needed.
        }

        protected override void ResetClip() { }

        protected override void SetClip(OxyRect clippingRectangle) { }
    }
}
