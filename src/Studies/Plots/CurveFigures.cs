namespace MarkovianRobots;

/// <summary>The four curves of motion, for one or several sets.</summary>
internal static class CurveFigures
{
    public const string Caption =
        "A velocity is the step from one frame to the next, over the time between them. The velocity correlation "
        + "is the mean scalar product of two that lie a lag apart, and a turning angle lies between two that follow "
        + "each other.";

    private const double Width = 430,
        Height = 300;

    /// <summary>
    /// The correlation is shown until it stays below this share of its first value, and twice as long.
    /// </summary>
    private const double Faded = 0.03;

    /// <summary>The room above and below a distribution, as a share of its height.</summary>
    private const double Margin = 0.05;

    /// <param name="sets">The curves.</param>
    /// <param name="free">If given, the exact curves of free motion, as dashed lines on the first set's lags.</param>
    public static Figure Draw(NamedCurves[] sets, (string Name, FreeMotion Motion)? free = null)
    {
        var first = sets[0].Curves;
        double[] lags = [.. first.Lags];
        Curve[] Exact(double[] at, Func<FreeMotion, double, double> value) =>
            free is var (name, motion)
                ? [new(name, at, Array.ConvertAll(at, lag => value(motion, lag))) { Dashed = true, Colour = 1 }]
                : [];

        var spread = new Chart("Mean-square displacement", "lag", "")
        {
            Width = Width,
            Height = Height,
            LogX = true,
            LogY = true,
        }.Draw([
            .. sets.Select(set => Styled(set, lags[1..], set.Curves.MeanSquareDisplacement.Skip(1))),
            .. Exact(lags[1..], (motion, lag) => motion.MeanSquareDisplacement(lag)),
        ]);

        double[] early = [.. lags.TakeWhile(lag => lag <= 2 * sets.Max(set => Memory(set.Curves)))];
        var correlation = new Chart("Velocity correlation", "lag", "") { Width = Width, Height = Height }.Draw([
            .. sets.Select(set => Styled(set, early, set.Curves.VelocityCorrelation.Take(early.Length))),
            .. Exact(early, (motion, lag) =>
                motion.FrameCorrelation((int)Math.Round(lag / first.FrameTime), first.FrameTime)
            ),
        ]);

        return Figure.Grid(
            2,
            spread,
            correlation,
            Distribution("Speed between frames", "speed", sets, curves => curves.Speeds),
            Distribution("Turning angle between frames", "degrees", sets, curves => curves.TurningAngles)
        );
    }

    private static double Memory(MotionCurves curves)
    {
        const int FewestLags = 4;
        var values = curves.VelocityCorrelation;
        bool Shows(Estimate value) =>
            Math.Abs(value.Value) > Math.Max(Faded * values[0].Value, 3 * value.StandardError);
        return Math.Max(FewestLags * curves.FrameTime, curves.Lags.Where((_, i) => Shows(values[i])).LastOrDefault());
    }

    private static Figure Distribution(
        string title,
        string label,
        NamedCurves[] sets,
        Func<MotionCurves, Histogram> read
    )
    {
        Curve Of(NamedCurves set) =>
            set.AsPoints
                ? Styled(set, read(set.Curves).Centres, read(set.Curves).Densities)
                : Staircase(set, read(set.Curves));

        var densities = sets.SelectMany(set => read(set.Curves).Densities);
        var tops = densities.Select(density => density.Value + density.StandardError);
        var range = new Interval(0, sets.Max(set => read(set.Curves).Edges[^1]));
        return new Chart(title, label, "probability density")
        {
            Width = Width,
            Height = Height,
            XRange = range,
            YRange = Chart.Extent(tops.Append(0), Margin),
        }.Draw([.. sets.Select(Of)]);
    }

    private static Curve Staircase(NamedCurves set, Histogram histogram)
    {
        double[] x = [.. histogram.Edges.SelectMany(edge => new[] { edge, edge }).Skip(1).SkipLast(1)];
        return Styled(set, x, histogram.Densities.SelectMany(density => new[] { density, density }));
    }

    private static Curve Styled(NamedCurves set, double[] x, IEnumerable<Estimate> values)
    {
        double[]? errors = set.AsPoints ? [.. values.Select(value => value.StandardError)] : null;
        return new(set.Name, x, [.. values.Select(value => value.Value)], errors) { Colour = set.Colour };
    }
}
