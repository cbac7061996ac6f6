namespace MarkovianRobots;

/// <summary>
/// A box that starts at the origin, its walls, any shapes in it, and the field c or several named fields. Immutable.
/// </summary>
/// <remarks>Lengths and times are in units of your choice, the same throughout a study.</remarks>
/// <example>
/// <code>
/// var ramp = Arena.Line(1, "x");
/// var channel = Arena.Plane(4, 1, "exp(-(x - 2)^2)").WithWalls(Axis.X, Wall.Absorbing, Wall.Absorbing);
/// var twoCues = Arena.Plane(1, 1, [("food", x), ("light", "exp(-10*y^2)")]);
/// </code>
/// </example>
public sealed class Arena
{
    /// <param name="domain">The box and its walls.</param>
    /// <param name="field">The field c.</param>
    /// <param name="velocity">The field's velocity; by default it stands still.</param>
    internal Arena(Domain domain, Formula field, double[]? velocity = null)
        : this(domain, [(FieldSet.UsualName, field)], velocity) { }

    /// <param name="domain">The box and its walls.</param>
    /// <param name="fields">The fields, each with its name.</param>
    /// <param name="velocity">The velocity of all fields; by default they stand still.</param>
    internal Arena(Domain domain, IEnumerable<(string Name, Formula Field)> fields, double[]? velocity = null)
    {
        Domain = domain;
        Velocity = velocity ?? new double[domain.Dimension];
        CheckVelocity();
        Fields = new(domain, fields);
    }

    /// <summary>The number of axes: 1, 2 or 3.</summary>
    public int Dimension => Domain.Dimension;

    /// <summary>The length along each axis.</summary>
    public IReadOnlyList<double> Size => Array.AsReadOnly(Domain.Lengths);

    /// <summary>The field, in x, y, z and t. If it travels, this is the field in its own frame.</summary>
    /// <exception cref="StudyException">The arena has several fields; use <see cref="FieldNamed"/>.</exception>
    public Formula Field => Fields.OnlyFor("Arena.Field", "Use FieldNamed(name).").Formula;

    /// <summary>The names by which rates and speeds refer to the fields. A field without a name is c.</summary>
    public IReadOnlyList<string> FieldNames => Array.AsReadOnly(Fields.Names);

    /// <summary>The velocity at which all fields travel along periodic axes, in length per time.</summary>
    public IReadOnlyList<double> FieldVelocity => Array.AsReadOnly(Velocity);

    /// <summary>An account of each table or image in the fields: what was read, and what was done to it.</summary>
    public IReadOnlyList<FieldReading> FieldReadings => [.. Fields.Readings];

    /// <summary>The shape that robots stay inside, with its name; null if there is only the box.</summary>
    public Shape? Outline => Array.Find(Domain.Shapes, placed => placed.IsOutline)?.Shape;

    /// <summary>The shapes that robots stay outside, each with its name.</summary>
    public IReadOnlyList<Shape> Obstacles =>
        [.. Domain.Shapes.Where(placed => !placed.IsOutline).Select(placed => placed.Shape)];

    /// <summary>The length, area or volume in which robots can be.</summary>
    public double FreeVolume => Domain.FreeSpace?.Volume ?? Domain.Volume;

    internal Domain Domain { get; }

    internal FieldSet Fields { get; }

    internal double[] Velocity { get; }

    internal bool Travels => Array.Exists(Velocity, speed => speed != 0);

    /// <summary>Whether a field changes in its own frame.</summary>
    internal bool Changes => Fields.Changes;

    /// <summary>Builds a line from x = 0.</summary>
    /// <param name="length">Its length, from 1e-60 to 1e60.</param>
    /// <param name="field">The field c: a number, a formula or text in x and t, or a measured field.</param>
    /// <param name="walls">The rule at both ends; by default reflecting.</param>
    /// <returns>The 1D arena.</returns>
    /// <exception cref="StudyException">
    /// The length is out of range, or the field has another name in it or is not finite somewhere.
    /// </exception>
    public static Arena Line(double length, Formula field, Wall walls = Wall.Reflecting) =>
        new(Domain.Box([length], walls), field);

