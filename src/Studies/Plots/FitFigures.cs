namespace MarkovianRobots;

/// <summary>Pictures of a fit: its rates and speeds, and tracks coloured by state. Lengths are in pixels.</summary>
internal static class FitFigures
{
    private const double Width = 430;
    private const double RateHeight = 270;

    /// <summary>With this height, the plot area of a track is square.</summary>
    private const double TrackHeight = 410;

    private const int ShownTracks = 4;
    private const int ShownPoints = 150;
    private const double Margin = 0.06;

    /// <summary>A band is cut off at so many times its curve's largest value.</summary>
    private const double TallestBand = 3;

    public static Figure Coefficients(FitAnalysis analysis) =>
        Figure.Grid(columns: 2, [.. analysis.Curves.Curves.Select(curve => WithBand(curve, analysis.Trial.Study))]);

    public static Figure States(MotifFit fit)
    {
        var longest = fit.States.OrderByDescending(labelled => labelled.Track.Times.Count).Take(ShownTracks);
        return Figure.Grid(columns: 2, [.. longest.Select(labelled => Coloured(labelled, fit.Study.Robot.Motif))]);
    }

    private static Figure WithBand(FittedCurves.Course curve, Study study)
    {
        double[] Shifted(double errors) =>
            Array.ConvertAll(curve.Values, at => Math.Max(0, at.Value + errors * at.StandardError));

        // With the other fields held, a formula may leave its domain.
        static double Largest(double[] values) => values.Where(double.IsFinite).DefaultIfEmpty(0).Max();

        double[] values = Shifted(0);
        double[] upper = Shifted(Profile.Deviations);
        double top = Math.Min(Largest(upper), TallestBand * Largest(values));
        var (title, quantity) = Labels(curve.Coefficient, study);
        string open = top < Largest(upper) ? " (not determined)" : "";
        var chart = new Chart(title + open, AxisLabel(curve), quantity)
        {
            Width = Width,
            Height = RateHeight,
            YRange = new(0, top > 0 ? (1 + Margin) * top : 1),
        };

        double[] along = Array.ConvertAll(curve.Path.Shown, fields => fields[curve.Path.Leader]);
        Curve Limit(double[] limit) => new("", along, limit) { Colour = Palette.Blue, Dashed = true };
        return chart.Draw(
            new(quantity, along, values) { Colour = Palette.Blue },
            Limit(Shifted(-Profile.Deviations)),
            Limit(upper)
        );
    }

    private static (string Title, string Quantity) Labels(FittedCoefficient coefficient, Study study)
    {
        static string Of(Transition transition) => transition.Arrow + (transition.Turn.IsNone ? "" : ", with a turn");

        string owner = coefficient.State is { } state ? $" in {state}" : "";
        return coefficient.Kind switch
        {
            CoefficientKind.Rate => (Of(study.Chain.Transitions[coefficient.Index]), "rate"),
            CoefficientKind.MeanCosine => (Of(study.Chain.Transitions[coefficient.Index]), "mean cosine"),
            CoefficientKind.Speed => ($"Speed{owner}", "speed"),
            CoefficientKind.RotationalDiffusivity => ($"Rotational diffusivity{owner}", "Dr"),
        };
    }

    private static string AxisLabel(FittedCurves.Course curve)
    {
        string following = curve.Path.IsJoint ? $", with {Words.List(curve.Path.Followers)} following" : "";
        return curve.Path.Name + following + (curve.Held == "" ? "" : $", at {curve.Held}");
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
