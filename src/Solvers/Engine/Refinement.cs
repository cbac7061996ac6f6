namespace MarkovianRobots;

/// <summary>The best values at one time, an estimate of their error, and the density's peak if there is one.</summary>
internal sealed record RefinedFrame(double[] Values, double Error, Peak? Peak);

/// <summary>
/// Refines the grid, and in 2D and 3D the angular order, until the estimated error meets a tolerance at every time, or
/// the work runs out. The error is the sum of three parts: the grid's, from Richardson's table; the headings', from the
/// change between two angular orders; and the equation's own. See "What a tolerance means" in docs/methods.md.
/// </summary>
/// <remarks>
/// A tolerance out of reach must not cost accuracy. So it never ends the refinement early; the angular order is raised
/// at a price only while the headings hold the larger error; and time steps aim no lower than the work allows.
/// </remarks>
internal sealed class Refinement
{
    private static readonly int[] Orders = [1, 3, 5, 7, 11, 15, 23, 31, 47, 63, 95, 127];

    /// <summary>The change from one angular order to the next, times this, bounds the error of the higher.</summary>
    private const double AngularMargin = 1.5;

    /// <summary>Below this share of the work limit, the order is raised without knowing the grid's error.</summary>
    private const double CheapWork = 0.05;

    /// <summary>A grid that gains less than this order of convergence hardly pays.</summary>
    private const double SlowOrder = 1.2;

    /// <summary>The share of the work limit for the grid after such a one.</summary>
    private const double SlowWork = 0.15;

    /// <summary>Below this error, an estimate that stops falling has met rounding.</summary>
    private const double RoundingFloor = 1e-9;

    /// <summary>What the first grids aim at, if they cannot be solved for a much tighter tolerance.</summary>
    private const double FallbackAim = 1e-4;

    private readonly Problem problem;
    private readonly double tolerance;
    private readonly Func<double[], double[], double> distance;
    private readonly IProgress<double>? progress;
    private readonly GridSolves solves;
    private readonly bool searchesOrder;

    /// <summary>The error that time steps and iterations aim at: the tolerance, until that becomes too dear.</summary>
    private double aim;

    private int rung = 1;

    /// <summary>The share of the work limit that the next grid may take. It depends on no tolerance.</summary>
    private double workShare = 1;

    public Refinement(
        Problem problem,
        double tolerance,
        GridAnswer answer,
        Func<double[], double[], double> distance,
        IProgress<double>? progress
    )
    {
        this.problem = problem;
        this.tolerance = tolerance;
        this.distance = distance;
        this.progress = progress;
        aim = tolerance;
        solves = new(problem, answer, progress);
        searchesOrder = HasHeadings && problem.Options.AngularOrder is null;
    }

    public IGrids Grids => solves.Grids;

    private bool HasHeadings => problem.Equation.Method == Method.Master && problem.Arena.Dimension > 1;

    private int Order =>
        searchesOrder ? Orders[rung]
        : HasHeadings ? problem.Options.AngularOrder!.Value
        : 1;

    private double OwnError => problem.Equation.OwnError;

    public (RefinedFrame[] Frames, RunRecord Run) Run()
    {
        RequireRoom(problem.Options.Cells is null ? GridSolves.FirstGrids - 1 : 1, null);
        double[] angular = CheapOrder();
        Attempt? best = null;
        while (true)
        {
            var attempt = TryOrder(angular, mayFail: best is not null);
            if (attempt is null)
                break;

            best = attempt.Improving(best);
            angular = attempt.AngularErrors;
            if (attempt.WorstError <= tolerance)
                break;

            // The headings took more of the tolerance than was set aside, so the grid must take less.
            bool squeezed = attempt.Grid.Shortfall is null && !MeetsGoals(attempt.Grid.Frames, angular);
            if (NeedsHigherOrder(attempt))
                angular = RaiseOrder(attempt);
            if (Order == attempt.Order && !squeezed)
                break;
        }
        progress?.Report(1);
        return (best!.Frames, Record(best));
    }

