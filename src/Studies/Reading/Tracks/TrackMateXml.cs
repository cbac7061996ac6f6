using System.Globalization;
using System.Xml;

namespace MarkovianRobots;

/// <summary>
/// Reads TrackMate's XML: its own file, with spots and the edges between them, or its simple export, with a list of
/// detections for each particle. Each spot counts as a row.
/// </summary>
internal sealed class TrackMateXml
{
    private const string SaveAgain = "Save it again from TrackMate.";
    private static readonly string[] SpotAttributes = ["POSITION_X", "POSITION_Y", "POSITION_Z"];

    private readonly XmlReader xml;
    private readonly string path;
    private readonly TrackFileOptions options;
    private readonly Ledger ledger = new();
    private readonly SpotGraph graph = new();
    private readonly Spots spots;
    private readonly List<string> attributes = [];
    private string? lengthUnit;
    private string? timeUnit;
    private bool timesAreFrames = true;

    private TrackMateXml(XmlReader xml, string path, TrackFileOptions options)
    {
        this.xml = xml;
        this.path = path;
        this.options = options;
        spots = new(path, options);
    }

    private int Line => ((IXmlLineInfo)xml).LineNumber;

    public static bool IsXml(Stream stream)
    {
        string start = TextFile.StartOfText(stream).TrimStart();
        string[] openings = ["<?xml", "<!", "<TrackMate", "<Tracks"];
        return openings.Any(opening => start.StartsWith(opening, StringComparison.Ordinal));
    }

