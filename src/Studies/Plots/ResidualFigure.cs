namespace MarkovianRobots;

/// <summary>The robots' density minus a solver's, in standard errors: points in 1D, and otherwise a map.</summary>
internal static class ResidualFigure
{
    /// <summary>The scale reaches at least so many standard errors, so that mere noise looks small.</summary>
    private const double LeastReach = 4;

    private const double ChartHeight = 220;

    public static Figure Draw(Density robots, Density solver)
    {
        double[] residuals = Residuals(robots, solver);
        double largest = residuals.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        double reach = Math.Max(LeastReach, Math.Ceiling(largest));
        int[] axes = DensityFigures.ResolvedAxes(robots.Binning);
        if (axes.Length > 1)
        {
            var cut = new BinCut(robots.Binning, DensityFigures.ExtremeBin(solver));
            var scale = new Interval(-reach, reach);
            return cut.Map(residuals, axes[0], axes[1], "Residuals in standard errors", scale, diverging: true);
        }

        int axis = axes[0];
        double length = robots.Size[axis];
        double[] unitErrors = Array.ConvertAll(residuals, _ => 1.0);
        var zeroLine = new Curve("", [0, length], [0, 0]) { Colour = Palette.Blue };
        var points = new Curve("", robots.Centres((Axis)axis), residuals, unitErrors) { Colour = Palette.Charcoal };
        string title = $"Robots minus {NameInSentence(solver.Run)}, in standard errors";
        var chart = new Chart(title, SpaceTime.AxisNames[axis], "residual")
        {
            Height = ChartHeight,
            XRange = new(0, length),
            YRange = new(-reach - 1, reach + 1),
        };
        return chart.Draw(zeroLine, points);
    }

    /// <summary>NaN in a bin that has no standard error.</summary>
    private static double[] Residuals(Density robots, Density solver)
    {
        double Residual(double value, int bin)
        {
            double error = robots.Errors![bin];
            return error > 0 ? (value - solver.Means[bin]) / error : double.NaN;
        }
        return [.. robots.Means.Select(Residual)];
    }

    private static string NameInSentence(RunRecord run) =>
        run.Method switch
        {
            Method.Master => "master equation",
            Method.FokkerPlanck or Method.Simulation => run.Name,
        };
}