    /// <summary>Builds a line from x = 0, whose static field is a delegate.</summary>
    /// <param name="length">Its length, from 1e-60 to 1e60.</param>
    /// <param name="field">
    /// c(x). <see cref="Formula.Of(Func{double, double}, Formula)"/> gives the limits of a delegate.
    /// </param>
    /// <param name="walls">The rule at both ends; by default reflecting.</param>
    /// <returns>The 1D arena.</returns>
    /// <exception cref="StudyException">The length is out of range, or the field is not finite somewhere.</exception>
    public static Arena Line(double length, Func<double, double> field, Wall walls = Wall.Reflecting) =>
        Line(length, Formula.Of(field, Symbols.x), walls);

    /// <summary>Builds a line from x = 0, with named fields.</summary>
    /// <param name="length">Its length, from 1e-60 to 1e60.</param>
    /// <param name="fields">
    /// One to eight fields in x and t. Each has a name other than x, y, z and t, by which formulas refer to it.
    /// </param>
    /// <param name="walls">The rule on every side; by default reflecting.</param>
    /// <returns>The 1D arena.</returns>
    /// <exception cref="StudyException">A length, a name or a field is not valid.</exception>
    public static Arena Line(
        double length,
        IEnumerable<(string Name, Formula Field)> fields,
        Wall walls = Wall.Reflecting
    ) => new(Domain.Box([length], walls), fields);

    /// <summary>Builds a rectangle with a corner at the origin.</summary>
    /// <param name="width">Its length along x, from 1e-60 to 1e60.</param>
    /// <param name="height">Its length along y, in the same range.</param>
    /// <param name="field">The field c: a number, a formula or text in x, y and t, or a measured field.</param>
    /// <param name="walls">The rule on all four sides; by default reflecting.</param>
    /// <returns>The 2D arena.</returns>
    /// <exception cref="StudyException">
    /// A length is out of range, or the field has another name in it or is not finite somewhere.
    /// </exception>
    public static Arena Plane(double width, double height, Formula field, Wall walls = Wall.Reflecting) =>
        new(Domain.Box([width, height], walls), field);

    /// <summary>Builds a rectangle with a corner at the origin, whose static field is a delegate.</summary>
    /// <param name="width">Its length along x, from 1e-60 to 1e60.</param>
    /// <param name="height">Its length along y, in the same range.</param>
    /// <param name="field">c(x, y). It must be pure, and safe to call from many threads.</param>
    /// <param name="walls">The rule on all four sides; by default reflecting.</param>
    /// <returns>The 2D arena.</returns>
    /// <exception cref="StudyException">A length is out of range, or the field is not finite somewhere.</exception>
    public static Arena Plane(
        double width,
        double height,
        Func<double, double, double> field,
        Wall walls = Wall.Reflecting
    ) => Plane(width, height, Formula.Of(field, Symbols.x, Symbols.y), walls);

    /// <summary>Builds a rectangle with a corner at the origin, with named fields.</summary>
    /// <param name="width">Its length along x, from 1e-60 to 1e60.</param>
    /// <param name="height">Its length along y, in the same range.</param>
    /// <param name="fields">
    /// One to eight fields in x, y and t. Each has a name other than x, y, z and t, by which formulas refer to it.
    /// </param>
    /// <param name="walls">The rule on every side; by default reflecting.</param>
    /// <returns>The 2D arena.</returns>
    /// <exception cref="StudyException">A length, a name or a field is not valid.</exception>
    public static Arena Plane(
        double width,
        double height,
        IEnumerable<(string Name, Formula Field)> fields,
        Wall walls = Wall.Reflecting
    ) => new(Domain.Box([width, height], walls), fields);

