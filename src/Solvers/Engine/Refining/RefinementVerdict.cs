namespace MarkovianRobots;

/// <summary>Judges a refinement's best attempt, and if it misses the tolerance, says by how much and why.</summary>
internal sealed class RefinementVerdict(Problem problem, IGrids grids, double tolerance, RefinementAttempt attempt)
{
    private bool IsMaster => problem.Equation.Method == Method.Master;

    /// <summary>Says at which times the tolerance is missed, by how much, and why.</summary>
    public static string Missed(Problem problem, double tolerance, RefinedFrame[] frames, Shortfall shortfall)
    {
        int missedFrames = frames.Count(frame => frame.Error > tolerance);
        var missed = problem.Times.Zip(frames).Where(pair => pair.Second.Error > tolerance);
        string when = missedFrames == frames.Length ? "" : $" at t = {Words.List(missed.Select(pair => pair.First.Text(4)))}";
        string about = missedFrames > 1 ? "up to about" : "about";
        return $"The tolerance {tolerance.Text(2)} was not reached{when}: "
            + $"the error is {about} {frames.Max(frame => frame.Error).Text(2)}, and {shortfall.Reason}.";
    }

    public RunRecord ToRecord()
    {
        var shortfall = attempt.WorstError <= tolerance ? null : MainShortfall();
        return new(problem.Equation.Method)
        {
            Tolerance = tolerance,
            ErrorEstimate = attempt.WorstError,
            Cells = CellsAlongAllAxes(),
            AngularOrder = IsMaster ? attempt.Order : null,
            LackedResources = shortfall?.LackedResources ?? false,
            Warnings = shortfall is null ? problem.Warnings : [Warning(shortfall), .. problem.Warnings],
        };
    }

    /// <summary>The finest grid's cells. An axis that the problem has dropped counts as one cell.</summary>
    private int[] CellsAlongAllAxes()
    {
        double[] alongKeptAxes = grids.Cells(attempt.Grid.Level);
        int[] cells = [.. Enumerable.Repeat(1, problem.Arena.Dimension)];
        for (int index = 0; index < problem.Axes.Length; index++)
            cells[problem.Axes[index]] = (int)alongKeptAxes[index];
        return cells;
    }

    /// <summary>What has kept the largest of the three parts of the error from falling.</summary>
    private Shortfall MainShortfall()
    {
        double angularError = attempt.AngularErrors.Max();
        bool gridIsWorst = attempt.Grid.WorstError >= Math.Max(angularError, attempt.OwnError);
        if (gridIsWorst && attempt.Grid.Shortfall is { } ofGrid)
            return ofGrid;
        if (angularError > attempt.OwnError)
            return Shortfall.Headings(attempt.Order, lackedResources: attempt.Order < AngularLadder.HighestOrder);

        return Shortfall.Reduction;
    }

    private string Warning(Shortfall shortfall) => Missed(problem, tolerance, attempt.Frames, shortfall) + LikelyCause();

    /// <summary>A further sentence if the study is of a kind that converges slowly; otherwise none.</summary>
    private string LikelyCause()
    {
        if (grids.Smoothness == Smoothness.Broken)
            return " A jump cuts through the cells, which makes convergence slow; robots have no such limit.";
        if (IsMaster && problem.Start.Point is not null)
        {
            return " A point start sends out sharp fronts, which no grid resolves until they have faded; "
                + "later times, a start density or robots avoid them.";
        }
        return "";
    }
}
