namespace MarkovianRobots;

/// <summary>A direction of the arena.</summary>
public enum Axis
{
    /// <summary>The first axis.</summary>
    X,

    /// <summary>The second axis.</summary>
    Y,

    /// <summary>The third axis.</summary>
    Z,
}
