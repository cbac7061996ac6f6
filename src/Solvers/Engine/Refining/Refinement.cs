namespace MarkovianRobots;

/// <summary>
/// Solves a problem to a tolerance. It refines the grid, and for the master equation in 2D and 3D raises the angular
/// order, until the estimated error meets the tolerance at every time, or nothing more can be done. See "What a
/// tolerance means" in docs/methods.md.
/// </summary>
/// <remarks>
/// <para>At each time, error = grid's error + angular error + the equation's own error. The jobs are:</para>
/// <list type="bullet">
/// <item><see cref="ErrorBudget"/> shares the tolerance among these parts, and among time steps and iterations.</item>
/// <item><see cref="WorkBudget"/> says which grids the effort and the memory allow.</item>
/// <item><see cref="AngularLadder"/> chooses the angular order, and estimates the angular error.</item>
/// <item>
/// <see cref="GridLadder"/> solves on finer and finer grids at one order. Its <see cref="Extrapolation"/> gives the
/// values and the grid's error, which includes that of the time steps.
/// </item>
/// <item>
/// Both ladders get their solves from <see cref="AimedSolves"/>, which decides how accurate time steps are, and from
/// <see cref="GridSolves"/>, which does each solve once.
/// </item>
/// <item>In a box without time steps, a <see cref="StaircaseSearch"/> does the work of both ladders.</item>
/// <item><see cref="RefinementVerdict"/> records the outcome, and says why if it falls short.</item>
/// </list>
/// <para>
/// A tolerance out of reach must not cost accuracy. So the refinement goes as far as for a looser one; the angular
/// order is raised at a price only while the headings hold the larger error; and time steps aim no lower than the work
/// allows. The exception is <see cref="WorkBudget.RequireRoomToFinish"/>: in a box, a tolerance that no grid within the
/// memory could meet is refused at once. In a later attempt, that refusal leaves the earlier answer standing.
/// </para>
/// </remarks>
internal sealed class Refinement
{
    private readonly Problem problem;
    private readonly IProgress<double>? progress;
    private readonly ErrorBudget errorBudget;
    private readonly WorkBudget workBudget;
    private readonly AngularLadder angularLadder;
    private readonly GridLadder gridLadder;

    /// <summary>Takes the place of both ladders where it serves; otherwise null.</summary>
    private readonly StaircaseSearch? staircase;

    /// <param name="problem">The problem.</param>
    /// <param name="tolerance">The error allowed at each time, as <paramref name="distance"/> measures it.</param>
    /// <param name="answer">Answers the problem's question on one grid.</param>
    /// <param name="distance">Measures the difference between two answers at one time.</param>
    /// <param name="progress">Receives the share done.</param>
    /// <param name="grids">The grids; by default the problem's own cells.</param>
    public Refinement(
        Problem problem,
        double tolerance,
        GridAnswer answer,
        FrameDistance distance,
        IProgress<double>? progress,
        IGrids? grids = null
    )
    {
        this.problem = problem;
        this.progress = progress;
        Grids = grids ?? problem.NewGrids();
        errorBudget = new(tolerance, problem.Equation.OwnError);
        workBudget = new(problem, Grids);

        var gridSolves = new GridSolves(problem, Grids, workBudget, answer, progress);
        var solves = new AimedSolves(problem, gridSolves, workBudget, tolerance);
        angularLadder = new(problem, solves, errorBudget, workBudget, distance);
        gridLadder = new(problem, Grids, solves, errorBudget, workBudget, distance);
        if (Grids is BoxGrids && StaircaseSearch.Serves(problem))
            staircase = new(Grids, solves, errorBudget, workBudget, distance);
    }

    public IGrids Grids { get; }

    /// <summary>The best frame for each time, or a single one, and the record of how good they are.</summary>
    public (RefinedFrame[] Frames, RunRecord Run) Run()
    {
        workBudget.RequireRoomToStart(angularLadder.Order);
        var best = staircase?.Run() ?? BestAttempt();
        progress?.Report(1);

        var verdict = new RefinementVerdict(problem, Grids, errorBudget.Tolerance, best);
        return (best.Frames, verdict.ToRecord());
    }

    /// <summary>The same; null if the tolerance is not met, so that other grids should be tried.</summary>
    public (RefinedFrame[] Frames, RunRecord Run)? RunIfConverging()
    {
        try
        {
            var outcome = Run();
            return outcome.Run.Converged ? outcome : null;
        }
        catch (Exception failure) when (IsBeyondReach(failure))
        {
            return null;
        }
    }

    public static bool IsBeyondReach(Exception failure) =>
        failure is ConvergenceException or StudyException { LackedResources: true };

    // The loop ends: each round raises the order, or follows a resolution that no round has followed before, and the
    // rungs and the levels that fit in memory are finite. With several times, the level may fall as well as rise.
    private RefinementAttempt BestAttempt()
    {
        double[] angularErrors = angularLadder.RaiseWhileCheap();
        var latest = Attempt(angularErrors);
        var best = latest;
        HashSet<GridResolution> reached = [];
        while (!(latest.WorstError <= errorBudget.Tolerance))
        {
            angularErrors = angularLadder.RaiseWhileDominant(latest);
            bool hasHigherOrder = angularLadder.Order > latest.Order;
            bool isNewResolution = reached.Add(new(latest.Grid.Level, latest.Order));
            bool needsOtherGrid = isNewResolution && GridMustTakeLess(latest);
            if (!hasHigherOrder && !needsOtherGrid)
                break;

            try
            {
                latest = Attempt(angularErrors);
            }
            catch (Exception failure) when (IsBeyondReach(failure))
            {
                // There is an answer already, and it stands.
                break;
            }
            best = latest.WithBetterFramesOf(best);
        }
        return best;
    }

    /// <summary>Refines the grid at the present order, leaving room in the tolerance for the angular errors.</summary>
    private RefinementAttempt Attempt(double[] expectedAngularErrors)
    {
        int order = angularLadder.Order;
        var grid = gridLadder.Climb(order, expectedAngularErrors);

        // The angular errors are measured again on a fine grid, which sees more of the layers.
        double[] angularErrors = angularLadder.MeasureErrors(grid.LevelBeforeFinest);
        return new(grid, order, angularErrors, errorBudget.OwnError);
    }

    /// <summary>Whether the grid met its goal, but the headings then took more than was set aside for them.</summary>
    private bool GridMustTakeLess(RefinementAttempt attempt) =>
        attempt.Grid.Shortfall is null && !errorBudget.GridMeetsGoals(attempt.Grid.Frames, attempt.AngularErrors);
}
