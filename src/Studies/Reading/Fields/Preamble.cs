using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>The comments at the top of a text file, in which COMSOL says what it exported.</summary>
internal sealed partial class Preamble
{
    private readonly List<string> comments = [];

    private Preamble() { }

    public bool IsComsol =>
        IsGrid || Setting("Version")?.Contains("COMSOL", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Whether lists of coordinates and blocks of values follow, in place of a row for each point.</summary>
    public bool IsGrid => Setting("Grid") is "";

    /// <summary>Whether nodes, elements and values follow in sections of their own.</summary>
    public bool IsMesh => IsComsol && Setting("Coordinates") is "";

    public string? LengthUnit => Setting("Length unit") is { Length: > 0 } unit ? unit : null;

    /// <summary>Reads the top of a stream, which stays open.</summary>
    public static Preamble Of(Stream stream)
    {
        var preamble = new Preamble();
        if (SheetLines.IsWorkbook(stream))
            return preamble;

        var encoding = TextFile.EncodingOf(stream);
        stream.Position = 0;
        using var reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, leaveOpen: true);
        var start = new char[1 << 16];
        string text = TextFile.Tidy(new(start, 0, reader.ReadBlock(start)));
        preamble.comments.AddRange(text.Split('\n').Take(TableHead.LinesSearched).Select(Comment).OfType<string>());
        stream.Position = 0;
        return preamble;
    }

    /// <summary>The text of a line that begins with %; null for any other line.</summary>
    public static string? Comment(string line) =>
        CommentLine().Match(line) is { Success: true } match
            ? line[match.Length..].Trim(' ', '\t', ',', ';', '"')
            : null;

    // "Name: value" in a text export, and "Name,value" in CSV.
    private string? Setting(string name) =>
        comments
            .Find(comment => comment.StartsWith(name, StringComparison.OrdinalIgnoreCase))
            ?[name.Length..].Trim(' ', '\t', ':', ',', ';', '"');

    [GeneratedRegex("""^[\s"]*%""")]
    private static partial Regex CommentLine();
}
