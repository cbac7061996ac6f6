namespace MarkovianRobots;

/// <summary>
/// Reads rows that give the points of a full grid in any order. The distinct coordinates along each axis are its knots.
/// Every combination of knots needs a row, and may have more only with the same value.
/// </summary>
/// <remarks>Points are numbered from zero with x slowest, and rows from zero in the order of the file.</remarks>
internal sealed class PointGrid
{
    /// <summary>Coordinates closer than this share of their range are one, as 0.3 and 0.1 + 0.2 are.</summary>
    private const double SamePlace = 1e-11;

    /// <summary>Enough digits for a message to show by how little two numbers differ.</summary>
    private const int Digits = 10;

    private readonly TableReader table;
    private readonly List<int> lineOfRow = [];
    private readonly List<double> valueOfRow = [];

    /// <summary>For each axis, the coordinate of each row.</summary>
    private readonly List<double>[] coordinates;

    public PointGrid(TableReader table, FieldColumns columns)
    {
        this.table = table;
        coordinates = [.. columns.Coordinates.Select(_ => new List<double>())];
        ReadRows([.. columns.Coordinates.Select(use => use.Column)], columns.Value);
        Axes = [.. coordinates.Select(AxisOf)];

        var rowOfPoint = PlaceRows();
        RequireEveryPoint(rowOfPoint);
        Values = [.. Enumerable.Range(0, rowOfPoint.Count).Select(point => valueOfRow[rowOfPoint[point]])];
    }

    public SampleAxis[] Axes { get; }

    /// <summary>The value at each point.</summary>
    public double[] Values { get; }

    private void ReadRows(TableColumn[] coordinateColumns, TableColumn valueColumn)
    {
        while (table.Next())
        {
            lineOfRow.Add(table.Line);
            for (int axis = 0; axis < coordinateColumns.Length; axis++)
                coordinates[axis].Add(table.Number(coordinateColumns[axis]));
            valueOfRow.Add(table.Number(valueColumn));
        }
    }

    private SampleAxis AxisOf(List<double> places, int axis)
    {
        double[] sorted = [.. places.Distinct().Order()];
        double leastGap = SamePlace * (sorted[^1] - sorted[0]);
        double[] knots = [.. sorted.Where((place, i) => i == 0 || place - sorted[i - 1] > leastGap)];
        if (knots.Length < 2)
        {
            throw table.Error(
                lineOfRow[0],
                $"Every row has the same {SpaceTime.AxisNames[axis]}, so the table does not cover the arena.",
                "Add rows up to both walls, or remove the column."
            );
        }

        int lineOfLowest = lineOfRow[places.IndexOf(sorted[0])];
        int lineOfHighest = lineOfRow[places.IndexOf(sorted[^1])];
        return SampleAxis.Written(knots) with { Lines = (lineOfLowest, lineOfHighest) };
    }

    /// <summary>Gives each point its first row, and leaves out the rows that repeat one.</summary>
    private Dictionary<long, int> PlaceRows()
    {
        Dictionary<long, int> rowOfPoint = [];
        for (int row = 0; row < lineOfRow.Count; row++)
        {
            long point = PointOf(row);
            if (rowOfPoint.TryAdd(point, row))
                continue;

            RequireSameValue(point, rowOfPoint[point], row);
            table.Ledger.LeaveOut(lineOfRow[row], "repeating a point");
        }
        return rowOfPoint;
    }

    private long PointOf(int row)
    {
        long point = 0;
        for (int axis = 0; axis < Axes.Length; axis++)
        {
            double[] knots = Axes[axis].Knots;
            point = point * knots.Length + SampleAxis.LastKnotUpTo(knots, coordinates[axis][row]);
        }
        return point;
    }

    private void RequireSameValue(long point, int firstRow, int row)
    {
        if (valueOfRow[firstRow] == valueOfRow[row])
            return;

        throw RowError(
            row,
            $"The point {Describe(point)} has the value {valueOfRow[row].Text(Digits)} here, "
                + $"and {valueOfRow[firstRow].Text(Digits)} on line {lineOfRow[firstRow]}.",
            "Keep one, or average them."
        );
    }

    private void RequireEveryPoint(Dictionary<long, int> rowOfPoint)
    {
        double pointCount = Axes.Aggregate(1.0, (count, axis) => count * axis.Knots.Length);
        if (rowOfPoint.Count >= pointCount)
            return;

        long hole = 0;
        while (rowOfPoint.ContainsKey(hole))
            hole++;
        long neighbour = hole > 0 ? hole - 1 : rowOfPoint.Keys.Min();
        throw RowError(
            rowOfPoint[neighbour],
            $"The grid has a hole next to this row: no row has {Describe(hole)}.",
            "Give a value at every combination of the coordinates; export a mesh on a regular grid."
        );
    }

    /// <summary>Such as "x = 1, y = 0.5".</summary>
    private string Describe(long point)
    {
        var parts = new string[Axes.Length];
        for (int axis = Axes.Length - 1; axis >= 0; axis--)
        {
            double[] knots = Axes[axis].Knots;
            parts[axis] = $"{SpaceTime.AxisNames[axis]} = {knots[point % knots.Length].Text(Digits)}";
            point /= knots.Length;
        }
        return string.Join(", ", parts);
    }

    private StudyException RowError(int row, string cause, string remedy)
    {
        if (!table.HasHeader)
            remedy += " If the file is a bare matrix, give its spacing.";
        return table.Error(lineOfRow[row], cause, remedy);
    }
}
