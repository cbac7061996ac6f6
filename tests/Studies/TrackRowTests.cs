using FsCheck;
using static MarkovianRobots.Tests.TrackTables;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

/// <summary>What becomes of imperfect rows in a table of tracks, and that each is accounted for.</summary>
public class TrackRowTests
{
    // What the lines of random tables are made of: cells that can be read come first, then those that cannot.
    private static readonly string[] TrackCells = ["1", "2", "3", "NA", "-1", "", "\"1"];
    private static readonly string[] TimeCells = ["0", "1", "2", "3", ""];
    private static readonly string[] PlaceCells = ["0.5", "1.5", "2.5", "NaN", "\"7"];
    private static readonly string[] LinesThatAreNoRows = ["", "# a \"note", ",,"];

    [Test]
    public void Untracked_spots_are_left_out([Values("", "NA", "-1", "-1.0", "ø", "#N/A", "None", "nan")] string mark)
    {
        var table = Read($"{Plain}{mark},0,9,9\n{mark},1,9,9\n");
        Assert.That(Points(table), Is.EqualTo(TwoTracks));
        Assert.That(LeftOut(table), Is.EqualTo("2 no track 6"));
    }

    [Test]
    public void Lost_detections_are_gaps()
    {
        var table = Read("track,t,x\n1,0,0\n1,1,1\n1,2,NaN\n1,3,3\n1,4,4\n1,\"5,5\n1,6,6\n1,7,7\n1,7,7\n");
        Assert.That(Points(table), Is.EqualTo("0:0 1:1 3:3 4:4 6:6 7:7"));
        Assert.That(table.Gaps, Is.EqualTo(2));
        Assert.That(LeftOut(table), Is.EqualTo("1 no position 4; 1 a stray quote 7; 1 repeating another row 10"));
    }

    [Test]
    public void An_empty_row_of_a_wide_table_is_a_lost_frame() =>
        Assert.That(Points(Read("x1,x2\n1,5\n\n,\nNaN,7\n")), Is.EqualTo("0:1 | 0:5 2:7"));

    [Test]
    public void No_step_crosses_two_spots_at_one_time()
    {
        var table = Read("track,t,x\n1,0,0\n1,1,1\n1,2,9\n1,2,2\n1,3,3\n1,4,4\n");
        Assert.That(Points(table), Is.EqualTo("0:0 1:1 | 2:2 | 2:9 | 3:3 4:4"));
        Assert.That(table.TracksBeforeCuts, Is.EqualTo(1));
        Assert.That(table.TracksCut, Is.EqualTo(1));
        Assert.That(table.Points, Is.EqualTo(6));
        Assert.That(table.Warnings.Single(), Does.Contain("line 4"));
    }

    [TestCase("NaN")]
    [TestCase("0")]
    public void No_point_is_lost_for_want_of_a_z_that_is_no_axis(string otherZ)
    {
        string text = $"track,time,x,y,z\n1,0,1,2,{otherZ}\n1,1,3,4,\n2,0,5,6,{otherZ}\n2,1,7,8,{otherZ}\n";
        Refused(() => Read(text), "--columns z=none");
        Assert.That(Points(Read(text, Choosing("z=none"))), Is.EqualTo(TwoTracks));
    }

    [Test]
    public void A_comment_in_the_form_of_a_row_is_warned_of()
    {
        Assert.That(Read(Plain + "#3,0,1,1\n").Warnings.Single(), Does.Contain("first on line 6"));
        Assert.That(Read(Plain + "# exported on Monday\n").Warnings, Is.Empty);
    }

    [Test]
    public void The_row_names_of_R_get_their_remedy() =>
        Refused(() => Read("\"track\" \"frame\" \"x\"\n\"1\" 1 1 5\n\"2\" 1 2 6\n"), "row.names = FALSE");

    [Property(Replay = Seed, MaxTest = 300)]
    public void Rows_read_and_rows_left_out_are_all_the_rows(DoNotSize<ushort>[] picks, bool usesTabs)
    {
        string[] head = ["A title", "track,t,x"];
        string[] body = ["1,9,9", .. picks.Select(pick => RandomLine(pick.Item))];
        string text = string.Join('\n', head.Concat(body)) + "\n";
        int rows = body.Count(line => !LinesThatAreNoRows.Contains(line));
        int distinctPoints = body.Where(GivesPoint).Distinct().Count();

        var table = Read(usesTabs ? text.Replace(',', '\t') : text);
        var file = table.Files[0];
        long otherLines = file.HeaderLines.Count + file.CommentLines.Count + file.BlankLines.Count;
        Assert.That(table.RowsRead + table.RowsLeftOut, Is.EqualTo(rows));
        Assert.That(table.RowsRead, Is.EqualTo(distinctPoints).And.EqualTo(table.Points));
        Assert.That(otherLines, Is.EqualTo(head.Length + body.Length - rows));
    }

    /// <summary>One line in four is no row. Each choice uses up a digit of the random number.</summary>
    private static string RandomLine(int random)
    {
        string Draw(string[] choices)
        {
            string choice = choices[random % choices.Length];
            random /= choices.Length;
            return choice;
        }

        bool isRow = random % 4 != 0;
        random /= 4;
        return isRow ? $"{Draw(TrackCells)},{Draw(TimeCells)},{Draw(PlaceCells)}" : Draw(LinesThatAreNoRows);
    }

    private static bool GivesPoint(string line) => line.Split(',') is ["1" or "2" or "3", not "", not ("NaN" or "\"7")];
}
