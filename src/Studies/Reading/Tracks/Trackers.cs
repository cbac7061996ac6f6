namespace MarkovianRobots;

/// <summary>Tells by the names of its columns which tracker wrote a table with a row for each spot.</summary>
internal static class Trackers
{
    public const string TrackMate = "TrackMate";

    /// <summary>The tracker's name for the account. The first test that passes decides.</summary>
    public static string NameOf(IReadOnlyList<TableColumn> columns)
    {
        if (IsImaris(columns))
            return "Imaris";
        if (Has(columns, "position_x") && Has(columns, "track_id"))
            return TrackMate;
        if (Has(columns, "particle") && Has(columns, "frame"))
            return "trackpy";
        if (Has(columns, "trajectory") && Has(columns, "frame"))
            return "Mosaic";
        if (columns.Any(column => TrackRoles.RoleInManualTracking(column) == TrackRoles.Frame))
            return "ImageJ Manual Tracking";
        return "table";
    }

    /// <summary>Imaris names its positions as TrackMate does, but not its tracks.</summary>
    public static bool IsImaris(IReadOnlyList<TableColumn> columns) =>
        Has(columns, "position_x") && !Has(columns, "track_id") && (Has(columns, "unit") || Has(columns, "trackid"));

    /// <summary>The column in which Imaris gives the unit of each row's position; null for other trackers.</summary>
    public static TableColumn? UnitColumn(IReadOnlyList<TableColumn> columns) =>
        IsImaris(columns) ? columns.FirstOrDefault(column => column.Key == "unit") : null;

    private static bool Has(IReadOnlyList<TableColumn> columns, string key) => columns.Any(column => column.Key == key);
}
