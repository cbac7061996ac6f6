namespace MarkovianRobots;

/// <summary>Judges a refinement's best attempt, and if it misses the tolerance, says by how much and why.</summary>
internal sealed class RefinementVerdict(Problem problem, IGrids grids, double tolerance, RefinementAttempt attempt)
{
    private bool IsMaster => problem.Equation.Method == Method.Master;

    public RunRecord ToRecord()
    {
        var shortfall = attempt.WorstError <= tolerance ? null : MainShortfall();
        return new(problem.Equation.Method)
        {
            Tolerance = tolerance,
            ErrorEstimate = attempt.WorstError,
            Cells = problem.CellsAlongAllAxes(grids.Cells(attempt.Grid.Level)),
            AngularOrder = IsMaster ? attempt.Order : null,
            LackedResources = shortfall?.LackedResources ?? false,
            Warnings = shortfall is null ? problem.Warnings : [Warning(shortfall), .. problem.Warnings],
        };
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

    private string Warning(Shortfall shortfall) =>
        shortfall.Warning(tolerance, problem.Times, attempt.Frames) + LikelyCause();

    /// <summary>A further sentence if the study is of a kind that converges slowly; otherwise none.</summary>
    private string LikelyCause()
    {
        if (grids.Smoothness == Smoothness.Broken)
            return " A jump cuts through the cells, which makes convergence slow; robots have no such limit.";
        if (IsMaster && problem.StepsInTime && problem.Start.Point is not null)
        {
            return " A point start sends out sharp fronts, which no grid resolves until they have faded; "
                + "later times, a start density or robots avoid them.";
        }
        return "";
    }
}
