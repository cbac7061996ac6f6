namespace MarkovianRobots;

/// <summary>
/// A robot in an arena, and its start: all that any method needs. Immutable, valid once built, and safe to share
/// between threads.
/// </summary>
/// <example>
/// <code>
/// var motif = Motif.Empty.Transition("1", "2", 9 * c + 1).Transition("2", "1", 5, Turn.Reverse);
/// var study = new Study(new Robot(motif, speed: 0.01), Arena.Line(1, x));
/// Console.WriteLine(study.Validate());
/// </code>
/// </example>
public sealed class Study
{
    /// <summary>How far beside a field's value its limit is taken, as a share of the field's range.</summary>
    private const double LimitOffset = 1e-7;

    private readonly Exposure initial;

    // Each of these is computed when first needed. Two threads may both do so, and get equal results.
    private Exposure? latest;
    private Formula[]? composed;
    private Features? features;
    private Traps? traps;

    /// <summary>
    /// Builds a study, and checks the rates and the speeds over all values that the fields take. A changing field is
    /// checked again up to each time asked for.
    /// </summary>
    /// <param name="robot">The robot, with no symbol left but the arena's fields.</param>
    /// <param name="arena">The arena, in the same units as the robot.</param>
    /// <param name="start">Where and in which state robots start; by default <see cref="Start.Uniform"/>.</param>
    /// <param name="title">A title for reports; by default none.</param>
    /// <exception cref="StudyException">
    /// A rate, a speed or a Dr is negative or not finite somewhere in the arena, a name has no value, D0 depends on a
    /// field, a turn needs more dimensions, or the start does not fit.
    /// </exception>
    public Study(Robot robot, Arena arena, Start? start = null, string? title = null)
    {
        Robot = robot;
        Arena = arena;
        Start = start ?? Start.Uniform;
        Title = title;
        Coefficients = new Coefficients(robot, arena.Dimension, arena.Fields);
        RequireNoDiffusionAtScatteringWalls();
        Start.Check(arena, robot.Motif);
        initial = new Exposure(this, 0);
    }

    /// <summary>The robot.</summary>
    public Robot Robot { get; }

    /// <summary>The arena and its field.</summary>
    public Arena Arena { get; }

    /// <summary>The start, which stationary solutions do not depend on.</summary>
    public Start Start { get; }

    /// <summary>A title for reports, or null.</summary>
    public string? Title { get; }

    internal Coefficients Coefficients { get; }

    internal Chain Chain => Coefficients.Chain;

    internal Domain Domain => Arena.Domain;

    internal FieldSet Fields => Arena.Fields;

    internal int Dimension => Arena.Dimension;

    /// <summary>The coefficients that depend on the field, as formulas in x, y, z and t.</summary>
    internal Formula[] Composed => composed ??= [.. Coefficients.FieldDependent.Select(Fields.InSpace)];

    /// <summary>Where <see cref="Composed"/> varies at t = 0.</summary>
    internal Features Features => features ??= new(Composed, SpaceTime.Variables, Domain.Extent(0));

    internal Traps Traps => traps ??= new(this);

    /// <summary>Describes the study.</summary>
    /// <returns>The title, the robot and the arena, on several lines.</returns>
    public override string ToString()
    {
        string heading = Title is null ? "" : Title + "\n";
        return $"{heading}{Robot}\n{Arena}";
    }

    /// <summary>The study with its field travelling. The field's shape in its own frame stays as it is.</summary>
    internal Study Travelling(double[] velocity) =>
        new(Robot, Arena.WithFieldVelocity(velocity), null, Title) { composed = Composed, features = Features };

    /// <summary>What the robot meets up to a time, checked.</summary>
    internal Exposure Until(double horizon)
    {
        if (horizon == 0 || !Arena.Changes)
            return initial;
        if (latest is { } known && known.Horizon == horizon)
            return known;

        var exposure = new Exposure(this, horizon);
        latest = exposure;
        return exposure;
    }

    /// <summary>The shares of the states at the start, where the fields have these values.</summary>
    internal double[] StartingStates(params ReadOnlySpan<double> fields)
    {
        if (Start.State is { } state)
            return [.. Robot.Motif.States.Select(name => name == state ? 1.0 : 0)];
        if (Coefficients.At(fields).Occupancy() is { } occupancy)
            return occupancy;

        // Where all rates vanish at one value of a field, V is its limit from either side.
        static double Inward(double value, Interval range) =>
            value + (value < range.Middle ? LimitOffset : -LimitOffset) * range.Width;
        double[] beside = [.. fields.ToArray().Zip(initial.Ranges, Inward)];
        return Coefficients.At(beside).Occupancy() ?? throw Chain.NoOccupancy(fields);
    }

    /// <summary>A robot that diffuses meets a wall infinitely often, and would lose its heading at once.</summary>
    private void RequireNoDiffusionAtScatteringWalls()
    {
        if (Coefficients.Diffusivity == 0 || Domain.WallsThat(WallRules.Scatters).ToList() is not [int wall, ..])
            return;

        string name = Words.Quoted(Domain.AllWallNames[wall]);
        throw new StudyException(
            $"The wall {name} scatters, which has no meaning with a diffusivity above zero.",
            "Leave the diffusivity out, or let the wall reflect or slide.",
            Domain.KeyOf(wall)
        );
    }
}
