namespace MarkovianRobots;

/// <summary>
/// Refines the cells and the angular order of a box together, where there are no time steps. It adds one solve at a
/// time to a <see cref="Staircase"/>: the one that attacks the most error for its work (Gerstner and Griebel's rule).
/// </summary>
internal sealed class StaircaseSearch(
    IGrids grids,
    AimedSolves solves,
    ErrorBudget errorBudget,
    WorkBudget workBudget,
    FrameDistance distance
)
{
    /// <summary>Every level has this rung. The one below serves only to judge it, on the first two levels.</summary>
    public const int FirstRung = 1;

    /// <summary>A part of the error below this share of the largest is not worth a solve. Empirical.</summary>
    private const double LeastShareOfWorst = 0.3;

    /// <summary>The search ends after so many solves in a row that have met rounding.</summary>
    private const int MostSolvesAtRounding = 4;

    /// <summary>The highest rung of each level so far.</summary>
    private readonly List<int> rungs = [];

    /// <summary>Why a solve cannot be done, by its level and rung.</summary>
    private readonly Dictionary<(int Level, int Rung), Shortfall> obstacles = [];

    private double errorOfLastGrid = double.PositiveInfinity;

    /// <summary>Whether a problem's cells are refined in this way.</summary>
    public static bool Serves(Problem problem) =>
        problem is { IsAlongOneAxis: false, HasAngularOrders: true, StepsInTime: false }
        && problem.Options is { AngularOrder: null, Cells: null };

    public RefinementAttempt Run()
    {
        SolveFirstGrids();
        RefinementAttempt? best = null;
        int solvesAtRounding = 0;
        while (solvesAtRounding < MostSolvesAtRounding)
        {
            var (frame, parts) = new Staircase(grids, solves.Done, distance, rungs).Combine();
            var latest = Attempt(frame);
            bool improves = best is null || latest.WorstError < best.WorstError;
            best = improves ? latest : best!;
            if (best.WorstError <= errorBudget.Tolerance)
                return best;

            solvesAtRounding = !improves && best.WorstError < GridLadder.RoundingFloor ? solvesAtRounding + 1 : 0;
            if (Step(parts) is { } shortfall)
                return StoppedBy(shortfall, best);
        }
        return StoppedBy(Shortfall.Rounding, best!);
    }

    private static RefinementAttempt StoppedBy(Shortfall shortfall, RefinementAttempt attempt) =>
        attempt with
        {
            Grid = attempt.Grid with { Shortfall = shortfall },
        };

    private static GridResolution At(int level, int rung) => new(level, AngularLadder.Rungs[rung]);

    private void SolveFirstGrids()
    {
        for (int level = 0; level <= Extrapolation.FirstEstimatedLevel; level++)
        {
            solves.Solve(At(level, FirstRung));
            if (level < Extrapolation.FirstEstimatedLevel)
                solves.Solve(At(level, FirstRung - 1));
            rungs.Add(FirstRung);
        }

        // Two orders can agree by chance, as two grids can.
        solves.Solve(At(level: 0, FirstRung + 1));
        rungs[0] = FirstRung + 1;
    }

    private RefinementAttempt Attempt(RefinedFrame frame)
    {
        // Iterations that were loosened on the way may leave more than the differences show.
        var finest = solves.Done[At(rungs.Count - 1, rungs[^1])];
        if (finest.Aim > errorBudget.Tolerance)
            frame = frame with { Error = Math.Max(frame.Error, finest.StepTolerance) };

        var grid = new GridResult([frame], Level: rungs.Count - 1, Shortfall: null);
        return new(grid, AngularLadder.Rungs[rungs[0]], AngularErrors: [0], errorBudget.OwnError);
    }

    /// <summary>
    /// Does the most useful solve that is possible. If none is, gives what holds up the largest error.
    /// </summary>
    private Shortfall? Step(ErrorPart[] parts)
    {
        var worst = parts.MaxBy(part => part.Error);
        var worthwhile = parts.Where(part => !(part.Error < LeastShareOfWorst * worst.Error));
        foreach (var part in worthwhile.OrderByDescending(ErrorPerWork))
        {
            var step = (part.Level, part.Rung);
            if (obstacles.ContainsKey(step))
                continue;
            if (TrySolve(part) is not { } obstacle)
                return null;
            obstacles[step] = obstacle;
        }
        return obstacles[(worst.Level, worst.Rung)];
    }

    private double ErrorPerWork(ErrorPart part) =>
        part.Rung < AngularLadder.Rungs.Length ? part.Error / At(part.Level, part.Rung).BytesOn(grids) : 0;

    private Shortfall? TrySolve(ErrorPart part)
    {
        if (part.Level == rungs.Count)
            return TryFinerGrid(part.Error);

        var obstacle =
            part.Level == 0 ? TryHigherOrder(part.Rung) : solves.SolveIfPossible(At(part.Level, part.Rung), part.Error);
        if (obstacle is null)
            rungs[part.Level] = part.Rung;
        return obstacle;
    }

    private Shortfall? TryFinerGrid(double error)
    {
        var reached = At(rungs.Count - 1, FirstRung);
        if (grids.Smoothness is Smoothness.Smooth or Smoothness.Kinked)
            workBudget.RequireRoomToFinish(reached, error, errorBudget.Tolerance);

        double cellRatio = grids.Cells(reached.Level)[0] / grids.Cells(reached.Level - 1)[0];
        workBudget.RecordGain(errorOfLastGrid / error, cellRatio);
        errorOfLastGrid = error;

        var obstacle = solves.SolveIfPossible(reached.Finer, error);
        if (obstacle is null)
            rungs.Add(FirstRung);
        return obstacle;
    }

    private Shortfall? TryHigherOrder(int rung)
    {
        var reached = At(level: 0, rung - 1);
        if (rung == AngularLadder.Rungs.Length)
            return Shortfall.Headings(reached.Order, lackedResources: false);

        var wanted = At(level: 0, rung);
        var tooHigh = Shortfall.Headings(reached.Order, lackedResources: true);
        if (workBudget.Obstacle(wanted, solves.Done.ExpectedWork(wanted, reached), workBudget.NextShare) is not null)
            return tooHigh;

        try
        {
            solves.Solve(wanted);
            return null;
        }
        catch (ConvergenceException)
        {
            return tooHigh;
        }
    }
}
