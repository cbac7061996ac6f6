namespace MarkovianRobots;

/// <summary>A family of grids of one shape, from coarse to fine.</summary>
internal interface IGrids
{
    Smoothness Smoothness { get; }

    /// <summary>The cells along each of the problem's axes, as doubles because a grid that is only considered may be huge.</summary>
    double[] Cells(int level);

    double Bytes(int level, int order);

    Discretisation Build(int level, int order);
}

/// <summary>A grid's answer, given the local error allowed in time and the work allowed.</summary>
internal delegate double[] GridAnswer(Discretisation grid, double stepTolerance, double workLimit, IProgress<double>? progress);

/// <summary>Refines the grid, and in 2D and 3D the angular order, until the estimated error meets a tolerance or the work runs out.</summary>
internal sealed class Refinement(Problem problem, double tolerance, GridAnswer answer, Func<double[], double[], double> distance, IProgress<double>? progress)
{
    private static readonly int[] Orders = [1, 3, 5, 7, 11, 15, 23, 31, 47, 63, 95, 127];
    private readonly IGrids grids = problem.Axes.Length == 1 ? new LineGrids(problem) : new BoxGrids(problem);
    private readonly Dictionary<(int Level, int Order), (double[] Result, double Work)> known = [];
    private double shown;
    private string shortfall = "rounding errors set in";

    private bool HasHeadings => problem.Equation.Method == Method.Master && problem.Arena.Dimension > 1;

    private bool IsBroken => grids.Smoothness == Smoothness.Broken;

    private double WorkLimit => problem.Options.Effort * (problem.Axes.Length == 1 ? 1e10 : 8e10);

    private double MemoryLimit => problem.MemoryLimit;

    public (double[] Values, RunRecord Run) Run()
    {
        bool searches = HasHeadings && problem.Options.AngularOrder is null;
        int rung = 1;
        int Order() => searches ? Orders[rung] : HasHeadings ? problem.Options.AngularOrder!.Value : 1;
        double angular = 0;
        // The order is chosen on a coarse grid, and checked again on a fine one, which sees more of the layers.
        void RaiseOrder(int level)
        {
            while (searches && (angular = 1.5 * distance(Result(level, Orders[rung - 1]), Result(level, Orders[rung]))) > tolerance / 2 && rung + 1 < Orders.Length
                && Affordable(level + 1, Orders[rung + 1], level, Orders[rung]))
            {
                rung++;
            }
        }

        RequireRoom(problem.Options.Cells is null ? 2 : 1, Order(), null);
        RaiseOrder(0);
        double allowance = angular + problem.Equation.OwnError;
        (double[] Values, double Error, int Level) found;
        while (true)
        {
            var (used, goal) = (rung, Math.Max(tolerance - allowance, Math.Max(angular, tolerance) / 3));
            found = problem.Options.Cells is null ? Refine(Order(), goal) : Fixed(Order());
            RaiseOrder(Math.Max(0, found.Level - 1));
            // If the headings now take more of the tolerance than was set aside, the grid must take less. Earlier solves are remembered.
            bool squeezed = found.Error <= goal && found.Error + angular > tolerance && angular > allowance;
            allowance = rung == used ? Math.Max(allowance, angular) : angular;
            if (rung == used && !squeezed) break;
        }
        double error = Math.Max(1e-15, found.Error + angular + problem.Equation.OwnError);
        double[] cells = grids.Cells(found.Level);
        if (angular > found.Error) shortfall = $"the headings need an angular order above {Order()}";
        progress?.Report(1);
        return (found.Values, new RunRecord(problem.Equation.Method)
        {
            Tolerance = tolerance,
            ErrorEstimate = error,
            Cells = [.. Enumerable.Range(0, problem.Arena.Dimension).Select(axis => Array.IndexOf(problem.Axes, axis) is >= 0 and int at ? (int)cells[at] : 1)],
            AngularOrder = problem.Equation.Method == Method.Master ? Order() : null,
            LackedResources = error > tolerance && shortfall.Contains("grid", StringComparison.Ordinal) && problem.Options.Cells is null,
            Warnings = error <= tolerance ? problem.Warnings : [Shortfall(error), .. problem.Warnings],
        });
    }

    private string Shortfall(double error) => $"The tolerance {tolerance.Text(2)} was not reached: the error is about {error.Text(2)}, and {shortfall}."
        + (IsBroken ? " A jump cuts through the cells, which makes convergence slow; robots have no such limit."
        : problem.Equation.Method == Method.Master && problem.Question != Question.Stationary && problem.Start.Point is not null
            ? " A point start sends out sharp fronts, which no grid resolves until they have faded; later times, a start density or robots avoid them." : "");

