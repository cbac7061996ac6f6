namespace MarkovianRobots;

/// <summary>A box that starts at the origin, its walls, and the field c inside it.</summary>
public sealed class Arena
{
    internal static readonly string[] AxisNames = ["x", "y", "z"];

    /// <summary>The variables of a field, in the order of <see cref="Box"/>.</summary>
    internal static readonly string[] Variables = ["x", "y", "z", "t"];

    internal Arena(double[] size, Formula field, Wall[] walls, double[] velocity)
    {
        if (size.Length is < 1 or > 3) throw new StudyException($"The arena has {size.Length} lengths.", "Give one, two or three: one for each axis.", "size");
        (Lengths, Field, Sides, Velocity) = (size, field, walls, velocity);
        if (velocity.Length != size.Length)
            throw new StudyException($"The field's velocity has {velocity.Length} components, and the arena {size.Length} axes.", "Give one for each axis.", "field_velocity");
        for (int axis = 0; axis < size.Length; axis++)
        {
            string name = AxisNames[axis];
            Limits.Positive(size[axis], $"arena's length along {name}", "size");
            Limits.NonNegative(Math.Abs(velocity[axis]), $"field's speed along {name}", "field_velocity");
            if (!Enum.IsDefined(walls[2 * axis]) || !Enum.IsDefined(walls[2 * axis + 1]) || IsPeriodic(axis) != (walls[2 * axis + 1] == Wall.Periodic))
                throw new StudyException($"Along {name}, one wall is periodic and the other is not.", "Make both periodic, or neither.", "walls");
            if (velocity[axis] != 0 && !IsPeriodic(axis))
                throw new StudyException($"The field travels along {name}, which is not periodic.", "Make that axis periodic, or write the motion into the field with t.", "field_velocity");
        }
        Names.Require(field, [.. AxisNames.Take(Dimension), "t"], "the field", "field");
        Field = field.Has(Operation.External) ? field.Rewrite(FittedTable) : field;
        GuardedField = new RoundingGuard(Box).Field(Field);
        FieldTape = new Tape([GuardedField], Variables);
        InitialRange = Range(0);
    }

    /// <summary>The number of axes: 1, 2 or 3.</summary>
    public int Dimension => Lengths.Length;

    /// <summary>The length along each axis.</summary>
    public IReadOnlyList<double> Size => Array.AsReadOnly(Lengths);

    /// <summary>The field, in x, y, z and t. If it travels, this is the field in its own frame.</summary>
    public Formula Field { get; }

    /// <summary>The velocity at which the field travels along periodic axes.</summary>
    public IReadOnlyList<double> FieldVelocity => Array.AsReadOnly(Velocity);

    /// <summary>An account of each table or image in the field: what was read, and what was done to it.</summary>
    public IReadOnlyList<FieldReading> FieldReadings =>
        [.. Field.Nodes.Select(node => (node.External as FieldTable)?.Reading).OfType<FieldReading>().Distinct()];

    internal IEnumerable<string> FieldWarnings => FieldReadings.SelectMany(reading => reading.Warnings);

    internal double[] Lengths { get; }

    internal double[] Velocity { get; }

    /// <summary>The walls in the order of <see cref="Side"/>.</summary>
    internal Wall[] Sides { get; }

    /// <summary>The field for evaluation: <see cref="Field"/>, safe from rounding below zero.</summary>
    internal Formula GuardedField { get; }

    internal Tape FieldTape { get; }

    /// <summary>The values that the field takes at t = 0.</summary>
    internal Interval InitialRange { get; }

    internal double Volume => Lengths.Aggregate((a, b) => a * b);

    internal bool Absorbs => Sides.Contains(Wall.Absorbing);

    internal bool Travels => Array.Exists(Velocity, speed => speed != 0);

    /// <summary>Whether the field changes in its own frame.</summary>
    internal bool Changes => Field.DependsOn("t");

    /// <summary>A line from 0 to <paramref name="length"/>, with a field in x and t.</summary>
    public static Arena Line(double length, Formula field, Wall walls = Wall.Reflecting) => Create([length], field, walls);

    /// <summary>A line whose static field is a delegate of x. See <see cref="Formula.Of(Func{double, double}, Formula)"/> for the limits of a delegate.</summary>
    public static Arena Line(double length, Func<double, double> field, Wall walls = Wall.Reflecting) => Line(length, Formula.Of(field, Symbols.x), walls);

    /// <summary>A rectangle, with a field in x, y and t.</summary>
    public static Arena Plane(double width, double height, Formula field, Wall walls = Wall.Reflecting) => Create([width, height], field, walls);

    /// <summary>A rectangle whose static field is a delegate of x and y.</summary>
    public static Arena Plane(double width, double height, Func<double, double, double> field, Wall walls = Wall.Reflecting) =>
        Plane(width, height, Formula.Of(field, Symbols.x, Symbols.y), walls);

    /// <summary>A box, with a field in x, y, z and t.</summary>
    public static Arena Space(double width, double height, double depth, Formula field, Wall walls = Wall.Reflecting) => Create([width, height, depth], field, walls);

    /// <summary>A box whose static field is a delegate of x, y and z.</summary>
    public static Arena Space(double width, double height, double depth, Func<double, double, double, double> field, Wall walls = Wall.Reflecting) =>
        Space(width, height, depth, Formula.Of(field, Symbols.x, Symbols.y, Symbols.z), walls);

    /// <summary>The wall on one side.</summary>
    public Wall WallAt(Side side) => Sides[2 * IndexOf((Axis)((int)side >> 1), Dimension) + (int)side % 2];

