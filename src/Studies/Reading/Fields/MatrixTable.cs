using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>Reads a bare matrix: a table of nothing but values, laid out as an image is.</summary>
internal static partial class MatrixTable
{
    private const string OnlyValues = "A matrix holds only values: no labels of rows or columns, and no gaps.";

    public static Raster Read(Stream stream, string path, string? sheet)
    {
        using var table = TableReader.Open(stream, path, _ => false, sheet, FieldKeys.HowToChooseSheet);
        RequireNoCoordinates(table);

        List<double> pixels = [];
        List<TableColumn> filled = [];
        int previousLine = 0;
        while (table.Next())
        {
            if (filled.Count == 0)
                filled = Filled(table);
            else if (table.Line != previousLine + 1)
                throw table.Error(previousLine + 1, "This line interrupts the matrix.", OnlyValues);
            previousLine = table.Line;

            var margins = table.Columns.Take(filled[0].Index).Concat(table.Columns.Skip(filled[^1].Number));
            if (margins.FirstOrDefault(column => !table.Text(column).IsEmpty) is { } stray)
            {
                string cause = $"Column {stray.Number} has a value in this row, and none in the first.";
                throw table.Error(table.Line, cause, OnlyValues);
            }
            pixels.AddRange(filled.Select(table.Number));
            Raster.RequireRoom(path, pixels.Count);
        }

        int width = filled.Count;
        // A row of lost values, such as a masked border of NaN, looks like a title.
        if (!table.HasHeader && table.Ledger.Header.FirstLine is { } title)
        {
            const string Cause = "This line above the matrix holds something that is not a finite number.";
            throw table.Error(title, Cause, "If it is a title, begin it with #. Otherwise fill in its values.");
        }
        var account = TableAccount.Of(table, "matrix") with { Warnings = [.. MatrixLabels.Warnings(pixels, width)] };
        return new(width, pixels.Count / width, 1, [.. pixels], account);
    }

    // A spreadsheet may have empty columns on either side.
    private static List<TableColumn> Filled(TableReader table)
    {
        var used = table.Columns.Where(column => !table.Text(column).IsEmpty).ToList();
        List<TableColumn> filled = [.. table.Columns.Take(used[^1].Number).Skip(used[0].Index)];
        if (!table.HasHeader || filled.Find(column => column.Name.Length == 0) is not { } unnamed)
            return filled;

        string cause = $"Column {unnamed.Number} has no name, unlike the others, so it may number the rows.";
        throw table.Error(table.HeaderLine, cause, OnlyValues);
    }

    // Names such as X0, X1 or V1, V2 only count the columns.
    private static void RequireNoCoordinates(TableReader table)
    {
        // A first row without a number must not pass for a header, which would shift the rest.
        if (table.Columns.FirstOrDefault(column => NoValue(column.Name)) is { } lost)
        {
            string cause = $"{Words.Quoted(lost.Name)} in column {lost.Number} is not a finite number.";
            throw table.Error(table.HeaderLine, cause, OnlyValues);
        }

        var keys = table.Columns.Select(column => column.Key).Where(key => key.Length > 0).ToList();
        if (keys.TrueForAll(Counter().IsMatch) || (keys is [var only] && only != "x"))
            return;

        throw table.Error(
            table.HeaderLine,
            $"The field has a spacing, and its file is no bare matrix. {table.ColumnsFound}",
            "Remove spacing if the columns hold coordinates, and otherwise remove this line."
        );
    }

    private static bool NoValue(string cell) =>
        cell.Length > 0 && (CellText.IsMissing(cell) || Entry.Plain(cell.TrimStart('-', '+')) is "inf" or "infinity");

    [GeneratedRegex(@"^\D+\d+$")]
    private static partial Regex Counter();
}
