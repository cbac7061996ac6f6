namespace MarkovianRobots;

/// <summary>Exit and capture probabilities, and their mean times, by a solver.</summary>
/// <param name="equation">The equation.</param>
/// <param name="tolerance">The bound on the relative error of each figure.</param>
/// <param name="pose">Poses the problem up to one time, or to none in a static field.</param>
internal sealed class ExitSolver(Equation equation, double tolerance, Func<double[], Problem> pose)
{
    /// <summary>A share below this is the rounding of a zero.</summary>
    private const double Nothing = 1e-13;

    public Exits Solve(IProgress<double>? progress)
    {
        var outlook = equation.Study is { } study ? new ExitOutlook(study) : null;
        var plan = new HorizonSearch(equation, tolerance, pose).Run(progress);
        var (problem, ending, truncation) = plan;
        bool finiteTimes = outlook?.EndlessWait is null && !plan.TimeDiverges;

        long steps = 0;
        GridFrame[] Answer(Discretisation grid, StepControl control)
        {
            var emptying = new Emptying(grid, control);
            steps = emptying.Steps;
            // A direct solver can follow the rarest outcomes too.
            double remainder = tolerance * (problem.Axes.Length == 1 ? 1e-6 : 1e-3);
            if (ending == Ending.Static)
                emptying.Drain(Math.Max(Nothing, remainder));
            return [new(emptying.Totals(freeAreStuck: ending is Ending.Stuck or Ending.Settled).Values)];
        }
        double Distance(double[] a, double[] b) => new ExitTotals(a).DistanceTo(new(b), finiteTimes);

        var (frames, run) = new Refinement(problem, tolerance, Answer, Distance, progress).Run();
        var totals = new ExitTotals(frames[0].Values);
        RequireComplete(totals, run);

        List<string> warnings = [.. run.Warnings, .. outlook?.Warnings ?? []];
        double error = run.ErrorEstimate!.Value + truncation;
        string horizon = $"t = {problem.Horizon.Text(3)}";
        if (ending == Ending.Settled)
            warnings.Add(
                $"Robots have all but stopped leaving by {horizon}. Those still inside then are "
                    + "counted as never leaving."
            );
        if (plan.TimeDiverges)
            warnings.Add(
                $"The mean time is taken as infinite: up to {horizon}, each doubling of the time adds as much to it."
            );
        if (run.Converged && error > tolerance)
        {
            warnings.Insert(
                0,
                $"The tolerance {tolerance.Text(2)} was not reached: the error is about {error.Text(2)}, "
                    + $"because some robots leave later than {horizon}, up to which they were followed."
            );
        }
        return ToExits(totals, finiteTimes, run with { Steps = steps, ErrorEstimate = error, Warnings = warnings });
    }

    private void RequireComplete(ExitTotals totals, RunRecord run)
    {
        double sum = totals.Walls.Sum() + totals.Stuck + totals.Captured.Sum();
        if (Math.Abs(sum - 1) <= Math.Max(1e-9, Math.Max(tolerance, run.ErrorEstimate!.Value)))
            return;

        throw new ConvergenceException(
            $"The exit probabilities sum to {sum.Text()}: some robots leave too rarely to compute. "
                + "Ask for densities at given times instead."
        );
    }

    private Exits ToExits(ExitTotals totals, bool finiteTimes, RunRecord run)
    {
        static double Share(double value) => Math.Clamp(value, 0, 1);
        Estimate MeanTime(double moment, double probability) =>
            new(
                probability < Nothing ? double.NaN
                : finiteTimes ? moment / probability
                : double.PositiveInfinity
            );

        var arena = equation.Arena;
        double never = Share(totals.Stuck + (arena.Domain.Absorbs ? totals.Captured.Sum() : 0));
        bool allLeave = never < Nothing && !(arena.Domain.Absorbs && equation.Study?.Traps.CanBeCaptured == true);
        var ofLeavers = arena.Domain.Absorbs
            ? MeanTime(totals.WallMoment, allLeave ? 1 : totals.Walls.Sum())
            : MeanTime(totals.CaptureMoments.Sum(), totals.Captured.Sum());

        Estimate[] walls = [.. totals.Walls.Take(2 * arena.Dimension).Select(wall => new Estimate(Share(wall)))];
        var captures = totals.Captured.Zip(totals.CaptureMoments, (probability, moment) =>
            new Capture(new(Share(probability)), MeanTime(moment, probability))
        );
        return new(equation.Study, walls, allLeave ? ofLeavers : new(double.PositiveInfinity), [], run)
        {
            MeanTimeOfLeavers = ofLeavers,
            NeverLeaving = new(allLeave ? 0 : never),
            Captures = (equation.Study?.Traps.CaptureNames ?? []).Zip(captures).ToDictionary(),
        };
    }
}
