namespace MarkovianRobots;

/// <summary>
/// Finds how far a changing field must be followed for exits. On the coarsest grid it doubles a guess of the horizon
/// until the field is static or no robot is free. If the guesses or the work run out first, it judges by the trend of
/// the last ones. See "Exits" in docs/methods.md. Margins and shares of the tolerance are empirical.
/// </summary>
/// <param name="equation">The equation.</param>
/// <param name="tolerance">The bound on the relative error of each figure.</param>
/// <param name="pose">Poses the problem up to one time, or to none in a static field.</param>
internal sealed class HorizonSearch(Equation equation, double tolerance, Func<double[], Problem> pose)
{
    /// <summary>Beyond 2^26 crossing times, rounding in the time integrals would show.</summary>
    private const int MostGuesses = 27;

    /// <summary>The work that one guess may take at an effort of one, in nominal nanoseconds.</summary>
    private const double GuessWork = 2e9;

    /// <summary>A guess's time steps may each err by the tolerance over this.</summary>
    private const double StepDivisor = 30;

    private const double LeastStepTolerance = 1e-13;

    /// <summary>The share of robots that may be left free is the tolerance over this.</summary>
    private const double RemainderDivisor = 300;

    private const double LeastRemainder = 1e-14;

    /// <summary>A guess within the tolerance over this of the latest one has the same answer.</summary>
    private const double SettledDivisor = 5;

    /// <summary>An answer has settled once so many further doublings have left it the same.</summary>
    private const int Confirmations = 2;

    /// <summary>
    /// Robots still free at a horizon are taken to stay this many times as long, which allows for a tail up to t^−1.1.
    /// </summary>
    private const double LongStayMargin = 30;

    /// <summary>The last doubling's change, times this, is taken as the error of stopping.</summary>
    private const double TruncationMargin = 1.5;

    /// <summary>If that error in a probability is larger, robots have not stopped leaving.</summary>
    private const double MostTruncation = 0.01;

    /// <summary>A tail whose part shrinks by no more than this with each doubling has no finite sum.</summary>
    private const double NoShrinkage = 0.98;

    /// <summary>Free robots that fall below this share of themselves with each doubling will all leave.</summary>
    private const double Dwindling = 0.9;

    private readonly List<Guess> guesses = [];

    /// <summary>The share of robots that may be left free.</summary>
    private double Remainder => Math.Max(LeastRemainder, tolerance / RemainderDivisor);

    /// <summary>The index of the first guess from which on the answer stays as it is.</summary>
    private int FirstSettled => guesses.FindLastIndex(guess => ChangeSince(guess) > tolerance / SettledDivisor) + 1;

    private bool HasSettled => FirstSettled + Confirmations < guesses.Count;

    public ExitPlan Run(IProgress<double>? progress)
    {
        if (!equation.Changes)
            return new(pose([]), Ending.Static);

        ProgressRelay.Stage(progress, $"{RunRecord.NameOf(equation.Method)}, finding when the last robots leave");
        for (double horizon = equation.FirstHorizon; guesses.Count < MostGuesses; horizon *= 2)
        {
            double? standstill = FieldStandstill.Start(equation, horizon);
            bool endsStatic = standstill is not null;
            var problem = pose([standstill ?? horizon]);
            if (endsStatic && !HasSettled)
                return new(problem, Ending.Static);
            if (FollowOnCoarsestGrid(problem) is not { } robots)
                break;

            if (endsStatic)
                robots.Drain(Remainder);
            var guess = Guess.Of(problem, robots);
            guesses.Add(guess);
            if (!endsStatic && !IsEmpty(guess))
                continue;

            // The proof that robots are stuck may come long after the last one has left.
            if (robots.StuckShare() > Remainder && HasSettled)
                return PlanAtFirstSettled(Ending.Stuck);
            return new(problem, endsStatic ? Ending.Static : Ending.Empty);
        }
        return PlanWithoutProof();
    }

