namespace MarkovianRobots;

/// <summary>Where a table keeps its tracks, times and positions.</summary>
/// <param name="Name">The tracker, or the kind of table.</param>
/// <param name="Positions">The positions in each row.</param>
/// <param name="Clock">The column of times or frames; null if each row is the next frame.</param>
/// <param name="ClockRole"><see cref="TrackRoles.Time"/> or <see cref="TrackRoles.Frame"/>.</param>
internal sealed record TrackLayout(string Name, PositionColumns[] Positions, TableColumn? Clock, string ClockRole)
{
    /// <summary>The column that names each row's track.</summary>
    public TableColumn? Track { get; init; }

    /// <summary>The frames beside a clock of times, which show whether those were ever calibrated.</summary>
    public TableColumn? SpareFrames { get; init; }

    /// <summary>The column that gives the unit of each row's position.</summary>
    public TableColumn? Unit { get; init; }

    /// <summary>The columns that must agree with one that is used, in every row that is read.</summary>
    public TwinColumns[] Twins { get; init; } = [];

    public bool IsWide => Positions.Length > 1;

    /// <summary>The number of coordinates in each position.</summary>
    public int AxisCount => Positions[0].Axes.Length;

    /// <summary>Each column that is used, and what for.</summary>
    /// <param name="dimension">The number of axes that the tracks keep.</param>
    /// <param name="countsFrames">Whether the clock is taken for frames, whatever its name.</param>
    /// <param name="unitInRows">The unit of the positions whose columns state none.</param>
    public IEnumerable<ColumnUse> Uses(int dimension, bool countsFrames, string? unitInRows)
    {
        if (Track is not null)
            yield return new(TrackRoles.Track, Track);
        if (Clock is not null)
            yield return new(countsFrames ? TrackRoles.Frame : TrackRoles.Time, Clock);
        foreach (var position in Positions)
        {
            foreach (var (axis, column) in position.Coordinates(dimension))
                yield return new(axis, column with { Unit = column.Unit ?? unitInRows });
            if (position.Likelihood is not null)
                yield return new("likelihood", position.Likelihood);
        }
        if (Unit is not null)
            yield return new("unit", Unit);
    }
}
