using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>Tables with a row for each frame and the columns x1, y1, x2, y2, ..., as idTracker writes them.</summary>
internal static partial class WideColumns
{
    public static bool IsHeader(IReadOnlyList<TableColumn> columns) =>
        columns.Any(column => Axis(column) == TrackRoles.X);

    public static bool IsPosition(TableColumn column) => Axis(column).Length > 0;

    /// <summary>The columns of each track, along those of these axes that the table has.</summary>
    public static PositionColumns[] Positions(TableReader table, string[] allowed)
    {
        string[] axes = [.. allowed.Where(axis => table.Columns.Any(column => Axis(column) == axis))];
        axes = TrackRoles.Axes[..(Array.IndexOf(TrackRoles.Axes, axes.LastOrDefault(TrackRoles.X)) + 1)];

        TableColumn Along(IGrouping<string, TableColumn> track, string axis)
        {
            var found = track.Where(column => Axis(column) == axis).ToList();
            if (found is [var only])
                return TrackRoles.WithUnit(only, axis);

            string count = found.Count == 0 ? "no column" : "several columns";
            string cause = $"The table has {count} named {axis}{track.Key}. {table.ColumnsFound}";
            throw table.Error(table.HeaderLine, cause, "Give each track one column for each axis.");
        }

        return
        [
            .. table
                .Columns.Where(column => axes.Contains(Axis(column)))
                .GroupBy(column => Name().Match(column.Key).Groups["track"].Value)
                .Select(track => new PositionColumns(track.Key, [.. axes.Select(axis => Along(track, axis))])),
        ];
    }

    /// <summary>The axis that a name such as x1 or x1_um stands for; empty for any other name.</summary>
    private static string Axis(TableColumn column)
    {
        var parts = Name().Match(column.Key).Groups;
        return parts["unit"].Success && !UnitNames.IsLength(parts["unit"].Value) ? "" : parts["axis"].Value;
    }

    [GeneratedRegex(@"^(?<axis>[xyz])_?(?<track>[0-9]+)(_(?<unit>[^_]+))?$")]
    private static partial Regex Name();
}
