namespace MarkovianRobots;

/// <summary>Whether a grid's error has an expansion in even powers of the cell size.</summary>
internal enum Smoothness
{
    /// <summary>It has: every jump and kink lies on a face.</summary>
    Smooth,

    /// <summary>A kink cuts through cells, which disturbs the expansion.</summary>
    Kinked,

    /// <summary>A jump cuts through cells, which destroys it.</summary>
    Broken,

    /// <summary>The grid is made of modes, and its error falls faster than any power of their number.</summary>
    Analytic,
}
