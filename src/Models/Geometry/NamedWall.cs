namespace MarkovianRobots;

/// <summary>The two ends of an axis.</summary>
internal enum End
{
    Low,
    High,
}

/// <summary>One side of a domain's box, and the rule by which it treats a robot.</summary>
internal sealed record NamedWall(Side Side, Wall Rule)
{
    /// <summary>The name in results and messages, such as x_low.</summary>
    public string Name => NameOf(Side);

    public int Axis => (int)Side / 2;

    public End End => (End)((int)Side % 2);

    public bool Absorbs => Rule.Absorbs();

    public bool Wraps => Rule.Wraps();

    public bool KeepsUniform => Rule.KeepsUniform();

    public static Side SideAt(int axis, End end) => (Side)(2 * axis + (int)end);

    public static string NameOf(Side side)
    {
        string end = (End)((int)side % 2) == End.Low ? "low" : "high";
        return $"{SpaceTime.AxisNames[(int)side / 2]}_{end}";
    }
}
