namespace MarkovianRobots;

/// <summary>What each kind of wall means, whichever method treats it.</summary>
internal static class WallRules
{
    /// <summary>Whether a robot that meets the wall leaves for good.</summary>
    public static bool Absorbs(this Wall rule) =>
        rule switch
        {
            Wall.Absorbing => true,
            Wall.Reflecting or Wall.Periodic or Wall.Sliding or Wall.Scattering => false,
        };

    /// <summary>Whether a robot that meets the wall comes back through the opposite one.</summary>
    public static bool Wraps(this Wall rule) =>
        rule switch
        {
            Wall.Periodic => true,
            Wall.Reflecting or Wall.Absorbing or Wall.Sliding or Wall.Scattering => false,
        };

    /// <summary>Whether robots stay on the wall, so that it has a mass of its own.</summary>
    public static bool Holds(this Wall rule) =>
        rule switch
        {
            Wall.Sliding => true,
            Wall.Reflecting or Wall.Periodic or Wall.Absorbing or Wall.Scattering => false,
        };

    /// <summary>Whether the wall draws a new heading.</summary>
    public static bool Scatters(this Wall rule) =>
        rule switch
        {
            Wall.Scattering => true,
            Wall.Reflecting or Wall.Periodic or Wall.Absorbing or Wall.Sliding => false,
        };

    /// <summary>
    /// Whether robots that are evenly spread across a flat wall's axis stay so, whatever their headings.
    /// </summary>
    public static bool KeepsUniform(this Wall rule) =>
        rule switch
        {
            Wall.Reflecting or Wall.Periodic => true,
            Wall.Absorbing or Wall.Sliding or Wall.Scattering => false,
        };
}
