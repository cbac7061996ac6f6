namespace MarkovianRobots;

/// <summary>Pictures of the stationary current of one or several solvers' densities on the same bins.</summary>
internal static class CurrentFigures
{
    private const double ChartHeight = 260;
    private const double ChartMargin = 0.1;

    /// <summary>
    /// Curves where the fields or the bins vary along one axis. Otherwise arrows over each density, in 3D on the plane
    /// that holds most of the first one's current.
    /// </summary>
    public static Figure Draw(Density[] densities)
    {
        var first = densities[0];
        int[] resolved = DensityFigures.ResolvedAxes(first.Binning);
        int[] axes = [.. resolved.Where(first.Study!.Fields.VariesAlong).DefaultIfEmpty(resolved[0])];
        if (axes is [int only])
            return Curves(densities, only);

        var plane = PlanesOf(first.Binning, axes).MaxBy(candidate => FlowIn(candidate, first))!;
        var scale = Chart.Extent(densities.SelectMany(density => density.Means), margin: 0);
        return Figure.Grid(columns: 2, [.. densities.Select(density => Arrows(density, plane, scale))]);
    }

    private static Figure Curves(Density[] densities, int axis)
    {
        var bins = densities[0].Binning;
        var cut = new BinCut(bins, through: 0);
        Curve CurveOf(Density density) =>
            MethodCurves.Of(density.Run, density.Centres((Axis)axis), cut.Line(density.Currents[axis], axis), null);

        // The axis starts from zero, or rounding would fill it.
        var curves = Array.ConvertAll(densities, CurveOf);
        string name = SpaceTime.AxisNames[axis];
        var chart = new Chart($"Stationary current along {name}", name, "current")
        {
            Height = ChartHeight,
            XRange = new(0, bins.Size[axis]),
            YRange = Chart.Extent(curves.SelectMany(curve => curve.Y).Append(0), ChartMargin),
        };
        return chart.Draw(curves);
    }

    /// <summary>Every plane of bins that is spanned by two of some axes.</summary>
    private static IEnumerable<Plane> PlanesOf(Binning bins, int[] axes)
    {
        var pairs = axes.SelectMany(across => axes.Where(up => up > across), (across, up) => (across, up));
        foreach (var (across, up) in pairs)
        {
            var corners = Enumerable
                .Range(0, bins.Total)
                .Where(bin => bins.Along(bin, across) + bins.Along(bin, up) == 0);
            foreach (int corner in corners)
                yield return new(new(bins, corner), across, up);
        }
    }

    /// <summary>The mean size of the current's part within a plane.</summary>
    private static double FlowIn(Plane plane, Density density)
    {
        var field = ArrowsOf(plane, density);
        double MeanOfColumn(int column) =>
            Enumerable
                .Range(0, field.Rows)
                .Average(row => double.Hypot(field.Across(column, row), field.Up(column, row)));
        return Enumerable.Range(0, field.Columns).Average(MeanOfColumn);
    }

    private static ArrowField ArrowsOf(Plane plane, Density density) =>
        new()
        {
            Columns = density.Bins[plane.Across],
            Rows = density.Bins[plane.Up],
            Across = plane.Of(density.Currents[plane.Across]),
            Up = plane.Of(density.Currents[plane.Up]),
        };

    private static Figure Arrows(Density density, Plane plane, Interval scale)
    {
        var frame = plane.Cut.Frame(plane.Across, plane.Up, $"{density.Run.Name}: density and current");
        var map = frame with { Scale = scale, Arrows = ArrowsOf(plane, density) };
        return map.Draw(plane.Of(density.Means));
    }

    private sealed record Plane(BinCut Cut, int Across, int Up)
    {
        public Func<int, int, double> Of(double[] values) => Cut.Plane(values, Across, Up);
    }
}
