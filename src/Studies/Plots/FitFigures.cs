namespace MarkovianRobots;

/// <summary>Pictures of a fit: its rates, and tracks coloured by state. Lengths are in pixels.</summary>
internal static class FitFigures
{
    private const double Width = 430;
    private const double RateHeight = 270;

    /// <summary>With this height, the plot area of a track is square.</summary>
    private const double TrackHeight = 410;

    private const int ShownTracks = 4;
    private const int ShownPoints = 150;
    private const double Margin = 0.06;

    /// <summary>A band is cut off at so many times its rate's largest value.</summary>
    private const double TallestBand = 3;

    public static Figure Rates(FitAnalysis analysis)
    {
        var rates = analysis.Rates;
        var panels = analysis.Trial.Study.Chain.Transitions.Zip(rates.ByTransition, (transition, values) =>
            Rate(transition, rates.FieldValues, values)
        );
        return Figure.Grid(columns: 2, [.. panels]);
    }

    public static Figure States(MotifFit fit)
    {
        var longest = fit.States.OrderByDescending(labelled => labelled.Track.Times.Count).Take(ShownTracks);
        return Figure.Grid(columns: 2, [.. longest.Select(labelled => Coloured(labelled, fit.Study.Robot.Motif))]);
    }

    private static Figure Rate(Transition transition, double[] c, Estimate[] rate)
    {
        double[] Shifted(double errors) =>
            Array.ConvertAll(rate, at => Math.Max(0, at.Value + errors * at.StandardError));
        double[] values = Shifted(0);
        double[] upper = Shifted(Profile.Deviations);
        double top = Math.Min(upper.Max(), TallestBand * values.Max());

        string turn = transition.Turn.IsNone ? "" : ", with a turn";
        string open = top < upper.Max() ? " (not determined)" : "";
        var chart = new Chart(transition.Arrow + turn + open, "c", "rate")
        {
            Width = Width,
            Height = RateHeight,
            YRange = new(0, top > 0 ? (1 + Margin) * top : 1),
        };
        Curve Limit(double[] limit) => new("", c, limit) { Colour = Palette.Blue, Dashed = true };
        return chart.Draw(
            new("rate", c, values) { Colour = Palette.Blue },
            Limit(Shifted(-Profile.Deviations)),
            Limit(upper)
        );
    }

    /// <summary>The position against the time on a line, and otherwise the path in x and y.</summary>
    private static Figure Coloured(TrackStates labelled, Motif motif)
    {
        var track = labelled.Track;
        bool isOnLine = track.Dimension == 1;
        double[] across = [.. (isOnLine ? track.TimeArray : track.Axes[0]).Take(ShownPoints)];
        double[] up = [.. track.Axes[isOnLine ? 0 : 1].Take(ShownPoints)];
        Curve InState(string name, int state)
        {
            double[] shown = [.. up.Select((value, point) => labelled.BestAt(point) == state ? value : double.NaN)];
            return new(name, across, shown, Errors: new double[shown.Length]) { Colour = state };
        }

        var chart = new Chart($"Track {track.Name}", isOnLine ? "t" : "x", isOnLine ? "x" : "y")
        {
            Width = Width,
            Height = TrackHeight,
        };
        if (!isOnLine)
            chart = WithEqualScales(chart, Chart.Extent(across, Margin), Chart.Extent(up, Margin));
        return chart.Draw([new("", across, up) { Colour = Palette.Charcoal }, .. motif.States.Select(InState)]);
    }

    private static Chart WithEqualScales(Chart chart, Interval across, Interval up)
    {
        double half = Math.Max(across.Width, up.Width) / 2;
        Interval Around(Interval range) => new(range.Middle - half, range.Middle + half);
        return chart with { XRange = Around(across), YRange = Around(up) };
    }
}
