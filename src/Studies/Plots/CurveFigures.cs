namespace MarkovianRobots;

/// <summary>The four curves of motion, for one or several sets on the same lags and bins.</summary>
internal static class CurveFigures
{
    public const string Caption =
        "A velocity is the step from one frame to the next, over the time between them. The velocity correlation "
        + "is the mean scalar product of two that lie a lag apart, and a turning angle lies between two that follow "
        + "each other.";

    // Of each chart, in pixels.
    private const double Width = 430;
    private const double Height = 300;

    /// <summary>A correlation below this share of its first value has faded.</summary>
    private const double FadedShare = 0.03;

    /// <summary>So has one that is within this many standard errors of zero.</summary>
    private const double FadedErrors = 3;

    /// <summary>The correlation is shown for this many times as long as it takes to fade.</summary>
    private const double MemoriesShown = 2;

    /// <summary>The room above and below a distribution, as a share of its height.</summary>
    private const double Margin = 0.05;

    /// <param name="sets">The curves.</param>
    /// <param name="free">If given, the exact curves of free motion, as dashed lines on the first set's lags.</param>
    public static Figure Draw(NamedCurves[] sets, ExactMotion? free = null) =>
        Figure.Grid(
            columns: 2,
            MeanSquareDisplacement(sets, free),
            VelocityCorrelation(sets, free),
            Distribution("Speed between frames", "speed", sets, curves => curves.Speeds),
            Distribution("Turning angle between frames", "degrees", sets, curves => curves.TurningAngles)
        );

    private static Chart Panel(string title, string xLabel, string yLabel = "") =>
        new(title, xLabel, yLabel) { Width = Width, Height = Height };

    private static Figure MeanSquareDisplacement(NamedCurves[] sets, ExactMotion? free)
    {
        // Logarithmic axes cannot show the first lag, which is zero.
        double[] lags = [.. sets[0].Curves.Lags.Skip(1)];
        List<Curve> curves = [.. sets.Select(set => Styled(set, lags, set.Curves.MeanSquareDisplacement.Skip(1)))];
        if (free is not null)
            curves.Add(ExactCurve(free.Name, lags, lag => free.Motion.MeanSquareDisplacement(lag)));

        var chart = Panel("Mean-square displacement", "lag") with { LogX = true, LogY = true };
        return chart.Draw([.. curves]);
    }

    private static Figure VelocityCorrelation(NamedCurves[] sets, ExactMotion? free)
    {
        double longestLag = MemoriesShown * sets.Max(set => Memory(set.Curves));
        double[] lags = [.. sets[0].Curves.Lags.TakeWhile(lag => lag <= longestLag)];
        List<Curve> curves =
        [
            .. sets.Select(set => Styled(set, lags, set.Curves.VelocityCorrelation.Take(lags.Length))),
        ];
        if (free is not null)
        {
            double frameTime = sets[0].Curves.FrameTime;
            int FramesIn(double lag) => (int)Math.Round(lag / frameTime);
            curves.Add(ExactCurve(free.Name, lags, lag => free.Motion.FrameCorrelation(FramesIn(lag), frameTime)));
        }
        return Panel("Velocity correlation", "lag").Draw([.. curves]);
    }

    /// <summary>The last lag at which the correlation has not faded, and at least a few frames.</summary>
    private static double Memory(MotionCurves curves)
    {
        const int FewestFrames = 4;
        var correlation = curves.VelocityCorrelation;
        bool Shows(Estimate value) =>
            Math.Abs(value.Value) > Math.Max(FadedShare * correlation[0].Value, FadedErrors * value.StandardError);

        double lastShowing = curves.Lags.Where((_, index) => Shows(correlation[index])).LastOrDefault();
        return Math.Max(FewestFrames * curves.FrameTime, lastShowing);
    }

    private static Figure Distribution(
        string title,
        string label,
        NamedCurves[] sets,
        Func<MotionCurves, Histogram> histogramOf
    )
    {
        Curve CurveOf(NamedCurves set, Histogram histogram) =>
            set.AsPoints ? Styled(set, histogram.Centres, histogram.Densities) : Staircase(set, histogram);

        var histograms = Array.ConvertAll(sets, set => histogramOf(set.Curves));
        var densities = histograms.SelectMany(histogram => histogram.Densities);
        var topsOfBars = densities.Select(density => density.Value + density.StandardError);
        var chart = Panel(title, label, "probability density") with
        {
            XRange = new(0, histograms.Max(histogram => histogram.Edges[^1])),
            YRange = Chart.Extent(topsOfBars.Append(0), Margin),
        };
        return chart.Draw([.. sets.Zip(histograms, CurveOf)]);
    }

    /// <summary>A line with a point at both edges of each bin.</summary>
    private static Curve Staircase(NamedCurves set, Histogram histogram)
    {
        static IEnumerable<T> EachTwice<T>(IEnumerable<T> items) => items.SelectMany(item => new[] { item, item });

        double[] x = [.. EachTwice(histogram.Edges).Skip(1).SkipLast(1)];
        return Styled(set, x, EachTwice(histogram.Densities));
    }

    private static Curve Styled(NamedCurves set, double[] x, IEnumerable<Estimate> values)
    {
        double[] y = [.. values.Select(value => value.Value)];
        double[]? errors = set.AsPoints ? [.. values.Select(value => value.StandardError)] : null;
        return new(set.Name, x, y, errors) { Colour = set.Colour };
    }

    private static Curve ExactCurve(string name, double[] lags, Converter<double, double> valueAt) =>
        new(name, lags, Array.ConvertAll(lags, valueAt)) { Dashed = true, Colour = Palette.Vermilion };

    /// <summary>Free motion, and its name in the legend.</summary>
    public sealed record ExactMotion(string Name, FreeMotion Motion);
}
