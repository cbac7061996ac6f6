namespace MarkovianRobots;

/// <summary>Equal cells on the plane of two axes through a point, at whose centres a map samples a function.</summary>
internal sealed class PlaneCut(Domain domain, double[] through, int across, int up)
{
    /// <summary>The cells along each of the two axes.</summary>
    public const int Cells = 48;

    /// <summary>A plane through the middle of the arena, along the first axes on which a field depends.</summary>
    public static PlaneCut Showing(NamedField field, Domain domain)
    {
        bool Varies(int axis) => field.Formula.DependsOn(SpaceTime.AxisNames[axis]);
        int[] axes = [.. domain.Axes.OrderByDescending(Varies).Take(2).Order()];
        return new(domain, Array.ConvertAll(domain.Lengths, length => length / 2), axes[0], axes[1]);
    }

    /// <summary>The position of a cell's centre.</summary>
    public double[] At(int column, int row)
    {
        double[] position = [.. through];
        position[across] = (column + 0.5) / Cells * domain.Lengths[across];
        position[up] = (row + 0.5) / Cells * domain.Lengths[up];
        return position;
    }

    /// <summary>A map of these cells, yet to be drawn.</summary>
    public HeatMap Frame(string title) =>
        new(
            Captions.OfMap(title, through, across, up),
            SpaceTime.AxisNames[across],
            SpaceTime.AxisNames[up],
            HeatMap.Edges(domain.Lengths[across], Cells),
            HeatMap.Edges(domain.Lengths[up], Cells)
        );
}
