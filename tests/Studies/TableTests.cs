using System.Text;
using FsCheck;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

public class TableTests
{
    private static T Read<T>(string text, Func<string, T> load, Encoding encoding = null)
    {
        using var folder = new Folder();
        return load(folder.Write("table.csv", text, encoding));
    }

    [TestCase("track,time,x,y\n7,0,1,2\n7,0.5,1.5,2\n10,0,0,0\n")]
    [TestCase("frame,y,x,mass,size,ecc,frame,particle\n1,2,1.5,9,1,,1,7.0\n0,0,0,9,1,0,0,10.0\n0,2,1,9,1,0,0,7.0\n")]
    [TestCase(
        "LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME\nLabel,Spot ID,Track ID,X,Y,Z,T,Frame\nLabel,Spot ID,Track ID,X,Y,Z,T,Frame\n,,,(micron),(micron),(micron),(sec),\n"
            + "ID1,1,7,1,2,0,0,0\nID2,2,,5,5,0,0,0\nID3,3,7,1.5,2,0,0.5,1\nID4,4,10,0,0,0,0,0\n"
    )]
    [TestCase("Spuren\n\nTrack;Time (s);X;Y\n7;0,5;1,5;2\n10;0;0;0\n7;0;1;2\n")]
    public void Tracks_are_read_as_trackpy_and_TrackMate_export_them(string text)
    {
        var tracks = Read(text, path =>
            TrackFile.Load(path, text.StartsWith("frame", StringComparison.Ordinal) ? 0.5 : null, 2)
        );
        Assert.That(tracks.Select(track => track.Name), Is.EqualTo(new[] { "7", "10" }));
        Assert.That(
            new[] { tracks[0].Times, tracks[0].Coordinates(), tracks[0].Coordinates(Axis.Y) },
            Is.EqualTo(new double[][] { [0, 0.5], [2, 3], [4, 4] })
        );
    }

    [Test]
    public void Load_keeps_a_constant_z() =>
        Assert.That(Read("track,t,x,y,z\n1,0,0,0,0\n", path => TrackFile.Load(path))[0].Dimension, Is.EqualTo(3));

    [Property(Replay = Seed, MaxTest = 1500)]
    public void Any_table_gives_a_result_or_our_own_error(bool tracks, DoNotSize<ushort>[] picks)
    {
        string[] pieces =
        [
            "0",
            "1",
            "2",
            "0.5",
            ",",
            ",",
            ",",
            "\n",
            "\n",
            ";",
            "\t",
            "\"",
            " ",
            "x",
            "y",
            "-",
            "1e308",
            "#",
            "é",
            "0,0,1\n",
            "1,1\n",
        ];
        string text =
            (
                picks.Length % 5 == 0 ? ""
                : tracks ? "track,t,x\n"
                : "x,c\n"
            ) + string.Concat(picks.Take(14).Select(pick => pieces[pick.Item % pieces.Length]));
        try
        {
            Assert.That(
                Read<object>(text, path => tracks ? TrackFile.Load(path) : FieldFile.Load(path, 1)),
                Is.Not.Null
            );
        }
        catch (StudyException error)
        {
            Assert.That(error.Line, Is.Not.Null, text);
        }
    }
}
