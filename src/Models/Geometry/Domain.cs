namespace MarkovianRobots;

/// <summary>
/// Where robots can be: a box that starts at the origin, its named walls, and any shapes in it.
/// </summary>
/// <remarks>
/// A method that moves robots or mass at a wall switches on the wall's <see cref="NamedWall.Rule"/>, with an arm for
/// each kind and none for "any other". A new kind of wall then stops the build wherever it needs a treatment.
/// </remarks>
internal sealed class Domain
{
    private readonly NamedWall[] walls;

    /// <param name="lengths">The length along each axis.</param>
    /// <param name="rules">The rule at each side, in the order of <see cref="Side"/>.</param>
    /// <param name="outline">A shape that robots stay inside.</param>
    /// <param name="obstacles">Shapes that they stay outside.</param>
    public Domain(
        double[] lengths,
        IEnumerable<Wall> rules,
        Shape? outline = null,
        IEnumerable<Shape>? obstacles = null
    )
    {
        if (lengths.Length is < 1 or > SpaceTime.MostAxes)
        {
            throw new StudyException(
                $"The arena has {lengths.Length} lengths.",
                "Give one, two or three: one for each axis.",
                "size"
            );
        }
        Lengths = lengths;
        walls = [.. rules.Select((rule, side) => new NamedWall((Side)side, rule))];
        foreach (int axis in Axes)
            CheckAxis(axis);

        Outline = outline;
        Obstacles = [.. obstacles ?? []];
        Shapes = PlacedShape.All(outline, Obstacles, firstWall: walls.Length);
        AllWallNames = [.. walls.Select(wall => wall.Name), .. Shapes.Select(placed => placed.Name)];
        FreeSpace = Shapes.Length > 0 ? new(this) : null;
        Absorbs = WallsThat(WallRules.Absorbs).Any(wall => FreeSpace?.IsExposed(wall) ?? true);
    }

    public double[] Lengths { get; }

    public int Dimension => Lengths.Length;

    public IEnumerable<int> Axes => Enumerable.Range(0, Dimension);

    /// <summary>That of the whole box.</summary>
    public double Volume => Lengths.Aggregate((a, b) => a * b);

    /// <summary>The sides of the box.</summary>
    public IReadOnlyList<NamedWall> Walls => walls;

    /// <summary>As it was given, perhaps without a name.</summary>
    public Shape? Outline { get; }

    /// <summary>As they were given.</summary>
    public Shape[] Obstacles { get; }

    /// <summary>The outline, and then the obstacles.</summary>
    public PlacedShape[] Shapes { get; }

    /// <summary>The sides, and then the shapes. A wall's place in this list is its number in tallies.</summary>
    public string[] AllWallNames { get; }

    /// <summary>Null without shapes.</summary>
    public FreeSpace? FreeSpace { get; }

    /// <summary>Whether any wall absorbs that is not hidden behind shapes.</summary>
    public bool Absorbs { get; }

    public PlacedShape ShapeOf(int wall) => Shapes[wall - walls.Length];

    /// <summary>A wall's entry in a study file, as the subject of an error.</summary>
    public string KeyOf(int wall) => wall < walls.Length ? "walls" : ShapeOf(wall).Key;

    public Wall RuleOf(int wall) => wall < walls.Length ? walls[wall].Rule : ShapeOf(wall).Shape.Wall;

    /// <summary>The numbers of the sides and the shapes with some kind of wall.</summary>
    public IEnumerable<int> WallsThat(Func<Wall, bool> isOfKind) =>
        Enumerable.Range(0, AllWallNames.Length).Where(wall => isOfKind(RuleOf(wall)));

    /// <summary>A box with one kind of wall on every side.</summary>
    public static Domain Box(double[] lengths, Wall rule) => new(lengths, Enumerable.Repeat(rule, 2 * lengths.Length));

    /// <summary>The index of an axis that a user names, which must exist.</summary>
    public static int IndexOf(Axis axis, int dimension)
    {
        if (axis >= 0 && (int)axis < dimension)
            return (int)axis;

        string valid = Words.List(SpaceTime.AxisNames.Take(dimension), "or");
        throw new StudyException($"There is no axis {axis} in {dimension}D.", $"Use {valid}.");
    }

    public NamedWall WallAt(int axis, End end) => walls[(int)NamedWall.SideAt(axis, end)];

