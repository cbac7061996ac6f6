namespace MarkovianRobots;

/// <summary>The cells of a grid that a jump or a kink may cut. Only they need a lattice of samples.</summary>
internal sealed class CutCells
{
    private readonly BoxGrid grid;
    private readonly int[] cells;

    public CutCells(BoxGrid grid)
    {
        this.grid = grid;
        var nodes = grid.Problem.Equation.Shapes.SelectMany(shape => shape.Nodes).Distinct();
        Switch[] switches = [.. nodes.Where(node => !RoundingGuard.Owns(node)).SelectMany(Switch.Of).Distinct()];
        var tape = new Tape([.. switches.Select(change => change.Argument)], SpaceTime.Variables);

        // A delegate may jump anywhere.
        var isCut = new bool[grid.Cells];
        Array.Fill(isCut, grid.Problem.Features.IsSampled);
        foreach (var (change, values) in switches.Zip(tape.Evaluate(grid.Cells, grid.Centres(time: 0))))
        {
            double[] spreads = Spreads(values);
            for (int cell = 0; cell < isCut.Length; cell++)
                isCut[cell] |= change.HappensWithin(new(values[cell] - spreads[cell], values[cell] + spreads[cell]));
        }
        cells = [.. Enumerable.Range(0, grid.Cells).Where(cell => isCut[cell])];
    }

    public int Count => cells.Length;

    /// <summary>Coordinates for a tape: in each of these cells, the point at given shares of its widths.</summary>
    public double[][] Points(double[] shares)
    {
        double[][] points = grid.Problem.Points(time: 0);
        foreach (int gridAxis in grid.UsedAxes)
        {
            double[] places = grid.Meshes[gridAxis].Points(shares[gridAxis]);
            points[grid.ArenaAxis(gridAxis)] = Array.ConvertAll(cells, cell => places[grid.PositionOf(cell, gridAxis)]);
        }
        return points;
    }

    /// <summary>The grid's number of each of these cells.</summary>
    public ReadOnlySpan<int> Numbers => cells;

    /// <summary>The changes to the neighbours, summed over the axes: about twice those within each cell.</summary>
    private double[] Spreads(double[] values)
    {
        var spreads = new double[grid.Cells];
        foreach (int gridAxis in grid.UsedAxes)
        {
            int stride = grid.Strides[gridAxis];
            for (int cell = 0; cell < spreads.Length; cell++)
            {
                int position = grid.PositionOf(cell, gridAxis);
                double below = values[position > 0 ? cell - stride : cell];
                double above = values[position < grid.Shape[gridAxis] - 1 ? cell + stride : cell];
                spreads[cell] += Math.Max(Math.Abs(values[cell] - below), Math.Abs(above - values[cell]));
            }
        }
        return spreads;
    }
}
