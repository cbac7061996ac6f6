namespace MarkovianRobots;

/// <summary>One side of the box: an end of an axis.</summary>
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