    /// <summary>The coordinate of a wall along its axis.</summary>
    public double PositionOf(NamedWall wall) => wall.End == End.Low ? 0 : Lengths[wall.Axis];

    /// <summary>Whether a coordinate lies between the two walls of its axis, or on one.</summary>
    public bool Spans(int axis, double coordinate) => coordinate >= 0 && coordinate <= Lengths[axis];

    public bool IsPeriodic(int axis) => WallAt(axis, End.Low).Wraps;

    public bool AbsorbsAlong(int axis) => WallAt(axis, End.Low).Absorbs || WallAt(axis, End.High).Absorbs;

    /// <summary>
    /// Whether the domain itself makes results vary along an axis. A method may drop an axis only if this is false,
    /// whatever the field does.
    /// </summary>
    public bool MattersAlong(int axis)
    {
        bool shapesVary = FreeSpace is not null && (axis != (int)Axis.Z || FreeSpace.HasBalls);
        return shapesVary || !WallAt(axis, End.Low).KeepsUniform || !WallAt(axis, End.High).KeepsUniform;
    }

    /// <summary>This box with other shapes.</summary>
    public Domain WithShapes(Shape? outline, IEnumerable<Shape> obstacles) =>
        new(Lengths, walls.Select(wall => wall.Rule), outline, obstacles);

    /// <summary>This domain with other rules at the two ends of one axis.</summary>
    public Domain WithWalls(int axis, Wall low, Wall high)
    {
        Wall[] rules = [.. walls.Select(wall => wall.Rule)];
        rules[(int)NamedWall.SideAt(axis, End.Low)] = low;
        rules[(int)NamedWall.SideAt(axis, End.High)] = high;
        return new(Lengths, rules, Outline, Obstacles);
    }

    /// <summary>The ranges of x, y, z and t, up to a time.</summary>
    public Interval[] Extent(double horizon)
    {
        var ranges = new Interval[SpaceTime.Coordinates];
        for (int axis = 0; axis < Dimension; axis++)
            ranges[axis] = new(0, Lengths[axis]);
        ranges[SpaceTime.Time] = new(0, horizon);
        return ranges;
    }

    /// <summary>"x = 0.5, y = 0.25" for a point, with its time if that is wanted and the point has one.</summary>
    public string Describe(IReadOnlyList<double> point, bool withTime)
    {
        const int Digits = 4;
        var named = Enumerable
            .Range(0, point.Count)
            .Where(coordinate => coordinate < Dimension || (withTime && coordinate == SpaceTime.Time));
        return string.Join(
            ", ",
            named.Select(coordinate => $"{SpaceTime.Variables[coordinate]} = {point[coordinate].Text(Digits)}")
        );
    }

    /// <summary>"x = 0.5, y = 0.25" to about a thousandth of the box, without the coordinates that are NaN.</summary>
    public string DescribePlace(double[] position)
    {
        const double FewestSteps = 300;
        const int Digits = 5;
        string Coordinate(int axis)
        {
            double step = Math.Pow(10, Math.Floor(Math.Log10(Lengths[axis] / FewestSteps)));
            double rounded = Math.Round(position[axis] / step) * step;
            return $"{SpaceTime.AxisNames[axis]} = {rounded.Text(Digits)}";
        }
        return string.Join(", ", Axes.Where(axis => !double.IsNaN(position[axis])).Select(Coordinate));
    }

    private static void RequireKnownRule(NamedWall wall)
    {
        if (Enum.IsDefined(wall.Rule))
            return;

        string valid = Words.List(Enum.GetValues<Wall>().Select(WallNames.Of), "or");
        throw new StudyException(
            $"The wall {wall.Name} is {wall.Rule}, which is no kind of wall.",
            $"Use {valid}.",
            "walls"
        );
    }

    private void CheckAxis(int axis)
    {
        string name = SpaceTime.AxisNames[axis];
        Limits.Positive(Lengths[axis], $"arena's length along {name}", "size");

        var low = WallAt(axis, End.Low);
        var high = WallAt(axis, End.High);
        RequireKnownRule(low);
        RequireKnownRule(high);
        if (low.Wraps != high.Wraps)
        {
            throw new StudyException(
                $"Along {name}, one wall is periodic and the other is not.",
                "Make both periodic, or neither.",
                "walls"
            );
        }
    }
}
