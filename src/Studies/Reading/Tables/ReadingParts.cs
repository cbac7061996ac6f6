namespace MarkovianRobots;

/// <summary>A column of a file, and what it was taken for.</summary>
public sealed class ColumnReading
{
    internal ColumnReading(int? number, string name, string? role, string? unit)
    {
        Number = number;
        Name = name;
        Role = role;
        Unit = unit;
    }

    /// <summary>Its place, counted from one; null for an attribute in XML.</summary>
    public int? Number { get; }

    /// <summary>Its name as written; empty if it has none.</summary>
    public string Name { get; }

    /// <summary>What it was taken for, such as "x" or "time"; null if it was not used.</summary>
    public string? Role { get; }

    /// <summary>The unit that the file states, if it states one.</summary>
    public string? Unit { get; }
}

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
}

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
}
