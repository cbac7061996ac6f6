namespace MarkovianRobots;

/// <summary>
/// Chooses the highest angular order that the master equation keeps in 2D and 3D. The error of an order is estimated
/// from its distance to the order one rung below, on the same grid.
/// </summary>
/// <remarks>
/// There is nothing to choose in 1D, where order 1 is exact; for the Fokker–Planck equation, which has no headings; or
/// if the user has fixed the order. The angular errors are then zero.
/// </remarks>
internal sealed class AngularLadder(
    Problem problem,
    AimedSolves solves,
    ErrorBudget errorBudget,
    WorkBudget workBudget,
    FrameDistance distance
)
{
    public const int LowestOrder = 1;

    public const int HighestOrder = 127;

    /// <summary>The change from one rung to the next, times this, is taken as the higher's error. Empirical.</summary>
    public const double Margin = 1.5;

    /// <summary>Below this share of the work limit, the order is raised without knowing the grid's error.</summary>
    private const double CheapShare = 0.05;

    public static readonly int[] Rungs = [LowestOrder, 3, 5, 7, 11, 15, 23, 31, 47, 63, 95, HighestOrder];

    /// <summary>The order if there is nothing to choose; otherwise null.</summary>
    private readonly int? fixedOrder = problem.HasAngularOrders ? problem.Options.AngularOrder : LowestOrder;

    /// <summary>The search starts on the second rung, since an error estimate needs the one below.</summary>
    private int rung = 1;

    public int Order => fixedOrder ?? Rungs[rung];

    private bool CanRise => fixedOrder is null && rung + 1 < Rungs.Length;

    /// <summary>The angular error of the present order at each time. It solves on the level, if need be.</summary>
    public double[] MeasureErrors(int level) => MeasureErrors(level, rung);

    /// <summary>
    /// Before the grid is refined: raises the order on the coarsest grid until the headings are within their share of
    /// the tolerance, for as long as that costs little.
    /// </summary>
    /// <returns>The angular errors of the order reached.</returns>
    public double[] RaiseWhileCheap()
    {
        const int Coarsest = 0;
        double[] errors = MeasureErrors(Coarsest);
        while (CanRise && errorBudget.HeadingsExceedShare(errors))
        {
            if (!NextRungIsAffordable(Extrapolation.FirstEstimatedLevel, Coarsest, CheapShare))
                break;

            errors = MeasureErrors(Coarsest, rung + 1);
            rung++;
        }
        return errors;
    }

    /// <summary>
    /// After an attempt that missed the tolerance: raises the order while the headings hold the larger error, the
    /// attempt's finest grid stays affordable, and the equations can be solved.
    /// </summary>
    /// <returns>The angular errors of the order reached.</returns>
    public double[] RaiseWhileDominant(RefinementAttempt attempt)
    {
        int level = attempt.Grid.LevelBeforeFinest;
        double[] errors = attempt.AngularErrors;
        while (CanRise && errorBudget.HeadingsDominate(attempt.Grid.Frames, errors))
        {
            if (!NextRungIsAffordable(level + 1, level, workBudget.NextShare))
                break;

            try
            {
                errors = MeasureErrors(level, rung + 1);
            }
            catch (ConvergenceException)
            {
                break;
            }
            rung++;
        }
        return errors;
    }

    /// <param name="level">The level on which the next order would have to be solved.</param>
    /// <param name="solvedLevel">A level that is solved at the present order, from which the work is foreseen.</param>
    /// <param name="share">The share of the work limit that may be spent.</param>
    private bool NextRungIsAffordable(int level, int solvedLevel, double share)
    {
        var wanted = new GridResolution(level, Rungs[rung + 1]);
        double work = solves.Done.ExpectedWork(wanted, solved: new(solvedLevel, Order));
        return workBudget.Obstacle(wanted, work, share) is null;
    }

    private double[] MeasureErrors(int level, int atRung)
    {
        var frames = solves.Solve(new(level, fixedOrder ?? Rungs[atRung])).Frames;
        var errors = new double[frames.Length];
        if (fixedOrder is not null)
            return errors;

        var framesBelow = solves.Solve(new(level, Rungs[atRung - 1])).Frames;
        for (int i = 0; i < errors.Length; i++)
            errors[i] = Margin * distance(framesBelow[i].Values, frames[i].Values);
        return errors;
    }
}