    // The user's grid is level 0. Its error is at most twice its distance from the doubled grid if the order is at least one.
    private (double[], double, int) Fixed(int order)
    {
        shortfall = "the grid is fixed";
        return (Result(0, order), 2 * distance(Result(0, order), Result(1, order)), 0);
    }

    private (double[], double, int) Refine(int order, double goal)
    {
        var table = new Extrapolation(distance, grids.Smoothness);
        double least = double.PositiveInfinity;
        for (int level = 0, stalled = 0; ; level++)
        {
            try
            {
                table.Add(grids.Cells(level)[0], Result(level, order));
            }
            catch (ConvergenceException) when (table.Count >= 3)
            {
                shortfall = "the next grid could not be solved within the work allowed";
                return (table.Best, table.Error, level - 1);
            }
            (stalled, least) = table.Error < least ? (0, table.Error) : (stalled + (least < 1e-9 ? 1 : 0), least);
            if (table.Error <= goal || stalled == 2) return (table.Best, table.Error, level);
            if (level < 2) continue;
            if (problem.Axes.Length > 1 && !IsBroken) RequireRoom(level, order, table.Error);
            if (!Affordable(level + 1, order, level, order) || Hopeless(level, order, table.Error / goal)) return (table.Best, table.Error, level);
        }
    }

    private bool Affordable(int level, int order, int doneLevel, int doneOrder)
    {
        double bytes = grids.Bytes(level, order), growth = bytes / grids.Bytes(doneLevel, doneOrder);
        shortfall = bytes > MemoryLimit ? $"a finer grid needs {Machine.Describe(bytes)} of memory" : "a finer grid needs more work than the effort allows";
        return bytes <= (problem.Axes.Length == 1 ? Math.Min(MemoryLimit, problem.Options.Effort * 2e9) : MemoryLimit) && known[(doneLevel, doneOrder)].Work * growth <= WorkLimit;
    }

    // Once the work is noticeable, it stops if even fourth-order convergence (second, beside a jump) could not close the gap with the work that is left.
    private bool Hopeless(int level, int order, double gap) => known[(level, order)].Work / WorkLimit is > 0.02 and double spent
        && gap > Math.Pow(2 / spent, (IsBroken ? 2.0 : 4) / (problem.Axes.Length + (problem.Times.Length > 0 ? 1 : 0)));

    // Refuses as soon as even sixth-order convergence from here could not reach the tolerance within the memory.
    private void RequireRoom(int level, int order, double? error)
    {
        int needed = level;
        while (error * Math.Pow(grids.Cells(level)[0] / grids.Cells(needed)[0], 6) > tolerance && needed < 60) needed++;
        double bytes = grids.Bytes(needed, order);
        if (bytes <= MemoryLimit) return;
        throw new StudyException(
            $"This solve needs a grid of at least {string.Join(" × ", grids.Cells(needed).Select(cells => cells.Text()))} cells and {Machine.Describe(bytes)} of memory, and the limit is {Machine.Describe(MemoryLimit)}.",
            error is { } reached ? $"A tolerance of {(2.2 * Math.Max(reached, tolerance)).Text(2)} would fit. Robots need almost no memory."
                : "No tolerance would fit: this grid is set by the bins, by the field's finest feature, or by the run length beside a jump. Use fewer bins, a smoother field, or robots.")
        { LackedResources = true };
    }

    private double[] Result(int level, int order)
    {
        if (known.TryGetValue((level, order), out var done)) return done.Result;
        problem.Cancellation.ThrowIfCancellationRequested();
        // The memory estimate counts one grid, so the last one must be gone before a large one is built.
        if (grids.Bytes(level, order) > 3e8) GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var grid = grids.Build(level, order);
        // Time errors shrink with the cells, so the differences between grids measure them too.
        double stepTolerance = Math.Max(1e-14, tolerance / Math.Min(200, 2 * Math.Pow(grids.Cells(level)[0] / grids.Cells(0)[0], 2)));
        grid.Accuracy = Math.Max(1e-13, problem.Times.Length > 0 ? stepTolerance / 50 : tolerance / 2000);
        // The number of grids is unknown, so each takes a quarter of the progress that is left.
        double from = shown;
        shown += (1 - shown) / 4;
        double[] result = answer(grid, stepTolerance, (level <= 2 ? 6 : 1.5) * WorkLimit, ProgressRelay.Part(progress, from, shown));
        if (!Array.TrueForAll(result, double.IsFinite)) throw new ConvergenceException("The solution is not finite on this grid. Use robots, or bring the rates closer together.");
        progress?.Report(shown);
        known[(level, order)] = (result, grid.Work);
        grid.Release();
        return result;
    }
}
