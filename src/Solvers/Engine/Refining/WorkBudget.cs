namespace MarkovianRobots;

/// <summary>
/// The work and the memory that one grid may take. Work is in the nominal nanoseconds of
/// <see cref="Discretisation.Work"/>, so that a solve stops at the same grid however fast the machine. All limits are
/// empirical.
/// </summary>
internal sealed class WorkBudget(Problem problem, IGrids grids)
{
    /// <summary>The work of the largest grid with one axis, at an effort of one.</summary>
    private const double LineWork = 1e10;

    /// <summary>The work of the largest grid with two or three axes, at an effort of one.</summary>
    private const double BoxWork = 8e10;

    /// <summary>With one axis fresh memory is most of the work, so the effort limits a grid's bytes too.</summary>
    private const double LineBytes = 2e9;

    /// <summary>A solve under way is given up at this multiple of the work limit.</summary>
    private const double Overrun = 1.5;

    /// <summary>The first grids may overrun further, since there is no error estimate without them.</summary>
    private const double OverrunOfFirstGrids = 6;

    /// <summary>A grid that gains less than this order of convergence hardly pays.</summary>
    private const double SlowOrder = 1.2;

    /// <summary>The share of the work limit for the grid after such a one.</summary>
    private const double ShareAfterSlowGain = 0.15;

    /// <summary>The best order of convergence to hope for: that of the last column of Richardson's table.</summary>
    private const int BestOrder = Extrapolation.Columns * Discretisation.ConvergenceOrder;

    /// <summary>Ends the search for a level that is fine enough. No memory holds such a grid.</summary>
    private const int FinestLevel = 60;

    /// <summary>A refusal suggests this multiple of the error reached: the headings may take half of it.</summary>
    private const double SuggestionMargin = 2.2;

    /// <summary>The work that a grid may be expected to take.</summary>
    public double WorkLimit => problem.Options.Effort * (problem.IsAlongOneAxis ? LineWork : BoxWork);

    /// <summary>The share of the work limit that the next grid may take. It depends on no tolerance.</summary>
    public double NextShare { get; private set; } = 1;

    /// <summary>The work at which a solve that is under way is given up.</summary>
    public double GiveUpAt(int level) =>
        (level <= Extrapolation.FirstEstimatedLevel ? OverrunOfFirstGrids : Overrun) * WorkLimit;

    /// <summary>Sets <see cref="NextShare"/> by what the last grid has gained.</summary>
    /// <param name="gain">The error before that grid, over the error with it.</param>
    /// <param name="cellRatio">Its cells along an axis, over those of the grid before.</param>
    public void RecordGain(double gain, double cellRatio)
    {
        bool isSlow = gain < Math.Pow(cellRatio, SlowOrder);
        NextShare = isSlow ? ShareAfterSlowGain : 1;
    }

    /// <summary>Whether some work is more than a share of the work limit.</summary>
    public bool Exceeds(double work, double share) => work > share * WorkLimit;

    /// <summary>What stands in the way of a solve that would take so much work; null if nothing does.</summary>
    /// <param name="resolution">The solve.</param>
    /// <param name="work">The work that it is expected to take.</param>
    /// <param name="share">The share of the work limit that it may take.</param>
    public Shortfall? Obstacle(GridResolution resolution, double work, double share)
    {
        double bytes = resolution.BytesOn(grids);
        if (bytes > problem.MemoryLimit)
            return Shortfall.Memory(bytes);
        if (problem.IsAlongOneAxis && bytes > problem.Options.Effort * LineBytes)
            return Shortfall.Work;

        return Exceeds(work, share) ? Shortfall.Work : null;
    }

    /// <summary>Refuses a solve if the grids of its first error estimate do not fit in memory.</summary>
    public void RequireRoomToStart(int order)
    {
        int level = problem.HasFixedGrid ? GridLadder.DoubledLevel : Extrapolation.FirstEstimatedLevel;
        var needed = new GridResolution(level, order);
        if (Fits(needed))
            return;

        throw NoRoom(
            needed,
            "No tolerance would fit: this grid is set by the bins, by the field's finest feature, or by the run "
                + "length beside a jump. Use fewer bins, a smoother field, or robots."
        );
    }

    /// <summary>Refuses a solve if not even the best convergence could reach the tolerance within the memory.</summary>
    /// <param name="reached">The finest grid so far.</param>
    /// <param name="error">Its error.</param>
    /// <param name="tolerance">The error to be reached.</param>
    public void RequireRoomToFinish(GridResolution reached, double error, double tolerance)
    {
        double BestErrorAt(int level)
        {
            double relativeCellSize = grids.Cells(reached.Level)[0] / grids.Cells(level)[0];
            return error * Math.Pow(relativeCellSize, BestOrder);
        }

        var needed = reached;
        while (BestErrorAt(needed.Level) > tolerance && needed.Level < FinestLevel)
            needed = needed.Finer;
        if (Fits(needed))
            return;

        double suggested = SuggestionMargin * Math.Max(error, tolerance);
        throw NoRoom(needed, $"A tolerance of {suggested.Text(2)} would fit. Robots need almost no memory.");
    }

    private bool Fits(GridResolution resolution) => resolution.BytesOn(grids) <= problem.MemoryLimit;

    private StudyException NoRoom(GridResolution needed, string remedy)
    {
        string cells = GridResolution.Describe(grids.Cells(needed.Level));
        string memory = Machine.Describe(needed.BytesOn(grids));
        string limit = Machine.Describe(problem.MemoryLimit);
        string cause =
            $"This solve needs a grid of at least {cells} cells and {memory} of memory, and the limit is {limit}.";
        return new(cause, remedy) { LackedResources = true };
    }
}
