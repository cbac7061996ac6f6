using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>Reads a bare matrix: a table of nothing but values, laid out as an image is.</summary>
internal static partial class MatrixTable
{
    private const string OnlyValues = "A matrix holds only values: no labels of rows or columns, and no gaps.";

    public static Raster Read(Stream stream, FieldRequest request)
    {
        string? sheet = request.Options.Sheet;
        using var table = TableReader.Open(
            stream,
            request.Path,
            isHeader: _ => false,
            sheet,
            FieldKeys.HowToChooseSheet
        );
        RequireHeaderIsNoLostRow(table);
        RequireNoCoordinates(table);

        // A table without rows is refused, so there is a first.
        table.Next();
        var filled = FilledColumns(table);
        RequireAllNamedOrNone(table, filled);
        var pixels = ReadRows(table, filled);
        RequireTitleIsNoLostRow(table);

        int width = filled.Count;
        int height = pixels.Count / width;
        var account = TableAccount.Of(table, "matrix") with { Warnings = [.. MatrixLabels.Warnings(pixels, width)] };
        return new(width, height, Pages: 1, [.. pixels], account);
    }

    /// <summary>The current row's columns, without the empty ones that a spreadsheet may have on either side.</summary>
    private static List<TableColumn> FilledColumns(TableReader table)
    {
        var used = table.Columns.Where(column => !table.Text(column).IsEmpty).ToList();
        return [.. table.Columns.Take(used[0].Index..(used[^1].Index + 1))];
    }

    /// <summary>Reads the values of the current row, and of all that follow it.</summary>
    private static List<double> ReadRows(TableReader table, List<TableColumn> filled)
    {
        List<TableColumn> margins = [.. table.Columns.Except(filled)];
        List<double> pixels = [];
        int expectedLine = table.Line;
        do
        {
            if (table.Line != expectedLine)
                throw table.Error(expectedLine, "This line interrupts the matrix.", OnlyValues);
            if (margins.Find(column => !table.Text(column).IsEmpty) is { } stray)
                throw table.RowError(
                    $"Column {stray.Number} has a value in this row, and none in the first.",
                    OnlyValues
                );

            pixels.AddRange(filled.Select(table.Number));
            ImageErrors.RequireRoom(table.Path, pixels.Count);
            expectedLine++;
        } while (table.Next());
        return pixels;
    }

    /// <summary>A first row without a number must not pass for a header, which would shift the rest.</summary>
    private static void RequireHeaderIsNoLostRow(TableReader table)
    {
        if (table.Columns.FirstOrDefault(column => IsLostValue(column.Name)) is not { } lost)
            return;

        string cause = $"{Words.Quoted(lost.Name)} in column {lost.Number} is not a finite number.";
        throw table.HeaderError(cause, OnlyValues);
    }

    /// <summary>A row of lost values, such as a masked border of NaN, looks like a title.</summary>
    private static void RequireTitleIsNoLostRow(TableReader table)
    {
        if (table.HasHeader || table.Ledger.Header.FirstLine is not { } titleLine)
            return;

        throw table.Error(
            titleLine,
            "This line above the matrix holds something that is not a finite number.",
            "If it is a title, begin it with #. Otherwise fill in its values."
        );
    }

    /// <summary>A header may only count the columns, or name a single column of values.</summary>
    private static void RequireNoCoordinates(TableReader table)
    {
        var keys = table.Columns.Select(column => column.Key).Where(key => key.Length > 0).ToList();
        bool onlyCountsColumns = keys.TrueForAll(NumberedName().IsMatch);
        bool namesOneColumnOfValues = keys is [not FieldRoles.X];
        if (onlyCountsColumns || namesOneColumnOfValues)
            return;

        throw table.HeaderError(
            $"The field has a spacing, and its file is no bare matrix. {table.ColumnsFound}",
            "Remove spacing if the columns hold coordinates, and otherwise remove this line."
        );
    }

    private static void RequireAllNamedOrNone(TableReader table, List<TableColumn> filled)
    {
        if (!table.HasHeader || filled.Find(column => column.Name.Length == 0) is not { } unnamed)
            return;

        string cause = $"Column {unnamed.Number} has no name, unlike the others, so it may number the rows.";
        throw table.HeaderError(cause, OnlyValues);
    }

    private static bool IsLostValue(string cell)
    {
        bool isInfinite = Entry.Plain(cell.TrimStart('-', '+')) is "inf" or "infinity";
        return cell.Length > 0 && (CellText.IsMissing(cell) || isInfinite);
    }

    // Names such as X0, X1 or V1, V2.
    [GeneratedRegex(@"^\D+\d+$")]
    private static partial Regex NumberedName();
}
