using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>What a column of tracks can be taken for, and the names by which trackers call it.</summary>
/// <remarks>
/// Names are compared as a <see cref="TableColumn.Key"/>. A new tracker's names go into <see cref="RoleOfKey"/>, and
/// its own name into <see cref="Trackers"/>. The layouts are listed in docs/tables.md.
/// </remarks>
internal static partial class TrackRoles
{
    public const string Track = "track";
    public const string Time = "time";
    public const string Frame = "frame";
    public const string X = "x";
    public const string Y = "y";
    public const string Z = "z";

    public static readonly string[] Axes = [X, Y, Z];
    public static readonly string[] All = [Track, Time, Frame, .. Axes];

    /// <summary>The columns whose names say that they hold this role, with any unit of a name such as x_um.</summary>
    public static List<TableColumn> Candidates(IReadOnlyList<TableColumn> columns, string role)
    {
        bool isImaris = Trackers.IsImaris(columns);
        var named = columns.Where(column => RoleOf(column, isImaris) == role);
        return [.. named.Select(column => WithUnit(column, role))];
    }

    /// <summary>The column, with the unit that ends its name if it has no other.</summary>
    public static TableColumn WithUnit(TableColumn column, string role) =>
        column with
        {
            Unit = column.Unit ?? UnitAtEndOf(column.Key, role),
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
        string[] words = column.Key.Split('_', '.');
        return words.Any(hints.Contains);
    }

    /// <summary>
    /// The role of "Track n°" or "Slice n°", as ImageJ's Manual Tracking writes them; otherwise null.
    /// </summary>
    public static string? RoleInManualTracking(TableColumn column) =>
        NumberOf().Match(column.Key).Groups["noun"].Value switch
        {
            "track" => Track,
            "slice" => Frame,
            _ => null,
        };

    private static string? RoleOf(TableColumn column, bool isImaris)
    {
        if (isImaris && RoleInImaris(column) is { } role)
            return role;
        return RoleInManualTracking(column) ?? RoleOfKey(column.Key) ?? RoleBeforeUnit(column.Key);
    }

    /// <summary>The names that mean the same whichever tracker wrote them.</summary>
    private static string? RoleOfKey(string key) =>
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

    /// <summary>Imaris counts frames in "Time", and gives the time in "Birth [s]" or "Time [s]".</summary>
    private static string? RoleInImaris(TableColumn column) =>
        column.Key switch
        {
            "time" when column.Unit is null => Frame,
            "birth" => Time,
            "parent" => Track,
            _ => null,
        };

    /// <summary>The role of a key such as x_um or time_s.</summary>
    private static string? RoleBeforeUnit(string key)
    {
        int lastGap = key.LastIndexOf('_');
        if (lastGap < 0 || RoleOfKey(key[..lastGap]) is not { } role)
            return null;
        return UnitAtEndOf(key, role) is null ? null : role;
    }

    /// <summary>The "um" of x_um, if it is a unit that fits the role.</summary>
    private static string? UnitAtEndOf(string key, string role)
    {
        int lastGap = key.LastIndexOf('_');
        if (lastGap < 0)
            return null;

        string lastWord = key[(lastGap + 1)..];
        bool isUnitOfTime = role == Time && UnitNames.IsTime(lastWord);
        bool isUnitOfLength = Axes.Contains(role) && UnitNames.IsLength(lastWord);
        return isUnitOfTime || isUnitOfLength ? lastWord : null;
    }

    // The keys "track_n°", "slice_n°" and "track_no.", whatever an encoding has made of the degree sign.
    [GeneratedRegex(@"^(?<noun>track|slice)_n(o\.?|[^a-z]{0,3})$")]
    private static partial Regex NumberOf();
}
