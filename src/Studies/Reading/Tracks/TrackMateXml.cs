using System.Xml;

namespace MarkovianRobots;

/// <summary>
/// What TrackMate's two kinds of XML share: <see cref="TrackMateModel"/>, its own file, and
/// <see cref="TrackMateExport"/>, its simple export. Each spot counts as a row, and its attributes as columns.
/// </summary>
internal abstract class TrackMateXml(XmlReader xml, string path, TrackFileOptions options)
{
    protected const string SaveAgain = "Save it again from TrackMate.";

    private static readonly string[] Openings = ["<?xml", "<!", "<TrackMate", "<Tracks"];

    /// <summary>Attributes that are read, though no column of the account has their name.</summary>
    private static readonly string[] UsedInPassing = ["ID", "t"];

    private readonly List<string> attributesOfFirstSpot = [];
    private bool timesAreFrames = true;

    /// <summary>What this kind of file calls things.</summary>
    protected abstract Vocabulary Names { get; }

    /// <summary>The number of tracks that the file names and that have a point.</summary>
    protected abstract int TracksRead { get; }

    /// <summary>How many of them <see cref="ReadSpots"/> has cut into pieces.</summary>
    protected abstract int TracksCut { get; }

    protected Spots Spots { get; } = new(path, options);

    protected Ledger Ledger { get; } = new();

    protected string? LengthUnit { get; set; }

    protected string? TimeUnit { get; set; }

    /// <summary>Whether the user gives the time between frames, so that the file's times are not used.</summary>
    protected bool UsesFrames => options.FrameTime is not null;

    protected int Line => ((IXmlLineInfo)xml).LineNumber;

    public static bool IsXml(Stream stream)
    {
        string start = TextFile.StartOfText(stream).TrimStart();
        return Openings.Any(opening => start.StartsWith(opening, StringComparison.Ordinal));
    }

    public static FileTracks Read(Stream stream, string path, TrackFileOptions options)
    {
        DeepLabCut.RefuseItsOptions(path, options);
        if (options.Columns is { Count: > 0 } || options.Sheet is not null)
        {
            const string Cause = "An XML file has no columns or sheets.";
            throw new StudyException(Cause, "Leave out the choice of them.", file: path);
        }

        // XML allows nothing before its declaration.
        using var text = new StreamReader(stream, TextFile.EncodingOf(stream));
        while (char.IsWhiteSpace((char)text.Peek()))
            text.Read();
        try
        {
            var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };
            using var xml = XmlReader.Create(text, settings);
            return ReaderForRoot(xml, path, options).ReadAll();
        }
        catch (XmlException error)
        {
            const string Cause = "The XML is broken or cut short, or it has a DTD, which is never read.";
            throw new StudyException(Cause, SaveAgain, file: path, line: Math.Max(1, error.LineNumber));
        }
    }

    /// <summary>
    /// From the root element on, fills <see cref="Spots"/> and <see cref="Ledger"/>, and sets the units.
    /// </summary>
    protected abstract void ReadSpots();

    /// <summary>Moves to each further element in turn, at any depth, and gives its name.</summary>
    protected IEnumerable<string> Elements()
    {
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml.Name;
        }
    }

    /// <summary>Notes whether a spot's time equals its frame, and returns the one that serves as its clock.</summary>
    protected double NoteClock(double time, double frame)
    {
        timesAreFrames &= time == frame;
        return UsesFrames ? frame : time;
    }

    /// <summary>Counts the current element as a row.</summary>
    protected void CountSpot()
    {
        Ledger.Rows.Add(Line);
        if (attributesOfFirstSpot.Count > 0)
            return;

        while (xml.MoveToNextAttribute())
            attributesOfFirstSpot.Add(xml.Name);
        xml.MoveToElement();
    }

    /// <summary>The x, y and z of the current element. It need not have a z.</summary>
    protected double[] Position()
    {
        var names = Names;
        double x = Number(names.X);
        double y = Number(names.Y);
        double z = Has(names.Z) ? Number(names.Z) : 0;
        return [x, y, z];
    }

    protected bool Has(string attribute) => xml.GetAttribute(attribute) is not null;

    protected string? Unit(string attribute) => xml.GetAttribute(attribute) is { Length: > 0 } unit ? unit : null;

    protected string Text(string attribute) =>
        xml.GetAttribute(attribute) ?? throw Error($"This {xml.Name} has no {attribute}.", SaveAgain);

    /// <summary>An attribute's number; NaN for a mark of no value.</summary>
    protected double Number(string attribute)
    {
        string text = Text(attribute);
        if (!text.Contains(',', StringComparison.Ordinal) && CellText.TryNumber(text, out double value))
            return value;
        if (CellText.IsMissing(text))
            return double.NaN;

        throw Error($"{attribute} is {Words.Quoted(text)}, which is not a finite number.", "Write a plain number.");
    }

    protected StudyException Error(string cause, string remedy) => new(cause, remedy, file: path, line: Line);

    private static TrackMateXml ReaderForRoot(XmlReader xml, string path, TrackFileOptions options)
    {
        xml.MoveToContent();
        return xml.Name switch
        {
            "TrackMate" => new TrackMateModel(xml, path, options),
            "Tracks" => new TrackMateExport(xml, path, options),
            _ => throw new StudyException(
                $"The XML begins with <{xml.Name}>.",
                "Give TrackMate's own file, or its export of tracks.",
                file: path,
                line: ((IXmlLineInfo)xml).LineNumber
            ),
        };
    }

    private FileTracks ReadAll()
    {
        ReadSpots();
        Spots.RequireAny(Ledger, line: 1);

        int dimension = Spots.Dimension(SpaceTime.MostAxes);
        var linking = Linking.Link(Spots, dimension, Ledger);
        return new(Describe(dimension), linking.Pieces, TracksRead, TracksCut + linking.TracksCut)
        {
            LengthUnit = LengthUnit,
            TimeUnit = UsesFrames ? UnitNames.Frame : TimeUnit,
            TimesAreFrames = timesAreFrames && !UsesFrames,
        };
    }

    private TableReading Describe(int dimension)
    {
        static ColumnReading Attribute(string name, string? role = null, string? unit = null) =>
            new(number: null, name, role, unit);

        var clock = UsesFrames
            ? Attribute(Names.Frame, TrackRoles.Frame)
            : Attribute(Names.Time, TrackRoles.Time, TimeUnit);
        List<ColumnReading> used = [Attribute(Names.Track, TrackRoles.Track), clock];
        string[] coordinates = [Names.X, Names.Y, Names.Z];
        for (int axis = 0; axis < dimension; axis++)
            used.Add(Attribute(coordinates[axis], TrackRoles.Axes[axis], LengthUnit));

        var usedNames = used.Select(column => column.Name).Concat(UsedInPassing);
        var unused = attributesOfFirstSpot.Except(usedNames).Select(name => Attribute(name));
        return new(path, Trackers.TrackMate, Names.Format, used, unused, Ledger);
    }

    /// <summary>The format's name for the account, and the element or attribute that each role is read from.</summary>
    protected sealed record Vocabulary(
        string Format,
        string Track,
        string Time,
        string Frame,
        string X,
        string Y,
        string Z
    );
}