    // The sum of r + r² + ... for the shrinkage r, where that is above one and finite.
    private static double TailFactor(double shrinkage) =>
        shrinkage is > 0.5 and < NoShrinkage ? shrinkage / (1 - shrinkage) : 1;

    // Null if that is too much work.
    private Emptying? FollowOnCoarsestGrid(Problem problem)
    {
        double stepTolerance = Math.Max(LeastStepTolerance, tolerance / StepDivisor);
        var control = new StepControl(stepTolerance, GuessWork * problem.Options.Effort);
        try
        {
            var grid = ElementSolve.CoarsestGrid(problem, control.WorkLimit)
                ?? problem.NewGrids().Build(0, AngularLadder.LowestOrder);
            return Emptying.UpToHorizon(grid, control);
        }
        catch (ConvergenceException)
        {
            return null;
        }
    }

    // A few robots that stay very long can hold much of the mean time.
    private bool IsEmpty(Guess guess)
    {
        double free = Math.Abs(guess.Free);
        double momentOfFree = LongStayMargin * free * guess.Problem.Horizon;
        return free < Remainder && momentOfFree <= tolerance * Math.Max(guess.IfLeaving.Moment, equation.FirstHorizon);
    }

    private double ChangeSince(Guess earlier) => earlier.IfStuck.DistanceTo(guesses[^1].IfStuck, withMoments: true);

    private ExitPlan PlanAtFirstSettled(Ending ending)
    {
        var settled = guesses[FirstSettled];
        return new(settled.Problem, ending, Truncation: ChangeSince(settled));
    }

    /// <summary>The plan when the guesses or the work have run out, with robots still free.</summary>
    private ExitPlan PlanWithoutProof()
    {
        if (FreeRobotsDwindle())
            return PlanAtLastGuess(Ending.Empty, guess => guess.IfLeaving);
        if (HasSettled)
            return PlanAtFirstSettled(Ending.Settled);

        return PlanAtLastGuess(Ending.Settled, guess => guess.IfStuck);
    }

    private bool FreeRobotsDwindle() =>
        guesses is [.., var before, var last] && Math.Abs(last.Free) < Math.Max(Remainder, Dwindling * before.Free);

    // What further doublings would add is taken as a geometric series, from the last two.
    private ExitPlan PlanAtLastGuess(Ending ending, Func<Guess, ExitTotals> totalsOf)
    {
        if (guesses.ConvertAll(guess => totalsOf(guess)) is not [.., var earliest, var before, var last])
            throw StillLeaving();

        double probabilityError = TruncationMargin * before.DistanceTo(last, withMoments: false);
        if (!(probabilityError <= MostTruncation))
            throw StillLeaving();

        var problem = guesses[^1].Problem;
        double addedMoment = last.Moment - before.Moment;
        double shrinkage = addedMoment / (before.Moment - earliest.Moment);
        if (shrinkage >= NoShrinkage && addedMoment > tolerance * last.Moment)
            return new(problem, ending, probabilityError) { TimeDiverges = true };

        double tailError = TruncationMargin * TailFactor(shrinkage) * before.DistanceTo(last, withMoments: true);
        return new(problem, ending, Math.Max(probabilityError, tailError));
    }

    private ConvergenceException StillLeaving()
    {
        string when = guesses.Count > 0 ? $" at t = {guesses[^1].Problem.Horizon.Text(3)}" : "";
        string message =
            $"Robots are still leaving{when}, and following them further needs more work than the effort allows. "
            + "Raise the effort, use robots, or ask for densities at given times.";
        return new(message) { LackedResources = true };
    }

    /// <summary>
    /// One horizon: the share still free then, and the totals if those robots are stuck, or if they leave.
    /// </summary>
    private sealed record Guess(Problem Problem, double Free, ExitTotals IfStuck, ExitTotals IfLeaving)
    {
        public static Guess Of(Problem problem, Emptying robots) =>
            new(problem, robots.FreeShare(), robots.Totals(freeAreStuck: true), robots.Totals(freeAreStuck: false));
    }
}
