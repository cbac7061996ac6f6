namespace MarkovianRobots;

/// <summary>Watches the numbers of one table, so that no mark of thousands is taken for a mark of decimals.</summary>
internal sealed class DecimalMark(string path, bool commaIsDecimal)
{
    private (int Line, string Cell)? firstPoint;
    private (int Line, string Cell)? firstComma;

    public bool SawComma => firstComma is not null;

    public void Note(ReadOnlySpan<char> number, int line)
    {
        if (number.Contains(','))
        {
            firstComma ??= (line, number.ToString());
            commaIsDecimal = commaIsDecimal || Entry.DecimalComma().IsMatch(number);
        }
        if (firstPoint is null && number.Contains('.'))
            firstPoint = (line, number.ToString());
        if (firstPoint is not { } point || firstComma is not { } comma)
            return;

        throw new StudyException(
            $"The table has both {Words.Quoted(point.Cell)} (line {point.Line}) and {Words.Quoted(comma.Cell)} "
                + $"(line {comma.Line}), so its decimal mark is unclear.",
            "Use one decimal mark, and no thousands separators.",
            null,
            path,
            line
        );
    }

    /// <summary>After the last number: refuses commas that could all mark thousands.</summary>
    public void RequireOneReading()
    {
        if (commaIsDecimal || firstComma is not { } comma)
            return;

        throw new StudyException(
            $"The number {Words.Quoted(comma.Cell)} has two readings: its comma may mark decimals or thousands.",
            "Save the table without thousands separators, and with decimal points.",
            null,
            path,
            comma.Line
        );
    }
}
