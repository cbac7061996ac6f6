namespace MarkovianRobots;

/// <summary>Counts each line of a file as just one of: header or title, comment, blank, read, or left out.</summary>
internal sealed class Ledger
{
    private readonly Dictionary<string, Tally> leftOut = [];

    public Tally Header { get; } = new();

    public Tally Comments { get; } = new();

    public Tally Blank { get; } = new();

    /// <summary>Every row, whether it is read or left out.</summary>
    public Tally Rows { get; } = new();

    public long RowsRead => Rows.Count - leftOut.Values.Sum(tally => tally.Count);

    public IReadOnlyList<LeftOutRows> LeftOut =>
        [
            .. leftOut
                .Select(pair => new LeftOutRows(pair.Key, pair.Value.Count, pair.Value.FirstLine!.Value))
                .OrderBy(rows => rows.FirstLine),
        ];

    /// <summary>Marks a row as left out, once at most. The reason reads after "for", as "no position" does.</summary>
    public void LeaveOut(int line, string reason)
    {
        if (!leftOut.TryGetValue(reason, out var tally))
            leftOut[reason] = tally = new();
        tally.Add(line);
    }

    /// <summary>The lines of one kind.</summary>
    internal sealed class Tally
    {
        public long Count { get; private set; }

        public int? FirstLine { get; private set; }

        public void Add(int line)
        {
            Count++;
            FirstLine = Math.Min(FirstLine ?? line, line);
        }

        public LineCount Frozen() => new(Count, FirstLine);
    }
}
