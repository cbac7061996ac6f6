namespace MarkovianRobots;

/// <summary>
/// Splits one line at a time into trimmed cells, without a string for each. A quotation ends with its line, so a
/// stray quote cannot swallow the lines below. The separator ' ' stands for any run of spaces and tabs.
/// </summary>
internal sealed class Cells(char separator)
{
    private const char Quote = '"';
    private ReadOnlyMemory<char> line;
    private (int Start, int Length)[] places = new (int, int)[16];

    public int Count { get; private set; }

    public bool HasQuote { get; private set; }

    /// <summary>The index of the cell whose quote is never closed, and which so holds the rest of the line.</summary>
    public int? Unclosed { get; private set; }

    /// <summary>A cell without its enclosing quotes; empty beyond the end of the line.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index < Count ? line.Span.Slice(places[index].Start, places[index].Length).Trim() : default;

    public static string[] Of(string line, char separator)
    {
        var cells = new Cells(separator);
        cells.Split(line.AsMemory());
        return [.. Enumerable.Range(0, cells.Count).Select(index => cells[index].ToString())];
    }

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

    public void Split(ReadOnlyMemory<char> next)
    {
        line = next;
        Count = 0;
        Unclosed = null;
        var text = line.Span;
        HasQuote = text.Contains(Quote);
        if (!HasQuote && separator != ' ')
            SplitPlain(text);
        else
            SplitWithCare(text);
    }

    // Most lines: the cells are short, so one pass beats a search for each.
    private void SplitPlain(ReadOnlySpan<char> text)
    {
        int start = 0;
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] == separator)
                start = 1 + Add(start, at);
        }
        Add(start, text.Length);
    }

    private void SplitWithCare(ReadOnlySpan<char> text)
    {
        for (int start = 0; start <= text.Length; )
        {
            while (start < text.Length && IsPadding(text[start]))
                start++;
            if (separator == ' ' && start == text.Length)
                return;

            bool quoted = start < text.Length && text[start] == Quote;
            start = 1 + (quoted ? AddQuoted(text, start) : Add(start, EndOfCell(text, start)));
        }
    }

    private bool IsPadding(char character) => character == ' ' || (character == '\t' && separator != '\t');

    private int EndOfCell(ReadOnlySpan<char> text, int from)
    {
        int length = separator == ' ' ? text[from..].IndexOfAny(' ', '\t') : text[from..].IndexOf(separator);
        return length < 0 ? text.Length : from + length;
    }

    private int AddQuoted(ReadOnlySpan<char> text, int opening)
    {
        for (int at = opening + 1; at < text.Length; at++)
        {
            if (text[at] != Quote)
                continue;
            if (text[(at + 1)..].StartsWith(Quote))
            {
                at++;
                continue;
            }
            int end = EndOfCell(text, at + 1);
            if (!text[(at + 1)..end].IsWhiteSpace())
                return Add(opening, end);

            Add(opening + 1, at);
            return end;
        }
        Unclosed = Count;
        return Add(opening, text.Length);
    }

    private int Add(int start, int end)
    {
        if (Count == places.Length)
            Array.Resize(ref places, 2 * Count);
        places[Count++] = (start, end - start);
        return end;
    }
}
