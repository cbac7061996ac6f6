namespace MarkovianRobots;

/// <summary>How the samples along an axis reach the walls.</summary>
internal enum Reach
{
    /// <summary>They lie on the walls, or beyond.</summary>
    Full,

    /// <summary>An end misses its wall by rounding.</summary>
    Rounded,

    /// <summary>They are centres of pixels, and the pixels cover the arena.</summary>
    Pixels,

    /// <summary>They leave a gap at the low wall.</summary>
    StartsLate,

    /// <summary>They leave a gap at the high wall.</summary>
    EndsEarly,
}
