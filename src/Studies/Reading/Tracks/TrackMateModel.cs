using System.Xml;

namespace MarkovianRobots;

/// <summary>
/// TrackMate's own file: all spots, then the edges of each track, then the tracks that pass its filters.
/// </summary>
internal sealed class TrackMateModel(XmlReader xml, string path, TrackFileOptions options)
    : TrackMateXml(xml, path, options)
{
    private readonly SpotGraph graph = new();

    protected override Vocabulary Names { get; } =
        new(
            Format: "XML, a row for each spot",
            Track: "Edge",
            Time: "POSITION_T",
            Frame: "FRAME",
            X: "POSITION_X",
            Y: "POSITION_Y",
            Z: "POSITION_Z"
        );

    protected override int TracksRead => graph.TracksRead;

    protected override int TracksCut => graph.TracksCut;

    protected override void ReadSpots()
    {
        string? currentTrack = null;
        foreach (string element in Elements())
        {
            switch (element)
            {
                case "Model":
                    LengthUnit = Unit("spatialunits");
                    TimeUnit = Unit("timeunits");
                    break;
                case "Spot":
                    ReadSpot();
                    break;
                case "Track":
                    currentTrack = Text("TRACK_ID");
                    break;
                case "Edge":
                    ReadEdge(currentTrack);
                    break;
                case "FilteredTracks":
                    graph.VisibleTracks = [];
                    break;
                case "TrackID":
                    graph.VisibleTracks?.Add(Text("TRACK_ID"));
                    break;
            }
        }
        graph.MoveTo(Spots, Ledger);
    }

    private void ReadSpot()
    {
        CountSpot();
        double time = NoteClock(Number(Names.Time), Number(Names.Frame));
        string id = Text("ID");
        if (!graph.TryAddSpot(id, time, Position(), Line))
            throw Error($"Two spots have the ID {Words.Quoted(id)}.", SaveAgain);
    }

    private void ReadEdge(string? track)
    {
        if (track is null || !graph.TryAddEdge(track, Text("SPOT_SOURCE_ID"), Text("SPOT_TARGET_ID")))
            throw Error("This edge lacks its track or one of its spots.", SaveAgain);
    }
}
