namespace MarkovianRobots;

/// <summary>One method's answer in a validation: densities, or exits.</summary>
public sealed class Answer
{
    internal Answer(IReadOnlyList<Density> densities)
    {
        Densities = densities;
        Run = densities[0].Run;
    }

    internal Answer(Exits exits)
    {
        Densities = [];
        Exits = exits;
        Run = exits.Run;
    }

    /// <summary>The stationary density, or one density for each time, in rising order; none for exits.</summary>
    public IReadOnlyList<Density> Densities { get; }

    /// <summary>The exits, if those were asked for; otherwise null.</summary>
    public Exits? Exits { get; }

    /// <summary>The method, its accuracy, its cost and its warnings.</summary>
    public RunRecord Run { get; }
}