    /// <summary>Builds a box with a corner at the origin.</summary>
    /// <param name="width">Its length along x, from 1e-60 to 1e60.</param>
    /// <param name="height">Its length along y, in the same range.</param>
    /// <param name="depth">Its length along z, in the same range.</param>
    /// <param name="field">The field c: a number, a formula or text in x, y, z and t, or a measured field.</param>
    /// <param name="walls">The rule on all six sides; by default reflecting.</param>
    /// <returns>The 3D arena.</returns>
    /// <exception cref="StudyException">
    /// A length is out of range, or the field has another name in it or is not finite somewhere.
    /// </exception>
    public static Arena Space(double width, double height, double depth, Formula field, Wall walls = Wall.Reflecting) =>
        new(Domain.Box([width, height, depth], walls), field);

    /// <summary>Builds a box with a corner at the origin, whose static field is a delegate.</summary>
    /// <param name="width">Its length along x, from 1e-60 to 1e60.</param>
    /// <param name="height">Its length along y, in the same range.</param>
    /// <param name="depth">Its length along z, in the same range.</param>
    /// <param name="field">c(x, y, z). It must be pure, and safe to call from many threads.</param>
    /// <param name="walls">The rule on all six sides; by default reflecting.</param>
    /// <returns>The 3D arena.</returns>
    /// <exception cref="StudyException">A length is out of range, or the field is not finite somewhere.</exception>
    public static Arena Space(
        double width,
        double height,
        double depth,
        Func<double, double, double, double> field,
        Wall walls = Wall.Reflecting
    ) => Space(width, height, depth, Formula.Of(field, Symbols.x, Symbols.y, Symbols.z), walls);

    /// <summary>Builds a box with a corner at the origin, with named fields.</summary>
    /// <param name="width">Its length along x, from 1e-60 to 1e60.</param>
    /// <param name="height">Its length along y, in the same range.</param>
    /// <param name="depth">Its length along z, in the same range.</param>
    /// <param name="fields">
    /// One to eight fields in x, y, z and t. Each has a name other than x, y, z and t, by which formulas refer to it.
    /// </param>
    /// <param name="walls">The rule on every side; by default reflecting.</param>
    /// <returns>The 3D arena.</returns>
    /// <exception cref="StudyException">A length, a name or a field is not valid.</exception>
    public static Arena Space(
        double width,
        double height,
        double depth,
        IEnumerable<(string Name, Formula Field)> fields,
        Wall walls = Wall.Reflecting
    ) => new(Domain.Box([width, height, depth], walls), fields);

    /// <summary>Gives the wall on one side.</summary>
    /// <param name="side">A side along one of the arena's axes.</param>
    /// <returns>Its rule.</returns>
    /// <exception cref="StudyException">The arena has no such axis.</exception>
    public Wall WallAt(Side side)
    {
        Domain.IndexOf((Axis)((int)side >> 1), Dimension);
        return Domain.Walls[(int)side].Rule;
    }

    /// <summary>Changes the walls at the two ends of one axis.</summary>
    /// <param name="axis">One of the arena's axes.</param>
    /// <param name="low">The rule at 0.</param>
    /// <param name="high">The rule at the far end. It is periodic if, and only if, the other is.</param>
    /// <returns>A new arena; this one stays as it is.</returns>
    /// <exception cref="StudyException">
    /// The arena has no such axis, only one wall is periodic, or the field travels along an axis that no longer is.
    /// </exception>
    public Arena WithWalls(Axis axis, Wall low, Wall high) =>
        new(Domain.WithWalls(Domain.IndexOf(axis, Dimension), low, high), Fields.Definitions, Velocity);