    // On the coarsest grid, the order is raised for as long as that costs little.
    private double[] CheapOrder()
    {
        double[] angular = AngularErrors(0);
        while (angular.Max() > tolerance / 2 && rung + 1 < Orders.Length)
        {
            int level = GridSolves.FirstGrids - 1;
            double work = solves.ExpectedWork(level, Orders[rung + 1], (0, Order));
            if (solves.Obstacle(level, Orders[rung + 1], work / CheapWork) is not null)
                break;

            rung++;
            angular = AngularErrors(0);
        }
        return angular;
    }

    // The order is checked again on a fine grid, which sees more of the layers.
    private Attempt? TryOrder(double[] angular, bool mayFail)
    {
        try
        {
            var grid = problem.Options.Cells is null ? Refine(angular) : Fixed();
            return new(grid, Order, AngularErrors(Math.Max(0, grid.Level - 1)), OwnError);
        }
        catch (ConvergenceException) when (mayFail)
        {
            return null;
        }
    }

    private bool NeedsHigherOrder(Attempt attempt) =>
        searchesOrder && HeadingsDominate(attempt.AngularErrors, attempt.Grid.Frames);

    private bool HeadingsDominate(double[] angular, RefinedFrame[] grid) =>
        angular.Zip(grid).Any(pair => pair.First > Math.Max(tolerance, pair.Second.Error) / 2);

    private double[] RaiseOrder(Attempt attempt)
    {
        int level = Math.Max(0, attempt.Grid.Level - 1);
        double[] angular = attempt.AngularErrors;
        while (HeadingsDominate(angular, attempt.Grid.Frames) && rung + 1 < Orders.Length)
        {
            double work = solves.ExpectedWork(level + 1, Orders[rung + 1], (level, Order));
            if (solves.Obstacle(level + 1, Orders[rung + 1], work / workShare) is not null)
                break;

            rung++;
            try
            {
                angular = AngularErrors(level);
            }
            catch (ConvergenceException)
            {
                rung--;
                break;
            }
        }
        return angular;
    }

    private double[] AngularErrors(int level)
    {
        var frames = FirstSolve(level, Order).Frames;
        if (!searchesOrder)
            return new double[frames.Length];

        var lower = FirstSolve(level, Orders[rung - 1]).Frames;
        return [.. lower.Zip(frames, (before, now) => AngularMargin * distance(before.Values, now.Values))];
    }

    // The user's grid is level 0. Its error is at most twice its distance from the doubled grid, at any order from one.
    private GridResult Fixed()
    {
        GridFrame[] own = FirstSolve(0, Order).Frames,
            doubled = FirstSolve(1, Order).Frames;
        var frames = own.Zip(doubled, (coarse, fine) =>
            new RefinedFrame(coarse.Values, 2 * distance(coarse.Values, fine.Values), PeakOf(coarse, fine, 2))
        );
        return new([.. frames], 0, Shortfall.FixedGrid);
    }

    private GridResult Refine(double[] angular)
    {
        Extrapolation[] tables = Array.ConvertAll(angular, _ => new Extrapolation(distance, Grids.Smoothness));
        GridResult? best = null;
        for (int level = 0, stalled = 0; ; level++)
        {
            var (solve, obstacle) = best is null ? (FirstSolve(level, Order), null) : NextSolve(level, best);
            if (solve is null)
                return best! with { Shortfall = obstacle };

            foreach (var (table, frame) in tables.Zip(solve.Frames))
                table.Add(Grids.Cells(level)[0], frame.Values);
            if (level < GridSolves.FirstGrids - 1)
                continue;

            var latest = Extrapolated(tables, level);
            // Steps that were loosened for a hard time must not undo what the easy times have reached.
            if (solve.Aim > tolerance && best is not null)
                latest = latest with { Frames = Better(latest.Frames, best.Frames) };
            if (MeetsGoals(latest.Frames, angular))
                return latest;

            double gain = best?.WorstError / latest.WorstError ?? double.PositiveInfinity;
            workShare = gain < Math.Pow(Grids.Cells(level)[0] / Grids.Cells(level - 1)[0], SlowOrder) ? SlowWork : 1;

            bool metRounding = best?.WorstError < RoundingFloor && latest.WorstError >= best.WorstError;
            stalled = metRounding ? stalled + 1 : 0;
            best = metRounding ? best! : latest;
            if (stalled == 2)
                return best with { Shortfall = Shortfall.Rounding };
            if (problem.Axes.Length > 1 && Grids.Smoothness != Smoothness.Broken)
                RequireRoom(level, best.WorstError);
        }
    }

