using System.Numerics;

namespace MarkovianRobots;

/// <summary>A motif's states on a circle, with an arc for each transition. Turning transitions are dashed and red.</summary>
internal static class MotifDiagram
{
    private const string Plain = "#333333",
        Turning = "#D55E00";

    public static Figure Draw(Motif motif)
    {
        int n = motif.States.Count;
        string[] names = [.. motif.States.Select(name => Drawing.Printable(name, 14))];
        double node = Math.Max(18, names.Select(name => Drawing.TextWidth(name, 13) / 2 + 6).DefaultIfEmpty().Max());
        double ring =
            n < 2
                ? 0
                : (
                    node
                    + (
                        n == 2 ? 85
                        : n < 9 ? 62
                        : 24
                    )
                ) / Math.Sin(Math.PI / n);
        Complex[] centres =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i =>
                    Complex.FromPolarCoordinates(ring, Math.PI + Math.Tau * i / n + (n > 2 ? Math.PI / 2 : 0))
                ),
        ];
        List<string> arcs = [],
            labels = [],
            legend = [];
        List<Complex> extent =
        [
            .. centres
                .SelectMany(centre => new[] { centre - new Complex(node, node), centre + new Complex(node, node) })
                .DefaultIfEmpty(),
        ];
        Dictionary<(int, int), int> drawn = [];
        foreach (var (k, transition) in motif.Transitions.Index())
        {
            int from = motif.IndexOf(transition.From),
                to = motif.IndexOf(transition.To),
                rank = drawn[(from, to)] = drawn.GetValueOrDefault((from, to)) + 1;
            Complex[] curve =
                from == to
                    ? Loop(centres[from], n == 1 ? -Complex.ImaginaryOne : Unit(centres[from]), node, rank)
                    : Arc(centres[from], centres[to], node, rank, n == 2 ? 36 : 26);
            string colour = transition.Turn.IsNone ? Plain : Turning;
            Complex back = Unit(curve[2] - curve[3]) * 10,
                middle = (curve[0] + 3 * curve[1] + 3 * curve[2] + curve[3]) / 8;
            arcs.Add(
                $"""<path d="M{At(curve[0])}C{At(curve[1])} {At(curve[2])} {At(curve[3] + 0.6 * back)}" fill="none" stroke="{colour}" stroke-width="1.6"{(transition.Turn.IsNone ? "" : " stroke-dasharray=\"5 3\"")}/>"""
                    + $"""<path d="M{At(curve[3])}L{At(curve[3] + back * new Complex(1, 0.4))}L{At(curve[3] + back * new Complex(1, -0.4))}z" fill="{colour}"/>"""
            );
            extent.AddRange([middle + new Complex(12, 12), middle - new Complex(12, 12)]);
            if (motif.Transitions.Count > 80)
                continue;

            // A rate that does not fit on its arc is numbered, and written out below.
            string rate = Drawing.Brief(transition.Rate.ToString()),
                label = rate.Length
                <= (
                    n <= 2 ? 16
                    : n == 3 ? 7
                    : 4
                )
                    ? rate
                    : $"k{k + 1}";
            if (label != rate)
                legend.Add(Drawing.Printable($"{label} = {rate}", 90));
            if (!transition.Turn.IsNone)
                legend.Add(Drawing.Printable($"dashed: {names[from]} → {names[to]} turns ({transition.Turn})", 90));
            // Diameters would all be labelled at the centre, so labels sit a little before the middle.
            var spot =
                n > 3 && from != to
                    ? 0.216 * curve[0] + 0.432 * curve[1] + 0.288 * curve[2] + 0.064 * curve[3]
                    : middle;
            double half = Drawing.TextWidth(label, 12) / 2 + 3;
            labels.Add(
                $"""<path d="M{At(spot - new Complex(half, 8))}h{(2 * half).Text(4)}v16h{(-2 * half).Text(4)}z" fill="white"/>{Text(spot, label, 12, colour)}"""
            );
            extent.AddRange([spot + half, spot - half]);
        }
        var states = centres.Select(
            (centre, i) =>
                $"""<circle cx="{Place(centre.Real)}" cy="{Place(centre.Imaginary)}" r="{Place(node)}" fill="#E8F1F8" stroke="#0072B2" stroke-width="1.6"/>{Text(centre, names[i], 13, "black")}"""
        );
        legend = [.. legend.OrderBy(line => line[0] == 'd')];
        double left = extent.Min(point => point.Real),
            top = extent.Min(point => point.Imaginary),
            inner = extent.Max(point => point.Real) - left,
            bottom = extent.Max(point => point.Imaginary) - top + 24;
        double width = Math.Max(inner, legend.Select(line => Drawing.TextWidth(line, 12)).DefaultIfEmpty().Max()) + 28;
        return new(
            $"""<g transform="translate({At(new((width - inner) / 2 - left, 12 - top))})">{string.Concat([.. arcs, .. labels, .. states])}</g>"""
                + string.Concat(
                    legend.Select(
                        (line, i) =>
                            Text(new(width / 2, bottom + 8 + 17 * i), line, 12, line[0] == 'd' ? Turning : Plain)
                    )
                ),
            width,
            bottom + 17 * legend.Count + 6
        );
    }

    private static Complex Unit(Complex direction) => direction / direction.Magnitude;

    private static string Place(double at) => Math.Round(at, 1).Exact();

    private static string At(Complex point) => $"{Place(point.Real)} {Place(point.Imaginary)}";

    private static string Text(Complex at, string text, int size, string colour) =>
        $"""<text x="{Place(at.Real)}" y="{Place(at.Imaginary + 0.35 * size)}" font-size="{size}" text-anchor="middle" fill="{colour}">{Drawing.Escaped(text)}</text>""";

    // Each arc bows to its own left, so opposite transitions part; each further one bows more.
    private static Complex[] Arc(Complex from, Complex to, double node, int rank, double bow)
    {
        var side = Unit(to - from) * -Complex.ImaginaryOne * (bow + 40 * (rank - 1));
        Complex first = from + (to - from) / 3.5 + side,
            second = to + (from - to) / 3.5 + side;
        return [from + node * Unit(first - from), first, second, to + node * Unit(second - to)];
    }

    private static Complex[] Loop(Complex centre, Complex outward, double node, int rank)
    {
        Complex spread = Complex.FromPolarCoordinates(1, 0.4 + 0.12 * Math.Min(rank, 4)),
            first = outward / spread,
            second = outward * spread;
        double reach = node + 25 + 48 * rank;
        return [centre + node * first, centre + reach * first, centre + reach * second, centre + node * second];
    }
}
