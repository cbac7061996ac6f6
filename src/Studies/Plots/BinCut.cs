namespace MarkovianRobots;

/// <summary>The lines and planes of bins that pass through one bin.</summary>
internal sealed class BinCut(Binning bins, int through)
{
    /// <summary>The centre of the bin that they pass through.</summary>
    public double[] Centre => bins.Centre(through);

    /// <summary>The values on the line along an axis.</summary>
    public double[] Line(double[] values, int axis) =>
        [.. Enumerable.Range(0, bins.Counts[axis]).Select(index => values[Moved(through, axis, index)])];

    /// <summary>A map of the values on the plane of two axes.</summary>
    public Figure Map(double[] values, int across, int up, string title, Interval scale, bool diverging = false)
    {
        var map = Frame(across, up, title) with { Scale = scale, Diverging = diverging };
        return map.Draw(Plane(values, across, up));
    }

    /// <summary>A map of the bins on the plane of two axes, yet to be drawn.</summary>
    public HeatMap Frame(int across, int up, string title) =>
        new(
            Captions.OfMap(title, Centre, across, up),
            SpaceTime.AxisNames[across],
            SpaceTime.AxisNames[up],
            HeatMap.Edges(bins.Size[across], bins.Counts[across]),
            HeatMap.Edges(bins.Size[up], bins.Counts[up])
        );

    /// <summary>The values on the plane of two axes, by column and row.</summary>
    public Func<int, int, double> Plane(double[] values, int across, int up) =>
        (column, row) => values[Moved(Moved(through, across, column), up, row)];

    /// <summary>The bin with a given index along one axis, and otherwise the same indices as another.</summary>
    private int Moved(int bin, int axis, int index)
    {
        int stride = 1;
        for (int later = axis + 1; later < bins.Dimension; later++)
            stride *= bins.Counts[later];
        return bin + (index - bins.Along(bin, axis)) * stride;
    }
}
