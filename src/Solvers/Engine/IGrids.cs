namespace MarkovianRobots;

/// <summary>
/// A family of grids of one shape, from coarse to fine. A level numbers a grid, from 0 for the coarsest. An order is
/// the highest angular order that the master equation keeps; the Fokker–Planck equation ignores it.
/// </summary>
internal interface IGrids
{
    Smoothness Smoothness { get; }

    /// <summary>
    /// The cells along each of the problem's axes, as doubles: a grid that is only considered may be huge.
    /// </summary>
    double[] Cells(int level);

    /// <summary>The memory that a solve would take, estimated without building the grid.</summary>
    double Bytes(int level, int order);

    /// <summary>One mesh for each of the problem's axes.</summary>
    Mesh[] Meshes(int level);

    Discretisation Build(int level, int order);
}
