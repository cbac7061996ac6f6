namespace MarkovianRobots;

/// <summary>
/// Exit and capture probabilities, and their mean times, by a solver. <see cref="HorizonSearch"/> plans how far to
/// follow the robots, <see cref="Emptying"/> follows them on each grid, and <see cref="Refinement"/> extrapolates their
/// <see cref="ExitTotals"/>. <see cref="PathExits"/> may give those instead. See "Exits" in docs/methods.md.
/// </summary>
/// <param name="equation">The equation.</param>
/// <param name="tolerance">The bound on the relative error of each figure.</param>
/// <param name="pose">Poses the problem up to one time, or to none in a static field.</param>
internal sealed class ExitSolver(Equation equation, double tolerance, Func<double[], Problem> pose)
{
    /// <summary>A share below this is the rounding of a zero.</summary>
    private const double Nothing = 1e-13;

    /// <summary>An iterative solver drains the arena until this times the tolerance is free. Empirical.</summary>
    private const double BoxRemainder = 1e-3;

    /// <summary>The same along one axis, where a direct solver can follow the rarest outcomes too.</summary>
    private const double LineRemainder = 1e-6;

    /// <summary>The probabilities may always miss a sum of one by this much.</summary>
    private const double SumSlack = 1e-9;

    private bool WallsAbsorb => equation.Arena.Domain.Absorbs;

    public Exits Solve(IProgress<double>? progress)
    {
        var outlook = equation.Study is { } study ? new ExitOutlook(study) : null;
        if (outlook is { EndlessWait: null } && new WindowExits(equation, tolerance, pose).Solve(progress) is { } found)
            return ToExits(found.Totals, timesAreFinite: true, found.Run.Warned(outlook.Warnings));

        var plan = new HorizonSearch(equation, tolerance, pose).Run(progress);
        bool timesAreFinite = outlook?.EndlessWait is null && !plan.TimeDiverges;

        SolvedTotals OnGrids(Problem problem, IProgress<double>? shown) =>
            RefineTotals(plan with { Problem = problem }, timesAreFinite, shown);

        var paths = outlook is { EndlessWait: null, EndlessCreep: null }
            ? PathExits.For(plan.Problem, tolerance)
            : null;
        var (totals, run) = paths?.OrGrids(OnGrids, progress) ?? OnGrids(plan.Problem, progress);
        progress?.Report(1);
        RequireComplete(totals, run);

        double error = run.ErrorEstimate!.Value + plan.Truncation;
        List<string> warnings = [.. run.Warnings, .. outlook?.Warnings ?? [], .. WarningsOf(plan)];
        if (run.Converged && error > tolerance)
            warnings.Insert(0, TruncationWarning(plan, error));
        return ToExits(totals, timesAreFinite, run with { ErrorEstimate = error, Warnings = warnings });
    }

    private static string HorizonText(ExitPlan plan) => $"t = {plan.Problem.Horizon.Text(3)}";

    private static IEnumerable<string> WarningsOf(ExitPlan plan)
    {
        if (plan.Ending == Ending.Settled)
        {
            yield return $"Robots have all but stopped leaving by {HorizonText(plan)}. "
                + "Those still inside then are counted as never leaving.";
        }
        if (plan.TimeDiverges)
        {
            yield return $"The mean time is taken as infinite: up to {HorizonText(plan)}, "
                + "each doubling of the time adds as much to it.";
        }
    }

    private static double Clamped(double probability) => Math.Clamp(probability, 0, 1);

    private static Estimate MeanTime(double moment, double probability, bool isFinite)
    {
        if (probability < Nothing)
            return new(double.NaN);

        return new(isFinite ? moment / probability : double.PositiveInfinity);
    }

    private string TruncationWarning(ExitPlan plan, double error) =>
        $"The tolerance {tolerance.Text(2)} was not reached: the error is about {error.Text(2)}, "
        + $"because some robots leave later than {HorizonText(plan)}, up to which they were followed.";

