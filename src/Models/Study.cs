namespace MarkovianRobots;

/// <summary>A robot in an arena, and its start: all that any method needs. Immutable, valid once built, and safe to share between threads.</summary>
public sealed class Study
{
    /// <summary>A rate may round this far below zero, relative to its largest value, and counts as zero.</summary>
    internal const double RateSlack = 1e-12;

    private readonly Exposure initial;
    private Exposure? latest;
    private Formula[]? composed;
    private Features? features;
    private Traps? traps;

    /// <summary>Builds a study, and checks the rates over all values that the field takes. A changing field is checked again up to each time asked for.</summary>
    /// <exception cref="StudyException">A rate is negative or not finite somewhere in the arena, a name has no value, or the start does not fit.</exception>
    public Study(Robot robot, Arena arena, Start? start = null, string? title = null)
    {
        (Robot, Arena, Start, Title) = (robot, arena, start ?? Start.Uniform, title);
        Coefficients = new Coefficients(robot, arena.Dimension, arena.Fields);
        Start.Check(arena, robot.Motif);
        initial = new Exposure(this, 0);
    }

    /// <summary>The robot.</summary>
    public Robot Robot { get; }

    /// <summary>The arena and its field.</summary>
    public Arena Arena { get; }

    /// <summary>The start, which stationary solutions do not depend on.</summary>
    public Start Start { get; }

    /// <summary>A title for reports.</summary>
    public string? Title { get; }

    internal Coefficients Coefficients { get; }

    internal Chain Chain => Coefficients.Chain;

    internal Domain Domain => Arena.Domain;

    internal FieldSet Fields => Arena.Fields;

    internal int Dimension => Arena.Dimension;

    /// <summary>The rates, and any mean cosines that depend on c, as formulas in x, y, z and t.</summary>
    internal Formula[] Composed => composed ??= [.. Coefficients.FieldDependent.Select(Arena.Fields.InSpace)];

    /// <summary>Where <see cref="Composed"/> varies at t = 0.</summary>
    internal Features Features => features ??= new(Composed, SpaceTime.Variables, Arena.Domain.Extent(0));

    internal Traps Traps => traps ??= new(this);

    /// <summary>The title, the robot and the arena.</summary>
    public override string ToString() => $"{(Title is null ? "" : Title + "\n")}{Robot}\n{Arena}";

    /// <summary>The study with its field travelling, which leaves the field's shape in its own frame as it is.</summary>
    internal Study Travelling(double[] velocity) =>
        new(Robot, Arena.WithFieldVelocity(velocity), null, Title) { composed = Composed, features = Features };

    /// <summary>What the robot meets up to a time, checked.</summary>
    internal Exposure Until(double horizon) =>
        horizon == 0 || !Arena.Changes ? initial
        : latest is { } known && known.Horizon == horizon ? known
        : latest = new Exposure(this, horizon);

    /// <summary>The shares of the states at the start, where the field is c.</summary>
    internal double[] StartingStates(double c)
    {
        if (Start.State is { } state)
            return [.. Robot.Motif.States.Select(name => name == state ? 1.0 : 0)];
        // Where all rates vanish at one value of c, V is its limit from either side.
        var range = initial.Range;
        return Chain.Occupancy(Chain.Rates(c))
            ?? Chain.Occupancy(Chain.Rates(c + (c < range.Middle ? 1e-7 : -1e-7) * range.Width))
            ?? throw Chain.NoOccupancy(c);
    }
}
