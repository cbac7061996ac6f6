namespace MarkovianRobots;

/// <summary>
/// Solves on finer and finer grids at one angular order, with an <see cref="Extrapolation"/> for each time. It stops
/// when the grid's error is within its share of the tolerance at every time; when the next grid needs too much work or
/// memory, or cannot be solved; or when rounding keeps the estimate from falling. In a box it throws instead, as
/// soon as <see cref="WorkBudget.RequireRoomToFinish"/> finds that no grid within the memory could meet the tolerance.
/// </summary>
internal sealed class GridLadder(
    Problem problem,
    IGrids grids,
    AimedSolves solves,
    ErrorBudget errorBudget,
    WorkBudget workBudget,
    FrameDistance distance
)
{
    /// <summary>If the user fixes the grid, that is level 0, and this level has twice its cells.</summary>
    public const int DoubledLevel = 1;

    /// <summary>Below this error, an estimate that stops falling has met rounding. Empirical.</summary>
    public const double RoundingFloor = 1e-9;

    /// <summary>The ladder ends after so many grids in a row that have met rounding.</summary>
    private const int MostGridsAtRounding = 2;

    /// <param name="order">The angular order.</param>
    /// <param name="angularErrors">The part of the tolerance that is set aside for the headings, at each time.</param>
    public GridResult Climb(int order, double[] angularErrors) =>
        problem.HasFixedGrid ? OnFixedGrid(order) : Refine(order, angularErrors);

    private static Peak? ExtrapolatedPeak(GridFrame coarse, GridFrame fine, double cellRatio) =>
        fine.Peak is null ? null : GridPeak.Extrapolated(coarse.Peak!, fine.Peak, cellRatio);

    // At any order of convergence from one, a grid's error is at most twice its distance from the doubled grid.
    private GridResult OnFixedGrid(int order)
    {
        var given = solves.Solve(new(0, order)).Frames;
        var doubled = solves.Solve(new(DoubledLevel, order)).Frames;
        var frames = new RefinedFrame[given.Length];
        for (int i = 0; i < frames.Length; i++)
        {
            double error = 2 * distance(given[i].Values, doubled[i].Values);
            frames[i] = new(given[i].Values, error, ExtrapolatedPeak(given[i], doubled[i], cellRatio: 2));
        }
        return new(frames, Level: 0, Shortfall.FixedGrid);
    }

    private GridResult Refine(int order, double[] angularErrors)
    {
        Extrapolation[] tables = Array.ConvertAll(angularErrors, _ => new Extrapolation(distance, grids.Smoothness));
        var best = SolveFirstGrids(tables, order);
        if (errorBudget.GridMeetsGoals(best.Frames, angularErrors))
            return best;

        // The first estimate has none before it to fall short of.
        var resolution = new GridResolution(best.Level, order);
        workBudget.RecordGain(double.PositiveInfinity, CellRatio(resolution.Level));

        int gridsAtRounding = 0;
        while (gridsAtRounding < MostGridsAtRounding)
        {
            RequireRoomToFinish(resolution, best.WorstError);
            resolution = resolution.Finer;
            var obstacle = solves.SolveIfPossible(resolution, best.WorstError);
            if (obstacle is not null)
                return best with { Shortfall = obstacle };

            var solve = solves.Done[resolution];
            AddTo(tables, resolution.Level, solve);
            var latest = Extrapolated(tables, resolution);

            // Steps that were loosened for a hard time must not undo what the easy times have reached.
            if (WasLoosened(solve))
                latest = latest with { Frames = RefinedFrame.BetterOf(latest.Frames, best.Frames) };
            if (errorBudget.GridMeetsGoals(latest.Frames, angularErrors))
                return latest;

            workBudget.RecordGain(best.WorstError / latest.WorstError, CellRatio(resolution.Level));
            bool metRounding = best.WorstError < RoundingFloor && latest.WorstError >= best.WorstError;
            gridsAtRounding = metRounding ? gridsAtRounding + 1 : 0;
            if (!metRounding)
                best = latest;
        }
        return best with { Shortfall = Shortfall.Rounding };
    }

    /// <summary>Solves the grids without which there is no error estimate.</summary>
    private GridResult SolveFirstGrids(Extrapolation[] tables, int order)
    {
        for (int level = 0; level <= Extrapolation.FirstEstimatedLevel; level++)
            AddTo(tables, level, solves.Solve(new(level, order)));
        return Extrapolated(tables, new(Extrapolation.FirstEstimatedLevel, order));
    }

    private void AddTo(Extrapolation[] tables, int level, GridSolve solve)
    {
        double cells = grids.Cells(level)[0];
        for (int i = 0; i < tables.Length; i++)
            tables[i].Add(cells, solve.Frames[i].Values);
    }

    private GridResult Extrapolated(Extrapolation[] tables, GridResolution finest)
    {
        var coarse = solves.Done[finest.Coarser];
        var fine = solves.Done[finest];
        double cellRatio = CellRatio(finest.Level);

        // Steps that were loosened on the way break the table's assumption that their error shrinks with the cells.
        double stepError = WasLoosened(fine) ? fine.StepTolerance : 0;
        var frames = new RefinedFrame[tables.Length];
        for (int i = 0; i < frames.Length; i++)
        {
            double error = Math.Max(tables[i].Error, stepError);
            frames[i] = new(tables[i].Best, error, ExtrapolatedPeak(coarse.Frames[i], fine.Frames[i], cellRatio));
        }
        return new(frames, finest.Level, Shortfall: null);
    }

    // Along one axis, or with a jump through the cells, the ladder goes as far as it can and reports its shortfall.
    private void RequireRoomToFinish(GridResolution reached, double error)
    {
        if (!problem.IsAlongOneAxis && grids.Smoothness is (Smoothness.Smooth or Smoothness.Kinked))
            workBudget.RequireRoomToFinish(reached, error, errorBudget.Tolerance);
    }

    private bool WasLoosened(GridSolve solve) => solve.Aim > errorBudget.Tolerance;

    /// <summary>A level's cells along an axis, over those of the level before.</summary>
    private double CellRatio(int level) => grids.Cells(level)[0] / grids.Cells(level - 1)[0];
}
