namespace MarkovianRobots;

/// <summary>A domain's shapes with their copies beyond periodic walls, and which of them blocks a point.</summary>
/// <remarks>A point is free if it is in the box, in no obstacle, and in a copy of any outline.</remarks>
internal sealed class ShapeLayout
{
    private const double ToleranceOfShortestSide = 1e-9;
    private const double ToleranceOfLongestSide = 1e-12;
    private const int MostTilesAlongAxis = 64;

    private readonly Domain domain;
    private readonly PlacedShape? outline;
    private readonly Binning tiles;

    /// <summary>For each tile of the plane, the bodies whose bounding box reaches it.</summary>
    private readonly List<PlacedShape>[] bodiesByTile;

    public ShapeLayout(Domain domain)
    {
        this.domain = domain;
        Tolerance = Math.Max(
            ToleranceOfShortestSide * domain.Lengths.Min(),
            ToleranceOfLongestSide * domain.Lengths.Max()
        );
        ShapeChecks.Require(domain.Shapes, domain, Tolerance);
        outline = Array.Find(domain.Shapes, placed => placed.IsOutline);
        Bodies = [.. domain.Shapes.SelectMany(CopiesOf)];

        int tilesAlongAxis = Math.Min(MostTilesAlongAxis, (int)Math.Sqrt(Bodies.Length));
        tiles = new(domain.Lengths[..2], [tilesAlongAxis, tilesAlongAxis]);
        bodiesByTile = [.. Enumerable.Range(0, tiles.Total).Select(_ => new List<PlacedShape>())];
        foreach (var body in Bodies)
            AddToTiles(body);
    }

    /// <summary>Walls closer together than this touch.</summary>
    public double Tolerance { get; }

    /// <summary>
    /// Each shape's copies that reach the box. Along an axis that is not periodic, it has only itself.
    /// </summary>
    public PlacedShape[] Bodies { get; }

    /// <summary>
    /// Whether a point is free. It has a coordinate for each axis, and may lie beyond a periodic wall.
    /// </summary>
    public bool IsFree(ReadOnlySpan<double> position) => Blocker(position) is null;

    /// <summary>The wall behind which a point lies, by its number; null if the point is free.</summary>
    /// <remarks>
    /// Where walls coincide, this says which acts: a side of the box unless it only reflects, then the obstacles in
    /// their order, then the outline.
    /// </remarks>
    public int? Blocker(ReadOnlySpan<double> position)
    {
        Span<double> wrapped = [0, 0, 0];
        NamedWall? passed = null;
        for (int axis = 0; axis < domain.Dimension; axis++)
        {
            double at = position[axis];
            double length = domain.Lengths[axis];
            wrapped[axis] = domain.IsPeriodic(axis) ? at - Math.Floor(at / length) * length : at;
            if (!domain.IsPeriodic(axis) && !domain.Spans(axis, at))
                passed = domain.WallAt(axis, at < 0 ? End.Low : End.High);
        }
        if (passed is { KeepsUniform: false })
            return (int)passed.Side;

        bool isInOutline = false;
        foreach (var body in bodiesByTile[tiles.Locate(wrapped)])
        {
            if (!body.Shape.Contains(new(wrapped[0], wrapped[1]), wrapped[2]))
                continue;
            if (!body.IsOutline)
                return body.Wall;
            isInOutline = true;
        }
        return outline is null || isInOutline ? (int?)passed?.Side : outline.Wall;
    }

    private IEnumerable<PlacedShape> CopiesOf(PlacedShape placed)
    {
        List<double[]> offsets =
        [
            [],
        ];
        foreach (int axis in domain.Axes)
            offsets =
            [
                .. offsets.SelectMany(offset => Shifts(placed, axis).Select(shift => offset.Append(shift).ToArray())),
            ];
        if (offsets.Count == 0)
            throw placed.Error(
                "lies outside the box",
                "Move it in: the box starts at the origin, and has the arena's size."
            );
        return offsets.Select(offset => placed with { Shape = placed.Shape.Moved(offset) });
    }

    /// <summary>The whole periods along an axis by which a shape can be moved so that it reaches the box.</summary>
    private IEnumerable<double> Shifts(PlacedShape placed, int axis)
    {
        var extent = placed.Shape.Extent(axis);
        double length = domain.Lengths[axis];
        if (!domain.IsPeriodic(axis) || double.IsInfinity(extent.Width))
            return extent.High >= -Tolerance && extent.Low <= length + Tolerance ? [0] : [];

        double first = Math.Ceiling((-Tolerance - extent.High) / length);
        double last = Math.Floor((length + Tolerance - extent.Low) / length);
        return Enumerable.Range(0, (int)(last - first) + 1).Select(period => (first + period) * length);
    }

    private void AddToTiles(PlacedShape body)
    {
        var (alongX, alongY) = (body.Shape.Extent(0), body.Shape.Extent(1));
        int first = tiles.Locate([alongX.Low, alongY.Low]);
        int last = tiles.Locate([alongX.High, alongY.High]);
        for (int column = tiles.Along(first, 0); column <= tiles.Along(last, 0); column++)
        {
            for (int row = tiles.Along(first, 1); row <= tiles.Along(last, 1); row++)
                bodiesByTile[column * tiles.Counts[1] + row].Add(body);
        }
    }
}
