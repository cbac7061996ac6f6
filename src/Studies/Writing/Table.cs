using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace MarkovianRobots;

/// <summary>Named columns, and rows whose cells are numbers, text or null.</summary>
internal sealed record Table(IReadOnlyList<string> Columns, IEnumerable<IEnumerable<object?>> Rows)
{
    /// <summary>Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public void WriteCsv(Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        using var csv = new CsvWriter(
            writer,
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                NewLine = "\n",
                ShouldQuote = field => field.Field?.AsSpan().ContainsAny(",;\"\n\r") == true,
            }
        );
        foreach (var row in Rows.Prepend(Columns))
        {
            foreach (object? cell in row)
                csv.WriteField(
                    cell is string text && text.TrimStart() is ['=' or '+' or '-' or '@', ..]
                        ? "'" + text
                        : Cell(cell, 17)
                );
            csv.NextRecord();
        }
    }

    /// <summary>Aligned columns, for a terminal.</summary>
    public string ToText(int mostRows)
    {
        var rows = Rows.Take(mostRows + 1)
            .Prepend(Columns)
            .Select(row => row.Select(cell => Cell(cell, 6)).ToArray())
            .ToList();
        int[] widths = [.. Columns.Select((_, column) => rows.Max(row => row[column].Length))];
        return string.Join(
            '\n',
            rows.Select(
                (row, i) =>
                    i > mostRows
                        ? "..."
                        : string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()
            )
        );
    }

    public static string Cell(object? cell, int digits) =>
        cell switch
        {
            null or double.NaN => "",
            double number => double.IsInfinity(number) ? (number > 0 ? "inf" : "-inf")
            : digits >= 17 ? number.Exact()
            : number.Text(digits),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
        };
}
