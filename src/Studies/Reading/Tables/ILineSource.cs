namespace MarkovianRobots;

/// <summary>The lines of a text, or the rows of a sheet written as lines.</summary>
internal interface ILineSource : IDisposable
{
    /// <summary>The name of the sheet, whose cells are then separated by tabs; null for text.</summary>
    string? Sheet { get; }

    /// <summary>Gives the next line, without its end. It is valid until the next call.</summary>
    bool TryRead(out ReadOnlyMemory<char> line);

    /// <summary>Goes back to before the first line.</summary>
    void Rewind();
}
