namespace MarkovianRobots;

/// <summary>Finds the one unit of a table's positions, in its header or its rows, and refuses a mix of units.</summary>
internal sealed class LengthUnits(TableReader table, TrackLayout layout)
{
    /// <summary>The unit that the rows so far have stated, as the first of them spelt it.</summary>
    public string? InRows { get; private set; }

    /// <summary>Takes note of the current row's unit, if the table has a column of units.</summary>
    public void NoteRow()
    {
        if (layout.Unit is null || table.IsSpoilt(layout.Unit))
            return;

        var cell = table.Text(layout.Unit);
        if (cell.IsEmpty || cell.SequenceEqual(InRows))
            return;

        string unit = cell.ToString();
        InRows ??= unit;
        if (UnitNames.Standard(unit) == UnitNames.Standard(InRows))
            return;

        throw table.RowError(
            $"This row is in {Words.Quoted(unit)}, and those above in {Words.Quoted(InRows)}.",
            "Convert the positions to one unit."
        );
    }

    /// <summary>The one unit of the axes that state any, or else that of the rows; null if there is none.</summary>
    public string? OfAxes(int dimension)
    {
        var coordinates = layout.Positions.SelectMany(position => position.Coordinates(dimension));
        var stated = coordinates.Where(use => use.Column.Unit is not null);
        List<ColumnUse> firstInEachUnit = [.. stated.DistinctBy(use => UnitNames.Standard(use.Column.Unit!))];
        if (firstInEachUnit.Count > 1)
            throw MixedUnits(firstInEachUnit[0].Column, firstInEachUnit[1]);
        return firstInEachUnit.FirstOrDefault()?.Column.Unit ?? InRows;
    }

    private StudyException MixedUnits(TableColumn first, ColumnUse other) =>
        table.HeaderError(
            $"Column {first.Label} is in {first.Unit}, and column {other.Column.Label} in {other.Column.Unit}.",
            RemedyFor(other.Role, UnitNames.Standard(first.Unit!))
        );

    private string RemedyFor(string axis, string wantedUnit)
    {
        const string Convert = "Convert them to one unit";
        var candidates = TrackRoles.Candidates(table.Columns, axis);
        if (candidates.Find(column => UnitNames.Standard(column.Unit ?? "") == wantedUnit) is { } alike)
            return $"{Convert}, or take another column with --columns {axis}={alike.Number}.";
        if (axis != TrackRoles.X)
            return $"{Convert}, or drop that axis with --columns {axis}=none.";
        return $"{Convert}.";
    }
}
