namespace MarkovianRobots;

/// <summary>Says why the master equation is not chosen for a study, where the choice is the library's.</summary>
internal static class MasterReach
{
    /// <summary>An exit problem whose coarsest grid has more cells takes many minutes for its three grids.</summary>
    private const double MostFirstCells = 100_000;

    /// <summary>The reason, as a clause; null if the master equation serves.</summary>
    /// <param name="study">The study.</param>
    /// <param name="exits">Whether the question is one of exits and captures.</param>
    /// <param name="options">A grid or a greater effort of the user's own lifts the limit on cells.</param>
    public static string? Obstacle(Study study, bool exits, SolverOptions? options = null)
    {
        var question = exits ? Question.Exit : Question.InTime;
        if (Capabilities.Obstacle(study, Technique.Master, question) is { } feature)
            return $"the master equation is not solved with {feature.Phrase()}";
        if (!exits || study.Dimension == 1 || options is { Cells: not null } or { Effort: > 1 })
            return null;

        double[] cells = FirstCells(study);
        if (cells.Length < 2 || cells.Aggregate((a, b) => a * b) <= MostFirstCells)
            return null;

        string grid = string.Join(" × ", cells.Select(count => count.Text()));
        return $"the master equation would need over {grid} cells, and many minutes (--effort 2 allows that)";
    }

    private static double[] FirstCells(Study study)
    {
        try
        {
            var equation = new StudyEquation(study, Method.Master);
            var whole = Binning.For(study.Arena, [1]);
            return new Problem(equation, Question.Exit, whole, [], new(), CancellationToken.None).NewGrids().Cells(0);
        }
        catch (StudyException)
        {
            // The solver will say what is wrong.
            return [];
        }
    }
}
