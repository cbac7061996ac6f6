namespace MarkovianRobots;

/// <summary>
/// Reads a field from a table with a row for each point: <see cref="FieldColumns"/> picks the columns, and
/// <see cref="PointGrid"/> sorts the rows into a grid.
/// </summary>
internal static class PointTable
{
    public static FieldSamples Read(Stream stream, FieldRequest request, Preamble preamble)
    {
        bool IsHeader(IReadOnlyList<TableColumn> names) => FieldRoles.IsHeader(names, request);

        string? sheet = request.Options.Sheet;
        using var table = TableReader.Open(stream, request.Path, IsHeader, sheet, FieldKeys.HowToChooseSheet);
        var columns = new FieldColumns(table, request);
        var grid = new PointGrid(table, columns);
        return new(grid.Axes, grid.Values, Account(table, columns, preamble));
    }

    private static FieldReading Account(TableReader table, FieldColumns columns, Preamble preamble)
    {
        FieldColumn Describe(string role, TableColumn column, string? usualUnit)
        {
            string? name = table.HasHeader ? column.Name : null;
            return new(role, column.Number, name, FieldRoles.UnitOf(column) ?? usualUnit);
        }

        var coordinates = columns
            .Coordinates.Select(use => Describe(use.Role, use.Column, preamble.LengthUnit))
            .ToList();
        var value = Describe(FieldRoles.Value, columns.Value, usualUnit: null);
        return TableAccount.Of(table, LayoutName(columns, preamble)) with
        {
            Columns = [.. coordinates, value],
            UnusedColumns = [.. columns.Unused().Select(NameOrNumber)],
            Warnings = [.. columns.Warnings(), .. WarningsAboutUnits(coordinates)],
        };
    }

    /// <summary>The program that wrote the table, as far as it shows.</summary>
    private static string LayoutName(FieldColumns columns, Preamble preamble)
    {
        if (preamble.IsComsol)
            return "COMSOL export";
        if (columns.IsProfile)
            return "ImageJ profile";
        return "table";
    }

    private static string NameOrNumber(TableColumn column) => column.Name.Length > 0 ? column.Name : $"{column.Number}";

    private static IEnumerable<string> WarningsAboutUnits(IEnumerable<FieldColumn> coordinates)
    {
        var stated = coordinates.Select(column => column.Unit).OfType<string>();
        List<string> units = [.. stated.DistinctBy(UnitNames.Standard)];
        if (units.Count > 1)
            yield return $"The field's coordinates are in {Words.List(units)}. Units are not converted.";
    }
}
