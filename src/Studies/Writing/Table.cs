using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace MarkovianRobots;

/// <summary>Named columns, and rows whose cells are numbers, text or null. Rows are made as they are read.</summary>
internal sealed record Table(IReadOnlyList<string> Columns, IEnumerable<IEnumerable<object?>> Rows)
{
    /// <summary>This many digits tell any two doubles apart.</summary>
    private const int AllDigits = 17;

    private const int TerminalDigits = 6;
    private const string ColumnGap = "  ";

    /// <summary>A table with a row for each item.</summary>
    public static Table Of<T>(IEnumerable<T> items, IReadOnlyList<Column<T>> columns)
    {
        IEnumerable<object?> RowOf(T item) => columns.Select(column => column.CellOf(item));
        return new([.. columns.Select(column => column.Name)], items.Select(RowOf));
    }

    /// <summary>A cell's text, with a number to so many significant digits. Null and NaN are blank.</summary>
    public static string Cell(object? cell, int digits) =>
        cell switch
        {
            null or double.NaN => "",
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            double number => digits >= AllDigits ? number.Exact() : number.Text(digits),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
        };

    /// <summary>Writes the names and then all rows, with numbers that read back exactly.</summary>
    public void WriteCsv(Stream stream)
    {
        var format = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(",;\"\n\r"),
        };
        var withoutMark = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var writer = new StreamWriter(stream, withoutMark, leaveOpen: true);
        using var csv = new CsvWriter(writer, format);
        foreach (var row in Rows.Prepend(Columns))
        {
            foreach (object? cell in row)
                csv.WriteField(CsvCell(cell));
            csv.NextRecord();
        }
    }

    /// <summary>Aligned columns, for a terminal. Three dots stand for any rows beyond the given number.</summary>
    public string ToText(int mostRows)
    {
        static string[] Texts(IEnumerable<object?> row) => [.. row.Select(cell => Cell(cell, TerminalDigits))];

        var rows = Rows.Take(mostRows + 1).Prepend(Columns).Select(Texts).ToList();
        int[] widths = [.. Columns.Select((_, column) => rows.Max(row => row[column].Length))];
        string Line(string[] row)
        {
            var padded = row.Select((cell, column) => cell.PadRight(widths[column]));
            return string.Join(ColumnGap, padded).TrimEnd();
        }
        return string.Join('\n', rows.Select((row, number) => number > mostRows ? "..." : Line(row)));
    }

    /// <summary>Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    private static string CsvCell(object? cell)
    {
        if (cell is string text && text.TrimStart() is ['=' or '+' or '-' or '@', ..])
            return "'" + text;
        return Cell(cell, AllDigits);
    }

    /// <summary>A column's name, and the way from a row's item to its cell.</summary>
    public sealed record Column<T>(string Name, Func<T, object?> CellOf);
}
