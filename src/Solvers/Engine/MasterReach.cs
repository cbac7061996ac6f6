namespace MarkovianRobots;

/// <summary>Says why the master equation is not chosen for a study, where the choice is the library's.</summary>
internal static class MasterReach
{
    /// <summary>An exit problem whose coarsest grid has more cells takes many minutes for its three grids.</summary>
    private const double MostFirstCellsOnTwoAxes = 100_000;

    /// <summary>The third grid has three times as many cells again, and each has more harmonics.</summary>
    private const double MostFirstCellsOnThreeAxes = 15_000;

    /// <summary>The reason, as a clause; null if the master equation serves.</summary>
    /// <param name="study">The study.</param>
    /// <param name="question">What is asked.</param>
    /// <param name="options">A grid or a greater effort of the user's own lifts the limit on cells.</param>
    public static string? Obstacle(Study study, Question question, SolverOptions? options = null)
    {
        if (Capabilities.Obstacle(study, Technique.Master, question) is { } feature)
            return $"the master equation is not solved with {feature.Phrase()}";
        if (StallLimits.Obstacle(study, question) is { } stall)
            return $"the master equation is not solved where {stall}";
        if (StallLimits.LockObstacle(study, question) is { } locked)
            return $"the master equation is not solved where {locked}";

        bool userAcceptsCost = options is { Cells: not null } or { Effort: > 1 };
        if (question != Question.Exit || study.Dimension == 1 || userAcceptsCost)
            return null;

        double[] cells = FirstCells(study);
        bool needsBox = cells.Length > 1;
        double most = cells.Length == 2 ? MostFirstCellsOnTwoAxes : MostFirstCellsOnThreeAxes;
        if (!needsBox || cells.Aggregate((a, b) => a * b) <= most)
            return null;

        string grid = GridResolution.Describe(cells);
        return $"the master equation would need over {grid} cells, and many minutes (--effort 2 allows that)";
    }

    /// <summary>The coarsest grid's cells along each axis that is kept; none if the problem is refused.</summary>
    private static double[] FirstCells(Study study)
    {
        try
        {
            var equation = new StudyEquation(study, Method.Master);
            var oneBin = Binning.For(study.Arena, [1]);
            var problem = new Problem(equation, Question.Exit, oneBin, times: [], new(), CancellationToken.None);
            return problem.NewGrids().Cells(level: 0);
        }
        catch (StudyException)
        {
            // The solver will say what is wrong.
            return [];
        }
    }
}
