using static MarkovianRobots.Tests.TrackTables;

namespace MarkovianRobots.Tests;

/// <summary>Tracks from .xlsx workbooks.</summary>
public class TrackWorkbookTests
{
    [Test]
    public void A_workbook_with_several_sheets_is_a_question()
    {
        using var folder = new Folder();
        Workbooks.WriteTables(folder["one.xlsx"], "", "A title\n" + Plain);
        Workbooks.WriteTables(folder["two.xlsx"], "notes", Plain);
        Assert.That(Points(TrackFile.Read(folder["one.xlsx"])), Is.EqualTo(TwoTracks));
        Refused(() => TrackFile.Read(folder["two.xlsx"]), "\"S0\" and \"S1\"", "--sheet");
        Assert.That(Points(TrackFile.Read(folder["two.xlsx"], new() { Sheet = "S1" })), Is.EqualTo(TwoTracks));
        Refused(() => TrackFile.Read(folder.Write("broken.xlsx", "PK\u0003\u0004 cut short")), "workbook");
    }
}
