namespace MarkovianRobots;

/// <summary>What is known of the robots that are still inside at the horizon.</summary>
internal enum Ending
{
    /// <summary>The field is static from then on, so they can be followed to the end at little cost.</summary>
    Static,

    /// <summary>They are captured or stuck, or are a dwindling few.</summary>
    Empty,

    /// <summary>They turn out to be stuck.</summary>
    Stuck,

    /// <summary>They have stopped leaving, but there is no proof that they never will.</summary>
    Settled,
}

/// <summary>The problem up to the horizon, its ending, and the relative error of stopping there.</summary>
internal sealed record ExitPlan(Problem Problem, Ending Ending, double Truncation = 0)
{
    /// <summary>
    /// Whether the mean time grows by as much with every doubling of the horizon, so that it has no limit.
    /// </summary>
    public bool TimeDiverges { get; init; }
}

/// <summary>
/// Finds how far a changing field must be followed for exits, by doubling the time on the coarsest grid.
/// </summary>
internal sealed class HorizonSearch(Equation equation, double tolerance, Func<double[], Problem> pose)
{
    /// <summary>Beyond 2^26 crossing times, rounding in the time integrals would show.</summary>
    private const int MostGuesses = 27;

    /// <summary>The work that one guess may take at an effort of one, in nominal nanoseconds.</summary>
    private const double GuessWork = 2e9;

    /// <summary>If the last doubling changes a probability by more, robots have not stopped leaving.</summary>
    private const double MostTruncation = 0.01;

    /// <summary>A tail whose part shrinks by no more than this with each doubling has no finite sum.</summary>
    private const double NoShrinkage = 0.98;

    /// <summary>Free robots that fall below this share of themselves with each doubling will all leave.</summary>
    private const double Dwindling = 0.9;

    private readonly List<Guess> guesses = [];

    /// <summary>The share of robots that may be left free.</summary>
    private double Remainder => Math.Max(1e-14, tolerance / 300);

    /// <summary>The first guess from which on the answer stays as it is.</summary>
    private int FirstSettled => guesses.FindLastIndex(guess => Change(guess) > tolerance / 5) + 1;

    /// <summary>Whether two more doublings have confirmed it.</summary>
    private bool HasSettled => FirstSettled < guesses.Count - 2;

    public ExitPlan Run(IProgress<double>? progress)
    {
        if (!equation.Changes)
            return new(pose([]), Ending.Static);

        ProgressRelay.Stage(progress, $"{RunRecord.NameOf(equation.Method)}, finding when the last robots leave");
        for (double horizon = equation.FirstHorizon; guesses.Count < MostGuesses; horizon *= 2)
        {
            double? start = StaticFrom(horizon);
            var problem = pose([start ?? horizon]);
            if (start is not null && !HasSettled)
                return new(problem, Ending.Static);
            if (OnCoarsestGrid(problem) is not { } end)
                break;

            if (start is not null)
                end.Drain(Remainder);
            guesses.Add(new(problem, end.Free, end.Totals(freeAreStuck: true), end.Totals(freeAreStuck: false)));
            if (start is null && !IsEmpty(guesses[^1]))
                continue;

            // The proof that robots are stuck may come long after the last one has left.
            if (end.Stuck() > Remainder && HasSettled)
                return Earliest(Ending.Stuck);
            return new(problem, start is null ? Ending.Empty : Ending.Static);
        }
        bool dwindles =
            guesses is [.., var before, var last] && Math.Abs(last.Free) < Math.Max(Remainder, Dwindling * before.Free);
        return !dwindles && HasSettled ? Earliest(Ending.Settled) : Latest(dwindles);
    }

    // A few robots that stay very long can hold much of the mean time. The margin allows for a tail up to t^−1.1.
    private bool IsEmpty(Guess guess)
    {
        const double Margin = 30;
        double free = Math.Abs(guess.Free);
        return free < Remainder
            && Margin * free * guess.Problem.Horizon
                <= tolerance * Math.Max(guess.IfLeaving.Moment, equation.FirstHorizon);
    }

    private double Change(Guess earlier) => earlier.IfStuck.DistanceTo(guesses[^1].IfStuck, withMoments: true);

    private ExitPlan Earliest(Ending ending) =>
        new(guesses[FirstSettled].Problem, ending, Change(guesses[FirstSettled]));

    // What further doublings would add is taken as a geometric series, from the last two.
    private ExitPlan Latest(bool dwindles)
    {
        const double Margin = 1.5;
        ExitTotals[] last = [.. guesses.TakeLast(3).Select(guess => dwindles ? guess.IfLeaving : guess.IfStuck)];
        if (
            last is [var first, var second, var third]
            && Margin * second.DistanceTo(third, withMoments: false) is <= MostTruncation and var ofShares
        )
        {
            double added = third.Moment - second.Moment;
            double shrinkage = added / (second.Moment - first.Moment);
            var plan = new ExitPlan(guesses[^1].Problem, dwindles ? Ending.Empty : Ending.Settled, ofShares);
            if (shrinkage >= NoShrinkage && added > tolerance * third.Moment)
                return plan with { TimeDiverges = true };

            double tail = shrinkage is > 0.5 and < NoShrinkage ? shrinkage / (1 - shrinkage) : 1;
            return plan with
            {
                Truncation = Math.Max(ofShares, Margin * tail * second.DistanceTo(third, withMoments: true)),
            };
        }

        string until = guesses.Count > 0 ? $" at t = {guesses[^1].Problem.Horizon.Text(3)}" : "";
        throw new ConvergenceException(
            $"Robots are still leaving{until}, and following them further needs more work than the effort allows. "
                + "Raise the effort, use robots, or ask for densities at given times."
        )
        {
            LackedResources = true,
        };
    }

    // Null if that is too much work.
    private Emptying? OnCoarsestGrid(Problem problem)
    {
        try
        {
            var control = new StepControl(Math.Max(1e-13, tolerance / 30), GuessWork * problem.Options.Effort);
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
        if (Array.Exists(equation.Shapes, shape => shape.IsSampled))
            return null;

        Formula[] slopes = Array.ConvertAll(equation.Shapes, shape => Derivatives.Of(shape, "t", impulses: true));
        var tape = new Tape(slopes, SpaceTime.Variables);
        bool IsStaticFrom(double time)
        {
            Interval[] box = equation.Arena.Domain.Extent(Limits.Magnitude);
            box[TimeAxis] = new(time, Limits.Magnitude);
            var bounds = new Interval[slopes.Length];
            tape.Bounds(box, bounds);
            return Array.TrueForAll(bounds, slope => slope.Magnitude == 0);
        }

        if (!IsStaticFrom(horizon))
            return null;
        var switches = new Features(
            equation.Shapes,
            SpaceTime.Variables,
            equation.Arena.Domain.Extent(horizon)
        ).Switches(TimeAxis);
        return switches.Count > 0 && IsStaticFrom(JustAfter * switches[^1]) ? JustAfter * switches[^1] : horizon;
    }

    /// <summary>
    /// One horizon: the share still free then, and the totals if those robots are stuck, or if they leave.
    /// </summary>
    private sealed record Guess(Problem Problem, double Free, ExitTotals IfStuck, ExitTotals IfLeaving);
}
