namespace MarkovianRobots;

/// <summary>Pictures of one or several methods' densities on the same bins.</summary>
internal static class DensityFigures
{
    /// <summary>The master equation is a solid line, the reduction a dashed one, and robots are points, in every figure.</summary>
    public static Curve Styled(
        RunRecord run,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double>? errors
    ) =>
        new(run.Name, x, y, errors)
        {
            Colour =
                run.Method == Method.Master ? 0
                : run.Method == Method.FokkerPlanck ? 1
                : 6,
            Dashed = run.Method == Method.FokkerPlanck,
        };

    /// <summary>Curves in 1D; in 2D heat maps and cross-sections; in 3D slices, a cross-section and a radial profile.</summary>
    public static Figure Compare(params Density[] densities)
    {
        var (first, bins) = (densities[0], densities[0].Binning);
        int peak = Peak(first);
        int[] wide = Wide(bins);
        string when =
            first.Time is { } time ? $" at t = {time.Text(4)}"
            : first.Study?.Arena.Travels == true ? " in the field's frame"
            : "";
        if (wide.Length == 1)
            return Section(
                densities,
                wide[0],
                peak,
                620,
                $"{(first.Time is null ? "Stationary density" : "Density")}{when}"
            );
        var scale = Chart.Extent(densities.SelectMany(density => density.Means), 0);
        List<Figure> maps =
        [
            .. densities.Select(density =>
                Slice(bins, density.Means, wide[0], wide[1], peak, density.Run.Name + when, scale)
            ),
        ];
        if (densities.Length == 1 && wide.Length == 3)
            maps.Add(Slice(bins, first.Means, 0, 2, peak, first.Run.Name + when, scale));
        else if (first.Study is { } study)
            maps.Insert(0, Field(study.Arena, first.Time ?? 0, bins.Centre(peak), wide[0], wide[1]));
        if (maps.Count % 2 == 1)
            maps.Add(new("", 0, 0));
        double width = Math.Max(400, maps[0].Width);
        return Figure.Grid(
            2,
            [
                .. maps,
                Section(densities, wide[0], peak, width, null),
                wide.Length == 2 ? Section(densities, wide[1], peak, width, null) : Radial(densities, peak, width),
            ]
        );
    }

    /// <summary>The robots' distance from a solver, in standard errors.</summary>
    public static Figure Residuals(Density robots, Density solver)
    {
        var bins = robots.Binning;
        double[] scores =
        [
            .. robots.Means.Select(
                (value, bin) => robots.Errors![bin] > 0 ? (value - solver.Means[bin]) / robots.Errors[bin] : double.NaN
            ),
        ];
        int[] wide = Wide(bins);
        double reach = Math.Max(4, Math.Ceiling(scores.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max())),
            length = bins.Size[wide[0]];
        if (wide.Length > 1)
            return Slice(
                bins,
                scores,
                wide[0],
                wide[1],
                Peak(solver),
                "Residuals in standard errors",
                new(-reach, reach),
                diverging: true
            );
        return new Chart(
            $"Robots minus {(solver.Run.Method == Method.Master ? "master equation" : solver.Run.Name)}, in standard errors",
            SpaceTime.AxisNames[wide[0]],
            "residual"
        )
        {
            Height = 220,
            XRange = new(0, length),
            YRange = new(-reach - 1, reach + 1),
        }.Draw(
            new("", [0, length], [0, 0]) { Colour = 0 },
            new("", robots.Centres((Axis)wide[0]), scores, [.. scores.Select(_ => 1.0)]) { Colour = 6 }
        );
    }

    /// <summary>The field at a time: a curve in 1D, and otherwise a map of the plane of two axes through a point.</summary>
    public static Figure Field(Arena arena, double time, double[]? through = null, int first = 0, int second = 1)
    {
        through ??= Array.ConvertAll(arena.Domain.Lengths, length => length / 2);
        string title = arena.Changes || (arena.Travels && time > 0) ? $"Field c at t = {time.Text(4)}" : "Field c";
        if (arena.Dimension == 1)
        {
            var features = new Features(
                [arena.Field.Substitute("t", time)],
                SpaceTime.Variables,
                arena.Domain.Extent(0)
            );
            double[] x =
            [
                .. features
                    .Refine(0, [.. HeatMap.Edges(arena.Domain.Lengths[0], 300)], 0.003, 1e-7)
                    .Select(at => arena.InFieldFrame(0, at, -time))
                    .Order(),
            ];
            return new Chart(title, "x", "c") { Height = 220, XRange = new(0, arena.Domain.Lengths[0]) }.Draw(
                new Curve("c", x, [.. x.Select(at => arena.FieldAt([at], time))]) { Colour = 2 }
            );
        }
        const int Cells = 48;
        return new HeatMap(
            title + Beside(through, first, second),
            SpaceTime.AxisNames[first],
            SpaceTime.AxisNames[second],
            HeatMap.Edges(arena.Domain.Lengths[first], Cells),
            HeatMap.Edges(arena.Domain.Lengths[second], Cells)
        ).Draw(
            (i, j) =>
                arena.FieldAt(
                    [
                        .. through.Select(
                            (at, axis) =>
                                axis == first || axis == second
                                    ? ((axis == first ? i : j) + 0.5) / Cells * arena.Domain.Lengths[axis]
                                    : at
                        ),
                    ],
                    time
                )
        );
    }

