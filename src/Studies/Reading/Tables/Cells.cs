namespace MarkovianRobots;

/// <summary>
/// Splits one line at a time into trimmed cells, without a string for each. A quotation ends with its line, so a
/// stray quote cannot swallow the lines below.
/// </summary>
/// <param name="separator">One of <see cref="Separators.All"/>.</param>
internal sealed class Cells(char separator)
{
    public const char Quote = '"';

    private const int InitialCapacity = 16;

    private ReadOnlyMemory<char> line;
    private (int Start, int Length)[] places = new (int, int)[InitialCapacity];

    public int Count { get; private set; }

    public bool HasQuote { get; private set; }

    /// <summary>The index of the cell whose quote is never closed, and which so holds the rest of the line.</summary>
    public int? Unclosed { get; private set; }

    /// <summary>A cell without its enclosing quotes; empty beyond the end of the line.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index < Count ? line.Span.Slice(places[index].Start, places[index].Length).Trim() : default;

    /// <summary>The cells of a line as strings, for lines that are too few for speed to matter.</summary>
    public static string[] Of(string line, char separator)
    {
        var cells = new Cells(separator);
        cells.Split(line.AsMemory());
        return [.. Enumerable.Range(0, cells.Count).Select(index => cells[index].ToString())];
    }

    /// <summary>The number of cells up to the last one that holds anything.</summary>
    public static int Width(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    /// <summary>Whether no cell from this index on holds anything.</summary>
    public bool AreEmptyFrom(int first)
    {
        for (int index = first; index < Count; index++)
        {
            if (!this[index].IsEmpty)
                return false;
        }
        return true;
    }

    /// <summary>Replaces the cells by those of another line.</summary>
    public void Split(ReadOnlyMemory<char> next)
    {
        line = next;
        Count = 0;
        Unclosed = null;
        var text = line.Span;
        HasQuote = text.Contains(Quote);
        if (!HasQuote && separator != Separators.Spaces)
            SplitAtEachSeparator(text);
        else
            SplitMindingQuotesAndSpaces(text);
    }

    // Most lines: the cells are short, so one pass beats a search for each.
    private void SplitAtEachSeparator(ReadOnlySpan<char> text)
    {
        int start = 0;
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] == separator)
            {
                Add(start, at);
                start = at + 1;
            }
        }
        Add(start, text.Length);
    }

    private void SplitMindingQuotesAndSpaces(ReadOnlySpan<char> text)
    {
        int start = 0;
        while (start <= text.Length)
        {
            while (start < text.Length && IsPadding(text[start]))
                start++;
            if (separator == Separators.Spaces && start == text.Length)
                return;

            int end;
            if (start < text.Length && text[start] == Quote)
            {
                end = AddQuoted(text, start);
            }
            else
            {
                end = EndOfCell(text, start);
                Add(start, end);
            }
            start = end + 1;
        }
    }

    private bool IsPadding(char character) => character == ' ' || (character == '\t' && separator != '\t');

    /// <summary>The place of the next separator, or else the end of the line.</summary>
    private int EndOfCell(ReadOnlySpan<char> text, int from)
    {
        var rest = text[from..];
        int length = separator == Separators.Spaces ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
        return length < 0 ? text.Length : from + length;
    }

    /// <summary>Adds the cell that begins with a quote, and returns where it ends.</summary>
    private int AddQuoted(ReadOnlySpan<char> text, int opening)
    {
        for (int at = opening + 1; at < text.Length; at++)
        {
            if (text[at] != Quote)
                continue;

            // Two quotes in a row stand for one, and close nothing.
            if (text[(at + 1)..].StartsWith(Quote))
            {
                at++;
                continue;
            }

            int end = EndOfCell(text, at + 1);
            bool quotesEncloseCell = text[(at + 1)..end].IsWhiteSpace();
            if (quotesEncloseCell)
                Add(opening + 1, at);
            else
                Add(opening, end);
            return end;
        }

        Unclosed = Count;
        Add(opening, text.Length);
        return text.Length;
    }

    private void Add(int start, int end)
    {
        if (Count == places.Length)
            Array.Resize(ref places, 2 * Count);
        places[Count] = (start, end - start);
        Count++;
    }
}
