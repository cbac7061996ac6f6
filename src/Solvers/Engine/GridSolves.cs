using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>A family of grids of one shape, from coarse to fine.</summary>
internal interface IGrids
{
    Smoothness Smoothness { get; }

    /// <summary>
    /// The cells along each of the problem's axes, as doubles: a grid that is only considered may be huge.
    /// </summary>
    double[] Cells(int level);

    double Bytes(int level, int order);

    Mesh[] Meshes(int level);

    Discretisation Build(int level, int order);
}

/// <summary>What a grid gives at one time.</summary>
internal sealed record GridFrame(double[] Values, Peak? Peak = null);

/// <summary>The local error allowed in a time step, the work allowed, and where to report the share done.</summary>
internal sealed record StepControl(double Tolerance, double WorkLimit, IProgress<double>? Progress = null);

/// <summary>A grid's answer: a frame for each time, or a single one.</summary>
internal delegate GridFrame[] GridAnswer(Discretisation grid, StepControl control);

/// <summary>A solve that is done: its frames, the tolerance that its steps aimed at, and its cost.</summary>
internal sealed record GridSolve(GridFrame[] Frames, double Aim, double StepTolerance, double Work, double Seconds);

/// <summary>Solves a problem on any grid of its family, once each, and foresees what another grid would cost.</summary>
internal sealed class GridSolves(Problem problem, GridAnswer answer, IProgress<double>? progress)
{
    /// <summary>
    /// An error estimate needs this many grids, so they may overrun the work limit further than later ones.
    /// </summary>
    public const int FirstGrids = 3;

    private const double FirstOverrun = 6,
        LaterOverrun = 1.5;

    /// <summary>The work of the largest grid at an effort of one, in nominal nanoseconds.</summary>
    private const double LineWork = 1e10,
        BoxWork = 8e10;

    /// <summary>In 1D fresh memory is most of the work, so a grid's bytes are limited too.</summary>
    private const double LineBytes = 2e9;

    /// <summary>
    /// Before a grid this large is built, the one before must be gone: the memory estimate counts one.
    /// </summary>
    private const double LargeBytes = 3e8;

    private readonly Dictionary<(int Level, int Order), GridSolve> done = [];
    private (int Level, int Order)? latest;
    private double shown;

    public IGrids Grids { get; } = problem.NewGrids();

    public double WorkLimit => problem.Options.Effort * (problem.Axes.Length == 1 ? LineWork : BoxWork);

    public GridSolve this[int level, int order] => done[(level, order)];

    public bool Has(int level, int order) => done.ContainsKey((level, order));

    /// <summary>The work that one grid would take, from that of another which is done.</summary>
    public double ExpectedWork(int level, int order, (int Level, int Order) known) =>
        done[known].Work * Grids.Bytes(level, order) / Grids.Bytes(known.Level, known.Order);

    /// <summary>What stands in the way of a grid that would take so much work; null if nothing does.</summary>
    public Shortfall? Obstacle(int level, int order, double work)
    {
        double bytes = Grids.Bytes(level, order);
        if (bytes > problem.MemoryLimit)
            return Shortfall.Memory(bytes);

        bool tooLarge = problem.Axes.Length == 1 && bytes > problem.Options.Effort * LineBytes;
        return tooLarge || work > WorkLimit ? Shortfall.Work : null;
    }

    /// <summary>
    /// The solve on a grid, with time steps and iterations good enough for an error of <paramref name="aim"/>.
    /// </summary>
    public GridSolve Solve(int level, int order, double aim)
    {
        if (done.TryGetValue((level, order), out var known))
            return known;

        problem.Cancellation.ThrowIfCancellationRequested();
        var stage = BeginStage(level, order);
        long started = Stopwatch.GetTimestamp();
        if (Grids.Bytes(level, order) > LargeBytes)
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        var grid = Grids.Build(level, order);
        double stepTolerance = StepTolerance(level, aim);
        grid.Accuracy = Math.Max(1e-13, problem.Times.Length > 0 ? stepTolerance / 50 : aim / 2000);
        grid.WorkLimit = (level < FirstGrids ? FirstOverrun : LaterOverrun) * WorkLimit;
        var frames = answer(grid, new(stepTolerance, grid.WorkLimit, stage));
        if (!frames.All(frame => Array.TrueForAll(frame.Values, double.IsFinite)))
        {
            throw new ConvergenceException(
                "The solution is not finite on this grid. Use robots, or bring the rates closer together."
            );
        }

        progress?.Report(shown);
        grid.Release();
        latest = (level, order);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return done[(level, order)] = new(frames, aim, stepTolerance, grid.Work, seconds);
    }

    // Time errors shrink with the cells, so the differences between grids measure them too.
    private double StepTolerance(int level, double aim)
    {
        double fineness = Grids.Cells(level)[0] / Grids.Cells(0)[0];
        return Math.Max(1e-14, aim / Math.Min(200, 2 * Math.Pow(fineness, Discretisation.Order)));
    }

    // The number of grids is unknown, so each takes a quarter of the progress that is left.
    private IProgress<double>? BeginStage(int level, int order)
    {
        double from = shown;
        shown += (1 - shown) / 4;
        if (progress is null)
            return null;

        double? seconds = null;
        if (latest is { } last)
            seconds = done[last].Seconds * Grids.Bytes(level, order) / Grids.Bytes(last.Level, last.Order);

        string cells = string.Join(" × ", Grids.Cells(level).Select(count => count.Text()));
        string name = $"{RunRecord.NameOf(problem.Equation.Method)}, grid {done.Count + 1} ({cells} cells)";
        return ProgressRelay.Stage(ProgressRelay.Part(progress, from, shown), name, seconds);
    }
}
