namespace MarkovianRobots;

/// <summary>
/// Richardson's table over results on finer and finer grids, and an estimate of the best entry's error. See "What a
/// tolerance means" in docs/methods.md.
/// </summary>
/// <remarks>
/// <para>
/// The result on grid k, with n_k cells along an axis, is T(k, 0) = exact + a/n_k² + b/n_k⁴ + ... Each further column
/// removes one term: T(k, j) = T(k, j−1) + (T(k, j−1) − T(k−1, j−1)) / ((n_k/n_{k−j})² − 1), which has order 2j + 2.
/// </para>
/// <para>
/// A column's change is the distance from T(k−1, j) to T(k, j). It measures the error of the grid before, so taking it
/// whole as the error of T(k, j) leaves a margin. The column with the least estimated error gives the answer. The
/// further margins are empirical.
/// </para>
/// </remarks>
internal sealed class Extrapolation(FrameDistance distance, Smoothness smoothness)
{
    public const int Columns = 3;

    /// <summary>There is no estimate before the third grid, which is this level: two can agree by chance.</summary>
    public const int FirstEstimatedLevel = 2;

    /// <summary>The lowest order of convergence that is allowed for, unless a jump cuts through cells.</summary>
    private const double WaryOrder = 1.5;

    /// <summary>Where a jump cuts through cells, a grid is trusted to divide the error by at most this.</summary>
    private const double MostGainAtJumps = 1.5;

    /// <summary>Changes that shrink more slowly, or grow, are summed as a geometric series of this ratio.</summary>
    private const double SlowestShrinkage = 0.9;

    /// <summary>In judging how far a change can drop, grids count as at least this many times finer.</summary>
    private const double LeastCellRatio = 1.5;

    /// <summary>The highest order of convergence that is believed of modes.</summary>
    private const int BestOrderOfModes = 12;

    /// <summary>n_k for each grid so far.</summary>
    private readonly List<double> cellCounts = [];

    /// <summary>T(k, j) for the latest grid, by column.</summary>
    private double[][] lastRow = [];

    /// <summary>The change that the latest grid made, in each column that the grid before it had.</summary>
    private double[] lastChanges = [];

    /// <summary>The entry of the latest row with the least estimated error.</summary>
    public double[] Best { get; private set; } = [];

    /// <summary>The estimated error of <see cref="Best"/>; infinite before <see cref="FirstEstimatedLevel"/>.</summary>
    public double Error { get; private set; } = double.PositiveInfinity;

    /// <summary>Adds the result on the next grid, which has so many cells along an axis.</summary>
    public void Add(double cells, double[] result)
    {
        double[][] row = NextRow(cells, result);
        var changes = new double[lastRow.Length];
        for (int column = 0; column < changes.Length; column++)
            changes[column] = distance(lastRow[column], row[column]);

        Best = row[^1];
        Error = double.PositiveInfinity;
        int level = cellCounts.Count;
        if (level >= FirstEstimatedLevel)
            ChooseBest(row, changes, cellRatio: cells / cellCounts[^1]);

        cellCounts.Add(cells);
        lastRow = row;
        lastChanges = changes;
    }

    // Convergence is of first order at best, and erratic, so the change before counts too.
    private static double ErrorWithJumps(double change, double? changeBefore, double cellRatio)
    {
        double expectedChange = (changeBefore ?? 0) / cellRatio;
        return Math.Max(change, expectedChange) / (Math.Min(cellRatio, MostGainAtJumps) - 1);
    }

    // A change may be small by chance, so it is believed only as far as first order explains, and never alone.
    private static double ErrorWithKinks(double change, double? changeBefore, double cellRatio)
    {
        if (changeBefore is not { } before)
            return double.PositiveInfinity;

        return MarginForCloseGrids(cellRatio) * Math.Max(change, before / cellRatio);
    }

    private static double ErrorIfSmooth(double change, double? changeBefore, double cellRatio, int bestOrder)
    {
        double margin = MarginForCloseGrids(cellRatio);
        if (changeBefore is not > 0)
            return margin * change;

        // Where the changes shrink slowly, those still to come add up to more than the last.
        double shrinkage = Math.Min(SlowestShrinkage, change / changeBefore.Value);
        double fromChange = Math.Max(margin, shrinkage / (1 - shrinkage)) * change;

        // A change that has dropped by more than even the best order explains has done so by chance.
        double leastCredible = changeBefore.Value / Math.Pow(Math.Max(cellRatio, LeastCellRatio), bestOrder);
        return Math.Max(fromChange, leastCredible);
    }

    private static int OrderOf(int column) => Discretisation.ConvergenceOrder * (column + 1);

    // At order p the error is change/(ratio^p − 1), which exceeds the change if the grids are close together.
    private static double MarginForCloseGrids(double cellRatio) =>
        Math.Max(1, 1 / (Math.Pow(cellRatio, WaryOrder) - 1));

    private double[][] NextRow(double cells, double[] result)
    {
        int columns = smoothness is Smoothness.Broken or Smoothness.Analytic
            ? 1
            : Math.Min(cellCounts.Count + 1, Columns);
        var row = new double[columns][];
        row[0] = result;
        for (int column = 1; column < columns; column++)
        {
            double weight = 1 / (Math.Pow(cells / cellCounts[^column], Discretisation.ConvergenceOrder) - 1);
            row[column] = [.. row[column - 1]];
            Vectors.AddScaled(row[column], weight, row[column - 1]);
            Vectors.AddScaled(row[column], -weight, lastRow[column - 1]);
        }
        return row;
    }

    private void ChooseBest(double[][] row, double[] changes, double cellRatio)
    {
        for (int column = 0; column < changes.Length; column++)
        {
            double? changeBefore = column < lastChanges.Length ? lastChanges[column] : null;
            double error = smoothness switch
            {
                Smoothness.Smooth => ErrorIfSmooth(changes[column], changeBefore, cellRatio, OrderOf(column + 1)),
                Smoothness.Analytic => ErrorIfSmooth(changes[column], changeBefore, cellRatio, BestOrderOfModes),
                Smoothness.Kinked => ErrorWithKinks(changes[column], changeBefore, cellRatio),
                Smoothness.Broken => ErrorWithJumps(changes[column], changeBefore, cellRatio),
            };
            if (error < Error)
            {
                Best = row[column];
                Error = error;
            }
        }
    }
}
