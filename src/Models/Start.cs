namespace MarkovianRobots;

/// <summary>Where robots are at t = 0, and in which state. Headings start uniform.</summary>
/// <example>
/// <code>
/// var drop = Start.At(0.5, 0.5).InState("run");
/// var cloud = Start.FromDensity(Exp(-Pow(x - 0.5, 2) / 0.02));
/// </code>
/// </example>
public sealed class Start
{
    /// <summary>A density may round this far below zero, relative to its largest value.</summary>
    private const double DensitySlack = 1e-12;

    /// <summary>The largest density only sets the scale for that slack.</summary>
    private const double ScalePrecision = 1e-3;

    private const string PositionKey = "start position";
    private const string DensityKey = "start density";

    private Start(double[]? point, Formula? density, string? state)
    {
        Point = point;
        Density = density;
        State = state;
    }

    /// <summary>Evenly spread over the free space, with the states in local equilibrium.</summary>
    public static Start Uniform { get; } = new(null, null, null);

    /// <summary>The common starting point, if there is one.</summary>
    public IReadOnlyList<double>? Position => Point?.AsReadOnly();

    /// <summary>The starting density, not normalised, if there is one.</summary>
    public Formula? Density { get; }

    /// <summary>The starting state. If null, states start in local equilibrium V(c).</summary>
    public string? State { get; }

    internal double[]? Point { get; }

    /// <summary>Puts all robots at one point.</summary>
    /// <param name="position">
    /// One coordinate for each axis, from 0 to the arena's length, and not on an absorbing wall. The study checks it.
    /// </param>
    /// <returns>The start, with the states in local equilibrium.</returns>
    public static Start At(params double[] position) => new([.. position], null, null);

    /// <summary>Draws robots from a density.</summary>
    /// <param name="density">
    /// A formula in x, y and z that is finite, nowhere negative and somewhere positive. The study checks and
    /// normalises it.
    /// </param>
    /// <returns>The start, with the states in local equilibrium.</returns>
    public static Start FromDensity(Formula density) => new(null, density, null);

    /// <summary>Puts all robots in one state.</summary>
    /// <param name="state">The name of one of the motif's states. The study checks that it is one.</param>
    /// <returns>A new start with the same positions; this one stays as it is.</returns>
    /// <exception cref="StudyException">The name is empty, too long, or not plain text.</exception>
    public Start InState(string state) => new(Point, Density, Motif.StateName(state));

    /// <summary>Refuses a start that does not fit an arena and a motif.</summary>
    internal void Check(Arena arena, Motif motif)
    {
        if (State is not null)
            motif.IndexOf(State, "start state");
        if (Point is not null)
            CheckPoint(Point, arena.Domain);
        if (Density is not null)
            CheckDensity(Density, arena.Domain);
    }

    private static void CheckPoint(double[] point, Domain domain)
    {
        if (point.Length != domain.Dimension)
        {
            throw new StudyException(
                $"The start position has {point.Length} coordinates, and the arena {domain.Dimension} axes.",
                "Give one for each axis.",
                PositionKey
            );
        }
        foreach (var (axis, at) in point.Index())
        {
            string place = $"The start position {SpaceTime.AxisNames[axis]} = {at.Text()}";
            if (!domain.Spans(axis, at))
            {
                string remedy = $"Give a value from 0 to {domain.Lengths[axis].Text()}.";
                throw new StudyException($"{place} is outside the arena.", remedy, PositionKey);
            }
            if (domain.Walls.Any(wall => wall.Axis == axis && wall.Absorbs && domain.PositionOf(wall) == at))
                throw new StudyException($"{place} is on an absorbing wall.", "Start inside the arena.", PositionKey);
        }
        if (domain.FreeSpace is { } space)
            CheckAmongShapes(point, domain, space.Layout);
    }

    /// <summary>A point on a shape's edge is refused too: rounding would choose its side.</summary>
    private static void CheckAmongShapes(double[] point, Domain domain, ShapeLayout layout)
    {
        double[] Beside(int axis, int side) =>
            [
                .. point.Select(
                    (at, each) => each == axis ? Math.Clamp(at + side * layout.Tolerance, 0, domain.Lengths[axis]) : at
                ),
            ];
        double[][] probes = [.. domain.Axes.SelectMany(axis => new[] { Beside(axis, -1), Beside(axis, 1) })];
        int?[] blockers = Array.ConvertAll(probes, probe => layout.Blocker(probe));
        if (Array.Find(blockers, blocker => blocker is not null) is not { } wall)
            return;

        var shape = domain.ShapeOf(wall);
        string within = shape.IsOutline ? "outside" : "inside";
        string relation = blockers.Contains(null) ? "on the edge of" : within;
        string place = domain.Describe(point, withTime: false);
        throw new StudyException(
            $"The start position {place} is {relation} the shape {Words.Quoted(shape.Name)}.",
            "Start in the free space.",
            PositionKey
        );
    }

    private static void CheckDensity(Formula density, Domain domain)
    {
        Names.Require(density, [.. SpaceTime.AxisNames.Take(domain.Dimension)], "the start density", DensityKey);
        var extent = domain.Extent(0);
        var extremes = new Extremes(density, SpaceTime.Variables);
        if (extremes.Undefined(extent) is { } point)
        {
            throw new StudyException(
                $"The start density is not finite at {domain.Describe(point, withTime: false)}.",
                "Give it a value everywhere in the arena.",
                DensityKey
            );
        }

        var least = extremes.Smallest(extent);
        var most = extremes.Largest(extent, ScalePrecision);
        if (least.Value < -DensitySlack * Math.Abs(most.Value))
        {
            string place = domain.Describe(least.Point, withTime: false);
            throw new StudyException(
                $"The start density is negative ({least.Value.Text(3)}) at {place}.",
                "Make it zero or above everywhere, for instance with max(0, ...).",
                DensityKey
            );
        }
        if (!(most.Value > 0))
        {
            throw new StudyException(
                "The start density is zero everywhere in the arena.",
                "Make it positive somewhere, or give a start position.",
                DensityKey
            );
        }
    }
}
