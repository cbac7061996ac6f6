using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>The rows that were left out for one reason.</summary>
public sealed class LeftOutRows
{
    internal LeftOutRows(string reason, long count, int firstLine)
    {
        Reason = reason;
        Count = count;
        FirstLine = firstLine;
    }

    /// <summary>Why, such as "no position".</summary>
    public string Reason { get; }

    /// <summary>How many there are.</summary>
    public long Count { get; }

    /// <summary>The line of the first, counted from one.</summary>
    public int FirstLine { get; }

    /// <summary>Such as "3 for no track (first on line 7) and 1 for no time (first on line 9)".</summary>
    internal static string Listed(IEnumerable<LeftOutRows> leftOut) =>
        Words.List(leftOut.Select(rows => $"{rows.Count.Count()} for {rows.Reason} (first on line {rows.FirstLine})"));

    internal JsonObject Json() =>
        new()
        {
            ["reason"] = Reason,
            ["count"] = Count,
            ["first_line"] = FirstLine,
        };
}
