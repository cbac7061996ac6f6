namespace MarkovianRobots;

/// <summary>Exit and capture probabilities, and their mean times, by a solver.</summary>
/// <param name="equation">The equation.</param>
/// <param name="tolerance">The bound on the relative error of each figure.</param>
/// <param name="pose">Poses the problem up to one time, or to none in a static field.</param>
internal sealed class ExitSolver(Equation equation, double tolerance, Func<double[], Problem> pose)
{
    /// <summary>The search for a time by which all robots have gone doubles its guess at most this often.</summary>
    private const int MostDoublings = 50;

    /// <summary>The work that one guess may take at an effort of one, in nominal nanoseconds.</summary>
    private const double SearchWork = 1e10;

    /// <summary>A share below this is the rounding of a zero.</summary>
    private const double Nothing = 1e-13;

    private enum Ending
    {
        /// <summary>The field is static from the horizon on.</summary>
        Static,

        /// <summary>By the horizon every robot has left, or is captured or stuck.</summary>
        Empty,

        /// <summary>Those still inside at the horizon turn out to be stuck.</summary>
        Stuck,

        /// <summary>Robots stop leaving, but there is no proof that the rest never will.</summary>
        Settled,
    }

    /// <summary>The share of robots that may be left free when the field changes.</summary>
    private double Remainder => Math.Max(1e-14, tolerance / 300);

    public Exits Solve(IProgress<double>? progress)
    {
        var outlook = equation.Study is { } study ? new ExitOutlook(study) : null;
        bool finiteTimes = outlook?.EndlessWait is null;
        var (problem, ending) = Plan(progress);

        long steps = 0;
        GridFrame[] Answer(Discretisation grid, StepControl control)
        {
            var emptying = new Emptying(grid, control);
            steps = emptying.Steps;
            // A direct solver can follow the rarest outcomes too.
            double remainder = tolerance * (problem.Axes.Length == 1 ? 1e-6 : 1e-3);
            if (ending == Ending.Static) emptying.Drain(Math.Max(Nothing, remainder));
            return [new(emptying.Totals(freeAreStuck: ending is Ending.Stuck or Ending.Settled).Values)];
        }
        double Distance(double[] a, double[] b) => new ExitTotals(a).DistanceTo(new(b), finiteTimes);

        var (frames, run) = new Refinement(problem, tolerance, Answer, Distance, progress).Run();
        var totals = new ExitTotals(frames[0].Values);
        RequireComplete(totals, run);

        List<string> warnings = [.. run.Warnings, .. outlook?.Warnings ?? []];
        if (ending == Ending.Settled)
        {
            warnings.Add($"Robots have all but stopped leaving by t = {problem.Horizon.Text(3)}. "
                + "Those still inside then are counted as never leaving.");
        }
        return ToExits(totals, finiteTimes, run with { Steps = steps, Warnings = warnings });
    }

    private (Problem Problem, Ending Ending) Plan(IProgress<double>? progress)
    {
        if (!equation.Changes) return (pose([]), Ending.Static);

        ProgressRelay.Stage(progress, $"{RunRecord.NameOf(equation.Method)}, finding when the last robots leave");
        List<(Problem Problem, double Staying)> guesses = [];
        int FirstSettled() => guesses.FindLastIndex(guess => Math.Abs(guess.Staying - guesses[^1].Staying) > Remainder) + 1;
        for (double horizon = equation.FirstHorizon; guesses.Count < MostDoublings; horizon *= 2)
        {
            if (StaticFrom(horizon) is { } start) return (pose([start]), Ending.Static);

            var problem = pose([horizon]);
            if (OnCoarsestGrid(problem) is not { } end) break;

            guesses.Add((problem, end.Free + end.Stuck()));
            if (Math.Abs(end.Free) >= Remainder) continue;

            // The proof that robots are stuck may come long after the last one has left.
            bool stuckEarlier = end.Stuck() > Remainder && FirstSettled() < guesses.Count - 1;
            return stuckEarlier ? (guesses[FirstSettled()].Problem, Ending.Stuck) : (problem, Ending.Empty);
        }
        if (FirstSettled() < guesses.Count - 2) return (guesses[FirstSettled()].Problem, Ending.Settled);

        string until = guesses.Count > 0 ? $" at t = {guesses[^1].Problem.Horizon.Text(3)}" : "";
        throw new ConvergenceException(
            $"Robots are still leaving{until}, and following them further needs more work than the effort allows. "
            + "Raise the effort, use robots, or ask for densities at given times.")
        {
            LackedResources = true,
        };
    }

