namespace MarkovianRobots;

/// <summary>Whether a grid's error has an expansion in even powers of the cell size. A kink that cuts through cells disturbs it, and a jump destroys it.</summary>
internal enum Smoothness
{
    Smooth,
    Kinked,
    Broken,
}

/// <summary>Richardson's table over results on finer and finer grids, and an estimate of the best entry's error.</summary>
internal sealed class Extrapolation(Func<double[], double[], double> distance, Smoothness smoothness)
{
    private const int Columns = 3;
    private readonly List<double> finenesses = [];
    private double[][] row = [];
    private double[] changes = [];

    public double[] Best { get; private set; } = [];

    /// <summary>Infinite until there are three grids: two can agree by chance.</summary>
    public double Error { get; private set; } = double.PositiveInfinity;

    public int Count => finenesses.Count;

    /// <summary>Adds the result on a grid with this many cells in unit length.</summary>
    public void Add(double fineness, double[] result)
    {
        finenesses.Add(fineness);
        var next = new double[smoothness == Smoothness.Broken ? 1 : Math.Min(Count, Columns)][];
        next[0] = result;
        for (int j = 1; j < next.Length; j++)
        {
            double weight = 1 / (Math.Pow(fineness / finenesses[^(j + 1)], Discretisation.Order) - 1);
            next[j] = [.. next[j - 1]];
            Vectors.AddScaled(next[j], weight, next[j - 1]);
            Vectors.AddScaled(next[j], -weight, row[j - 1]);
        }
        double[] latest = [.. row.Select((before, j) => distance(before, next[j]))];
        (Best, Error) = (next[^1], double.PositiveInfinity);
        for (int j = 0; j < latest.Length && Count >= 3; j++)
        {
            double estimate = Estimate(latest[j], j < changes.Length ? changes[j] : null, fineness / finenesses[^2], j);
            if (estimate < Error)
                (Best, Error) = (next[j], estimate);
        }
        (row, changes) = (next, latest);
    }

    // The last change measures the error of the grid before, so taking it whole leaves a margin. It is raised where the
    // grids are close together, where the changes shrink slowly, and where one has dropped by more than the order explains.
    private double Estimate(double change, double? before, double ratio, int column)
    {
        if (smoothness == Smoothness.Broken)
            return Math.Max(change, (before ?? 0) / ratio) / (Math.Min(ratio, 1.5) - 1);
        double factor = Math.Max(1, 1 / (Math.Pow(ratio, 1.5) - 1));
        if (smoothness == Smoothness.Kinked)
            return factor * Math.Max(change, before / ratio ?? double.PositiveInfinity);
        if (before is not > 0)
            return factor * change;
        double shrinkage = Math.Min(0.9, change / before.Value);
        return Math.Max(
            Math.Max(factor, shrinkage / (1 - shrinkage)) * change,
            before.Value / Math.Pow(Math.Max(ratio, 1.5), 2 * column + 4)
        );
    }
}
