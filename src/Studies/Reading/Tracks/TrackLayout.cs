namespace MarkovianRobots;

/// <summary>The columns of one position in a row. A wide table has one such set for each track.</summary>
/// <param name="Track">The track's name; null where a column gives it.</param>
/// <param name="Axes">The columns of x, and of y and z if there are any.</param>
/// <param name="Likelihood">The column of the tracker's confidence.</param>
internal sealed record PositionColumns(string? Track, TableColumn[] Axes, TableColumn? Likelihood = null);

/// <summary>Where a table keeps its tracks, times and positions.</summary>
/// <param name="Name">The tracker, or the kind of table.</param>
/// <param name="Positions">The positions in each row.</param>
/// <param name="Clock">The column of times or frames; null if each row is the next frame.</param>
/// <param name="ClockRole">Whether that column is one of times or of frames.</param>
internal sealed record TrackLayout(string Name, PositionColumns[] Positions, TableColumn? Clock, string ClockRole)
{
    /// <summary>The column that names each row's track.</summary>
    public TableColumn? Track { get; init; }

    /// <summary>The frames beside a clock of times, which show whether those were ever calibrated.</summary>
    public TableColumn? SpareFrames { get; init; }

    /// <summary>The column that gives the unit of each row's position.</summary>
    public TableColumn? Unit { get; init; }

    /// <summary>Columns with the very name of one that is used. They are no question as long as they agree.</summary>
    public (string Role, TableColumn Used, TableColumn Twin)[] Twins { get; init; } = [];

    public bool IsWide => Positions.Length > 1;

    /// <summary>Each column that is used, and what for.</summary>
    public IEnumerable<(string Role, TableColumn Column)> Taken(int dimension, bool countsFrames, string? lengthUnit)
    {
        if (Track is not null)
            yield return (TrackRoles.Track, Track);
        if (Clock is not null)
            yield return (countsFrames ? TrackRoles.Frame : TrackRoles.Time, Clock);
        foreach (var position in Positions)
        {
            foreach (var (role, column) in TrackRoles.Axes.Zip(position.Axes).Take(dimension))
                yield return (role, column with { Unit = column.Unit ?? lengthUnit });
            if (position.Likelihood is not null)
                yield return ("likelihood", position.Likelihood);
        }
        if (Unit is not null)
            yield return ("unit", Unit);
    }
}
