using FsCheck;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

/// <summary>The plainest ways to load a table, and what they make of nonsense.</summary>
public class TableTests
{
    // These four hold the same two tracks, with half a time unit between frames.
    private const string Plain = "track,time,x,y\n7,0,1,2\n7,0.5,1.5,2\n10,0,0,0\n";

    private const string German = "Spuren\n\nTrack;Time (s);X;Y\n7;0,5;1,5;2\n10;0;0;0\n7;0;1;2\n";

    private const string Trackpy = """
        frame,y,x,mass,size,ecc,frame,particle
        1,2,1.5,9,1,,1,7.0
        0,0,0,9,1,0,0,10.0
        0,2,1,9,1,0,0,7.0

        """;

    private const string TrackMate = """
        LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME
        Label,Spot ID,Track ID,X,Y,Z,T,Frame
        Label,Spot ID,Track ID,X,Y,Z,T,Frame
        ,,,(micron),(micron),(micron),(sec),
        ID1,1,7,1,2,0,0,0
        ID2,2,,5,5,0,0,0
        ID3,3,7,1.5,2,0,0.5,1
        ID4,4,10,0,0,0,0,0

        """;

    private static readonly string[] Numbers = ["0", "1", "2", "0.5"];

    /// <summary>Commas and ends of lines are repeated, so that random text often has rows and cells.</summary>
    private static readonly string[] Punctuation = [",", ",", ",", "\n", "\n", ";", "\t", "\"", " "];

    private static readonly string[] Oddities = ["x", "y", "-", "1e308", "#", "é"];

    private static readonly string[] WholeRows = ["0,0,1\n", "1,1\n"];

    /// <summary>What random tables are made of.</summary>
    private static readonly string[] Pieces = [.. Numbers, .. Punctuation, .. Oddities, .. WholeRows];

    private static T Read<T>(string text, Func<string, T> load)
    {
        using var folder = new Folder();
        return load(folder.Write("table.csv", text));
    }

    [TestCase(Plain, null)]
    [TestCase(Trackpy, 0.5)]
    [TestCase(TrackMate, null)]
    [TestCase(German, null)]
    public void Tracks_are_read_as_trackpy_and_TrackMate_export_them(string text, double? frameTime)
    {
        var tracks = Read(text, path => TrackFile.Load(path, frameTime, scale: 2));
        Assert.That(tracks.Select(track => track.Name), Is.EqualTo(new[] { "7", "10" }));
        Assert.That(tracks[0].Times, Is.EqualTo(new[] { 0, 0.5 }));
        Assert.That(tracks[0].Coordinates(), Is.EqualTo(new[] { 2.0, 3 }));
        Assert.That(tracks[0].Coordinates(Axis.Y), Is.EqualTo(new[] { 4.0, 4 }));
    }

    [Test]
    public void Load_keeps_a_constant_z()
    {
        var tracks = Read("track,t,x,y,z\n1,0,0,0,0\n", path => TrackFile.Load(path));
        Assert.That(tracks[0].Dimension, Is.EqualTo(3));
    }

    [Property(Replay = Seed, MaxTest = 1500)]
    public void Any_table_gives_a_result_or_our_own_error(bool isOfTracks, DoNotSize<ushort>[] picks)
    {
        const int MostPieces = 14;
        object Load(string path) => isOfTracks ? TrackFile.Load(path) : FieldFile.Load(path, dimension: 1);

        string header = isOfTracks ? "track,t,x\n" : "x,c\n";
        string body = string.Concat(picks.Take(MostPieces).Select(pick => Pieces[pick.Item % Pieces.Length]));
        bool lacksHeader = picks.Length % 5 == 0;
        string text = lacksHeader ? body : header + body;
        try
        {
            Assert.That(Read(text, Load), Is.Not.Null);
        }
        catch (StudyException error)
        {
            Assert.That(error.Line, Is.Not.Null, text);
        }
    }
}
