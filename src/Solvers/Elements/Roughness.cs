namespace MarkovianRobots;

/// <summary>The worst that a solution on spectral elements holds, which says how fast their error falls.</summary>
internal enum Roughness
{
    /// <summary>Nothing: a smooth start on a smooth ring.</summary>
    None,

    /// <summary>Layers at walls and at jumps in the coefficients, towards which the elements shrink.</summary>
    Layers,

    /// <summary>Kinks that move through the elements.</summary>
    Kinks,

    /// <summary>Jumps that move through them.</summary>
    Jumps,
}
