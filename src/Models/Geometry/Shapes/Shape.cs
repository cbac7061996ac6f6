namespace MarkovianRobots;

/// <summary>
/// A disk, a polygon or a ball, with its name and its kind of wall: an arena's outline, or an obstacle in it. In 3D, a
/// disk or a polygon stands along z, as a pillar, a prism or a dish. Immutable.
/// </summary>
/// <remarks>The arena checks its shapes, so that an error can name the one at fault.</remarks>
/// <example>
/// <code>
/// var food = Shape.Disk(1.5, 1, radius: 0.1).Named("food").WithWall(Wall.Absorbing);
/// var dish = Arena.Plane(2, 2, x).WithOutline(Shape.Disk(1, 1, radius: 1)).WithObstacles(food);
/// </code>
/// </example>
public sealed class Shape
{
    internal Shape(double[] centre, double radius)
        : this(centre, radius, [], name: null, Wall.Reflecting) { }

    private Shape(double[]? centre, double? radius, PlanePoint[] corners, string? name, Wall wall)
    {
        Centre = centre?.AsReadOnly();
        Radius = radius;
        Vertices = corners;
        Name = name;
        Wall = wall;
    }

    /// <summary>The name in results. If null, the arena gives outline, or obstacle_1, obstacle_2 and so on.</summary>
    public string? Name { get; }

    /// <summary>What happens to a robot that meets the shape.</summary>
    public Wall Wall { get; }

    /// <summary>Two coordinates for a disk, three for a ball, and null for a polygon.</summary>
    public IReadOnlyList<double>? Centre { get; }

    /// <summary>The radius; null for a polygon.</summary>
    public double? Radius { get; }

    /// <summary>A polygon's corners; none for a disk or a ball.</summary>
    public IReadOnlyList<(double X, double Y)> Corners => [.. Vertices.Select(corner => (corner.X, corner.Y))];

    internal PlanePoint[] Vertices { get; }

    internal bool IsBall => Centre is { Count: SpaceTime.MostAxes };

    /// <summary>Builds a disk, which in 3D is a cylinder along z. It reflects.</summary>
    /// <param name="x">Its centre's x.</param>
    /// <param name="y">Its centre's y.</param>
    /// <param name="radius">Its radius, above zero.</param>
    /// <returns>The shape.</returns>
    public static Shape Disk(double x, double y, double radius) => new([x, y], radius);

    /// <summary>Builds a ball, for a 3D arena. It reflects.</summary>
    /// <param name="x">Its centre's x.</param>
    /// <param name="y">Its centre's y.</param>
    /// <param name="z">Its centre's z.</param>
    /// <param name="radius">Its radius, above zero.</param>
    /// <returns>The shape.</returns>
    public static Shape Ball(double x, double y, double z, double radius) => new([x, y, z], radius);

    /// <summary>Builds a polygon, which in 3D is a prism along z. It reflects.</summary>
    /// <param name="corners">
    /// Three or more, either way round, with edges that do not cross. A corner that repeats the one before it, or the
    /// first at the end, counts once.
    /// </param>
    /// <returns>The shape.</returns>
    public static Shape Polygon(params IEnumerable<(double X, double Y)> corners)
    {
        PlanePoint[] given = [.. corners.Select(corner => new PlanePoint(corner.X, corner.Y))];
        var distinct = Polygons.Edges(given).Where(edge => edge.From != edge.To).Select(edge => edge.From);
        return new(centre: null, radius: null, [.. distinct], name: null, Wall.Reflecting);
    }

    /// <summary>Names the shape.</summary>
    /// <param name="name">Plain text that no other wall of the arena has for its name.</param>
    /// <returns>A new shape; this one stays as it is.</returns>
    public Shape Named(string name) => new(Centre?.ToArray(), Radius, Vertices, name, Wall);

    /// <summary>Changes the kind of wall. An obstacle that absorbs is a target.</summary>
    /// <param name="wall">Any kind but periodic.</param>
    /// <returns>A new shape; this one stays as it is.</returns>
    public Shape WithWall(Wall wall) => new(Centre?.ToArray(), Radius, Vertices, Name, wall);

