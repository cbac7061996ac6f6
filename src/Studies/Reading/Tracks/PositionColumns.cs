namespace MarkovianRobots;

/// <summary>The columns of one position in a row. A wide table has one such set for each track.</summary>
/// <param name="Track">The track's name; null where a column gives it.</param>
/// <param name="Axes">The columns of x, and of y and z if there are any.</param>
/// <param name="Likelihood">The column of the tracker's confidence.</param>
internal sealed record PositionColumns(string? Track, TableColumn[] Axes, TableColumn? Likelihood = null)
{
    /// <summary>The columns of the first few axes, each with its axis as its role.</summary>
    public IEnumerable<ColumnUse> Coordinates(int dimension) =>
        Axes.Take(dimension).Select((column, axis) => new ColumnUse(TrackRoles.Axes[axis], column));
}
