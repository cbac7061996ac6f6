namespace MarkovianRobots;

/// <summary>Sums values on a <see cref="BoxGrid"/> into the problem's bins, each a whole number of cells.</summary>
internal static class BoxBins
{
    /// <summary>The interpolation that moves values by part of a cell is of far higher order than the grid.</summary>
    private const int ShiftNodes = 8;

    /// <summary>Integrals over the bins of values at centres.</summary>
    public static double[] Integrate(BoxGrid grid, ReadOnlySpan<double> values, double time)
    {
        // Bins are fixed in the arena, so a travelling field's frame is first shifted back.
        foreach (int gridAxis in grid.UsedAxes)
        {
            double travelled = grid.FieldSpeed(gridAxis) * time;
            if (travelled != 0)
                values = Shifted(grid, values, gridAxis, travelled);
        }

        int[] bins = [.. Enumerable.Repeat(1, grid.FirstUsedAxis), .. grid.Problem.Bins.Counts];
        int[] outerBins = BinOfEachCell(grid.Meshes[0], bins[0]);
        int[] middleBins = BinOfEachCell(grid.Meshes[1], bins[1]);
        int[] innerBins = BinOfEachCell(grid.Meshes[2], bins[2]);
        double[] volumes = grid.Volumes;
        var integrals = new double[grid.Problem.Bins.Total];
        int cell = 0;
        foreach (int outer in outerBins)
        {
            foreach (int middle in middleBins)
            {
                int rowOfBins = (outer * bins[1] + middle) * bins[2];
                foreach (int inner in innerBins)
                {
                    integrals[rowOfBins + inner] += volumes[cell] * values[cell];
                    cell++;
                }
            }
        }
        return integrals;
    }

    /// <summary>Values moved round a ring by a distance. A field travels only along an even mesh.</summary>
    private static double[] Shifted(BoxGrid grid, ReadOnlySpan<double> values, int gridAxis, double distance)
    {
        var mesh = grid.Meshes[gridAxis];
        double cells = Math.IEEERemainder(distance / mesh.Widths[0], mesh.Cells);
        var shifted = new double[grid.Cells];
        foreach (var node in LagrangeNode.Around(cells, ShiftNodes))
            grid.AddShifted(shifted, node.Weight, values, gridAxis, node.Index);
        return shifted;
    }

    /// <summary>A ghost lies on the last face, and joins the last bin.</summary>
    private static int[] BinOfEachCell(Mesh mesh, int bins) =>
        Array.ConvertAll(mesh.Centres(), centre => Math.Min(bins - 1, (int)(centre / mesh.Length * bins)));
}