    public static FileTracks Read(Stream stream, string path, TrackFileOptions options)
    {
        DeepLabCut.RefuseItsOptions(path, options);
        if (options.Columns is { Count: > 0 } || options.Sheet is not null)
            throw new StudyException(
                "An XML file has no columns or sheets.",
                "Leave out the choice of them.",
                null,
                path
            );

        using var text = new StreamReader(stream, TextFile.EncodingOf(stream));
        while (char.IsWhiteSpace((char)text.Peek()))
            text.Read();
        try
        {
            var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };
            using var xml = XmlReader.Create(text, settings);
            return new TrackMateXml(xml, path, options).ReadAll();
        }
        catch (XmlException error)
        {
            throw new StudyException(
                "The XML is broken or cut short, or it has a DTD, which is never read.",
                SaveAgain,
                null,
                path,
                Math.Max(1, error.LineNumber)
            );
        }
    }

    private FileTracks ReadAll()
    {
        xml.MoveToContent();
        bool isModel = xml.Name switch
        {
            "TrackMate" => true,
            "Tracks" => false,
            _ => throw Error(
                $"The XML begins with <{xml.Name}>.",
                "Give TrackMate's own file, or its export of tracks."
            ),
        };
        if (isModel)
            ReadModel();
        else
            ReadExport();
        FileTracks.RequireSpots(spots, ledger, path, 1);

        int dimension = FileTracks.Dimension(SpotAttributes.Length, spots, options);
        var linking = new Linking(spots, dimension, line => ledger.LeaveOut(line, LeftOutFor.Repeat));
        int tracks = isModel ? graph.TracksRead : spots.Names.Count;
        return new(Describe(isModel, dimension), linking.Pieces, tracks, graph.TracksCut + linking.TracksCut)
        {
            LengthUnit = lengthUnit,
            TimeUnit = options.FrameTime is null ? timeUnit : UnitNames.Frame,
            TimesAreFrames = timesAreFrames && options.FrameTime is null,
        };
    }

    private void ReadModel()
    {
        string? track = null;
        foreach (string element in Elements())
        {
            switch (element)
            {
                case "Model":
                    lengthUnit = Unit("spatialunits");
                    timeUnit = Unit("timeunits");
                    break;
                case "Spot":
                    double time = Time(Number("POSITION_T"), Number("FRAME"));
                    if (!graph.TryAddSpot(Text("ID"), time, Position(SpotAttributes), Line))
                        throw Error($"Two spots have the ID {Words.Quoted(Text("ID"))}.", SaveAgain);
                    break;
                case "Track":
                    track = Text("TRACK_ID");
                    break;
                case "Edge":
                    if (track is null || !graph.TryAddEdge(track, Text("SPOT_SOURCE_ID"), Text("SPOT_TARGET_ID")))
                        throw Error("This edge lacks its track or one of its spots.", SaveAgain);
                    break;
                case "FilteredTracks":
                    graph.VisibleTracks = [];
                    break;
                case "TrackID":
                    graph.VisibleTracks?.Add(Text("TRACK_ID"));
                    break;
            }
        }
        graph.MoveTo(spots, ledger);
    }

    private void ReadExport()
    {
        lengthUnit = Unit("spaceUnits");
        bool hasInterval = xml.GetAttribute("frameInterval") is not null;
        timeUnit = hasInterval ? Unit("timeUnits") : UnitNames.Frame;
        double interval = hasInterval && options.FrameTime is null ? Number("frameInterval") : 1;
        if (!(interval > 0))
            throw Error($"The frame interval is {interval.Text()}.", "Give --frame-time.");

        int particle = -1;
        foreach (string element in Elements())
        {
            if (element == "particle")
                particle++;
            if (element != "detection")
                continue;

            // The export's t is the frame.
            double time = Time(Number("t") * interval, Number("t"));
            double[] position = Position(TrackRoles.Axes);
            if (double.IsNaN(time))
                ledger.LeaveOut(Line, LeftOutFor.NoTime);
            else if (position.Any(double.IsNaN))
                ledger.LeaveOut(Line, LeftOutFor.NoPosition);
            else
                spots.Add(particle.ToString(CultureInfo.InvariantCulture), time, position, Line);
        }
    }

    private IEnumerable<string> Elements()
    {
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml.Name;
        }
    }

    private double Time(double time, double frame)
    {
        timesAreFrames &= time == frame;
        return options.FrameTime is null ? time : frame;
    }

    /// <summary>Counts the current element as a row, and reads its position.</summary>
    private double[] Position(string[] names)
    {
        ledger.Rows.Add(Line);
        if (attributes.Count == 0)
        {
            while (xml.MoveToNextAttribute())
                attributes.Add(xml.Name);
            xml.MoveToElement();
        }
        return [Number(names[0]), Number(names[1]), xml.GetAttribute(names[2]) is null ? 0 : Number(names[2])];
    }

    private string? Unit(string attribute) => xml.GetAttribute(attribute) is { Length: > 0 } unit ? unit : null;

    private string Text(string attribute) =>
        xml.GetAttribute(attribute) ?? throw Error($"This {xml.Name} has no {attribute}.", SaveAgain);

    /// <summary>An attribute's number; NaN for a mark of no value.</summary>
    private double Number(string attribute)
    {
        string text = Text(attribute);
        if (!text.Contains(',', StringComparison.Ordinal) && CellText.TryNumber(text, out double value))
            return value;

        return CellText.IsMissing(text)
            ? double.NaN
            : throw Error(
                $"{attribute} is {Words.Quoted(text)}, which is not a finite number.",
                "Write a plain number."
            );
    }

    private TableReading Describe(bool isModel, int dimension)
    {
        ColumnReading clock = options.FrameTime is null
            ? new(null, isModel ? "POSITION_T" : "t × frameInterval", TrackRoles.Time, timeUnit)
            : new(null, isModel ? "FRAME" : "t", TrackRoles.Frame, null);
        var axes = (isModel ? SpotAttributes : TrackRoles.Axes).Zip(TrackRoles.Axes).Take(dimension);
        ColumnReading[] used =
        [
            new(null, isModel ? "Edge" : "particle", TrackRoles.Track, null),
            clock,
            .. axes.Select(axis => new ColumnReading(null, axis.First, axis.Second, lengthUnit)),
        ];
        var unused = attributes
            .Except([.. used.Select(column => column.Name), "ID", "t"])
            .Select(name => new ColumnReading(null, name, null, null));
        string format = isModel ? "XML, a row for each spot" : "XML export of tracks";
        return new(path, "TrackMate", format, used, unused, ledger);
    }

    private StudyException Error(string cause, string remedy) => new(cause, remedy, null, path, Line);
}
