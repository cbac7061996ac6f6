namespace MarkovianRobots;

/// <summary>
/// What follows where the speeds of all states fall to zero, in static fields and without D0. Beside such a place the
/// density goes as one over the mean speed, so its <see cref="ZeroShape"/> decides. See "Speeds that reach zero" in
/// docs/theory.md.
/// </summary>
internal sealed class VanishingSpeeds
{
    /// <summary>The arena is halved so often, and each part is searched for a zero. Empirical.</summary>
    private const int Halvings = 4;

    /// <summary>A search for a zero, even under a root, ends below this share of the top speed.</summary>
    private const double NearZero = 1e-6;

    /// <summary>A mean speed jumps at an edge if it has at once this share of its value a little way off.</summary>
    private const double JumpShare = 0.5;

    private const int PowerDigits = 2;

    private readonly Study study;
    private readonly Interval[] extent;
    private readonly double topSpeed;
    private readonly bool allMayStop;
    private readonly Slowing slowing;

    /// <summary>The sum of the speeds of the states in which robots end up, in x, y and z.</summary>
    private readonly Formula speed;
    private readonly Tape tape;

    private VanishingSpeeds(Study study, Exposure exposure, int[] states)
    {
        this.study = study;
        extent = study.Domain.Extent(0);
        slowing = Slowing.InSpace(study, exposure);
        topSpeed = states.Max(state => exposure.Speeds[state].High);
        allMayStop = states.All(state => exposure.Speeds[state].Low == 0);
        speed = study.Fields.InSpace(SumOf(states.Select(state => study.Coefficients.Speeds[state])));
        tape = new([speed], SpaceTime.Variables);
    }

    /// <summary>Null if robots cannot stop for want of speed, or stop only until the fields change.</summary>
    public static VanishingSpeeds? Of(Study study, Exposure exposure, Structure overall)
    {
        if (study.Coefficients.Diffusivity > 0 || study.Arena.Changes || overall.Traps)
            return null;
        return exposure.Speeds.Any(LocalStructures.VanishesSomewhere) ? new(study, exposure, overall.Recurrent) : null;
    }

    /// <summary>Whether all speeds, and D0, are zero at some value of the only field within a range.</summary>
    public static bool AllVanishWithin(Coefficients coefficients, Interval range)
    {
        if (coefficients.Diffusivity > 0 || !coefficients.SpeedsVary)
            return false;

        var sum = new Extremes(SumOf(coefficients.Speeds), coefficients.FieldNames);
        var least = sum.Smallest([range]);
        return least.Bound <= 0 && least.Value <= NearZero * sum.Largest([range]).Value;
    }

    /// <summary>The gravest of the zeros without volume; null if there is none.</summary>
    public IsolatedZero? Gravest()
    {
        if (!allMayStop)
            return null;

        ZeroShape? gravest = null;
        foreach (var shape in Zeros())
        {
            if (IsSink(shape))
                return PilingUp(shape);
            if (gravest is null || Gravity(shape) > Gravity(gravest))
                gravest = shape;
        }
        if (gravest is null)
            return null;
        return new(gravest.IsIntegrable ? OnInfiniteDensity(gravest) : OnDoubt(gravest));
    }

    /// <summary>
    /// At the edge of a region where robots stall, the mean speed may fade rather than jump. If it fades at least
    /// linearly, the mean time that they spend beside the edge diverges. A doubt counts as that.
    /// </summary>
    /// <param name="stalled">A point in the region.</param>
    /// <param name="free">A point outside it.</param>
    /// <returns>That finding; otherwise null.</returns>
    public EndlessRest? FadingEdge(double[] stalled, double[] free)
    {
        const int Bisections = 60;
        double[] outward = [.. stalled.Zip(free, (from, to) => to - from)];
        double[] PointAt(double share) => [.. stalled.Zip(outward, (from, step) => from + share * step)];

        var edge = new Interval(0, 1);
        for (int i = 0; i < Bisections; i++)
            edge = slowing.MeanSpeedAt(PointAt(edge.Middle)) > 0 ? edge.LowerHalf : edge.UpperHalf;

        var approach = slowing.Towards(PointAt(edge.Low), outward);
        bool jumps = slowing.MeanSpeedAt(PointAt(edge.High)) > JumpShare * approach.Nearer.MeanSpeed();
        if (!approach.MeanSpeed.Reaches(1) && (jumps || approach.MeanSpeed.IsSettled))
            return null;

        string cause = $"the mean speed fades to zero at {Describe(PointAt(edge.High))}";
        return EndlessRest.AtEdge(cause, approach);
    }

    /// <summary>Whether the fields' travel, if any, leaves a robot at this point without speed for ever.</summary>
    public bool StaysAtRest(double[] point)
    {
        const int Moments = 16;
        var arena = study.Arena;
        if (!arena.Travels)
            return true;
        if (!allMayStop)
            return false;

        double lap = study.Domain.Axes.Min(axis => study.Domain.Lengths[axis] / Math.Abs(arena.Velocity[axis]));
        double[] Later(int moment) =>
            arena.InFieldFrame([.. point[..SpaceTime.Time], lap * SpaceTime.ScatteredShare(moment, 0)]);
        return Enumerable.Range(0, Moments).All(moment => tape.Evaluate(Later(moment)) <= NearZero * topSpeed);
    }

