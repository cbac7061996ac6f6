namespace MarkovianRobots;

/// <summary>What the first lines of a table show: its separator, its columns, and where its rows begin.</summary>
/// <param name="Separator">One of <see cref="Separators.All"/>.</param>
/// <param name="Columns">The columns.</param>
/// <param name="HeaderRows">The row of names and the header rows below it; none in a table without a header.</param>
/// <param name="HeaderLine">The line of the names, or else of the first row.</param>
/// <param name="Length">The number of lines above the rows.</param>
internal sealed record TableHead(
    char Separator,
    IReadOnlyList<TableColumn> Columns,
    IReadOnlyList<string[]> HeaderRows,
    int HeaderLine,
    int Length
)
{
    /// <summary>The header is sought in so many lines.</summary>
    public const int LinesSearched = 200;

    /// <summary>
    /// The header is the first line that <paramref name="isHeader"/> accepts. Failing that it is the line of words
    /// above the first row of numbers, if there is one.
    /// </summary>
    public static TableHead Find(List<string> lines, bool isSheet, Func<IReadOnlyList<TableColumn>, bool> isHeader)
    {
        char[] separators = isSheet ? [SheetLines.Separator] : Separators.All;
        var searches = Array.ConvertAll(separators, separator => new HeaderSearch(lines, separator));
        List<(HeaderSearch Search, int Index)> accepted = [];
        for (int index = 0; index < lines.Count; index++)
        {
            foreach (var search in searches)
            {
                if (search.CanBeHeader(index, isHeader))
                    accepted.Add((search, index));
            }
        }
        if (accepted.Count == 0)
        {
            char likeliest = isSheet ? SheetLines.Separator : Separators.Likeliest(lines);
            return new HeaderSearch(lines, likeliest).HeadByShape();
        }

        // A title can hold the names as words, so spaces separate only if nothing else does. And a comment can list
        // the names above the header itself. Such lines go last, since false sorts before true.
        var best = accepted
            .OrderBy(line => line.Search.SeparatesBySpaces)
            .ThenBy(line => line.Search.IsCommentAboveWords(line.Index))
            .First();
        return best.Search.HeadWithNamesAt(best.Index);
    }
}