    /// <summary>The density along x against time, averaged over the other axes.</summary>
    public static Figure Kymograph(IReadOnlyList<Density> frames, string? title)
    {
        var bins = frames[0].Binning;
        int each = bins.Total / bins.Counts[0];
        return new HeatMap(
            title ?? $"Density in space and time: {frames[0].Run.Name}",
            "x",
            "t",
            HeatMap.Edges(bins.Size[0], bins.Counts[0]),
            HeatMap.Around([.. frames.Select(frame => frame.Time!.Value)])
        )
        {
            TrueAspect = false,
        }.Draw((i, frame) => frames[frame].Means.Skip(i * each).Take(each).Average());
    }

    /// <summary>A map of the plane of two axes through a bin.</summary>
    public static Figure Slice(
        Binning bins,
        double[] values,
        int first,
        int second,
        int through,
        string title,
        Interval? scale,
        bool diverging = false
    ) =>
        new HeatMap(
            title + Beside(bins.Centre(through), first, second),
            SpaceTime.AxisNames[first],
            SpaceTime.AxisNames[second],
            HeatMap.Edges(bins.Size[first], bins.Counts[first]),
            HeatMap.Edges(bins.Size[second], bins.Counts[second])
        )
        {
            Scale = scale,
            Diverging = diverging,
        }.Draw((i, j) => values[Moved(bins, Moved(bins, through, first, i), second, j)]);

    private static int[] Wide(Binning bins) =>
        [.. Enumerable.Range(0, bins.Dimension).Where(axis => bins.Counts[axis] > 1).DefaultIfEmpty()];

    // The bin that is farthest from the typical density, be it a peak or a hole. Absorbing walls always leave holes, which say little.
    private static int Peak(Density density)
    {
        double[] sorted = [.. density.Means.Order()];
        bool hole =
            density.Study?.Domain.Absorbs != true
            && sorted[sorted.Length / 2] - sorted[0] > 1.5 * (sorted[^1] - sorted[sorted.Length / 2]);
        return Array.IndexOf(density.Means, hole ? sorted[0] : sorted[^1]);
    }

    private static string Beside(double[] point, params int[] shown) =>
        string.Concat(
            point.Select((at, axis) => shown.Contains(axis) ? "" : $", {SpaceTime.AxisNames[axis]} = {at.Text(3)}")
        );

    private static int Moved(Binning bins, int bin, int axis, int to) =>
        bin + (to - bins.Along(bin, axis)) * bins.Counts.Skip(axis + 1).Aggregate(1, (a, b) => a * b);

    private static Figure Section(Density[] densities, int axis, int through, double width, string? title)
    {
        var bins = densities[0].Binning;
        double[]? Line(double[]? values) =>
            values is null
                ? null
                : [.. Enumerable.Range(0, bins.Counts[axis]).Select(i => values[Moved(bins, through, axis, i)])];
        return new Chart(
            title ?? $"Cross-section at {Beside(bins.Centre(through), axis)[2..]}",
            SpaceTime.AxisNames[axis],
            "density"
        )
        {
            Width = width,
            Height = title is null ? 300 : 360,
            XRange = new(0, bins.Size[axis]),
        }.Draw([
            .. densities.Select(density =>
                Styled(density.Run, density.Centres((Axis)axis), Line(density.Means)!, Line(density.Errors))
            ),
        ]);
    }

    // Means over shells about the centre of the extreme bins. Bins in a shell are correlated, so the bar is their mean error: an upper bound.
    private static Figure Radial(Density[] densities, int peak, double width)
    {
        var (bins, values) = (densities[0].Binning, densities[0].Means);
        double margin = 1e-3 * (values.Max() - values.Min()),
            step = bins.Finest / 2;
        var top = Enumerable
            .Range(0, bins.Total)
            .Where(bin => Math.Abs(values[bin] - values[peak]) <= margin)
            .Select(bins.Centre)
            .ToList();
        double[] centre = [.. top[0].Select((_, axis) => top.Average(point => point[axis]))];
        var shells = Enumerable
            .Range(0, bins.Total)
            .Select(bin =>
                (Bin: bin, Radius: Math.Sqrt(bins.Centre(bin).Zip(centre, (a, b) => (a - b) * (a - b)).Sum()))
            )
            .GroupBy(item => (int)(item.Radius / step))
            .OrderBy(shell => shell.Key)
            .ToList();
        double[]? Mean(double[]? source) =>
            source is null ? null : [.. shells.Select(shell => shell.Average(item => source[item.Bin]))];
        return new Chart(
            $"Radial profile about ({string.Join(", ", centre.Select(at => at.Text(3)))})",
            "distance",
            "density"
        )
        {
            Width = width,
            Height = 300,
        }.Draw([
            .. densities.Select(density =>
                Styled(
                    density.Run,
                    [.. shells.Select(shell => shell.Average(item => item.Radius))],
                    Mean(density.Means)!,
                    Mean(density.Errors)
                )
            ),
        ]);
    }
}
