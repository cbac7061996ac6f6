namespace MarkovianRobots;

/// <summary>
/// Finds where along an axis a <see cref="Switch"/> changes its branch. Cells are halved for as long as interval
/// arithmetic allows more than one branch in them, and bisection then places each change to the last digit.
/// </summary>
/// <param name="change">A switch whose argument varies along this axis alone.</param>
/// <param name="box">The ranges of the variables.</param>
/// <param name="axis">The axis to search.</param>
internal sealed class BranchChanges(Switch change, VariableBox box, int axis)
{
    /// <summary>This leaves cells of 6e-14 of the axis, which is below the gap at which places count as one.</summary>
    private const int MostHalvings = 44;

    /// <summary>
    /// Where the bounds stay undecided over a stretch, as for x − x, halving stops at this many cells, and the branches
    /// at their ends decide.
    /// </summary>
    private const int MostCells = 200_000;

    /// <summary>More than a double has bits.</summary>
    private const int Bisections = 60;

    private readonly Tape branch = new([change.Branch], box.Variables);
    private readonly double[] point = VariableBox.CentreOf(box.Ranges);

    /// <summary>The first place of each new branch, in order.</summary>
    public List<double> Places()
    {
        List<double> places = [];
        foreach (var cell in UndecidedCells())
        {
            if (BranchAt(cell.Low) != BranchAt(cell.High))
                places.Add(Bisect(cell));
        }
        return places;
    }

    private List<Interval> UndecidedCells()
    {
        List<Interval> cells = [box[axis]];
        for (int halving = 0; halving < MostHalvings && cells.Count < MostCells; halving++)
        {
            List<Interval> halves = [];
            foreach (var cell in cells)
            {
                bool mayChange = branch.Bounds(box.Slab(axis, cell)).Width > 0;
                if (!mayChange)
                    continue;
                halves.Add(cell.LowerHalf);
                halves.Add(cell.UpperHalf);
            }
            cells = halves;
        }
        return cells;
    }

    private double Bisect(Interval cell)
    {
        double firstBranch = BranchAt(cell.Low);
        for (int i = 0; i < Bisections; i++)
            cell = BranchAt(cell.Middle) == firstBranch ? cell.UpperHalf : cell.LowerHalf;
        return cell.High;
    }

    private double BranchAt(double place)
    {
        point[axis] = place;
        double value = branch.Evaluate(point);
        // Where the argument has no value, a step counts as on.
        return double.IsNaN(value) ? 1 : value;
    }
}
