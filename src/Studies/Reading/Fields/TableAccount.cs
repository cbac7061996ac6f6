namespace MarkovianRobots;

/// <summary>A table's ledger as part of the account of a field.</summary>
internal static class TableAccount
{
    public static FieldReading Of(TableReader table, string layout) =>
        Of(table.Path, layout, table.Ledger) with
        {
            Format = table.DescribeFormat(),
        };

    public static FieldReading Of(string path, string layout, Ledger ledger)
    {
        var leftOut = ledger.LeftOut.ToDictionary(rows => rows.Reason, rows => rows.Count);
        leftOut["header"] = ledger.Header.Count;
        leftOut["comment"] = ledger.Comments.Count;
        leftOut["blank"] = ledger.Blank.Count;
        return new(path, layout)
        {
            RowsRead = ledger.RowsRead,
            RowsLeftOut = leftOut.Where(pair => pair.Value > 0).ToDictionary(),
        };
    }
}
