namespace MarkovianRobots;

/// <summary>Pictures of a <see cref="Painting"/>.</summary>
internal sealed class PaintingFigures(Painting painting)
{
    private const int CurvePoints = 400;

    /// <summary>The cells along the longest side of a map of the wanted density or the field.</summary>
    private const int MapCells = 128;

    private const int MapsInRow = 2;

    private Domain Domain => painting.Study.Domain;

    private string FieldName => painting.Plan.FieldName;

    /// <summary>The wanted density and the field, beside some densities of the design.</summary>
    public Figure Comparison(Density[] densities) => Domain.Dimension == 1 ? Curves(densities) : Maps(densities);

    /// <summary>The density that each value of the field gives, with the part that the pattern uses.</summary>
    public Figure Tones()
    {
        Curve Over(Interval range, string name)
        {
            double[] fields = Evenly(range);
            return new(name, fields, painting.Plan.Tones.DensitiesAt(fields));
        }

        var allowed = Over(painting.Plan.FieldRange, "Allowed") with { Dashed = true, Colour = Palette.Charcoal };
        var used = Over(painting.UsedRange, "Used") with { Colour = Palette.Blue };
        return Figure.Of("What the field does, in the reduction", FieldName, "relative density", allowed, used);
    }

    private static double[] Evenly(Interval range) =>
        [.. Enumerable.Range(0, CurvePoints).Select(point => range.GridPoint(point, CurvePoints))];

    private Figure Curves(Density[] densities)
    {
        static Curve CurveOf(Density density) =>
            MethodCurves.Of(density.Run, density.Centres(), density.Values, density.StandardErrors);
        static Curve Goal(string name, Density density, int colour) =>
            new(name, density.Centres(), density.Values) { Dashed = true, Colour = colour };

        List<Curve> curves = [.. densities.Select(CurveOf), Goal("Wanted", painting.Wanted, Palette.Vermilion)];
        if (!painting.Feasible)
            curves.Add(Goal("With the background", painting.Aim, Palette.Charcoal));

        double[] x = Evenly(new(0, Domain.Lengths[0]));
        double[] fields = Array.ConvertAll(x, at => painting.Study.Arena.FieldAt([at]));
        var field = new Curve(FieldName, x, fields) { Colour = Palette.Green };
        return Figure.Grid(
            columns: 1,
            Figure.Of("Stationary density", "x", "density", [.. curves]),
            Figure.Of("The designed field", "x", FieldName, field)
        );
    }

    // In 3D, all maps pass through the bin that stands out most. All densities share one scale.
    private Figure Maps(Density[] densities)
    {
        var first = densities[0];
        double[] through = first.Binning.Centre(DensityFigures.ExtremeBin(painting.Wanted));
        var wanted = painting.Plan.Wanted;
        double mass =
            new BinnedField(new(painting.Study.Arena, time: 0, wanted.Formula), first.Binning).ArenaMean
            * Domain.Volume;
        var scale = Chart.Extent([wanted.Range.Low / mass, wanted.Range.High / mass, .. first.Means], margin: 0);

        Figure MapOf(Density density)
        {
            var cut = new BinCut(density.Binning, density.Binning.Locate(through));
            return cut.Map(density.Means, across: 0, up: 1, density.Run.Name, scale);
        }

        Figure[] design =
        [
            Sampled("Wanted density", position => wanted.At(position) / mass, through, scale),
            Sampled($"Designed field {FieldName}", at => painting.Study.Arena.FieldAt(at), through, scale: null),
        ];
        return Figure.Grid(MapsInRow, [.. design, .. densities.Select(MapOf)]);
    }

    private Figure Sampled(string title, Func<double[], double> valueAt, double[] through, Interval? scale)
    {
        var cells = new Binning(Domain.Lengths, PixelPattern.NearlySquare(Domain, MapCells));
        double ValueIn(int column, int row) =>
            valueAt([(column + 0.5) * cells.Width(0), (row + 0.5) * cells.Width(1), .. through.Skip(2)]);

        double[] Edges(int axis) => HeatMap.Edges(cells.Size[axis], cells.Counts[axis]);
        var map = new HeatMap(Captions.OfMap(title, through, across: 0, up: 1), "x", "y", Edges(0), Edges(1))
        {
            Scale = scale,
        };
        return map.Draw(ValueIn);
    }
}
