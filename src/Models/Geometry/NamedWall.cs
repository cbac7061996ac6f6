namespace MarkovianRobots;

/// <summary>The two ends of an axis.</summary>
internal enum End
{
    Low,
    High,
}

/// <summary>One wall of a domain, and the rule by which it treats a robot.</summary>
internal sealed record NamedWall(Side Side, Wall Rule)
{
    /// <summary>The name in results and messages, such as x_low.</summary>
    public string Name => NameOf(Side);

    public int Axis => (int)Side / 2;

    public End End => (End)((int)Side % 2);

    /// <summary>Whether a robot that meets the wall leaves for good.</summary>
    public bool Absorbs =>
        Rule switch
        {
            Wall.Absorbing => true,
            Wall.Reflecting or Wall.Periodic => false,
        };

    /// <summary>Whether a robot that meets the wall comes back through the opposite one.</summary>
    public bool Wraps =>
        Rule switch
        {
            Wall.Periodic => true,
            Wall.Reflecting or Wall.Absorbing => false,
        };

    /// <summary>Whether robots that are evenly spread across the wall's axis stay so.</summary>
    public bool KeepsUniform =>
        Rule switch
        {
            Wall.Reflecting or Wall.Periodic => true,
            Wall.Absorbing => false,
        };

    public static Side SideAt(int axis, End end) => (Side)(2 * axis + (int)end);

    public static string NameOf(Side side)
    {
        string end = (End)((int)side % 2) == End.Low ? "low" : "high";
        return $"{SpaceTime.AxisNames[(int)side / 2]}_{end}";
    }
}
