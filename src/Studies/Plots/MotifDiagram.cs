using System.Numerics;
using static MarkovianRobots.SvgParts;

namespace MarkovianRobots;

/// <summary>
/// A motif's states on a ring, with an arrow for each transition and a legend below. Turning transitions are dashed and
/// red. <see cref="MotifLayout"/> places them. Lengths are in pixels.
/// </summary>
internal sealed class MotifDiagram
{
    private const int LongestName = 14;
    private const int LongestLegendLine = 90;

    /// <summary>With more transitions than this, none is labelled.</summary>
    private const int MostLabels = 80;

    private const string LineWidth = "1.6";
    private const string Dashes = "5 3";
    private const string NodeFill = "#E8F1F8";

    private const double Margin = 12;
    private const double SideMargin = 14;
    private const double RoomBesideArrow = 12;
    private const double LegendLineHeight = 17;
    private const double RoomAboveLegend = 8;
    private const double RoomBelowLegend = 6;

    private static readonly string PlainColour = Palette.Hex(Palette.Charcoal);
    private static readonly string TurningColour = Palette.Hex(Palette.Vermilion);

    private readonly Motif motif;
    private readonly string[] names;
    private readonly MotifLayout layout;

    // The layers, from the back.
    private readonly List<string> arrows = [];
    private readonly List<string> labels = [];
    private readonly List<string> nodes = [];

    private readonly List<LegendLine> rateLegend = [];
    private readonly List<LegendLine> turnLegend = [];

    /// <summary>Points that the figure must hold.</summary>
    private readonly List<Complex> bounds = [];

    private MotifDiagram(Motif motif)
    {
        this.motif = motif;
        names = [.. motif.States.Select(name => PlainText.Printable(name, LongestName))];
        layout = new(names);
    }

    public static Figure Draw(Motif motif)
    {
        var diagram = new MotifDiagram(motif);
        diagram.AddNodes();
        diagram.AddTransitions();
        return diagram.Compose();
    }

    private static string At(Complex point) => Point(point.Real, point.Imaginary);

    private static string ColourOf(Transition transition) => transition.Turn.IsNone ? PlainColour : TurningColour;

    private static string CentredText(string text, Complex centre, int size, string colour)
    {
        const double DropToBaseline = 0.35;
        return Text(text, centre.Real, centre.Imaginary + DropToBaseline * size, size, centred: true, colour);
    }

    private static string Arrow(Bezier route, Transition transition)
    {
        const double HeadLength = 10;

        // Both are shares of the head's length. The shaft ends inside the head, so that the tip stays sharp.
        const double HeadHalfWidth = 0.4;
        const double ShaftInset = 0.6;

        var back = route.Backward * HeadLength;
        var shaftEnd = route.End + ShaftInset * back;
        string shaft = Tag.Empty(
            "path",
            ("d", $"M{At(route.Start)}C{At(route.FirstControl)} {At(route.SecondControl)} {At(shaftEnd)}"),
            ("fill", "none"),
            ("stroke", ColourOf(transition)),
            ("stroke-width", LineWidth),
            ("stroke-dasharray", transition.Turn.IsNone ? null : Dashes)
        );

        var firstBarb = route.End + back * new Complex(1, HeadHalfWidth);
        var secondBarb = route.End + back * new Complex(1, -HeadHalfWidth);
        string head = $"M{At(route.End)}L{At(firstBarb)}L{At(secondBarb)}z";
        return shaft + Tag.Empty("path", ("d", head), ("fill", ColourOf(transition)));
    }

    /// <summary>The most characters that fit on an arrow.</summary>
    private static int LongestLabel(int states) =>
        states switch
        {
            <= 2 => 16,
            3 => 7,
            _ => 4,
        };

    private void AddNodes()
    {
        foreach (var (state, centre) in layout.Centres.Index())
        {
            string circle = Tag.Empty(
                "circle",
                ("cx", Pixels(centre.Real)),
                ("cy", Pixels(centre.Imaginary)),
                ("r", Pixels(layout.NodeRadius)),
                ("fill", NodeFill),
                ("stroke", Palette.Hex(Palette.Blue)),
                ("stroke-width", LineWidth)
            );
            nodes.Add(circle + CentredText(names[state], centre, MotifLayout.NameSize, "black"));
            Hold(centre, layout.NodeRadius, layout.NodeRadius);
        }
    }

