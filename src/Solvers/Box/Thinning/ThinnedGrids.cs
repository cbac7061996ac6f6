namespace MarkovianRobots;

/// <summary>
/// Even grids, each twice as fine as the last, on which the layer of a <see cref="ThinnedMedium"/> is always the same
/// number of cells wide.
/// </summary>
/// <param name="problem">The problem before it is thinned.</param>
/// <param name="medium">Its family.</param>
/// <param name="firstMeshes">The meshes of level 0.</param>
/// <param name="cellsPerLayer">The layer's width in cells.</param>
internal sealed class ThinnedGrids(Problem problem, ThinnedMedium medium, Mesh[] firstMeshes, double cellsPerLayer)
    : IGrids
{
    // The fewest cells of level 0 along the shortest side. Empirical.
    private const double FirstCellsInPlane = 16;
    private const double FirstCellsInSpace = 8;

    private readonly PreconditionerChoice choice = new(problem);

    public Smoothness Smoothness => Smoothness.Broken;

    /// <summary>Meshes of about square cells, which divide the bins and see the smooth features.</summary>
    public static Mesh[] FirstMeshes(Problem problem)
    {
        var bins = problem.Bins;
        double widest = bins.Size.Min() / (problem.Axes.Length == 2 ? FirstCellsInPlane : FirstCellsInSpace);
        Mesh Along(int index)
        {
            double forFeatures = new BoxAxisPlan(problem, index, problem.Features, Smoothness.Broken).CellsForFeatures;
            double parts = Math.Ceiling(Math.Max(forFeatures, bins.Size[index] / widest) / bins.Counts[index]);
            return Mesh.Even(bins.Size[index], bins.Counts[index] * (int)parts);
        }
        return [.. Enumerable.Range(0, problem.Axes.Length).Select(Along)];
    }

    /// <summary>The layer's width Λ on a level.</summary>
    public double Width(int level) => Math.ScaleB(cellsPerLayer * firstMeshes.Max(mesh => mesh.Widths[0]), -level);

    public double[] Cells(int level) => [.. firstMeshes.Select(mesh => Math.ScaleB(mesh.Cells, level))];

    public double Bytes(int level, int order) =>
        BoxMemory.Bytes(problem, Cells(level).Aggregate((a, b) => a * b), 0, order, choice.UsesMultigrid);

    public Mesh[] Meshes(int level) => [.. firstMeshes.Select(mesh => mesh.Split(1 << level))];

    public Discretisation Build(int level, int order)
    {
        problem.Options.Share?.Exchange(Bytes(level, order));
        var grid = new BoxGrid(medium.WithWidth(Width(level)), Meshes(level));
        return new MasterBox(grid, order, BoxGrid.LatticePoints, choice);
    }
}
