namespace MarkovianRobots;

/// <summary>Which way a field gathers robots, over the values that the fields take.</summary>
public enum Tendency
{
    /// <summary>It does not gather them.</summary>
    None,

    /// <summary>Only towards its higher values.</summary>
    Upward,

    /// <summary>Only towards its lower values.</summary>
    Downward,

    /// <summary>Upward in some places, and downward in others.</summary>
    Both,
}