    private void AddTransitions()
    {
        Dictionary<(int From, int To), int> drawn = [];
        foreach (var (index, transition) in motif.Transitions.Index())
        {
            int from = motif.IndexOf(transition.From);
            int to = motif.IndexOf(transition.To);
            int rank = drawn.GetValueOrDefault((from, to)) + 1;
            drawn[(from, to)] = rank;

            var route = layout.Route(from, to, rank);
            arrows.Add(Arrow(route, transition));
            Hold(route.Middle, RoomBesideArrow, RoomBesideArrow);
            if (motif.Transitions.Count > MostLabels)
                continue;

            // Diameters would all be labelled at the centre, so labels sit a little before the middle.
            bool mayCrossCentre = names.Length > 3 && from != to;
            AddRate(transition, index + 1, mayCrossCentre ? route.BeforeMiddle : route.Middle);
            if (!transition.Turn.IsNone)
                turnLegend.Add(new($"dashed: {names[from]} → {names[to]} turns ({transition.Turn})", TurningColour));
        }
    }

    // A rate that does not fit on its arrow is numbered, and written out below.
    private void AddRate(Transition transition, int number, Complex place)
    {
        string rate = PlainText.Brief(transition.Rate.ToString());
        bool fits = rate.Length <= LongestLabel(names.Length);
        string label = fits ? rate : $"k{number}";
        AddLabel(label, place, ColourOf(transition));
        if (!fits)
            rateLegend.Add(new($"{label} = {rate}", PlainColour));
    }

    /// <summary>Adds text on a white patch, which hides the arrow behind it.</summary>
    private void AddLabel(string label, Complex centre, string colour)
    {
        const int PatchHeight = 16;
        const double RoomBesideText = 3;
        const int WidthDigits = 4;

        double halfWidth = FigureFont.Width(label, FigureFont.LabelSize) / 2 + RoomBesideText;
        var corner = centre - new Complex(halfWidth, PatchHeight / 2.0);
        string width = (2 * halfWidth).Text(WidthDigits);
        string patch = Tag.Empty("path", ("d", $"M{At(corner)}h{width}v{PatchHeight}h-{width}z"), ("fill", "white"));
        labels.Add(patch + CentredText(label, centre, FigureFont.LabelSize, colour));
        Hold(centre, halfWidth, halfHeight: 0);
    }

    /// <summary>Makes the figure large enough for a rectangle.</summary>
    private void Hold(Complex centre, double halfWidth, double halfHeight)
    {
        var toCorner = new Complex(halfWidth, halfHeight);
        bounds.Add(centre - toCorner);
        bounds.Add(centre + toCorner);
    }

    /// <summary>The interval that the ring and its arrows take along one coordinate.</summary>
    private Interval Reach(Func<Complex, double> coordinate)
    {
        var values = bounds.DefaultIfEmpty().Select(coordinate).ToList();
        return new(values.Min(), values.Max());
    }

    private Figure Compose()
    {
        var across = Reach(point => point.Real);
        var down = Reach(point => point.Imaginary);
        LegendLine[] legend = [.. rateLegend, .. turnLegend];
        double legendWidth = legend.Select(line => line.Width).DefaultIfEmpty().Max();
        double width = Math.Max(across.Width, legendWidth) + 2 * SideMargin;
        double legendTop = down.Width + 2 * Margin;

        string offset = Point((width - across.Width) / 2 - across.Low, Margin - down.Low);
        List<string> parts = [Translated(string.Concat([.. arrows, .. labels, .. nodes]), offset)];
        foreach (var (row, line) in legend.Index())
        {
            var centre = new Complex(width / 2, legendTop + RoomAboveLegend + LegendLineHeight * row);
            parts.Add(CentredText(line.Text, centre, FigureFont.LabelSize, line.Colour));
        }
        double height = legendTop + LegendLineHeight * legend.Length + RoomBelowLegend;
        return new(string.Concat(parts), width, height);
    }

    private sealed class LegendLine(string text, string colour)
    {
        public string Text { get; } = PlainText.Printable(text, LongestLegendLine);

        public string Colour => colour;

        public double Width => FigureFont.Width(Text, FigureFont.LabelSize);
    }
}
