namespace MarkovianRobots;

/// <summary>Reads a measured field from a table.</summary>
public static class FieldFile
{
    private static readonly string[] ValueNames = ["c", "field", "value", "concentration"];

    /// <summary>
    /// Reads the columns x and c, or x, y, c, or x, y, z, c. The points must form a full grid, in any order. The result is
    /// interpolated like <see cref="Field.FromArray(IReadOnlyList{double}, IReadOnlyList{double})"/>.
    /// </summary>
    /// <exception cref="StudyException">The grid has a hole, a point has two values, or a row cannot be read; the message names the row.</exception>
    public static Formula Load(string path) => Load(path, null);

    /// <summary>With the arena's dimension known, a table without a header can be read too.</summary>
    internal static Formula Load(string path, int? dimension)
    {
        static string[] Keys(IEnumerable<TableColumn> columns) => [.. columns.Select(column => column.Key)];
        static bool IsHeader(string[] names) => names.Contains("x") && ValueColumn(names) >= 0;
        using var table = TableReader.Open(path, columns => IsHeader(Keys(columns)));
        string[] usual = [.. Arena.AxisNames.Take(dimension ?? 1), "c"];
        string[] header = !table.HasHeader && table.Columns.Count == dimension + 1 ? usual : Keys(table.Columns);
        if (!IsHeader(header))
            throw table.Error(table.HeaderLine, "The table has no header that names its columns.", $"Begin it with a line such as {string.Join(',', usual)}.");
        string[] axes = [.. Arena.AxisNames.Where(header.Contains)];
        if (header.Where(name => axes.Contains(name) || name == header[ValueColumn(header)]).CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
            throw table.Error(table.HeaderLine, $"The table has two columns named {twice}.", "Keep one.");
        if (axes.Length > dimension || axes is ["x", "z"])
            throw table.Error(table.HeaderLine, $"The table has the coordinates {Words.List(axes)}, which do not fit the arena's axes.", "Give x in 1D, x and y in 2D, and x, y and z in 3D.");
        int[] columns = [.. axes.Select(name => Array.IndexOf(header, name)), ValueColumn(header)];
        List<(int Line, double[] Values)> rows = [];
        while (table.Next()) rows.Add((table.Line, Array.ConvertAll(columns, column => table.Number(table.Columns[column]))));

        double[][] knots = [.. axes.Select((_, axis) => Distinct([.. rows.Select(row => row.Values[axis]).Order()]))];
        if (Array.FindIndex(knots, along => along.Length < 2) is >= 0 and int flat)
            throw table.Error(rows[0].Line, $"Every row has the same {axes[flat]}, so the table does not cover the arena.", "Add rows up to both walls, or remove the column.");
        string Place(IEnumerable<double> point) => string.Join(", ", axes.Zip(point, (name, at) => $"{name} = {at.Text(10)}"));
        Dictionary<long, (int Line, double Value)> values = [];
        foreach (var (line, point) in rows)
        {
            long index = 0;
            for (int axis = 0; axis < knots.Length; axis++) index = index * knots[axis].Length + (Array.BinarySearch(knots[axis], point[axis]) is var at && at >= 0 ? at : ~at - 1);
            if (!values.TryAdd(index, (line, point[^1])) && values[index] is var first && first.Value != point[^1])
                throw table.Error(line, $"The point {Place(point)} has the value {point[^1].Text(10)} here, and {first.Value.Text(10)} on line {first.Line}.", "Keep one, or average them.");
        }
        if (values.Count < knots.Aggregate(1.0, (count, along) => count * along.Length))
        {
            long hole = Enumerable.Range(0, values.Count + 1).First(index => !values.ContainsKey(index));
            var missing = knots.Select((along, axis) => along[hole / knots.Skip(axis + 1).Aggregate(1L, (stride, later) => stride * later.Length) % along.Length]);
            throw table.Error(values[hole > 0 ? hole - 1 : values.Keys.Min()].Line, $"The grid has a hole next to this row: no row has {Place(missing)}.", "Give a value at every combination of the coordinates.");
        }
        return new FieldTable(knots, [.. Enumerable.Range(0, values.Count).Select(index => values[index].Value)], path)
        {
            EdgeRows = [.. axes.Select((_, axis) => (rows.MinBy(row => row.Values[axis]).Line, rows.MaxBy(row => row.Values[axis]).Line))],
        }.AsFormula();
    }

    // A known name, or else the only column that is not a coordinate.
    private static int ValueColumn(string[] names) => ValueNames.Select(name => Array.IndexOf(names, name)).FirstOrDefault(column => column >= 0,
        names.Where(name => name.Length > 0 && !Arena.Variables.Contains(name)).ToList() is [var only] ? Array.IndexOf(names, only) : -1);

    // Coordinates that differ by rounding, as 0.3 and 0.1 + 0.2 do, are one.
    private static double[] Distinct(double[] sorted) => [.. sorted.Where((value, i) => i == 0 || value - sorted[i - 1] > 1e-11 * (sorted[^1] - sorted[0]))];
}
