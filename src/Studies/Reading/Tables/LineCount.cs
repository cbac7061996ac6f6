using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>The lines of one kind in a file.</summary>
public sealed class LineCount
{
    internal LineCount(long count, int? firstLine)
    {
        Count = count;
        FirstLine = firstLine;
    }

    /// <summary>How many there are.</summary>
    public long Count { get; }

    /// <summary>The first of them, counted from one; null if there are none.</summary>
    public int? FirstLine { get; }

    internal JsonObject Json() => new() { ["count"] = Count, ["first_line"] = FirstLine };
}
