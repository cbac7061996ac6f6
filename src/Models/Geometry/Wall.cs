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
