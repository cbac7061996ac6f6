using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>
/// Solves a problem at any resolution, once each, and foresees what another would cost. It keeps the answers, but only
/// one grid is alive at a time.
/// </summary>
internal sealed class GridSolves(
    Problem problem,
    IGrids grids,
    WorkBudget workBudget,
    GridAnswer answer,
    IProgress<double>? progress
)
{
    /// <summary>The number of grids is unknown, so each takes this share of the progress that is left.</summary>
    private const double ProgressShare = 0.25;

    private readonly Dictionary<GridResolution, GridSolve> done = [];
    private readonly GridMemory memory = new(problem.MemoryLimit);
    private GridResolution? latest;

    /// <summary>The progress at the end of the latest solve that was begun.</summary>
    private double progressAtEnd;

    public GridSolve this[GridResolution resolution] => done[resolution];

    public bool Has(GridResolution resolution) => done.ContainsKey(resolution);

    /// <summary>The work that one solve would take, from that of another which is done.</summary>
    public double ExpectedWork(GridResolution wanted, GridResolution solved) =>
        ScaledByBytes(done[solved].Work, solved, wanted);

    /// <summary>
    /// The solve at a resolution, with time steps and iterations good enough for an error of <paramref name="aim"/>.
    /// One that is done already is returned as it is, whatever its aim was.
    /// </summary>
    public GridSolve Solve(GridResolution resolution, double aim)
    {
        if (done.TryGetValue(resolution, out var known))
            return known;

        problem.Cancellation.ThrowIfCancellationRequested();
        var stage = BeginStage(resolution);
        var solve = SolveOnNewGrid(resolution, aim, stage);
        progress?.Report(progressAtEnd);
        done[resolution] = solve;
        latest = resolution;
        return solve;
    }

    private static void RequireFinite(GridFrame[] frames)
    {
        if (Array.TrueForAll(frames, frame => Array.TrueForAll(frame.Values, double.IsFinite)))
            return;

        throw new ConvergenceException(
            "The solution is not finite on this grid. Use robots, or bring the rates closer together."
        );
    }

    private GridSolve SolveOnNewGrid(GridResolution resolution, double aim, IProgress<double>? stage)
    {
        long started = Stopwatch.GetTimestamp();
        memory.MakeRoomFor(resolution.BytesOn(grids));
        var grid = grids.Build(resolution.Level, resolution.Order);

        double fineness = grids.Cells(resolution.Level)[0] / grids.Cells(0)[0];
        double stepTolerance = ErrorBudget.StepTolerance(aim, fineness);
        grid.Accuracy = ErrorBudget.IterationAccuracy(aim, stepTolerance, problem.StepsInTime);
        grid.WorkLimit = workBudget.GiveUpAt(resolution.Level);

        var frames = answer(grid, new(stepTolerance, grid.WorkLimit, stage));
        RequireFinite(frames);
        grid.Release();
        return new(frames, aim, stepTolerance, grid.Work, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    /// <summary>A cost at one resolution, carried to another as if it were proportional to the memory.</summary>
    private double ScaledByBytes(double cost, GridResolution from, GridResolution to) =>
        cost * to.BytesOn(grids) / from.BytesOn(grids);

    private IProgress<double>? BeginStage(GridResolution resolution)
    {
        double progressAtStart = progressAtEnd;
        progressAtEnd += (1 - progressAtEnd) * ProgressShare;
        if (progress is null)
            return null;

        double? expectedSeconds = latest is { } last ? ScaledByBytes(done[last].Seconds, last, resolution) : null;
        string cells = GridResolution.Describe(grids.Cells(resolution.Level));
        string name = $"{RunRecord.NameOf(problem.Equation.Method)}, grid {done.Count + 1} ({cells} cells)";
        var part = ProgressRelay.Part(progress, progressAtStart, progressAtEnd);
        return ProgressRelay.Stage(part, name, expectedSeconds);
    }
}