    // Null if that is too much work.
    private Emptying? OnCoarsestGrid(Problem problem)
    {
        try
        {
            var control = new StepControl(Math.Max(1e-13, tolerance), SearchWork * problem.Options.Effort);
            return new Emptying(problem.NewGrids().Build(0, 1), control);
        }
        catch (ConvergenceException)
        {
            return null;
        }
    }

    // A time up to the horizon, just after the last switch if possible, from which the field provably stays as it is.
    private double? StaticFrom(double horizon)
    {
        const int TimeAxis = 3;
        const double JustAfter = 1 + 1e-9;
        if (Array.Exists(equation.Shapes, shape => shape.IsSampled)) return null;

        Formula[] slopes = Array.ConvertAll(equation.Shapes, shape => Derivatives.Of(shape, "t", impulses: true));
        var tape = new Tape(slopes, Arena.Variables);
        bool IsStaticFrom(double time)
        {
            Interval[] box = equation.Arena.Box(Limits.Magnitude);
            box[TimeAxis] = new(time, Limits.Magnitude);
            var bounds = new Interval[slopes.Length];
            tape.Bounds(box, bounds);
            return Array.TrueForAll(bounds, slope => slope.Magnitude == 0);
        }

        if (!IsStaticFrom(horizon)) return null;
        var switches = new Features(equation.Shapes, Arena.Variables, equation.Arena.Box(horizon)).Switches(TimeAxis);
        return switches.Count > 0 && IsStaticFrom(JustAfter * switches[^1]) ? JustAfter * switches[^1] : horizon;
    }

    private void RequireComplete(ExitTotals totals, RunRecord run)
    {
        double sum = totals.Walls.Sum() + totals.Stuck + totals.Captured.Sum();
        if (Math.Abs(sum - 1) <= Math.Max(1e-9, Math.Max(tolerance, run.ErrorEstimate!.Value))) return;

        throw new ConvergenceException(
            $"The exit probabilities sum to {sum.Text()}: some robots leave too rarely to compute. "
            + "Ask for densities at given times instead.");
    }

    private Exits ToExits(ExitTotals totals, bool finiteTimes, RunRecord run)
    {
        static double Share(double value) => Math.Clamp(value, 0, 1);
        Estimate MeanTime(double moment, double probability) =>
            new(probability < Nothing ? double.NaN : finiteTimes ? moment / probability : double.PositiveInfinity);

        var arena = equation.Arena;
        double never = Share(totals.Stuck + (arena.Absorbs ? totals.Captured.Sum() : 0));
        bool allLeave = never < Nothing && !(arena.Absorbs && equation.Study?.Traps.CanBeCaptured == true);
        var ofLeavers = arena.Absorbs
            ? MeanTime(totals.WallMoment, allLeave ? 1 : totals.Walls.Sum())
            : MeanTime(totals.CaptureMoments.Sum(), totals.Captured.Sum());

        Estimate[] walls = [.. totals.Walls.Take(2 * arena.Dimension).Select(wall => new Estimate(Share(wall)))];
        var captures = totals.Captured.Zip(
            totals.CaptureMoments,
            (probability, moment) => new Capture(new(Share(probability)), MeanTime(moment, probability)));
        return new(equation.Study, walls, allLeave ? ofLeavers : new(double.PositiveInfinity), [], run)
        {
            MeanTimeOfLeavers = ofLeavers,
            NeverLeaving = new(allLeave ? 0 : never),
            Captures = (equation.Study?.Traps.CaptureNames ?? []).Zip(captures).ToDictionary(),
        };
    }
}
