using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>What a column of tracks can be taken for, and the names by which trackers call it.</summary>
internal static partial class TrackRoles
{
    public const string Track = "track",
        Time = "time",
        Frame = "frame",
        X = "x",
        Y = "y",
        Z = "z";

    public static readonly string[] Axes = [X, Y, Z];
    public static readonly string[] All = [Track, Time, Frame, .. Axes];

    /// <summary>The columns whose names say that they hold this role, with any unit of a name such as x_um.</summary>
    public static List<TableColumn> Candidates(IReadOnlyList<TableColumn> columns, string role)
    {
        bool isImaris = IsImaris(columns);
        return [.. columns.Where(column => RoleOf(column, isImaris) == role).Select(column => WithUnit(column, role))];
    }

    /// <summary>The column, with the unit that ends its name if it has no other.</summary>
    public static TableColumn WithUnit(TableColumn column, string role) =>
        column with
        {
            Unit = column.Unit ?? Suffix(column, role),
        };

    /// <summary>Whether a name hints at a role. That is enough for a suggestion, and never for a choice.</summary>
    public static bool Hints(TableColumn column, string role)
    {
        string[] hints = role switch
        {
            Track => ["track", "id", "cell", "object", "label"],
            Time => ["time", "timestamp", "seconds"],
            Frame => ["frame", "slice", "image", "step"],
            X => ["x", "col", "column", "east"],
            Y => ["y", "row", "north"],
            _ => ["z"],
        };
        return column.Key.Split('_', '.').Intersect(hints).Any();
    }

    public static bool IsImaris(IReadOnlyList<TableColumn> columns) =>
        Has(columns, "position_x") && !Has(columns, "track_id") && (Has(columns, "unit") || Has(columns, "trackid"));

    /// <summary>The tracker that writes such names.</summary>
    public static string Layout(IReadOnlyList<TableColumn> columns)
    {
        if (IsImaris(columns))
            return "Imaris";
        if (Has(columns, "position_x") && Has(columns, "track_id"))
            return "TrackMate";
        if (Has(columns, "particle") && Has(columns, "frame"))
            return "trackpy";
        if (Has(columns, "trajectory") && Has(columns, "frame"))
            return "Mosaic";

        bool hasSlices = columns.Any(column => Numbered().Match(column.Key).Groups[1].Value == "slice");
        return hasSlices ? "ImageJ Manual Tracking" : "table";
    }

    private static bool Has(IReadOnlyList<TableColumn> columns, string key) => columns.Any(column => column.Key == key);

    private static string? RoleOf(TableColumn column, bool isImaris)
    {
        // Imaris counts frames in "Time", and gives the time in "Birth [s]" or "Time [s]".
        if (isImaris && column is { Key: "time", Unit: null })
            return Frame;
        if (isImaris && column.Key == "birth")
            return Time;
        if (isImaris && column.Key == "parent")
            return Track;
        if (Numbered().Match(column.Key) is { Success: true } match)
            return match.Groups[1].Value == Track ? Track : Frame;
        if (RoleOf(column.Key) is { } named)
            return named;

        string? role = RoleOf(column.Key[..Math.Max(0, column.Key.LastIndexOf('_'))]);
        return role is not null && Suffix(column, role) is not null ? role : null;
    }

    private static string? RoleOf(string key) =>
        key switch
        {
            "track" or "track_id" or "trackid" or "particle" or "trajectory" or "robot" => Track,
            "time" or "t" or "position_t" => Time,
            "frame" or "time_index" => Frame,
            "x" or "position_x" => X,
            "y" or "position_y" => Y,
            "z" or "position_z" => Z,
            _ => null,
        };

    private static string? Suffix(TableColumn column, string role)
    {
        string last = column.Key[(column.Key.LastIndexOf('_') + 1)..];
        bool isUnit = role == Time ? UnitNames.IsTime(last) : Axes.Contains(role) && UnitNames.IsLength(last);
        return isUnit && last != column.Key ? last : null;
    }

    // "Track n°" and "Slice n°", whatever an encoding has made of the degree sign.
    [GeneratedRegex(@"^(track|slice)_n(o\.?|[^a-z]{0,3})$")]
    private static partial Regex Numbered();
}
