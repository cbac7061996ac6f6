namespace MarkovianRobots;

/// <summary>Where robots are at t = 0, and in which state. Headings start uniform.</summary>
public sealed class Start
{
    private Start(double[]? point, Formula? density, string? state) =>
        (Point, Density, State) = (point, density, state);

    /// <summary>Evenly spread.</summary>
    public static Start Uniform { get; } = new(null, null, null);

    /// <summary>The common starting point, if there is one.</summary>
    public IReadOnlyList<double>? Position => Point?.AsReadOnly();

    /// <summary>The starting density, not normalised, if there is one.</summary>
    public Formula? Density { get; }

    /// <summary>The starting state. If null, states start in local equilibrium V(c).</summary>
    public string? State { get; }

    internal double[]? Point { get; }

    /// <summary>All robots at one point; one coordinate for each axis.</summary>
    public static Start At(params double[] position) => new([.. position], null, null);

    /// <summary>Robots drawn from a density in x, y and z. It is normalised for you.</summary>
    public static Start FromDensity(Formula density) => new(null, density, null);

    /// <summary>This start with all robots in one state.</summary>
    public Start InState(string state) => new(Point, Density, Motif.StateName(state));

    internal void Check(Arena arena, Motif motif)
    {
        if (State is not null)
            motif.IndexOf(State, "start state");
        if (Point is not null && Point.Length != arena.Dimension)
            throw new StudyException(
                $"The start position has {Point.Length} coordinates, and the arena {arena.Dimension} axes.",
                "Give one for each axis.",
                "start position"
            );
        foreach (var (axis, at) in (Point ?? []).Index())
        {
            string place = $"The start position {SpaceTime.AxisNames[axis]} = {at.Text()}";
            if (!(at >= 0 && at <= arena.Domain.Lengths[axis]))
                throw new StudyException(
                    $"{place} is outside the arena.",
                    $"Give a value from 0 to {arena.Domain.Lengths[axis].Text()}.",
                    "start position"
                );
            if (
                (at == 0 && arena.Sides[2 * axis] == Wall.Absorbing)
                || (at == arena.Domain.Lengths[axis] && arena.Sides[2 * axis + 1] == Wall.Absorbing)
            )
                throw new StudyException(
                    $"{place} is on an absorbing wall.",
                    "Start inside the arena.",
                    "start position"
                );
        }
        if (Density is null)
            return;
        Names.Require(Density, [.. SpaceTime.AxisNames.Take(arena.Dimension)], "the start density", "start density");
        var extremes = new Extremes(Density, SpaceTime.Variables);
        if (extremes.Undefined(arena.Domain.Extent(0)) is { } point)
            throw new StudyException(
                $"The start density is not finite at {arena.Describe(point[..3])}.",
                "Give it a value everywhere in the arena.",
                "start density"
            );
        Extreme least = extremes.Smallest(arena.Domain.Extent(0)),
            most = extremes.Largest(arena.Domain.Extent(0), 1e-3);
        if (least.Value < -1e-12 * Math.Abs(most.Value))
            throw new StudyException(
                $"The start density is negative ({least.Value.Text(3)}) at {arena.Describe(least.Point[..3])}.",
                "Make it zero or above everywhere, for instance with max(0, ...).",
                "start density"
            );
        if (!(most.Value > 0))
            throw new StudyException(
                "The start density is zero everywhere in the arena.",
                "Make it positive somewhere, or give a start position.",
                "start density"
            );
    }
}