    private SolvedTotals RefineTotals(ExitPlan plan, bool timesAreFinite, IProgress<double>? progress)
    {
        double remainder = tolerance * (plan.Problem.IsAlongOneAxis ? LineRemainder : BoxRemainder);
        long stepsOnLastGrid = 0;
        GridFrame[] Answer(Discretisation grid, StepControl control)
        {
            var robots = Emptying.UpToHorizon(grid, control);
            stepsOnLastGrid = robots.Steps;
            if (plan.Ending == Ending.Static)
                robots.Drain(Math.Max(Nothing, remainder));
            return [new(robots.Totals(plan.FreeAreStuck).ToVector())];
        }

        ExitTotals TotalsOf(double[] values) => ExitTotals.FromVector(values, equation.CaptureStates.Length);

        double Distance(double[] values, double[] better) =>
            TotalsOf(values).DistanceTo(TotalsOf(better), withMoments: timesAreFinite);

        var (frames, run) = ElementSolve.OrDifferences(plan.Problem, new(tolerance, Answer, Distance), progress);
        return new(TotalsOf(frames[0].Values), run with { Steps = stepsOnLastGrid });
    }

    private void RequireComplete(ExitTotals totals, RunRecord run)
    {
        double slack = Math.Max(SumSlack, Math.Max(tolerance, run.ErrorEstimate!.Value));
        if (Math.Abs(totals.Probability - 1) <= slack)
            return;

        throw new ConvergenceException(
            $"The exit probabilities sum to {totals.Probability.Text()}: some robots leave too rarely to compute. "
                + "Ask for densities at given times instead."
        );
    }

    // Where a wall absorbs, captured robots never leave. Where none does, to be captured is to leave.
    private Exits ToExits(ExitTotals totals, bool timesAreFinite, RunRecord run)
    {
        double neverLeaving = Clamped(totals.Stuck + (WallsAbsorb ? totals.Captured.Sum() : 0));
        bool capturesHoldSome = WallsAbsorb && equation.Study?.Traps.CanBeCaptured == true;
        bool allLeave = neverLeaving < Nothing && !capturesHoldSome;

        var meanTimeOfLeavers = MeanTimeOfLeavers(totals, allLeave, timesAreFinite);
        var meanTime = allLeave ? meanTimeOfLeavers : new Estimate(double.PositiveInfinity);
        double[] ofArenaWalls = totals.Walls[..equation.Arena.Domain.Walls.Count];
        Estimate[] walls = Array.ConvertAll(ofArenaWalls, probability => new Estimate(Clamped(probability)));
        return new(equation.Study, equation.Arena.Domain.AllWallNames.Zip(walls), meanTime, survival: [], run)
        {
            MeanTimeOfLeavers = meanTimeOfLeavers,
            NeverLeaving = new(allLeave ? 0 : neverLeaving),
            Captures = CapturesByName(totals, timesAreFinite),
        };
    }

    private Estimate MeanTimeOfLeavers(ExitTotals totals, bool allLeave, bool timesAreFinite)
    {
        if (!WallsAbsorb)
            return MeanTime(totals.CaptureMoments.Sum(), totals.Captured.Sum(), timesAreFinite);

        return MeanTime(totals.WallMoment, allLeave ? 1 : totals.Walls.Sum(), timesAreFinite);
    }

    private Dictionary<string, Capture> CapturesByName(ExitTotals totals, bool timesAreFinite)
    {
        Dictionary<string, Capture> captures = [];
        foreach (var (i, name) in (equation.Study?.Traps.CaptureNames ?? []).Index())
        {
            double probability = totals.Captured[i];
            var meanTime = MeanTime(totals.CaptureMoments[i], probability, timesAreFinite);
            captures[name] = new(new(Clamped(probability)), meanTime);
        }
        return captures;
    }
}
