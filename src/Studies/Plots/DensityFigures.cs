namespace MarkovianRobots;

/// <summary>Pictures of one or several methods' densities on the same bins. Sizes are in pixels.</summary>
internal static class DensityFigures
{
    /// <summary>The height of a chart that stands below maps.</summary>
    public const double PanelHeight = 300;

    private const double LeastPanelWidth = 400;
    private const int PanelsInRow = 2;

    /// <summary>
    /// Curves in 1D; in 2D heat maps and cross-sections; in 3D slices, a cross-section and a radial profile. All cuts
    /// pass through the first density's <see cref="ExtremeBin"/>.
    /// </summary>
    public static Figure Compare(params Density[] densities)
    {
        var first = densities[0];
        int extreme = ExtremeBin(first);
        var cut = new BinCut(first.Binning, extreme);
        int[] axes = ResolvedAxes(first.Binning);
        if (axes.Length == 1)
        {
            string title = (first.Time is null ? "Stationary density" : "Density") + When(first);
            return ChartAlong(axes[0], first.Binning, title).Draw(Lines(densities, cut, axes[0]));
        }

        var maps = Maps(densities, cut, axes);
        double width = Math.Max(LeastPanelWidth, maps[0].Width);
        var firstPanel = CrossSection(densities, cut, axes[0], width);
        var secondPanel =
            axes.Length == 2
                ? CrossSection(densities, cut, axes[1], width)
                : RadialProfile.Draw(densities, extreme, width);
        return Figure.Grid(PanelsInRow, [.. maps, firstPanel, secondPanel]);
    }

    /// <summary>One curve along x for each time.</summary>
    public static Figure CurvesInTime(IReadOnlyList<Density> frames)
    {
        static Curve CurveOf(Density frame) =>
            new(Captions.Time(frame.Time), frame.Centres(), frame.Values, frame.StandardErrors);

        var first = frames[0];
        string title = frames.Count == 1 ? $"Density at {Captions.Time(first.Time)}" : $"Density: {first.Run.Name}";
        return ChartAlong(axis: 0, first.Binning, title).Draw([.. frames.Select(CurveOf)]);
    }

    /// <summary>The density along x against time, averaged over the other axes.</summary>
    public static Figure Kymograph(IReadOnlyList<Density> frames, string? title)
    {
        var bins = frames[0].Binning;
        double[] xEdges = HeatMap.Edges(bins.Size[0], bins.Counts[0]);
        double[] timeEdges = HeatMap.Around([.. frames.Select(frame => frame.Time!.Value)]);
        title ??= $"Density in space and time: {frames[0].Run.Name}";

        // Bins are numbered with x slowest, so those at one x follow each other.
        int binsAtEachX = bins.Total / bins.Counts[0];
        double MeanAt(int column, int frame) =>
            frames[frame].Means.Skip(column * binsAtEachX).Take(binsAtEachX).Average();
        return new HeatMap(title, "x", "t", xEdges, timeEdges) { TrueAspect = false }.Draw(MeanAt);
    }

    /// <summary>The axes that have more than one bin; x if none has.</summary>
    public static int[] ResolvedAxes(Binning bins) =>
        [.. Enumerable.Range(0, bins.Dimension).Where(axis => bins.Counts[axis] > 1).DefaultIfEmpty(0)];

    /// <summary>The bin that is farthest from the typical density, be it a peak or a hole.</summary>
    public static int ExtremeBin(Density density)
    {
        // A hole is chosen only if it is this many times as deep as the peak is high.
        const double PreferenceForPeaks = 1.5;

        double[] sorted = [.. density.Means.Order()];
        double lowest = sorted[0];
        double median = sorted[sorted.Length / 2];
        double highest = sorted[^1];

        // Absorbing walls always leave holes, which say little.
        bool absorbs = density.Study?.Domain.Absorbs == true;
        bool showsHole = !absorbs && median - lowest > PreferenceForPeaks * (highest - median);
        return Array.IndexOf(density.Means, showsHole ? lowest : highest);
    }

    /// <summary>The end of a title, which tells the time or the frame.</summary>
    private static string When(Density density)
    {
        if (density.Time is not null)
            return $" at {Captions.Time(density.Time)}";
        return density.Study?.Arena.Travels == true ? " in the field's frame" : "";
    }

    /// <summary>
    /// Whole rows of maps: the fields, then each density on one scale. A lone density in 3D gets a second slice in
    /// place of the fields.
    /// </summary>
    private static List<Figure> Maps(Density[] densities, BinCut cut, int[] axes)
    {
        var first = densities[0];
        var scale = Chart.Extent(densities.SelectMany(density => density.Means), margin: 0);
        Figure Slice(Density density, int up) =>
            cut.Map(density.Means, axes[0], up, density.Run.Name + When(first), scale);

        List<Figure> maps = [.. densities.Select(density => Slice(density, axes[1]))];
        if (densities.Length == 1 && axes.Length == 3)
        {
            maps.Add(Slice(first, axes[2]));
        }
        else if (first.Study?.Arena is { } arena)
        {
            var plane = new PlaneCut(arena.Domain, cut.Centre, axes[0], axes[1]);
            maps.InsertRange(
                0,
                arena.Fields.Names.Select(name => FieldFigures.Map(arena, name, first.Time ?? 0, plane))
            );
        }

        if (maps.Count % PanelsInRow != 0)
            maps.Add(new(body: "", width: 0, height: 0));
        return maps;
    }

    private static Figure CrossSection(Density[] densities, BinCut cut, int axis, double width)
    {
        string place = string.Join(", ", Captions.HiddenCoordinates(cut.Centre, axis));
        var chart = ChartAlong(axis, densities[0].Binning, $"Cross-section at {place}");
        var panel = chart with { Width = width, Height = PanelHeight };
        return panel.Draw(Lines(densities, cut, axis));
    }

    private static Chart ChartAlong(int axis, Binning bins, string title) =>
        new(title, SpaceTime.AxisNames[axis], "density") { XRange = new(0, bins.Size[axis]) };

    private static Curve[] Lines(Density[] densities, BinCut cut, int axis)
    {
        Curve Line(Density density)
        {
            double[]? errors = density.Errors is null ? null : cut.Line(density.Errors, axis);
            return MethodCurves.Of(density.Run, density.Centres((Axis)axis), cut.Line(density.Means, axis), errors);
        }
        return Array.ConvertAll(densities, Line);
    }
}
