namespace MarkovianRobots;

/// <summary>What happens to a robot at a side of the arena, or at a shape.</summary>
public enum Wall
{
    /// <summary>Position and heading are mirrored.</summary>
    Reflecting,

    /// <summary>The robot comes back through the opposite side, which must be periodic too.</summary>
    Periodic,

    /// <summary>The robot leaves for good.</summary>
    Absorbing,

    /// <summary>
    /// The robot keeps its heading and moves along the wall, until it points away or the wall ends. In 1D it waits.
    /// </summary>
    Sliding,

    /// <summary>The robot leaves in its state, with a heading drawn by the cosine law. It needs D0 = 0.</summary>
    Scattering,
}