    // There is no use in a grid error far below the headings' or the equation's own.
    private bool MeetsGoals(RefinedFrame[] frames, double[] angular) =>
        frames
            .Zip(angular)
            .All(pair =>
            {
                double others = pair.Second + OwnError;
                return pair.First.Error <= Math.Max(tolerance - others, Math.Max(others, tolerance) / 3);
            });

    private GridResult Extrapolated(Extrapolation[] tables, int level)
    {
        GridSolve coarse = solves[level - 1, Order],
            fine = solves[level, Order];
        double ratio = Grids.Cells(level)[0] / Grids.Cells(level - 1)[0];

        // Steps that were loosened on the way break the table's assumption that their error shrinks with the cells.
        double stepError = fine.Aim > tolerance ? fine.StepTolerance : 0;
        var frames = tables.Select(
            (table, i) =>
                new RefinedFrame(
                    table.Best,
                    Math.Max(table.Error, stepError),
                    PeakOf(coarse.Frames[i], fine.Frames[i], ratio)
                )
        );
        return new([.. frames], level, null);
    }

    private static RefinedFrame[] Better(RefinedFrame[] frames, RefinedFrame[] earlier) =>
        [.. frames.Zip(earlier, (own, old) => old.Error < own.Error ? old : own)];

    private static Peak? PeakOf(GridFrame coarse, GridFrame fine, double ratio) =>
        fine.Peak is null ? null : GridPeak.Extrapolated(coarse.Peak!, fine.Peak, ratio);

    // A grid without which there is no answer.
    private GridSolve FirstSolve(int level, int order)
    {
        try
        {
            return solves.Solve(level, order, aim);
        }
        catch (ConvergenceException) when (aim <= FallbackAim / 10)
        {
            aim = FallbackAim;
            return solves.Solve(level, order, aim);
        }
    }

    // A grid that would improve an answer. Any tolerance below the present error would try it, so it may aim that low.
    private (GridSolve? Solve, Shortfall? Obstacle) NextSolve(int level, GridResult sofar)
    {
        if (solves.Has(level, Order))
            return (solves[level, Order], null);

        double loosest = Math.Max(aim, sofar.WorstError / 4);
        double workAtAim = solves.ExpectedWork(level, Order, (level - 1, Order)) / workShare;
        double knownAim = solves[level - 1, Order].Aim;
        double Work(double error) =>
            problem.Times.Length == 0
                ? workAtAim
                : workAtAim * Math.Pow(knownAim / error, 1.0 / TimeScheme.OrderFor(problem));

        if (solves.Obstacle(level, Order, Work(loosest)) is { } obstacle)
            return (null, obstacle);
        while (Work(aim) > solves.WorkLimit)
            aim = Math.Min(2 * aim, loosest);

        while (true)
        {
            try
            {
                return (solves.Solve(level, Order, aim), null);
            }
            catch (ConvergenceException failure)
            {
                if (aim > loosest / 10)
                    return (null, failure.LackedResources ? Shortfall.Work : Shortfall.Stalled);
                aim = loosest;
            }
        }
    }

