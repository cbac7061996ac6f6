namespace MarkovianRobots.Tests;

/// <summary>Reads tracks from text, and writes what was read as text that a test can compare.</summary>
internal static class TrackTables
{
    /// <summary>
    /// The two tracks that most tables in the tests hold, as <see cref="Points(TrackTable)"/> writes them.
    /// </summary>
    public const string TwoTracks = "0:1,2 1:3,4 | 0:5,6 1:7,8";

    /// <summary>The simplest table of <see cref="TwoTracks"/>.</summary>
    public const string Plain = "track,time,x,y\n1,0,1,2\n1,1,3,4\n2,0,5,6\n2,1,7,8\n";

    public static TrackTable Read(string text, TrackFileOptions options = null)
    {
        using var folder = new Folder();
        return TrackFile.Read(folder.Write("table.csv", text), options ?? new());
    }

    /// <summary>The options for choices such as "track=1,x=East".</summary>
    public static TrackFileOptions Choosing(string columns)
    {
        var pairs = columns.Split(',').Select(choice => choice.Split('='));
        return new() { Columns = pairs.ToDictionary(pair => pair[0], pair => pair[1]) };
    }

    /// <summary>The points of each track, with a bar between tracks.</summary>
    public static string Points(TrackTable table) => string.Join(" | ", table.Tracks.Select(Points));

    /// <summary>Each point as time:x,y.</summary>
    public static string Points(Track track)
    {
        string Place(int i) => string.Join(',', track.Axes.Select(along => along[i].Exact()));
        return string.Join(' ', track.Times.Select((time, i) => $"{time.Exact()}:{Place(i)}"));
    }

    /// <summary>For each reason to leave rows out: their count, the reason, and the first line.</summary>
    public static string LeftOut(TrackTable table) =>
        string.Join("; ", table.Files[0].LeftOut.Select(rows => $"{rows.Count} {rows.Reason} {rows.FirstLine}"));
}
