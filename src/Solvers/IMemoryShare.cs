namespace MarkovianRobots;

/// <summary>A solve's part of a memory limit that other solves draw on at the same time.</summary>
internal interface IMemoryShare
{
    /// <summary>Gives back the last grid's memory, and waits until there is room for the next grid.</summary>
    /// <param name="bytes">What the next grid will take.</param>
    void Exchange(double bytes);

    /// <summary>
    /// Takes more for the present grid. If there is no room, it throws, and the solve is begun again.
    /// </summary>
    /// <param name="bytes">What is needed beyond the share held.</param>
    void Grow(double bytes);
}
