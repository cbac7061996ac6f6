using System.IO.Compression;

namespace MarkovianRobots.Tests;

/// <summary>Writes the least that is an .xlsx file. Its sheets are named S0, S1, and so on.</summary>
internal static class Workbooks
{
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
    private const string Links = $"{Schemas}/officeDocument/2006/relationships";

    /// <summary>A sheet for each table of comma-separated values.</summary>
    public static void WriteTables(string path, params string[] tables) => Write(path, tables.Select(RowsXml));

    /// <summary>One sheet, whose numbers begin in the cell B2.</summary>
    public static string WriteMatrix(string path, IEnumerable<int[]> rows)
    {
        static string Row(int[] values, int index)
        {
            var cells = values.Select((value, i) => $"<c r='{(char)('B' + i)}{index + 2}'><v>{value}</v></c>");
            return $"<row r='{index + 2}'>{string.Concat(cells)}</row>";
        }

        Write(path, [string.Concat(rows.Select(Row))]);
        return path;
    }

    /// <summary>Each sheet is given as the XML of its rows.</summary>
    private static void Write(string path, IEnumerable<string> sheets)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }

        string names = "";
        string targets = "";
        foreach (var (i, sheet) in sheets.Index())
        {
            names += $"<sheet name='S{i}' sheetId='{i + 1}' r:id='r{i}'/>";
            targets += $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/s{i}.xml'/>";
            Add($"xl/worksheets/s{i}.xml", $"<worksheet {Main}><sheetData>{sheet}</sheetData></worksheet>");
        }
        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>{names}</sheets></workbook>");
        Add(
            "xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='{Schemas}/package/2006/relationships'>{targets}</Relationships>"
        );
    }

    private static string RowsXml(string table) =>
        string.Concat(table.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(RowXml));

    private static string RowXml(string row) => $"<row>{string.Concat(row.Split(',').Select(CellXml))}</row>";

    private static string CellXml(string text) =>
        CellText.IsNumber(text) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
}