    /// <summary>
    /// Keeps robots inside a shape, such as a round dish. The box still frames the bins, and its walls act.
    /// </summary>
    /// <param name="outline">The shape, which takes the place of any outline so far.</param>
    /// <returns>A new arena; this one stays as it is.</returns>
    /// <exception cref="StudyException">
    /// The shape is not valid or leaves no free space, the arena is a line, or its field travels.
    /// </exception>
    public Arena WithOutline(Shape outline) =>
        new(Domain.WithShapes(outline, Domain.Obstacles), Fields.Definitions, Velocity);

    /// <summary>Adds obstacles. They may overlap, touch the box, or cross a periodic wall.</summary>
    /// <param name="obstacles">The shapes, of which an arena may have 10,000. One that absorbs is a target.</param>
    /// <returns>A new arena; this one stays as it is.</returns>
    /// <exception cref="StudyException">
    /// A shape is not valid, no free space is left, the arena is a line, or its field travels.
    /// </exception>
    public Arena WithObstacles(params IEnumerable<Shape> obstacles) =>
        new(Domain.WithShapes(Domain.Outline, [.. Domain.Obstacles, .. obstacles]), Fields.Definitions, Velocity);

    /// <summary>Tells whether a robot can be at a place.</summary>
    /// <param name="position">One coordinate for each axis.</param>
    /// <returns>
    /// True inside the box and the outline, and outside every obstacle. On a shape's edge, rounding decides.
    /// </returns>
    /// <exception cref="StudyException">The position has too few or too many coordinates.</exception>
    public bool IsFree(IReadOnlyList<double> position)
    {
        double[] point = PointOf(position, time: 0);
        return Domain.Axes.All(axis => Domain.Spans(axis, point[axis]))
            && (Domain.FreeSpace?.Layout.IsFree(point) ?? true);
    }

    /// <summary>Makes the fields travel, all together.</summary>
    /// <param name="velocity">
    /// One component for each axis, in length per time. It must be zero along an axis that is not periodic.
    /// </param>
    /// <returns>A new arena; this one stays as it is.</returns>
    /// <exception cref="StudyException">A component is missing, not finite, or along an axis with walls.</exception>
    public Arena WithFieldVelocity(params double[] velocity) => new(Domain, Fields.Definitions, [.. velocity]);

    /// <summary>Evaluates the field.</summary>
    /// <param name="position">A fixed position in the arena: one coordinate for each axis.</param>
    /// <param name="time">The time; by default 0.</param>
    /// <returns>The value of c there and then, with any travel of the field taken into account.</returns>
    /// <exception cref="StudyException">
    /// The position has too few or too many coordinates, or the arena has several fields.
    /// </exception>
    public double FieldAt(IReadOnlyList<double> position, double time = 0) =>
        FieldAt(Fields.OnlyFor("FieldAt(position)", "Name one: FieldAt(name, position)."), position, time);

    /// <summary>Evaluates one of the fields.</summary>
    /// <param name="name">One of <see cref="FieldNames"/>.</param>
    /// <param name="position">A fixed position in the arena: one coordinate for each axis.</param>
    /// <param name="time">The time; by default 0.</param>
    /// <returns>Its value there and then, with any travel of the fields taken into account.</returns>
    /// <exception cref="StudyException">
    /// No field has that name, or the position has too few or too many coordinates.
    /// </exception>
    public double FieldAt(string name, IReadOnlyList<double> position, double time = 0) =>
        FieldAt(Fields.Named(name), position, time);

    /// <summary>Gives one of the fields.</summary>
    /// <param name="name">One of <see cref="FieldNames"/>.</param>
    /// <returns>The field, in x, y, z and t. If it travels, this is the field in its own frame.</returns>
    /// <exception cref="StudyException">No field has that name.</exception>
    public Formula FieldNamed(string name) => Fields.Named(name).Formula;

