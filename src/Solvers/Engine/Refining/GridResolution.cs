namespace MarkovianRobots;

/// <summary>Which solve of a problem is meant: how fine it is in space, and in the heading.</summary>
/// <param name="Level">The grid's place in its <see cref="IGrids"/>, from 0 for the coarsest.</param>
/// <param name="Order">The highest angular order kept.</param>
internal readonly record struct GridResolution(int Level, int Order)
{
    public GridResolution Coarser => new(Level - 1, Order);

    public GridResolution Finer => new(Level + 1, Order);

    /// <summary>"64 × 32" for the cells along each axis.</summary>
    public static string Describe(double[] cells) => string.Join(" × ", cells.Select(count => count.Text()));

    public double BytesOn(IGrids grids) => grids.Bytes(Level, Order);

    /// <summary>A record's own text would list its neighbours, and theirs, without end.</summary>
    public override string ToString() => $"level {Level}, order {Order}";
}