    private static Formula SumOf(IEnumerable<Formula> speeds) => speeds.Distinct().Aggregate((sum, next) => sum + next);

    private IEnumerable<ZeroShape> Zeros()
    {
        var extremes = new Extremes(speed, SpaceTime.Variables);
        foreach (var part in PartsOfArena())
        {
            if (!speed.IsSampled && tape.Bounds(part).Low > NearZero * topSpeed)
                continue;

            var least = extremes.Smallest(part);
            bool isCandidate = least.Value <= NearZero * topSpeed && StaysAtRest(least.Point);
            if (isCandidate && ZeroShape.Of(speed, least.Point, extent, slowing) is { } shape)
                yield return shape;
        }
    }

    private IEnumerable<Interval[]> PartsOfArena()
    {
        int[] axes = new VariableBox(SpaceTime.Variables, extent).VaryingAxes(speed);
        IEnumerable<Interval[]> parts = [extent];
        if (axes.Length == 0 || speed.IsSampled)
            return parts;

        for (int cut = 0; cut < Halvings; cut++)
        {
            int axis = axes[cut % axes.Length];
            parts = parts.SelectMany(part => Extremes.Halves(part, axis));
        }
        return parts;
    }

    // A wall that absorbs may drain a point on it, but not a zero that runs along it or across the arena.
    private bool IsSink(ZeroShape shape) =>
        shape.Diverges && (shape.Codimension == 1 || !WallsAt(shape.Point).Any(wall => wall.Absorbs));

    private bool MayDivideArena(ZeroShape shape) =>
        shape.Codimension == 1 && WallsAt(shape.Point).All(wall => wall.Wraps);

    /// <summary>A doubt comes before a zero that divides the arena, and that before any other.</summary>
    private int Gravity(ZeroShape shape)
    {
        if (!shape.IsIntegrable)
            return 2;
        return MayDivideArena(shape) ? 1 : 0;
    }

    /// <summary>The walls on which a zero lies, along the axes on which the speed depends.</summary>
    private IEnumerable<NamedWall> WallsAt(double[] point)
    {
        const double OnWall = 1e-6;
        var domain = study.Domain;
        return domain.Walls.Where(wall =>
            speed.DependsOn(SpaceTime.AxisNames[wall.Axis])
            && Math.Abs(point[wall.Axis] - domain.PositionOf(wall)) < OnWall * domain.Lengths[wall.Axis]
        );
    }

    private IsolatedZero PilingUp(ZeroShape shape)
    {
        string place = Describe(shape.Point);
        string warning =
            $"The speed vanishes at {place}. Robots slow down there and linger without bound: for as long as they stay "
            + "in the arena they pile up, so there is no stationary density, and a simulation never settles.";
        string cause =
            $"robots pile up for ever at {place}: the speed vanishes there, "
            + "and the density, which goes as 1/(mean speed), has no finite integral";

        // A straight run misses a zero that does not divide its surroundings, so every robot comes back.
        if (shape.Axes is not [int axis])
            return new(warning, new(new(cause, DelaysLeavers: true), IsBySpeed: true));

        Approach[] sides = [.. slowing.FromBothSides(shape.Point, axis, extent[axis])];
        return new(warning, new(EndlessRest.AtZero(cause, sides), IsBySpeed: true));
    }

    private string OnInfiniteDensity(ZeroShape shape)
    {
        string power = shape.Highest.Value.Text(PowerDigits);
        string warning =
            $"The mean speed vanishes at {Describe(shape.Point)}, as the distance to the power {power}. "
            + "The density is infinite there but has a finite integral, so grids converge slowly nearby.";
        if (shape.Codimension > 1)
            return warning;

        string sequel = MayDivideArena(shape)
            ? "pass it, as they do if the speed is barely above zero. If they stuck, it would cut the arena apart"
            : "leave it again, as they do if the speed is barely above zero. If they stuck, all would end there";
        return $"{warning} Robots reach that place in a finite time, and are taken to {sequel}.";
    }

    private string OnDoubt(ZeroShape shape)
    {
        string warning =
            $"The speed vanishes at {Describe(shape.Point)}, with no one power of the distance. "
            + "Robots slow down and pile up there, so a stationary density or a mean exit time may not exist, "
            + "and a simulation may never settle.";
        return MayDivideArena(shape)
            ? $"{warning} Robots may never pass that place, though a grid lets them."
            : warning;
    }

    /// <summary>"x = 0.5", without the axes on which the speed does not depend.</summary>
    private string Describe(double[] point)
    {
        bool Matters(int axis) =>
            allMayStop ? speed.DependsOn(SpaceTime.AxisNames[axis]) : study.Fields.VariesAlong(axis);
        double[] position = [.. study.Domain.Axes.Select(axis => Matters(axis) ? point[axis] : double.NaN)];
        return study.Domain.DescribePlace(position);
    }
}
