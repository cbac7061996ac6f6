using static MarkovianRobots.Tests.TrackTables;

namespace MarkovianRobots.Tests;

/// <summary>Each layout of tracks: how it is recognised, when it is a question, and what the options do.</summary>
public class TrackFileTests
{
    /// <summary>DeepLabCut's table, whose tails are the usual two tracks.</summary>
    private const string TwoAnimals = """
        scorer,net,net,net,net,net,net,net,net,net
        individuals,ant,ant,ant,ant,ant,ant,bee,bee,bee
        bodyparts,head,head,head,tail,tail,tail,tail,tail,tail
        coords,x,y,likelihood,x,y,likelihood,x,y,likelihood
        0,9,9,1,1,2,0.9,5,6,0.9
        1,9,9,1,3,4,0.9,7,8,0.9
        2,9,9,1,0,0,0.1,,,
        """;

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
    public void TrackMates_edges_are_cut_at_splits_and_merges()
    {
        static string Spot(int frame, int id) =>
            $"<Spot ID='{id}' FRAME='{frame}' POSITION_T='{2 * frame}' POSITION_X='{id}' POSITION_Y='0'/>\n";
        static string Edges(params string[] pairs) =>
            string.Concat(pairs.Select(pair => $"<Edge SPOT_SOURCE_ID='{pair[0]}' SPOT_TARGET_ID='{pair[1]}'/>"));

        // Track 0 splits after spot 1 into 2, 3 and 4, 5, which merge at 6. Track 1 is hidden, and spot 10 is in none.
        int[] frameOfSpot = [0, 1, 2, 3, 2, 3, 4, 5, 0, 1, 0];
        string xml =
            $"<TrackMate><Model spatialunits='micron'>{string.Concat(frameOfSpot.Select(Spot))}"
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
        Assert.That(table.Account, Has.Some.Contain("x from \"ant tail x\""));
        Assert.That(table.Account, Has.Some.Contain("1 for a low likelihood"));
        Assert.That(Read(TwoAnimals, new() { BodyPart = "tail" }).Warnings, Has.Some.Contain("--min-likelihood"));
        string oneAnimal = "scorer,n,n,n\nbodyparts,nose,nose,nose\ncoords,x,y,likelihood\n3,1,2,1\n";
        Assert.That(Points(Read(oneAnimal)), Is.EqualTo("3:1,2"));
    }

    [Test]
    public void The_origin_comes_before_the_scale_and_a_time_column_may_hold_frames()
    {
        var options = new TrackFileOptions
        {
            Origin = [1, -2],
            Scale = 10,
            FrameTime = 0.5,
        };
        Assert.That(Points(Read(Plain, options)), Is.EqualTo("0:0,40 0.5:20,60 | 0:40,80 0.5:60,100"));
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

        // Two files of 20 tracks with 4 points, and so 3 steps, each. They lie in the arena only from the given origin.
        static IEnumerable<string> RowsOf(int track) =>
            Enumerable.Range(0, 4).Select(t => $"{t % 2 - 50} {t} {track}\n");
        string text = string.Concat(Enumerable.Range(0, 20).SelectMany(RowsOf));
        string[] files = [folder.Write("a.txt", text), folder.Write("b.txt", text)];
        string[] call = ["tracks", study, .. files, "--columns", "x=1,time=2,track=3", "--bins", "1", "--lag", "1"];

        var table = ToolJson([.. call, "--origin", "-100"]).GetProperty("table");
        Assert.That(Flat(table.GetProperty("steps")), Is.EqualTo(new[] { 2 * 20 * 3 }));
        Assert.That(RunTool([.. call, "--orign", "-100"]).Errors, Does.Contain("Did you mean \"--origin\""));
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
}
