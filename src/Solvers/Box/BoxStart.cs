namespace MarkovianRobots;

/// <summary>Puts a problem's start on the cells of a <see cref="BoxGrid"/>.</summary>
internal static class BoxStart
{
    private const int CubicNodes = 4;
    private const int LinearNodes = 2;

    /// <summary>The start's density in each cell, not normalised.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="samples">The number of points in each cell at which a starting density is evaluated.</param>
    public static double[] Density(BoxGrid grid, int samples) =>
        grid.Problem.Start.Point is not null ? AtPoint(grid) : Sampled(grid, samples);

    private static double[] Sampled(BoxGrid grid, int samples)
    {
        var density = new double[grid.Cells];
        foreach (double[] shares in BoxGrid.SampleShares(samples))
            Vectors.AddScaled(density, 1, grid.Problem.StartingDensity(grid.Cells, grid.Points(0, shares)));
        return density;
    }

    private static double[] AtPoint(BoxGrid grid)
    {
        var density = new double[grid.Cells];
        foreach (var outer in SpreadAlong(grid, 0))
        {
            foreach (var middle in SpreadAlong(grid, 1))
            {
                foreach (var inner in SpreadAlong(grid, 2))
                    density[outer.Offset + middle.Offset + inner.Offset] +=
                        outer.Density * middle.Density * inner.Density;
            }
        }
        return density;
    }

    private static Portion[] SpreadAlong(BoxGrid grid, int gridAxis)
    {
        if (!grid.Uses(gridAxis))
            return [new(Offset: 0, Density: 1)];

        var mesh = grid.Meshes[gridAxis];
        Portion PortionOf(LagrangeNode node)
        {
            int position = Inside(node.Index, mesh.Cells, grid.Edges[gridAxis]);
            return new(position * grid.Strides[gridAxis], node.Weight / mesh.Widths[position]);
        }
        return Array.ConvertAll(CellsAround(grid.Problem, mesh, grid.ArenaAxis(gridAxis)), PortionOf);
    }

    /// <summary>
    /// A point is spread by cubic weights, so that its error stays regular wherever it falls. Where a graded mesh has
    /// a face for it, the two cells there share it.
    /// </summary>
    private static LagrangeNode[] CellsAround(Problem problem, Mesh mesh, int axis)
    {
        double coordinate = problem.Start.Point![axis];
        if (mesh.IsEven)
            return LagrangeNode.Around(coordinate / mesh.Widths[0] - 0.5, CubicNodes);
        if (BlurredStart.Along(problem, axis) is { } blurred)
            return blurred.On(mesh);

        int face = Array.BinarySearch(mesh.Faces, coordinate);
        return face >= 0
            ? LagrangeNode.Around(face - 0.5, LinearNodes)
            : PointKernel.Around(mesh, coordinate, new(0, mesh.Length), radius: 0);
    }

    /// <summary>The cell that takes the weight of a position, which may lie beyond an end.</summary>
    private static int Inside(int position, int cells, GridEdges edges)
    {
        if (position >= 0 && position < cells)
            return position;

        int mirrored = position < 0 ? -1 - position : 2 * cells - 1 - position;
        return edges.At(position < 0 ? End.Low : End.High) switch
        {
            GridEdge.Wrap => (position + cells) % cells,
            GridEdge.Mirror => mirrored,
            // A planned mesh is too fine for the weights to reach this wall. On any other, the mass is kept.
            GridEdge.Absorb => mirrored,
        };
    }

    /// <summary>A position along one grid axis, as an offset in memory, and its factor of the density.</summary>
    private readonly record struct Portion(int Offset, double Density);
}