    // Refuses as soon as even sixth-order convergence from here could not reach the tolerance within the memory.
    private void RequireRoom(int level, double? error)
    {
        const int BestOrder = 6,
            FinestLevel = 60;
        int needed = level;
        double Hoped() => error * Math.Pow(Grids.Cells(level)[0] / Grids.Cells(needed)[0], BestOrder) ?? 0;
        while (Hoped() > tolerance && needed < FinestLevel)
            needed++;

        double bytes = Grids.Bytes(needed, Order);
        if (bytes <= problem.MemoryLimit)
            return;

        string cells = string.Join(" × ", Grids.Cells(needed).Select(count => count.Text()));
        string cause =
            $"This solve needs a grid of at least {cells} cells and {Machine.Describe(bytes)} of memory, "
            + $"and the limit is {Machine.Describe(problem.MemoryLimit)}.";
        string remedy = error is { } reached
            ? $"A tolerance of {(2.2 * Math.Max(reached, tolerance)).Text(2)} would fit. Robots need almost no memory."
            : "No tolerance would fit: this grid is set by the bins, by the field's finest feature, or by the run "
                + "length beside a jump. Use fewer bins, a smoother field, or robots.";
        throw new StudyException(cause, remedy) { LackedResources = true };
    }

    private RunRecord Record(Attempt attempt)
    {
        double[] cells = Grids.Cells(attempt.Grid.Level);
        int CellsAlong(int axis) => Array.IndexOf(problem.Axes, axis) is >= 0 and int index ? (int)cells[index] : 1;

        var shortfall = attempt.WorstError <= tolerance ? null : Blame(attempt);
        return new(problem.Equation.Method)
        {
            Tolerance = tolerance,
            ErrorEstimate = attempt.WorstError,
            Cells = [.. Enumerable.Range(0, problem.Arena.Dimension).Select(CellsAlong)],
            AngularOrder = problem.Equation.Method == Method.Master ? attempt.Order : null,
            LackedResources = shortfall?.LackedResources ?? false,
            Warnings = shortfall is null ? problem.Warnings : [Apology(attempt, shortfall), .. problem.Warnings],
        };
    }

    // The largest of the three parts of the error.
    private Shortfall Blame(Attempt attempt)
    {
        double angular = attempt.AngularErrors.Max();
        if (attempt.Grid.Shortfall is { } ofGrid && attempt.Grid.WorstError >= Math.Max(angular, OwnError))
            return ofGrid;
        return angular > OwnError ? Shortfall.Headings(attempt.Order, attempt.Order < Orders[^1]) : Shortfall.Reduction;
    }

    private string Apology(Attempt attempt, Shortfall shortfall)
    {
        int missed = attempt.Frames.Count(frame => frame.Error > tolerance);
        var times = problem.Times.Zip(attempt.Frames).Where(pair => pair.Second.Error > tolerance);
        string when =
            missed == attempt.Frames.Length ? "" : $" at t = {Words.List(times.Select(pair => pair.First.Text(4)))}";
        string size = missed > 1 ? "up to about" : "about";
        string text =
            $"The tolerance {tolerance.Text(2)} was not reached{when}: "
            + $"the error is {size} {attempt.WorstError.Text(2)}, and {shortfall.Reason}.";

        if (Grids.Smoothness == Smoothness.Broken)
            return text + " A jump cuts through the cells, which makes convergence slow; robots have no such limit.";
        if (problem.Equation.Method != Method.Master || problem.Start.Point is null)
            return text;
        return text
            + " A point start sends out sharp fronts, which no grid resolves until they have faded; "
            + "later times, a start density or robots avoid them.";
    }

    /// <summary>
    /// Frames with the grid's error alone, the finest level used, and why it stopped short, if it did.
    /// </summary>
    private sealed record GridResult(RefinedFrame[] Frames, int Level, Shortfall? Shortfall)
    {
        public double WorstError => Frames.Max(frame => frame.Error);
    }

    /// <summary>The refinement at one angular order. Its frames hold the whole error.</summary>
    private sealed record Attempt(GridResult Grid, int Order, double[] AngularErrors, double OwnError)
    {
        private const double LeastError = 1e-15;

        public RefinedFrame[] Frames { get; private init; } =
        [
            .. Grid.Frames.Zip(AngularErrors, (frame, angular) =>
                frame with
                {
                    Error = Math.Max(LeastError, frame.Error + angular + OwnError),
                }
            ),
        ];

        public double WorstError => Frames.Max(frame => frame.Error);

        /// <summary>This attempt, with each frame of an earlier one that is better.</summary>
        public Attempt Improving(Attempt? earlier) =>
            earlier is null ? this : this with { Frames = Better(Frames, earlier.Frames) };
    }
}
