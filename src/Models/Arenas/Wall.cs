namespace MarkovianRobots;

/// <summary>What happens to a robot at one side of the arena.</summary>
public enum Wall
{
    /// <summary>Position and heading are mirrored.</summary>
    Reflecting,

    /// <summary>The robot comes back through the opposite side, which must be periodic too.</summary>
    Periodic,

    /// <summary>The robot leaves for good.</summary>
    Absorbing,
}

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

/// <summary>One end of an axis.</summary>
public enum Side
{
    /// <summary>The side at x = 0.</summary>
    XLow,

    /// <summary>The far side along x.</summary>
    XHigh,

    /// <summary>The side at y = 0.</summary>
    YLow,

    /// <summary>The far side along y.</summary>
    YHigh,

    /// <summary>The side at z = 0.</summary>
    ZLow,

    /// <summary>The far side along z.</summary>
    ZHigh,
}
