namespace MarkovianRobots;

/// <summary>Counts each line of a file as just one of: header or title, comment, blank, read, or left out.</summary>
internal sealed class Ledger
{
    private readonly Dictionary<string, LineTally> leftOutByReason = [];

    public LineTally Header { get; } = new();

    public LineTally Comments { get; } = new();

    public LineTally Blank { get; } = new();

    /// <summary>Every row, whether it is read or left out.</summary>
    public LineTally Rows { get; } = new();

    public long RowsRead => Rows.Count - leftOutByReason.Values.Sum(tally => tally.Count);

    /// <summary>The rows that are left out, in the order in which their reasons first occur in the file.</summary>
    public IReadOnlyList<LeftOutRows> LeftOut
    {
        get
        {
            List<LeftOutRows> leftOut = [];
            foreach (var (reason, tally) in leftOutByReason)
                leftOut.Add(new(reason, tally.Count, tally.FirstLine!.Value));
            return [.. leftOut.OrderBy(rows => rows.FirstLine)];
        }
    }

    /// <summary>Marks a row as left out, once at most. The reason reads after "for", as "no position" does.</summary>
    public void LeaveOut(int line, string reason)
    {
        if (!leftOutByReason.TryGetValue(reason, out var tally))
        {
            tally = new();
            leftOutByReason.Add(reason, tally);
        }
        tally.Add(line);
    }
}
