using System.Globalization;
using System.Xml;

namespace MarkovianRobots;

/// <summary>TrackMate's export of tracks: a list of detections for each particle. Their t is the frame.</summary>
internal sealed class TrackMateExport(XmlReader xml, string path, TrackFileOptions options)
    : TrackMateXml(xml, path, options)
{
    private const string FrameInterval = "frameInterval";

    protected override Vocabulary Names { get; } =
        new(
            Format: "XML export of tracks",
            Track: "particle",
            Time: $"t × {FrameInterval}",
            Frame: "t",
            X: "x",
            Y: "y",
            Z: "z"
        );

    protected override int TracksRead => Spots.TrackNames.Count;

    /// <summary>The export has no edges to cut.</summary>
    protected override int TracksCut => 0;

    protected override void ReadSpots()
    {
        bool hasInterval = Has(FrameInterval);
        LengthUnit = Unit("spaceUnits");
        TimeUnit = hasInterval ? Unit("timeUnits") : UnitNames.Frame;
        double interval = hasInterval && !UsesFrames ? Number(FrameInterval) : 1;
        if (!(interval > 0))
            throw Error($"The frame interval is {interval.Text()}.", "Give --frame-time.");

        // Particles have no names, so they are numbered from zero.
        int particle = -1;
        foreach (string element in Elements())
        {
            if (element == "particle")
                particle++;
            else if (element == "detection")
                ReadDetection(particle, interval);
        }
    }

    private void ReadDetection(int particle, double interval)
    {
        CountSpot();
        double frame = Number(Names.Frame);
        double time = NoteClock(frame * interval, frame);
        double[] position = Position();
        if (LeftOutFor.MissingNumber(time, position) is { } reason)
            Ledger.LeaveOut(Line, reason);
        else
            Spots.Add(particle.ToString(CultureInfo.InvariantCulture), time, position, Line);
    }
}
