namespace MarkovianRobots;

/// <summary>
/// Points that are scattered over an arena at t = 0, and crowd where its fields or the robot's coefficients bend, so
/// that a narrow peak gets its share. The numbers are empirical.
/// </summary>
internal sealed class ArenaSamples
{
    private const int FirstCells = 8;

    /// <summary>Over a cell, no formula bends by more than this share of its range.</summary>
    private const double BendShare = 0.02;

    /// <summary>No cell is halved below this share of its axis.</summary>
    private const double FinestCell = 1e-4;

    /// <summary>For each axis, the edges of cells that get equal shares of the points.</summary>
    private readonly List<double>[] edges;

    /// <summary>For each axis, those edges and the grid lines of tables, in order.</summary>
    private readonly double[][] cuts;

    public ArenaSamples(Study study)
    {
        var domain = study.Domain;
        var formulas = study.Fields.All.Select(field => field.Formula).Concat(study.Composed);
        var features = new Features(formulas, SpaceTime.Variables, domain.Extent(0));
        List<double> EdgesAlong(int axis)
        {
            var whole = new Interval(0, domain.Lengths[axis]);
            var even = Enumerable.Range(0, FirstCells + 1).Select(i => whole.GridPoint(i, FirstCells + 1));
            return features.Refine(axis, [.. even.Union(features.Switches(axis)).Order()], BendShare, FinestCell);
        }

        edges = [.. domain.Axes.Select(EdgesAlong)];
        cuts = [.. domain.Axes.Select(axis => edges[axis].Union(features.Knots(axis)).Order().ToArray())];
    }

    /// <summary>One of the points, as a point of <see cref="SpaceTime"/>.</summary>
    public double[] Point(int index)
    {
        var point = new double[SpaceTime.Coordinates];
        foreach (var (axis, along) in edges.Index())
        {
            double cells = SpaceTime.ScatteredShare(index, axis) * (along.Count - 1);
            point[axis] = new Interval(along[(int)cells], along[(int)cells + 1]).At(cells % 1);
        }
        return point;
    }

    /// <summary>The shares of the way, in order, at which a straight line passes from one cell to the next.</summary>
    public IEnumerable<double> CutsBetween(double[] from, double[] to)
    {
        IEnumerable<double> Along(double[] places, int axis) =>
            places.Select(place => (place - from[axis]) / (to[axis] - from[axis]));
        return cuts.SelectMany(Along).Where(share => share is > 0 and < 1).Distinct().Order();
    }
}
