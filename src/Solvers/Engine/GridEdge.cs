namespace MarkovianRobots;

/// <summary>What a grid does at one end of an axis.</summary>
/// <remarks>
/// Whatever chooses a boundary condition or a basis switches on this, with an arm for each member and none for "any
/// other". A new member then stops the build wherever it needs a treatment.
/// </remarks>
internal enum GridEdge
{
    /// <summary>Beyond the end lies the solution's mirror image, so nothing crosses it.</summary>
    Mirror,

    /// <summary>Beyond the end lies the other end.</summary>
    Wrap,

    /// <summary>What reaches the end leaves, and nothing comes in.</summary>
    Absorb,
}
