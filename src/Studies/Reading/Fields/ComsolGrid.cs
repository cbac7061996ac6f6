namespace MarkovianRobots;

/// <summary>
/// Reads COMSOL's grid format: "% Grid" and a line for each coordinate; then for each expression "% Data", its name,
/// and lines of values along x, with y varying faster than z.
/// </summary>
internal sealed class ComsolGrid
{
    private readonly FieldRequest request;
    private readonly Ledger ledger = new();
    private readonly ComsolSection grid;

    /// <summary>A section for each expression.</summary>
    private readonly List<ComsolSection> data;

    private ComsolGrid(Stream stream, FieldRequest request)
    {
        this.request = request;
        var sections = ComsolSection.ReadAll(stream, request.Path, ledger);
        if (sections.Count < 2)
            throw Incomplete(sections.FirstOrDefault()?.Line ?? 1, "The grid has no data.");

        grid = sections[0];
        data = sections[1..];
    }

    public static FieldSamples Read(Stream stream, FieldRequest request, Preamble preamble) =>
        new ComsolGrid(stream, request).ReadSamples(preamble.LengthUnit);

    private FieldSamples ReadSamples(string? lengthUnit)
    {
        var axes = Axes();

        // Expressions are chosen and reported as the columns of a table are.
        List<TableColumn> expressions =
        [
            .. data.Select((section, i) => new TableColumn(i + 1, section.Name ?? "", null)),
        ];
        var chosen = Choose(expressions);
        var others = expressions.FindAll(expression => expression != chosen);
        foreach (var row in others.SelectMany(other => data[other.Index].Rows))
            ledger.LeaveOut(row.Line, "another expression");

        var account = TableAccount.Of(request.Path, "COMSOL grid", ledger) with
        {
            Columns = [new(FieldRoles.Value, chosen.Number, chosen.Name, FieldRoles.UnitOf(chosen))],
            UnusedColumns = [.. others.Select(other => other.Name)],
        };
        if (lengthUnit is not null)
            account = account.Noting($"The file's coordinates are in {lengthUnit}.");
        return new(axes, ValuesOf(data[chosen.Index], axes), account);
    }

    private SampleAxis[] Axes()
    {
        if (grid.Rows.Count < 1 || grid.Rows.Count > request.MostAxes)
        {
            throw request.Error(
                $"The grid has {grid.Rows.Count} coordinates, which do not fit the arena's axes.",
                "Export a grid with the arena's dimension.",
                grid.Line
            );
        }
        return [.. grid.Rows.Select(AxisOf)];
    }

    private SampleAxis AxisOf(ComsolRow row)
    {
        double[] knots = row.Numbers(request);
        if (knots.Length < 2 || !SampleAxis.Increase(knots))
        {
            const string Cause = "These coordinates do not increase.";
            throw request.Error(Cause, "Export at least two, in increasing order.", row.Line);
        }
        return SampleAxis.Written(knots) with { Lines = (row.Line, row.Line) };
    }

    private TableColumn Choose(List<TableColumn> expressions)
    {
        if (request.ChosenColumns.Keys.Any(role => role != FieldRoles.Value))
            throw request.Error("A COMSOL grid has no columns of coordinates.", "Give only c in columns.", grid.Line);

        var candidates = expressions;
        if (request.ChosenColumns.TryGetValue(FieldRoles.Value, out string? choice))
            candidates = TableColumn.Matching(expressions, choice);
        if (candidates is [var only])
            return only;

        throw request.Error(
            $"Which expression is c? The file has {TableColumn.Labels(expressions)}.",
            "Say which, by name or number, as in columns = { c = 1 }.",
            data[0].Line
        );
    }

    /// <summary>The values of one expression, x slowest.</summary>
    private double[] ValuesOf(ComsolSection section, SampleAxis[] axes)
    {
        int CountAlong(Axis axis) => axes.ElementAtOrDefault((int)axis)?.Knots.Length ?? 1;

        int width = CountAlong(Axis.X);
        int height = CountAlong(Axis.Y);
        int pages = CountAlong(Axis.Z);
        long rowsNeeded = (long)height * pages;
        if (section.Rows.Count != rowsNeeded)
        {
            string cause = $"The data have {section.Rows.Count} rows, and the grid needs {rowsNeeded}.";
            throw Incomplete(section.Line, cause);
        }

        List<double> values = [];
        foreach (var row in section.Rows)
        {
            double[] alongX = row.Numbers(request);
            if (alongX.Length != width)
                throw Incomplete(row.Line, $"This row has {alongX.Length} values, and the grid {width}.");
            values.AddRange(alongX);
        }
        return Raster.WithXSlowest([.. values], width, height, pages);
    }

    private StudyException Incomplete(int line, string cause) => request.Error(cause, "Export it again.", line);
}