    /// <summary>Lays out an array of copies, such as of pillars. This shape is the first.</summary>
    /// <param name="count">The copies along x and y, and for a ball along z; or one number for all these axes.</param>
    /// <param name="spacing">The distance from one copy to the next, in the same form.</param>
    /// <returns>The copies, with x slowest. Those of a shape named post are post_1, post_2 and so on.</returns>
    /// <exception cref="StudyException">A list has the wrong length, or a number is out of range.</exception>
    public Shape[] Repeated(IReadOnlyList<int> count, IReadOnlyList<double> spacing)
    {
        int axes = IsBall ? SpaceTime.MostAxes : 2;
        if ((count.Count != 1 && count.Count != axes) || (spacing.Count != 1 && spacing.Count != axes))
        {
            string remedy = $"Give {axes} of each, one for each axis, or one for all.";
            throw new StudyException($"The array has {count.Count} counts and {spacing.Count} spacings.", remedy);
        }
        if (count.Min() < 1)
            throw new StudyException($"The array's count is {count.Min()}.", "Give at least one along each axis.");

        int[] counts = [.. Enumerable.Range(0, axes).Select(axis => count[axis % count.Count])];
        Limits.AtMost(counts.Aggregate(1.0, (a, b) => a * b), Limits.Shapes, "shapes");
        double[] steps = [.. counts.Select((_, axis) => Limits.Positive(spacing[axis % spacing.Count], "spacing"))];
        var lattice = new Binning(steps, counts);
        Shape Copy(int number)
        {
            var moved = Moved([.. steps.Select((step, axis) => step * lattice.Along(number, axis))]);
            return Name is null ? moved : moved.Named($"{Name}_{number + 1}");
        }
        return [.. Enumerable.Range(0, lattice.Total).Select(Copy)];
    }

    /// <summary>Describes the shape.</summary>
    /// <returns>Its wall, form, name, size and place, on one line.</returns>
    public override string ToString()
    {
        string form = IsBall ? "ball" : "disk";
        string name = Name is null ? "" : $" {Words.Quoted(Name)}";
        if (Centre is null)
            return $"{WallNames.Of(Wall)} polygon{name} with {Vertices.Length} corners";

        string place = string.Join(", ", Centre.Select(coordinate => coordinate.Text()));
        return $"{WallNames.Of(Wall)} {form}{name} of radius {Radius!.Value.Text()} at ({place})";
    }

    /// <summary>The shape moved along x and y, and if it is a ball along z.</summary>
    internal Shape Moved(double[] offset)
    {
        double[]? centre = Centre?.Select((coordinate, axis) => coordinate + offset[axis]).ToArray();
        var corners = Array.ConvertAll(Vertices, corner => corner + new PlanePoint(offset[0], offset[1]));
        return new(centre, Radius, corners, Name, Wall);
    }

    /// <summary>The coordinates that the shape covers along an axis.</summary>
    internal Interval Extent(int axis)
    {
        if (axis == (int)Axis.Z && !IsBall)
            return Interval.Entire;
        if (Centre is not null)
            return new(Centre[axis] - Radius!.Value, Centre[axis] + Radius.Value);

        var coordinates = Vertices.Select(corner => axis == 0 ? corner.X : corner.Y);
        return new(coordinates.Min(), coordinates.Max());
    }

    /// <summary>The radius of a round shape's section at a height; zero where it has none.</summary>
    internal double RadiusAt(double z)
    {
        double radius = Radius!.Value;
        double height = IsBall ? z - Centre![2] : 0;
        return IsBall ? Math.Sqrt(Math.Max(0, (radius - height) * (radius + height))) : radius;
    }

    internal bool Contains(PlanePoint point, double z) =>
        Centre is null
            ? Polygons.Contains(Vertices, point)
            : (point - new PlanePoint(Centre[0], Centre[1])).Length < RadiusAt(z);
}
