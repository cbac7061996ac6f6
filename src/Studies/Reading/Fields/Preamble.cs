using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>The comments at the top of a text file, in which COMSOL says what it exported.</summary>
internal sealed partial class Preamble
{
    /// <summary>Only so much of the file is looked at, since a line of a grid can be very long.</summary>
    private const int CharactersSearched = 1 << 16;

    private readonly List<string> comments;

    private Preamble(List<string> comments) => this.comments = comments;

    /// <summary>Whether COMSOL wrote the file, in any of its formats.</summary>
    public bool IsComsol => IsComsolGrid || Version.Contains("COMSOL", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether lists of coordinates and blocks of values follow, in place of a row for each point.</summary>
    public bool IsComsolGrid => HasHeading("Grid");

    /// <summary>Whether nodes, elements and values follow in sections of their own.</summary>
    public bool IsComsolMesh => IsComsol && HasHeading("Coordinates");

    /// <summary>The unit of the coordinates; null if none is stated.</summary>
    public string? LengthUnit => Setting("Length unit") is { Length: > 0 } unit ? unit : null;

    private string Version => Setting("Version") ?? "";

    /// <summary>Reads the top of a stream, which is left open and at its start.</summary>
    public static Preamble Of(Stream stream)
    {
        if (SheetLines.IsWorkbook(stream))
            return new([]);

        var lines = TopOf(stream).Split('\n').Take(TableHead.LinesSearched);
        return new([.. lines.Select(Comment).OfType<string>()]);
    }

    /// <summary>The text of a line that begins with %; null for any other line.</summary>
    public static string? Comment(string line)
    {
        var mark = CommentMark().Match(line);
        return mark.Success ? line[mark.Length..].Trim(' ', '\t', ',', ';', '"') : null;
    }

    private static string TopOf(Stream stream)
    {
        var encoding = TextFile.EncodingOf(stream);
        stream.Position = 0;
        using var reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, leaveOpen: true);
        var top = new char[CharactersSearched];
        int length = reader.ReadBlock(top);
        stream.Position = 0;
        return TextFile.Tidy(new string(top, 0, length));
    }

    /// <summary>A heading is a setting without a value.</summary>
    private bool HasHeading(string name) => Setting(name) is "";

    /// <summary>
    /// The value of "Name: value" in a text export, or of "Name,value" in CSV; null if there is none.
    /// </summary>
    private string? Setting(string name)
    {
        string? setting = comments.Find(comment => comment.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return setting?[name.Length..].Trim(' ', '\t', ':', ',', ';', '"');
    }

    // A % at the start of a line, which a spreadsheet may have put in quotes.
    [GeneratedRegex("""^[\s"]*%""")]
    private static partial Regex CommentMark();
}
