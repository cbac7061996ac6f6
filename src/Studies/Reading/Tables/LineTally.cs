namespace MarkovianRobots;

/// <summary>Counts the lines of one kind, in any order, and remembers the earliest.</summary>
internal sealed class LineTally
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