    /// <summary>This arena with other walls at the two ends of one axis.</summary>
    public Arena WithWalls(Axis axis, Wall low, Wall high)
    {
        Wall[] walls = [.. Sides];
        (walls[2 * IndexOf(axis, Dimension)], walls[2 * (int)axis + 1]) = (low, high);
        return new(Lengths, Field, walls, Velocity);
    }

    /// <summary>This arena with its field travelling along periodic axes; one component for each axis.</summary>
    public Arena WithFieldVelocity(params double[] velocity) => new(Lengths, Field, Sides, [.. velocity]);

    /// <summary>The field at a fixed position in the arena, at a time.</summary>
    public double FieldAt(IReadOnlyList<double> position, double time = 0)
    {
        if (position.Count != Dimension) throw new StudyException($"The position has {position.Count} coordinates, and the arena {Dimension} axes.", "Give one for each axis.");
        Span<double> point = [0, 0, 0, time];
        for (int axis = 0; axis < Dimension; axis++) point[axis] = InFieldFrame(axis, position[axis], time);
        return FieldTape.Evaluate(point);
    }

    /// <summary>The size, the walls and the field.</summary>
    public override string ToString() =>
        $"{Dimension}D arena of size {string.Join(" × ", Lengths.Select(length => length.Text()))}, {Words.List(Sides.Distinct().Select(wall => wall.ToString().ToLowerInvariant()))} walls, "
        + $"field c = {Field}{(Travels ? $", travelling at {string.Join(", ", Velocity.Select(speed => speed.Text()))}" : "")}";

    internal static int IndexOf(Axis axis, int dimension) => axis >= 0 && (int)axis < dimension ? (int)axis
        : throw new StudyException($"There is no axis {axis} in {dimension}D.", $"Use {Words.List(AxisNames.Take(dimension), "or")}.");

    internal static string NameOf(Side side) => $"{AxisNames[(int)side / 2]}_{((int)side % 2 == 0 ? "low" : "high")}";

    internal bool IsPeriodic(int axis) => Sides[2 * axis] == Wall.Periodic;

    internal double InFieldFrame(int axis, double position, double time)
    {
        if (Velocity[axis] == 0) return position;
        double shifted = position - Velocity[axis] * time;
        return Math.Clamp(shifted - Math.Floor(shifted / Lengths[axis]) * Lengths[axis], 0, Lengths[axis]);
    }

    /// <summary>A formula in c, safe where this field touches the edge of its domain and misses by rounding.</summary>
    internal Formula Guarded(Formula formula) => new RoundingGuard(Box).Roots(formula, GuardedField);

    /// <summary>A formula in c as one in x, y, z and t.</summary>
    internal Formula InSpace(Formula formula) => formula.Substitute("c", GuardedField);

    /// <summary>The ranges of x, y, z and t, up to a time.</summary>
    internal Interval[] Box(double horizon) => [.. Enumerable.Range(0, 3).Select(axis => new Interval(0, axis < Dimension ? Lengths[axis] : 0)), new(0, horizon)];

    /// <summary>"x = 0.5, y = 0.25" for a point of <see cref="Box"/>.</summary>
    internal string Describe(IReadOnlyList<double> point) =>
        string.Join(", ", point.Index().Where(at => at.Index < Dimension || (at.Index == 3 && Changes)).Select(at => $"{Variables[at.Index]} = {at.Item.Text(4)}"));

    /// <summary>"x = 0.5, y = 0.25" to a thousandth of the arena, without the coordinates that are NaN.</summary>
    internal string DescribePlace(double[] position)
    {
        string Coordinate(int axis)
        {
            double unit = Math.Pow(10, Math.Floor(Math.Log10(Lengths[axis] / 300)));
            return $"{AxisNames[axis]} = {(Math.Round(position[axis] / unit) * unit).Text(5)}";
        }
        var named = Enumerable.Range(0, Dimension).Where(axis => !double.IsNaN(position[axis]));
        return string.Join(", ", named.Select(Coordinate));
    }

    /// <summary>The values that the field takes up to a time. A field that is not finite everywhere is refused.</summary>
    internal Interval Range(double horizon)
    {
        var extremes = new Extremes(GuardedField, Variables);
        if (extremes.Undefined(Box(horizon)) is { } point)
            throw new StudyException($"The field is not finite at {Describe(point)}.", "Change it so that it has a value everywhere in the arena, walls included.", "field");
        var least = extremes.Smallest(Box(horizon));
        var most = extremes.Largest(Box(horizon));
        return new(IsZero(least) ? 0 : least.Value, IsZero(most) ? 0 : most.Value);
    }

    private bool IsZero(Extreme found) =>
        Math.Abs(found.Value) <= Rounding.Error(GuardedField, Variables, found.Point);

    private static Arena Create(double[] size, Formula field, Wall walls) => new(size, field, [.. Enumerable.Repeat(walls, 2 * size.Length)], new double[size.Length]);

    // A table with its edges as these walls need them; null for any other node.
    private Formula? FittedTable(Formula node, Formula[] arguments)
    {
        if (node.External is not FieldTable table) return null;

        bool IsPeriodicAxis(Formula argument) => argument.Operation == Operation.Variable
            && Array.IndexOf(AxisNames, argument.Name) is >= 0 and int axis
            && IsPeriodic(axis);

        Interval[] needed = Array.ConvertAll(arguments, argument => new Tape([argument], Variables).Bounds(Box(0)));
        var fitted = table.Measurement.TableOver(needed, Array.ConvertAll(arguments, IsPeriodicAxis));
        return fitted == table ? null : Formula.Call(fitted, arguments);
    }
}
