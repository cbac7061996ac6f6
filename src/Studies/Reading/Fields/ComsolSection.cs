namespace MarkovianRobots;

/// <summary>A section of a file in COMSOL's grid format: "% Grid" or "% Data", and the lines below it.</summary>
/// <param name="line">The line of its heading.</param>
internal sealed class ComsolSection(int line)
{
    public int Line => line;

    /// <summary>The name of the expression: the first comment below "% Data".</summary>
    public string? Name { get; private set; }

    public List<ComsolRow> Rows { get; } = [];

    /// <summary>
    /// Reads the section of the grid, and then one for each expression. Every line goes into the ledger.
    /// </summary>
    public static List<ComsolSection> ReadAll(Stream stream, string path, Ledger ledger)
    {
        List<ComsolSection> sections = [];
        using var source = new TextLines(stream, path);
        for (int number = 1; source.TryRead(out var characters); number++)
        {
            var row = new ComsolRow(number, characters.ToString());
            if (Preamble.Comment(row.Text) is { } comment)
            {
                ledger.Header.Add(number);
                TakeComment(sections, comment, number);
            }
            else if (row.SplitCells().Length == 0)
            {
                ledger.Blank.Add(number);
            }
            else if (sections.Count == 0)
            {
                ledger.Header.Add(number);
            }
            else
            {
                ledger.Rows.Add(number);
                sections[^1].Rows.Add(row);
            }
        }
        return sections;
    }

    /// <summary>A comment may open the next section, or name the expression of the current one.</summary>
    private static void TakeComment(List<ComsolSection> sections, string comment, int number)
    {
        string nextHeading = sections.Count == 0 ? "Grid" : "Data";
        bool isInData = sections.Count > 1;
        if (comment.Equals(nextHeading, StringComparison.OrdinalIgnoreCase))
            sections.Add(new(number));
        else if (isInData)
            sections[^1].Name ??= comment;
    }
}
