using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>Tables with a row for each frame and the columns x1, y1, x2, y2, ..., as idTracker writes them.</summary>
internal static partial class WideColumns
{
    public static bool IsHeader(IReadOnlyList<TableColumn> columns) => HasAxis(columns, TrackRoles.X);

    public static bool IsPosition(TableColumn column) => AxisOf(column) is not null;

    /// <summary>The columns of each track, from x up to the last of the allowed axes that the table has.</summary>
    public static PositionColumns[] Positions(TableReader table, string[] allowedAxes)
    {
        string lastAxis = allowedAxes.LastOrDefault(axis => HasAxis(table.Columns, axis), TrackRoles.X);
        int dimension = Array.IndexOf(TrackRoles.Axes, lastAxis) + 1;
        string[] axes = TrackRoles.Axes[..dimension];

        List<PositionColumns> positions = [];
        var used = table.Columns.Where(column => AxisOf(column) is { } axis && axes.Contains(axis));
        foreach (var track in used.GroupBy(TrackOf))
        {
            var coordinates = Array.ConvertAll(axes, axis => ColumnAlong(table, track, axis));
            positions.Add(new(track.Key, coordinates));
        }
        return [.. positions];
    }

    private static TableColumn ColumnAlong(TableReader table, IGrouping<string, TableColumn> track, string axis)
    {
        List<TableColumn> found = [.. track.Where(column => AxisOf(column) == axis)];
        if (found.Count == 1)
            return TrackRoles.WithUnit(found[0], axis);

        string howMany = found.Count == 0 ? "no column" : "several columns";
        string cause = $"The table has {howMany} named {axis}{track.Key}. {table.ColumnsFound}";
        throw table.HeaderError(cause, "Give each track one column for each axis.");
    }

    private static bool HasAxis(IReadOnlyList<TableColumn> columns, string axis) =>
        columns.Any(column => AxisOf(column) == axis);

    /// <summary>The axis that a name such as x1 or x1_um stands for; null for any other, such as x1_error.</summary>
    private static string? AxisOf(TableColumn column)
    {
        var match = PositionKey().Match(column.Key);
        var unit = match.Groups["unit"];
        bool isPosition = match.Success && (!unit.Success || UnitNames.IsLength(unit.Value));
        return isPosition ? match.Groups["axis"].Value : null;
    }

    private static string TrackOf(TableColumn column) => PositionKey().Match(column.Key).Groups["track"].Value;

    // x1, y_12 or z3_um.
    [GeneratedRegex(@"^(?<axis>[xyz])_?(?<track>[0-9]+)(_(?<unit>[^_]+))?$")]
    private static partial Regex PositionKey();
}
