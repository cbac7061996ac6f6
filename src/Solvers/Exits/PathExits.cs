namespace MarkovianRobots;

/// <summary>
/// The totals of exits in a static field along two or three axes, by a <see cref="PathQuadrature"/>. It serves where
/// robots leave after few flights, which is where grids need high angular orders. See "Exits" in docs/methods.md.
/// </summary>
/// <remarks>The constants are empirical.</remarks>
internal sealed class PathExits
{
    /// <summary>Paths are too dear if they take more flights than this in the mean.</summary>
    private const double MostMeanFlights = 150;

    /// <summary>They are given up if one has not ended in the time of this many, at the highest rates.</summary>
    private const double MostFlights = 5000;

    /// <summary>At this much work of the paths, grids get an effort of one, and take about half as long.</summary>
    private const double WorkPerEffort = 1e12;

    /// <summary>If neither way meets the tolerance, paths must promise this share of the grids' error.</summary>
    private const double ShareOfGridError = 0.5;

    private readonly Problem problem;
    private readonly double tolerance;
    private readonly PathQuadrature quadrature;

    private PathExits(PathRules rules, double horizon, double tolerance)
    {
        problem = rules.Problem;
        this.tolerance = tolerance;
        quadrature = new(rules, [horizon], (values, better) =>
            TotalsOf(values).DistanceTo(TotalsOf(better), withMoments: true)
        );
    }

    /// <summary>Null if paths do not serve a problem, whose mean times must be finite.</summary>
    public static PathExits? For(Problem problem, double tolerance)
    {
        // With D0 a flight does not know when it has left.
        bool serves =
            problem is { StepsInTime: false, IsAlongOneAxis: false, Options: { Cells: null, AngularOrder: null } }
            && problem.Equation
                is { Method: Method.Master, Study: { Traps.MayStick: false, Coefficients.Diffusivity: 0 } };
        if (!serves)
            return null;

        var rules = new PathRules(problem, PathRules.AllTurns) { Support = new WindowPlanner(problem).Support };
        if (!(problem.Arena.Domain.Absorbs || rules.MayJump) || !PathStarts.Serve(rules))
            return null;

        double rates = ((StudyEquation)problem.Equation).Diagnosis.Exposure.Rates.Sum(rate => rate.High);
        double horizon = MostFlights / (rates + PathSchedule.LeastPace(rules) + 1 / problem.Scales.SlowTime);
        var scout = new PathTracer(rules, [horizon], parts: 1, replicate: 0);
        scout.Extend(SobolPoints.Batch);
        return scout.Flights <= MostMeanFlights * scout.Paths ? new(rules, horizon, tolerance) : null;
    }

    /// <summary>The totals by paths or by grids. Grids are tried for as long as they may be less work.</summary>
    /// <param name="onGrids">Solves a problem on grids.</param>
    /// <param name="progress">Receives the share done.</param>
    public SolvedTotals OrGrids(Func<Problem, IProgress<double>?, SolvedTotals> onGrids, IProgress<double>? progress)
    {
        double limit = PathQuadrature.WorkLimit(problem);
        double work = quadrature.WorkFor(tolerance);
        if (!IsComplete(quadrature.Solve(tolerance, workLimit: 0)[0]))
            return onGrids(problem, progress);

        var first = ProgressRelay.Part(progress, 0, 0.5);
        var second = ProgressRelay.Part(progress, 0.5, 1);
        if (work > limit)
        {
            var best = onGrids(problem, first);
            bool mayGain = !best.Run.Converged && quadrature.WorkFor(ShareOfGridError * best.Error) <= limit;
            return mayGain && Solve(second) is { } better && better.Error < best.Error ? better : best;
        }

        var onCheapGrids = Attempt(() => onGrids(problem.WithEffort(work / WorkPerEffort), first));
        if (onCheapGrids is { Run.Converged: true })
            return onCheapGrids;

        var onPaths = Solve(second);
        if (onPaths is { Run.Converged: true })
            return onPaths;

        // The pilot was wrong, as when it has not seen that steps must be finer.
        var onAllGrids = onPaths is null ? onGrids(problem, null) : Attempt(() => onGrids(problem, null));
        return new[] { onAllGrids, onPaths }.OfType<SolvedTotals>().MinBy(found => found.Error)!;
    }

    /// <summary>The totals by paths alone; null if those turn out not to serve.</summary>
    public SolvedTotals? Solve(IProgress<double>? progress)
    {
        var frames = quadrature.Solve(tolerance, PathQuadrature.WorkLimit(problem), PathQuadrature.Stage(progress));
        if (!IsComplete(frames[0]))
            return null;

        bool fallsShort = frames[0].Error > tolerance;
        var run = new RunRecord(Method.Master)
        {
            Tolerance = tolerance,
            ErrorEstimate = frames[0].Error,
            Cells = [],
            LackedResources = fallsShort,
            Warnings = fallsShort
                ? [PathQuadrature.OutOfWork.Warning(tolerance, times: [], frames), .. problem.Warnings]
                : problem.Warnings,
        };
        return new(TotalsOf(frames[0].Values), run);
    }

    private static SolvedTotals? Attempt(Func<SolvedTotals> solve)
    {
        try
        {
            return solve();
        }
        catch (Exception failure) when (Refinement.IsBeyondReach(failure))
        {
            return null;
        }
    }

    private ExitTotals TotalsOf(double[] values) =>
        ExitTotals.FromVector(values, problem.Equation.CaptureStates.Length);

    /// <summary>Whether all paths have ended, and some in each way. No scatter shows the error of a zero.</summary>
    private bool IsComplete(RefinedFrame frame)
    {
        var totals = TotalsOf(frame.Values);
        int openWalls = problem.Arena.Domain.Walls.Count(wall => wall.Absorbs);
        return totals.Stuck == 0
            && totals.Walls.Count(probability => probability > 0) == openWalls
            && Array.TrueForAll(totals.Captured, probability => probability > 0);
    }
}
