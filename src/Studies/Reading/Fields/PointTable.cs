namespace MarkovianRobots;

/// <summary>Reads a field from a table with a row for each point of a full grid, in any order.</summary>
internal sealed class PointTable
{
    /// <summary>Coordinates closer than this share of their range are one, as 0.3 and 0.1 + 0.2 are.</summary>
    private const double SamePlace = 1e-11;

    private const int Digits = 10;

    private readonly TableReader table;
    private readonly List<int> lines = [];

    /// <summary>The numbers of each coordinate, and then the values.</summary>
    private readonly List<double>[] numbers;

    private readonly SampleAxis[] axes;

    private PointTable(TableReader table, TableColumn[] columns)
    {
        this.table = table;
        numbers = Array.ConvertAll(columns, _ => new List<double>());
        while (table.Next())
        {
            lines.Add(table.Line);
            for (int i = 0; i < columns.Length; i++)
                numbers[i].Add(table.Number(columns[i]));
        }
        axes = [.. Enumerable.Range(0, columns.Length - 1).Select(AxisOf)];
    }

    public static FieldSamples Read(Stream stream, string path, FieldFileOptions options, int? dimension, Preamble top)
    {
        var chosen = options.Columns!;
        using var table = TableReader.Open(
            stream,
            path,
            columns => FieldColumns.IsHeader(columns, chosen),
            options.Sheet,
            FieldKeys.HowToChooseSheet
        );
        var finder = new FieldColumns(table, chosen, dimension);
        var taken = finder.Find();
        var points = new PointTable(table, [.. taken.Select(use => use.Column)]);
        double[] values = points.OnGrid();

        string layout =
            top.IsComsol ? "COMSOL export"
            : finder.IsProfile ? "ImageJ profile"
            : "table";
        FieldColumn Describe(string role, TableColumn column)
        {
            string? unit = FieldColumns.UnitOf(column);
            if (role != FieldColumns.Value)
                unit ??= top.LengthUnit;
            return new(role, column.Number, table.HasHeader ? column.Name : null, unit);
        }
        var unused = table.Columns.Except(taken.Select(use => use.Column));
        var account = TableAccount.Of(table, layout) with
        {
            Columns = [.. taken.Select(use => Describe(use.Role, use.Column))],
            UnusedColumns = [.. unused.Select(column => column.Name.Length > 0 ? column.Name : $"{column.Number}")],
        };
        string[] warnings = [.. finder.Warnings(taken), .. MixedUnits(account.Columns.SkipLast(1))];
        return new(points.axes, values, account with { Warnings = warnings });
    }

    private static IEnumerable<string> MixedUnits(IEnumerable<FieldColumn> coordinates)
    {
        var units = coordinates.Select(column => column.Unit).OfType<string>().DistinctBy(UnitNames.Standard).ToList();
        if (units.Count > 1)
            yield return $"The field's coordinates are in {Words.List(units)}. Units are not converted.";
    }

    private SampleAxis AxisOf(int axis)
    {
        var places = numbers[axis];
        double[] sorted = [.. places.Distinct().Order()];
        double gap = SamePlace * (sorted[^1] - sorted[0]);
        double[] knots = [.. sorted.Where((place, i) => i == 0 || place - sorted[i - 1] > gap)];
        if (knots.Length < 2)
        {
            throw table.Error(
                lines[0],
                $"Every row has the same {SpaceTime.AxisNames[axis]}, so the table does not cover the arena.",
                "Add rows up to both walls, or remove the column."
            );
        }
        var ends = (lines[places.IndexOf(sorted[0])], lines[places.IndexOf(sorted[^1])]);
        return SampleAxis.Written(knots) with { Lines = ends };
    }

    private double[] OnGrid()
    {
        var values = numbers[^1];
        Dictionary<long, int> rowAt = [];
        for (int row = 0; row < lines.Count; row++)
        {
            long index = IndexOf(row);
            if (rowAt.TryAdd(index, row))
                continue;

            int first = rowAt[index];
            if (values[first] != values[row])
                throw TwoValues(index, first, row);
            table.Ledger.LeaveOut(lines[row], "repeating a point");
        }
        if (rowAt.Count < axes.Aggregate(1.0, (count, axis) => count * axis.Knots.Length))
            throw Hole(rowAt);
        return [.. Enumerable.Range(0, rowAt.Count).Select(index => values[rowAt[index]])];
    }

    // The point's place in the grid, x slowest.
    private long IndexOf(int row)
    {
        long index = 0;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            int found = Array.BinarySearch(axes[axis].Knots, numbers[axis][row]);
            index = index * axes[axis].Knots.Length + (found >= 0 ? found : ~found - 1);
        }
        return index;
    }

    private string Place(long index)
    {
        var parts = new string[axes.Length];
        for (int axis = axes.Length - 1; axis >= 0; axis--)
        {
            double[] knots = axes[axis].Knots;
            parts[axis] = $"{SpaceTime.AxisNames[axis]} = {knots[index % knots.Length].Text(Digits)}";
            index /= knots.Length;
        }
        return string.Join(", ", parts);
    }

    private StudyException TwoValues(long index, int first, int row) =>
        Error(
            lines[row],
            $"The point {Place(index)} has the value {numbers[^1][row].Text(Digits)} here, "
                + $"and {numbers[^1][first].Text(Digits)} on line {lines[first]}.",
            "Keep one, or average them."
        );

    private StudyException Hole(Dictionary<long, int> rowAt)
    {
        long hole = Enumerable.Range(0, rowAt.Count + 1).First(index => !rowAt.ContainsKey(index));
        return Error(
            lines[rowAt[hole > 0 ? hole - 1 : rowAt.Keys.Min()]],
            $"The grid has a hole next to this row: no row has {Place(hole)}.",
            "Give a value at every combination of the coordinates; export a mesh on a regular grid."
        );
    }

    private StudyException Error(int line, string cause, string remedy) =>
        table.Error(
            line,
            cause,
            table.HasHeader ? remedy : $"{remedy} If the file is a bare matrix, give its spacing."
        );
}
