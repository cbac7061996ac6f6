namespace MarkovianRobots;

/// <summary>Watches the numbers of one table, so that no mark of thousands is taken for a mark of decimals.</summary>
/// <param name="path">The file, for messages.</param>
/// <param name="commaIsDecimal">Whether that is known already, as it is where semicolons separate the cells.</param>
internal sealed class DecimalMark(string path, bool commaIsDecimal)
{
    private Sighting? firstPoint;
    private Sighting? firstComma;

    public bool SawComma => firstComma is not null;

    /// <summary>Takes note of a number as it is written. Refuses a table that has both points and commas.</summary>
    public void Note(ReadOnlySpan<char> number, int line)
    {
        if (number.Contains(','))
        {
            firstComma ??= new(line, number.ToString());
            commaIsDecimal = commaIsDecimal || Entry.DecimalComma().IsMatch(number);
        }
        if (firstPoint is null && number.Contains('.'))
            firstPoint = new(line, number.ToString());
        if (firstPoint is not null && firstComma is not null)
            throw BothMarks(firstPoint, firstComma, line);
    }

    /// <summary>After the last number: refuses commas that could all mark thousands.</summary>
    public void RequireOneReading()
    {
        if (commaIsDecimal || firstComma is null)
            return;

        throw new StudyException(
            $"The number {Words.Quoted(firstComma.Number)} has two readings: its comma may mark decimals or thousands.",
            "Save the table without thousands separators, and with decimal points.",
            file: path,
            line: firstComma.Line
        );
    }

    private StudyException BothMarks(Sighting point, Sighting comma, int line) =>
        new(
            $"The table has both {Words.Quoted(point.Number)} (line {point.Line}) and {Words.Quoted(comma.Number)} "
                + $"(line {comma.Line}), so its decimal mark is unclear.",
            "Use one decimal mark, and no thousands separators.",
            file: path,
            line: line
        );

    private sealed record Sighting(int Line, string Number);
}
