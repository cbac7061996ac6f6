using System.IO.Compression;
using FsCheck;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

public class TrackFileTests
{
    // Every layout below holds these two tracks.
    private const string TwoTracks = "0:1,2 1:3,4 | 0:5,6 1:7,8";
    private const string Plain = "track,time,x,y\n1,0,1,2\n1,1,3,4\n2,0,5,6\n2,1,7,8\n";

    private const string TwoAnimals = """
        scorer,net,net,net,net,net,net,net,net,net
        individuals,ant,ant,ant,ant,ant,ant,bee,bee,bee
        bodyparts,head,head,head,tail,tail,tail,tail,tail,tail
        coords,x,y,likelihood,x,y,likelihood,x,y,likelihood
        0,9,9,1,1,2,0.9,5,6,0.9
        1,9,9,1,3,4,0.9,7,8,0.9
        2,9,9,1,0,0,0.1,,,
        """;

    private static TrackTable Read(string text, TrackFileOptions options = null)
    {
        using var folder = new Folder();
        return TrackFile.Read(folder.Write("table.csv", text), options ?? new());
    }

    private static TrackFileOptions Choosing(string columns) =>
        new()
        {
            Columns = columns.Split(',').Select(item => item.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]),
        };

    private static string Points(TrackTable table) => string.Join(" | ", table.Tracks.Select(Points));

    private static string Points(Track track)
    {
        string Place(int i) => string.Join(',', track.Axes.Select(along => along[i].Exact()));
        return string.Join(' ', track.Times.Select((time, i) => $"{time.Exact()}:{Place(i)}"));
    }

    private static string LeftOut(TrackTable table) =>
        string.Join("; ", table.Files[0].LeftOut.Select(rows => $"{rows.Count} {rows.Reason} {rows.FirstLine}"));

    [TestCase("trackpy", "frame,y,x,frame,particle\n0,2,1,0,1.0\n0,6,5,0,2.0\n1,4,3,1,1.0\n1,8,7,1,2.0")]
    [TestCase(
        "TrackMate",
        " ,Label,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME\n"
            + "1,a,1,1,1,2,0,0,0\n2,b,2,1,3,4,0,1,5\n3,c,3,None,9,9,0,0,0\n4,d,4,2,5,6,0,0,0\n5,e,5,2,7,8,0,1,5"
    )]
    [TestCase(
        "TrackMate",
        "TRACK_ID,POSITION_X,POSITION_Y,POSITION_T\nTrack ID,X,Y,T\nTrack ID,X,Y,T\n"
            + ",(micron),(micron),(sec)\n2,7,8,1\n1,3,4,1\n1,1,2,0\n2,5,6,0"
    )]
    [TestCase(
        "Imaris",
        "\nPosition\n ======== \nPosition X,Position Y,Position Z,Unit,Time,TrackID,ID,\n"
            + "1,2,9,um,0,11,0,\n3,4,9,um,1,11,1,\n5,6,9,um,0,12,2,\n7,8,9,um,1,12,3,"
    )]
    [TestCase(
        "Imaris",
        "Position X,Position Y,Unit,Birth [s],Death [s],TrackID\n"
            + "1,2,um,0,1,11\n3,4,um,1,2,11\n5,6,um,0,1,12\n7,8,um,1,2,12"
    )]
    [TestCase(
        "Mosaic",
        " \tTrajectory\tFrame\tx\ty\tz\n1\t1\t0\t1\t2\t0\n2\t1\t1\t3\t4\t0\n3\t2\t0\t5\t6\t0\n4\t2\t1\t7\t8\t0"
    )]
    [TestCase("ImageJ Manual Tracking", "Track n°,Slice n°,X,Y,Distance\n1,0,1,2,-1\n1,1,3,4,3\n2,0,5,6,-1\n2,1,7,8,3")]
    [TestCase("wide table", "X1\tY1\tProbId1\tX2\tY2\tProbId2\t\n1\t2\tNaN\t5\t6\tNaN\n3\t4\t1\t7\t8\t1")]
    [TestCase("table", "# track t (s) x_um y_um area\n1 0 1 2 50\n1 1 3 4 50\n2 0 5 6 50\n2 1 7 8 50")]
    [TestCase(
        "TrackMate",
        """
            <Tracks spaceUnits="pixel" frameInterval="0.5" timeUnits="sec">
            <particle><detection t="0" x="1" y="2" z="0"/><detection t="2" x="3" y="4" z="0"/></particle>
            <particle><detection t="0" x="5" y="6" z="0"/><detection t="2" x="7" y="8" z="0"/></particle></Tracks>
            """
    )]
    public void Each_tracker_is_read_without_options(string layout, string text)
    {
        var table = Read(text);
        Assert.That(Points(table), Is.EqualTo(TwoTracks));
        Assert.That(table.Files[0].Layout, Is.EqualTo(layout));
    }

    [TestCase("Cell;North;Shot;East\na;2;0;1\na;4;1;3\nb;6;0;5\nb;8;1;7", "track=Cell,frame=3,x=east,y=North")]
    [TestCase("a 0 1 2\na 1 3 4\nb 0 5 6\nb 1 7 8", "track=1,time=2,x=3,y=4")]
    [TestCase("a,2,NaN,NaN\na,0,1,2\na,1,3,4\nb,0,5,6\nb,1,7,8", "track=1,time=2,x=3,y=4")]
    [TestCase("track,t,y,x\n1,0,1,2\n1,1,3,4\n2,0,5,6\n2,1,7,8", "x=y,y=x")]
    public void Columns_may_be_chosen(string text, string columns) =>
        Assert.That(Points(Read(text, Choosing(columns))), Is.EqualTo(TwoTracks));

    [TestCase("track,t,x (px),y (px),x (um),y (um)\n1,0,1,1,2,2", "--columns x=3,y=4 or --columns x=5,y=6")]
    [TestCase("track,particle,t,x\n1,1,0,1", "--columns track=1 or --columns track=2")]
    [TestCase("track,t,x,x\n1,0,1,1\n1,1,1,2", "--columns x=3 or --columns x=4")]
    [TestCase("track,t,x (um),y (micron),z (px)\n1,0,1,1,1\n1,1,1,1,2", "--columns z=none")]
    [TestCase("ID of track,time index,cell row,cell col\n1,0,1,2", "--columns track=1,x=4,y=3")]
    [TestCase("1,0,1,2\n1,1,3,4", "--columns track=1,frame=2,x=3,y=4")]
    [TestCase("", "empty")]
    [TestCase("x1,y1,x2\n0,1,2", "no column named y2")]
    [TestCase("t,x,y\n0,1,2", "--columns track=none")]
    [TestCase("Position X,Unit,Time,TrackID\n1,um,1,1\n2,mm,2,1", "one unit")]
    [TestCase("track,t,x\n1,0,1\n1,1,2um", "table.csv:3")]
    [TestCase(TwoAnimals, "\"head\" and \"tail\"")]
    [TestCase("<!DOCTYPE Tracks [<!ENTITY a \"1\">]><Tracks/>", "DTD")]
    public void A_doubt_is_a_question(string text, string words) => Refused(() => Read(text), words);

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
        Assert.That((table.TracksBeforeCuts, table.TracksCut, table.Points), Is.EqualTo((1, 1, 6L)));
        Assert.That(table.Warnings.Single(), Does.Contain("line 4"));
    }

    [Test]
    public void TrackMates_edges_are_cut_at_splits_and_merges()
    {
        int[] frames = [0, 1, 2, 3, 2, 3, 4, 5, 0, 1, 0];
        var spots = frames.Select(
            (frame, id) =>
                $"<Spot ID='{id}' FRAME='{frame}' POSITION_T='{2 * frame}' POSITION_X='{id}' POSITION_Y='0'/>\n"
        );
        static string Edges(params string[] edges) =>
            string.Concat(edges.Select(edge => $"<Edge SPOT_SOURCE_ID='{edge[0]}' SPOT_TARGET_ID='{edge[1]}'/>"));
        string xml =
            $"<TrackMate><Model spatialunits='micron'>{string.Concat(spots)}"
            + $"<Track TRACK_ID='0'>{Edges("01", "12", "32", "14", "45", "36", "56", "67")}</Track>"
            + $"<Track TRACK_ID='1'>{Edges("89")}</Track>"
            + "<FilteredTracks><TrackID TRACK_ID='0'/></FilteredTracks></Model></TrackMate>";

        var table = Read(xml);
        Assert.That(Points(table), Is.EqualTo("0:0,0 2:1,0 | 4:2,0 6:3,0 | 4:4,0 6:5,0 | 8:6,0 10:7,0"));
        Assert.That(LeftOut(table), Is.EqualTo("2 a track that TrackMate's filters hide 9; 1 no track 11"));
        Assert.That(Read(xml, new() { FrameTime = 10 }).Tracks[0].Times, Is.EqualTo(new[] { 0, 10 }));
    }

    [Test]
    public void DeepLabCut_gives_a_track_for_each_animal()
    {
        var table = Read(TwoAnimals, new() { BodyPart = "tail", MinLikelihood = 0.6 });
        Assert.That(Points(table), Is.EqualTo(TwoTracks));
        Assert.That(
            table.Account,
            Has.Some.Contain("x from \"ant tail x\"").And.Some.Contain("1 for a low likelihood")
        );
        Assert.That(Read(TwoAnimals, new() { BodyPart = "tail" }).Warnings, Has.Some.Contain("--min-likelihood"));
        string oneAnimal = "scorer,n,n,n\nbodyparts,nose,nose,nose\ncoords,x,y,likelihood\n3,1,2,1\n";
        Assert.That(Points(Read(oneAnimal)), Is.EqualTo("3:1,2"));
    }

    [Test]
    public void The_origin_comes_before_the_scale_and_a_time_column_may_hold_frames()
    {
        var table = Read(
            Plain,
            new()
            {
                Origin = [1, -2],
                Scale = 10,
                FrameTime = 0.5,
            }
        );
        Assert.That(Points(table), Is.EqualTo("0:0,40 0.5:20,60 | 0:40,80 0.5:60,100"));
        Refused(() => Read("track,time,x\n1,0,0\n1,0.5,1\n", new() { FrameTime = 2 }), "table.csv:3", "no frame");
    }

    [Test]
    public void Times_that_equal_their_frames_earn_a_warning()
    {
        Assert.That(Read("track,t (s),frame,x\n1,0,0,0\n1,1,1,0").Warnings.Single(), Does.Contain("--frame-time"));
        Assert.That(Read("track,t (s),frame,x\n1,0,0,0\n1,2,1,0").Warnings, Is.Empty);
    }

    [Test]
    public void Replicates_stay_apart_and_share_their_units()
    {
        using var folder = new Folder();
        string In(string unit) => folder.Write($"{unit}.csv", $"track,t,x ({unit})\n1,0,1\n1,1,2\n");
        var table = TrackFile.Read([In("um"), In("micron")], new());
        Assert.That(table.Tracks.Select(track => track.Name), Is.EqualTo(new[] { "1:1", "2:1" }));
        Assert.That(table.Json()["files"][1]["length_unit"].ToString(), Is.EqualTo("micron"));
        Refused(() => TrackFile.Read([In("um"), In("px")], new()), "positions in pixel", "--columns");
        Refused(() => TrackFile.Read([In("um"), folder.Write("f.csv", "track,frame,x\n1,0,1")], new()), "frames");
        Refused(() => TrackFile.Read([In("um"), In("um")], new()), "twice");
    }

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

    [Test]
    public void The_tool_passes_on_its_flags_and_takes_no_flag_for_a_file()
    {
        using var folder = new Folder();
        string study = folder.Write(
            "s.toml",
            """
            robot = { speed = 1, transitions = [{ from = 1, to = 1, rate = 1 }] }
            arena = { size = [100], field = "1" }
            """
        );
        var rows =
            from track in Enumerable.Range(0, 20)
            from t in Enumerable.Range(0, 4)
            select $"{t % 2 - 50} {t} {track}\n";
        string[] files = [folder.Write("a.txt", string.Concat(rows)), folder.Write("b.txt", string.Concat(rows))];
        string[] call = ["tracks", study, .. files, "--columns", "x=1,time=2,track=3", "--bins", "1", "--lag", "1"];
        Assert.That(
            Flat(ToolJson([.. call, "--origin", "-100"]).GetProperty("table").GetProperty("steps")),
            Is.EqualTo(new[] { 120 })
        );
        Assert.That(RunTool([.. call, "--orign", "-100"]).Errors, Does.Contain("Did you mean \"--origin\""));
    }

    [Property(Replay = Seed, MaxTest = 300)]
    public void Rows_read_and_rows_left_out_are_all_the_rows(DoNotSize<ushort>[] picks, bool usesTabs)
    {
        string[] tracks = ["1", "2", "3", "NA", "-1", "", "\"1"],
            times = ["0", "1", "2", "3", ""];
        string[] places = ["0.5", "1.5", "2.5", "NaN", "\"7"],
            others = ["", "# a \"note", ",,"];
        string Line(int pick) =>
            pick % 4 == 0
                ? others[pick / 4 % 3]
                : $"{tracks[pick / 4 % 7]},{times[pick / 28 % 5]},{places[pick / 140 % 5]}";
        string[] body = ["1,9,9", .. picks.Select(pick => Line(pick.Item))];
        string text = $"A title\ntrack,t,x\n{string.Join('\n', body)}\n";

        var table = Read(usesTabs ? text.Replace(',', '\t') : text);
        var file = table.Files[0];
        int rows = body.Count(line => !others.Contains(line));
        var whole = body.Where(line => line.Split(',') is ["1" or "2" or "3", not "", not ("NaN" or "\"7")]);
        Assert.That(table.RowsRead + table.RowsLeftOut, Is.EqualTo(rows));
        Assert.That(table.RowsRead, Is.EqualTo(whole.Distinct().Count()).And.EqualTo(table.Points));
        Assert.That(
            file.HeaderLines.Count + file.CommentLines.Count + file.BlankLines.Count,
            Is.EqualTo(2 + body.Length - rows)
        );
    }

    /// <summary>The least that is an .xlsx file, with a sheet for each table of comma-separated values.</summary>
    private static void WriteWorkbook(string path, params string[] sheets)
    {
        const string schemas = "http://schemas.openxmlformats.org";
        const string main = $"xmlns='{schemas}/spreadsheetml/2006/main'";
        const string links = $"{schemas}/officeDocument/2006/relationships";
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(0, sheets.Length).Select(part));
        static string Cell(string text) =>
            CellText.IsNumber(text) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";

        string names = Each(i => $"<sheet name='S{i}' sheetId='{i + 1}' r:id='r{i}'/>");
        string targets = Each(i => $"<Relationship Id='r{i}' Type='{links}/worksheet' Target='worksheets/s{i}.xml'/>");
        Add("xl/workbook.xml", $"<workbook {main} xmlns:r='{links}'><sheets>{names}</sheets></workbook>");
        Add(
            "xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='{schemas}/package/2006/relationships'>{targets}</Relationships>"
        );
        foreach (var (i, sheet) in sheets.Index())
        {
            var rows = sheet
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(row => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>");
            Add(
                $"xl/worksheets/s{i}.xml",
                $"<worksheet {main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>"
            );
        }
    }

    [TestCase("frame_number,x1,y1,x2,y2\n0,1,2,5,6\n2,3,4,7,8", "--columns frame=1", "frame=1", 2)]
    [TestCase("timestamp,x1,y1,x2,y2\n0,1,2,5,6\n2,3,4,7,8", "--columns time=1", "time=1", 2)]
    [TestCase("timestamp,x1,y1,x2,y2\n0,1,2,5,6\n2,3,4,7,8", "--columns frame=none", "frame=none", 1)]
    [TestCase("frame,id,x1,y1,x2,y2\n0,4,1,2,5,6\n2,4,3,4,7,8", "--columns track=none", "track=none", 2)]
    [TestCase("frame,id,x1,y1,x2,y2\n0,4,1,2,5,6\n2,4,3,4,7,8", "--columns track=2", "track=2,x=3,y=4", 2)]
    public void A_wide_table_asks_about_a_column_that_may_be_its_clock_or_its_track(
        string text,
        string remedy,
        string answer,
        double lastTime
    )
    {
        Refused(() => Read(text), remedy);
        Assert.That(Points(Read(text, Choosing(answer)).Tracks[0]), Is.EqualTo($"0:1,2 {lastTime.Exact()}:3,4"));
    }

    [Test]
    public void The_names_of_a_wide_table_may_end_in_a_unit()
    {
        var table = Read("frame,x1_um,y1_um,x2_um,y2_um,x2_error\n0,1,2,5,6,9\n1,3,4,7,8,9");
        Assert.That(Points(table), Is.EqualTo(TwoTracks));
        Assert.That(table.Account, Has.Some.Contains("(um)"));
        Refused(() => Read("frame,x1_um,y1_px\n0,1,2\n1,3,4"), "one unit");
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
}
