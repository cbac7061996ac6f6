namespace MarkovianRobots;

/// <summary>Puts a problem's start on a line's cells.</summary>
internal static class LineStart
{
    /// <summary>Writes the densities of the start into a state of zeros. They are not normalised.</summary>
    public static void Fill(double[] state, Problem problem, LineLayout layout)
    {
        int axis = problem.Axes[0];
        double[][] centres = problem.Points(0);
        centres[axis] = layout.Mesh.Centres();
        double[]? point = problem.Start.Point;
        double[] density = point is null
            ? problem.StartingDensity(layout.Cells, centres)
            : AtPoint(layout, centres[axis], point[axis]);

        bool hasStates = layout.Densities > 1;
        double[][]? fields = null;
        if (hasStates && point is null)
            fields = problem.Arena.Fields.Tape.Evaluate(layout.Cells, centres);
        double[] FieldsIn(int cell) =>
            fields is null ? problem.Arena.FieldsAt(point!) : CoefficientRows.At(fields, cell);
        for (int cell = 0; cell < layout.Cells; cell++)
        {
            if (density[cell] == 0)
                continue;
            double[] shares = hasStates ? problem.Equation.Study!.StartingStates(FieldsIn(cell)) : [1];
            Vectors.AddScaled(state.AsSpan(layout.DensityAt(cell), layout.Densities), density[cell], shares);
        }
    }

    /// <summary>Linear weights on the two nearest centres, which keep the start's mean position.</summary>
    private static double[] AtPoint(LineLayout layout, double[] centres, double position)
    {
        int found = Array.BinarySearch(centres, position);
        int above = found >= 0 ? found : ~found;
        int left = above > 0 ? above - 1 : CellBeyond(End.Low, layout);
        int right = above < layout.Cells ? above : CellBeyond(End.High, layout);

        // The centre beyond the low end lies half a cell below zero.
        double[] widths = layout.Mesh.Widths;
        double fromLeft = above > 0 ? position - centres[left] : position + widths[left] / 2;
        double gap = (widths[left] + widths[right]) / 2;
        double rightShare = fromLeft / gap;

        var density = new double[layout.Cells];
        density[left] += (1 - rightShare) / widths[left];
        density[right] += rightShare / widths[right];
        return density;
    }

    /// <summary>The cell that takes the weight which falls beyond an end.</summary>
    private static int CellBeyond(End end, LineLayout layout) =>
        layout.Edges.At(end) switch
        {
            GridEdge.Wrap => layout.Mesh.CellAt(end == End.Low ? End.High : End.Low),
            GridEdge.Mirror or GridEdge.Absorb => layout.Mesh.CellAt(end),
        };
}
