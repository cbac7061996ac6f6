using System.IO.Compression;
using static MarkovianRobots.Tests.TrackTables;

namespace MarkovianRobots.Tests;

/// <summary>Tracks from .xlsx workbooks.</summary>
public class TrackWorkbookTests
{
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
    private const string Links = $"{Schemas}/officeDocument/2006/relationships";

    [Test]
    public void A_workbook_with_several_sheets_is_a_question()
    {
        using var folder = new Folder();
        WriteWorkbook(folder["one.xlsx"], "", "A title\n" + Plain);
        WriteWorkbook(folder["two.xlsx"], "notes", Plain);
        Assert.That(Points(TrackFile.Read(folder["one.xlsx"])), Is.EqualTo(TwoTracks));
        Refused(() => TrackFile.Read(folder["two.xlsx"]), "\"S0\" and \"S1\"", "--sheet");
        Assert.That(Points(TrackFile.Read(folder["two.xlsx"], new() { Sheet = "S1" })), Is.EqualTo(TwoTracks));
        Refused(() => TrackFile.Read(folder.Write("broken.xlsx", "PK\u0003\u0004 cut short")), "workbook");
    }

    /// <summary>
    /// The least that is an .xlsx file, with a sheet S0, S1, ... for each table of comma-separated values.
    /// </summary>
    private static void WriteWorkbook(string path, params string[] sheets)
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
            Add($"xl/worksheets/s{i}.xml", SheetXml(sheet));
        }
        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>{names}</sheets></workbook>");
        Add(
            "xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='{Schemas}/package/2006/relationships'>{targets}</Relationships>"
        );
    }

    private static string SheetXml(string table)
    {
        var rows = table.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(RowXml);
        return $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>";
    }

    private static string RowXml(string row) => $"<row>{string.Concat(row.Split(',').Select(CellXml))}</row>";

    private static string CellXml(string text) =>
        CellText.IsNumber(text) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
}
