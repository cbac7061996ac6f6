namespace MarkovianRobots;

/// <summary>
/// Reads COMSOL's grid format: "% Grid" and a line for each coordinate; then for each expression "% Data", its name,
/// and lines of values along x, with y varying faster than z.
/// </summary>
internal sealed class ComsolGrid(string path)
{
    private readonly Ledger ledger = new();
    private readonly List<Section> sections = [];

    public FieldSamples Read(Stream stream, FieldFileOptions options, int? dimension, Preamble top)
    {
        ReadSections(stream);
        var grid = sections[0];
        if (grid.Rows.Count < 1 || grid.Rows.Count > (dimension ?? SpaceTime.AxisNames.Length))
        {
            throw Error(
                grid.Line,
                $"The grid has {grid.Rows.Count} coordinates, which do not fit the arena's axes.",
                "Export a grid with the arena's dimension."
            );
        }
        SampleAxis[] axes = [.. grid.Rows.Select(AxisOf)];

        List<TableColumn> expressions = [.. sections.Skip(1).Select(ExpressionOf)];
        var chosen = Choose(expressions, options.Columns!);
        var others = expressions.FindAll(expression => expression != chosen);
        foreach (var row in others.SelectMany(other => sections[other.Number].Rows))
            ledger.LeaveOut(row.Line, "another expression");

        var account = TableAccount.Of(path, "COMSOL grid", ledger) with
        {
            Columns = [new(FieldColumns.Value, chosen.Number, chosen.Name, FieldColumns.UnitOf(chosen))],
            UnusedColumns = [.. others.Select(other => other.Name)],
        };
        if (top.LengthUnit is { } unit)
            account = account.Noting($"The file's coordinates are in {unit}.");
        return new(axes, ValuesOf(sections[chosen.Number], axes), account);
    }

    private static TableColumn ExpressionOf(Section section, int index) => new(index + 1, section.Name ?? "", null);

    // Beside spaces or semicolons, a comma may mark decimals.
    private static string[] CellsOf(string line)
    {
        string[] cells = Cells.Of(line, line.Contains(';', StringComparison.Ordinal) ? ';' : ',');
        if (cells.Any(cell => cell.Any(char.IsWhiteSpace)))
            cells = Cells.Of(line, ' ');
        return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    private void ReadSections(Stream stream)
    {
        using var source = new TextLines(stream, path);
        for (int number = 1; source.TryRead(out var memory); number++)
        {
            string line = memory.ToString();
            if (Preamble.Comment(line) is { } comment)
            {
                ledger.Header.Add(number);
                string opening = sections.Count == 0 ? "Grid" : "Data";
                if (comment.Equals(opening, StringComparison.OrdinalIgnoreCase))
                    sections.Add(new(number));
                else if (sections.Count > 1)
                    sections[^1].Name ??= comment;
                continue;
            }

            string[] cells = CellsOf(line);
            var kind =
                cells.Length == 0 ? ledger.Blank
                : sections.Count == 0 ? ledger.Header
                : ledger.Rows;
            kind.Add(number);
            if (kind == ledger.Rows)
                sections[^1].Rows.Add(new(number, line));
        }
        if (sections.Count < 2)
            throw Incomplete(sections.FirstOrDefault()?.Line ?? 1, "The grid has no data.");
    }

    private TableColumn Choose(List<TableColumn> expressions, IReadOnlyDictionary<string, string> columns)
    {
        if (columns.Keys.Any(role => role != FieldColumns.Value))
            throw Error(sections[0].Line, "A COMSOL grid has no columns of coordinates.", "Give only c in columns.");

        var candidates = columns.TryGetValue(FieldColumns.Value, out string? choice)
            ? TableReader.Matching(expressions, choice)
            : expressions;
        if (candidates is [var only])
            return only;
        throw Error(
            sections[1].Line,
            $"Which expression is c? The file has {Words.List(expressions.Select(expression => expression.Label))}.",
            "Say which, by name or number, as in columns = { c = 1 }."
        );
    }

    private SampleAxis AxisOf(Row row)
    {
        double[] knots = NumbersOf(row);
        if (knots.Length < 2 || knots.Zip(knots.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw Error(row.Line, "These coordinates do not increase.", "Export at least two, in increasing order.");
        return SampleAxis.Written(knots) with { Lines = (row.Line, row.Line) };
    }

    private double[] ValuesOf(Section section, SampleAxis[] axes)
    {
        int Count(int axis) => axis < axes.Length ? axes[axis].Knots.Length : 1;

        long wanted = (long)Count(1) * Count(2);
        if (section.Rows.Count != wanted)
            throw Incomplete(section.Line, $"The data have {section.Rows.Count} rows, and the grid needs {wanted}.");

        List<double> values = [];
        foreach (var row in section.Rows)
        {
            double[] along = NumbersOf(row);
            if (along.Length != Count(0))
                throw Incomplete(row.Line, $"This row has {along.Length} values, and the grid {Count(0)}.");
            values.AddRange(along);
        }
        return Raster.WithXSlowest([.. values], Count(0), Count(1), Count(2));
    }

    private double[] NumbersOf(Row row)
    {
        var mark = new DecimalMark(path, commaIsDecimal: row.Text.Contains(';', StringComparison.Ordinal));
        double Number(string cell)
        {
            if (!CellText.TryNumber(cell, out double value))
            {
                throw Error(
                    row.Line,
                    $"{Words.Quoted(cell)} is not a finite number.",
                    "Export a grid that lies inside the model's geometry."
                );
            }
            mark.Note(cell, row.Line);
            return value;
        }

        double[] numbers = Array.ConvertAll(CellsOf(row.Text), Number);
        mark.RequireOneReading();
        return numbers;
    }

    private StudyException Error(int line, string cause, string remedy) => new(cause, remedy, null, path, line);

    private StudyException Incomplete(int line, string cause) => Error(line, cause, "Export it again.");

    private sealed record Row(int Line, string Text);

    private sealed record Section(int Line)
    {
        public string? Name { get; set; }

        public List<Row> Rows { get; } = [];
    }
}