    /// <summary>Describes the arena.</summary>
    /// <returns>The size, the walls and the fields, on one line.</returns>
    public override string ToString()
    {
        string size = string.Join(" × ", Domain.Lengths.Select(length => length.Text()));
        var rules = Domain.Walls.Select(wall => WallNames.Of(wall.Rule)).Distinct();
        string fields = string.Join(", ", Fields.All.Select(each => $"{each.Name} = {each.Formula}"));
        string travel = Travels ? $", travelling at {string.Join(", ", Velocity.Select(speed => speed.Text()))}" : "";
        string noun = Fields.Count == 1 ? "field" : "fields";
        string box = $"{Dimension}D arena of size {size}, {Words.List(rules)} walls";
        return $"{box}, {DescribeShapes()}{noun} {fields}{travel}";
    }

    /// <summary>Every field at a fixed position and a time.</summary>
    internal double[] FieldsAt(IReadOnlyList<double> position, double time = 0) =>
        Fields.At(InFieldFrame(PointOf(position, time)));

    /// <summary>A fixed point of <see cref="SpaceTime"/>, in the frame that travels with the fields.</summary>
    internal double[] InFieldFrame(ReadOnlySpan<double> point)
    {
        double time = point[SpaceTime.Time];
        double[] inFrame = [0, 0, 0, time];
        for (int axis = 0; axis < Dimension; axis++)
            inFrame[axis] = InFieldFrame(axis, point[axis], time);
        return inFrame;
    }

    /// <summary>A coordinate of a fixed position, in the frame that travels with the field.</summary>
    internal double InFieldFrame(int axis, double position, double time)
    {
        if (Velocity[axis] == 0)
            return position;

        double length = Domain.Lengths[axis];
        double shifted = position - Velocity[axis] * time;
        return Math.Clamp(shifted - Math.Floor(shifted / length) * length, 0, length);
    }

    /// <summary>"x = 0.5, y = 0.25" for a point of <see cref="SpaceTime"/>, with t if the field changes.</summary>
    internal string Describe(IReadOnlyList<double> point) => Domain.Describe(point, withTime: Changes);

    /// <summary>The shapes in words, each followed by a comma. Many obstacles are only counted.</summary>
    private string DescribeShapes()
    {
        const int MostListed = 3;
        string outline = Outline is null ? "" : $"inside the {Outline}, ";
        if (Obstacles.Count > MostListed)
            return $"{outline}{Words.Counted(Obstacles.Count, "obstacle")}, ";
        return outline + string.Concat(Obstacles.Select(obstacle => $"outside the {obstacle}, "));
    }

    private double FieldAt(NamedField field, IReadOnlyList<double> position, double time) =>
        field.Tape.Evaluate(InFieldFrame(PointOf(position, time)));

    private double[] PointOf(IReadOnlyList<double> position, double time)
    {
        if (position.Count != Dimension)
        {
            throw new StudyException(
                $"The position has {position.Count} coordinates, and the arena {Dimension} axes.",
                "Give one for each axis."
            );
        }

        double[] point = [0, 0, 0, time];
        for (int axis = 0; axis < Dimension; axis++)
            point[axis] = position[axis];
        return point;
    }

    private void CheckVelocity()
    {
        const string Key = "field_velocity";
        if (Velocity.Length != Dimension)
        {
            throw new StudyException(
                $"The field's velocity has {Velocity.Length} components, and the arena {Dimension} axes.",
                "Give one for each axis.",
                Key
            );
        }
        if (Travels && Domain.Shapes.Length > 0)
        {
            throw new StudyException(
                "The field cannot have a velocity among shapes, because they would move in its frame.",
                "Write the motion into the field with t, and ask for densities at given times or for exits.",
                Key
            );
        }
        foreach (int axis in Domain.Axes)
        {
            string name = SpaceTime.AxisNames[axis];
            Limits.NonNegative(Math.Abs(Velocity[axis]), $"field's speed along {name}", Key);
            if (Velocity[axis] != 0 && !Domain.IsPeriodic(axis))
            {
                throw new StudyException(
                    $"The field travels along {name}, which is not periodic.",
                    "Make that axis periodic, or write the motion into the field with t.",
                    Key
                );
            }
        }
    }
}
