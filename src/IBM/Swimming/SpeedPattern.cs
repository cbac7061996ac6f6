namespace MarkovianRobots;

/// <summary>How rough one state's speed is, in space and in time. It sets the <see cref="Strides"/>.</summary>
internal sealed class SpeedPattern
{
    public SpeedPattern(Formula speed, Domain domain, Exposure exposure, int state)
    {
        Range = exposure.Speeds[state];
        var lines = new SurveyLines(speed, domain, exposure.Horizon);
        int[] axes = [.. domain.Axes.Where(axis => speed.DependsOn(SpaceTime.AxisNames[axis]))];
        bool changes = exposure.Horizon > 0 && speed.DependsOn(SpaceTime.Variables[SpaceTime.Time]);
        if (axes.Length > 0)
            InSpace = new(lines, axes, axes.Max(axis => domain.Lengths[axis]), Range.High);
        if (changes)
            InTime = new(lines, [SpaceTime.Time], exposure.Horizon, Range.High);
    }

    /// <summary>From the smallest to the largest speed.</summary>
    public Interval Range { get; }

    /// <summary>Null if the speed is the same in all places.</summary>
    public Roughness? InSpace { get; }

    /// <summary>Null if it is the same at all times.</summary>
    public Roughness? InTime { get; }
}
