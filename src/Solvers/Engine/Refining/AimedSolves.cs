namespace MarkovianRobots;

/// <summary>
/// Asks for solves, and decides their aim: the error for which their time steps and iterations are good enough. The aim
/// starts at the tolerance. It is loosened when that becomes too dear or fails, and is never tightened again.
/// </summary>
internal sealed class AimedSolves(Problem problem, GridSolves solves, WorkBudget workBudget, double tolerance)
{
    /// <summary>The aim of a solve that is needed, but has failed at a much tighter one. Empirical.</summary>
    private const double FallbackAim = 1e-4;

    /// <summary>A solve that has failed is tried again only if its aim can be loosened by this factor.</summary>
    private const double LeastLoosening = 10;

    /// <summary>A finer grid is worth solving if it aims this many times below the error so far. Empirical.</summary>
    private const double LeastImprovement = 4;

    private double aim = tolerance;

    /// <summary>The solves that are done.</summary>
    public GridSolves Done => solves;

    /// <summary>A solve that is needed, and so is begun whatever it is expected to cost.</summary>
    /// <exception cref="ConvergenceException">It fails, or overruns the work limit too far.</exception>
    public GridSolve Solve(GridResolution resolution)
    {
        try
        {
            return solves.Solve(resolution, aim);
        }
        catch (ConvergenceException) when (aim <= FallbackAim / LeastLoosening)
        {
            aim = FallbackAim;
            return solves.Solve(resolution, aim);
        }
    }

    /// <summary>A solve that would only improve an answer, and so is left out if it is too dear or fails.</summary>
    /// <param name="resolution">One level above a solve that is done.</param>
    /// <param name="errorSoFar">The grid's error without this solve.</param>
    /// <returns>What kept the solve from being done; null if it is now among the <see cref="Done"/>.</returns>
    public Shortfall? SolveIfPossible(GridResolution resolution, double errorSoFar)
    {
        if (solves.Has(resolution))
            return null;

        // A tolerance just below the error so far would try this grid, at a loose and cheap aim. A tighter tolerance
        // must do no worse, so it may aim as loosely.
        double loosestAim = Math.Max(aim, errorSoFar / LeastImprovement);
        double share = workBudget.NextShare;
        if (workBudget.Obstacle(resolution, ExpectedWork(resolution, loosestAim), share) is { } obstacle)
            return obstacle;

        // Take the tightest aim that the work allows.
        while (workBudget.Exceeds(ExpectedWork(resolution, aim), share))
            aim = Math.Min(2 * aim, loosestAim);

        // After a failure, there is one more try at the loosest aim.
        while (true)
        {
            try
            {
                solves.Solve(resolution, aim);
                return null;
            }
            catch (ConvergenceException failure)
            {
                if (aim > loosestAim / LeastLoosening)
                    return failure.LackedResources ? Shortfall.Work : Shortfall.Stalled;
                aim = loosestAim;
            }
        }
    }

    /// <summary>The work that a solve would take at an aim, from that of the level below.</summary>
    private double ExpectedWork(GridResolution resolution, double atAim)
    {
        double workAtLastAim = solves.ExpectedWork(resolution, solved: resolution.Coarser);
        if (!problem.StepsInTime)
            return workAtLastAim;

        // A scheme of order p takes a number of steps ∝ aim^(−1/p).
        double tightening = solves[resolution.Coarser].Aim / atAim;
        return workAtLastAim * Math.Pow(tightening, 1.0 / TimeScheme.OrderFor(problem));
    }
}
