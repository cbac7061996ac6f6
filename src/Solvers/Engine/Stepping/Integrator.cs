namespace MarkovianRobots;

/// <summary>Steps a grid's state through time, keeping each step's estimated error below a tolerance.</summary>
/// <remarks>
/// After a step h with the estimated error e, by a scheme of order p, the next is h·safety·(tolerance/e)^(1/p), within
/// limits. A step whose error is too large is taken again (Hairer, Nørsett and Wanner, Solving ODEs I, II.4). No step
/// crosses one of the problem's <see cref="Problem.Stops"/>. The factors are empirical.
/// </remarks>
internal sealed class Integrator(Discretisation grid, StepControl control)
{
    private const double Safety = 0.9;
    private const double LeastGrowth = 0.1;
    private const double MostGrowth = 8;

    /// <summary>A new step size costs a new factorisation, which a growth up to this does not repay.</summary>
    private const double WorthwhileGrowth = 1.4;

    /// <summary>A rejected step shrinks to this share of itself, or to less.</summary>
    private const double ShareAfterRejection = 0.7;

    /// <summary>The same for a rejected step that would have landed on the end of its span.</summary>
    private const double ShareAfterRejectedLanding = 1.0 / 3;

    /// <summary>A step stretches by up to this factor to land on the end, rather than leave a sliver.</summary>
    private const double MostStretch = 1.001;

    /// <summary>Stage times keep this share of the horizon from the ends of a span, where a field may switch.</summary>
    private const double SwitchMargin = 1e-13;

    /// <summary>They keep no more than this share of the span itself from them.</summary>
    private const double MostMarginShare = 0.25;

    /// <summary>A step below this share of the time is lost in the time's rounding.</summary>
    private const double LeastRelativeStep = 1e-15;

    private readonly TimeScheme scheme = grid.NewTimeScheme();
    private readonly double[] error = grid.NewState();
    private readonly double[] onceDampedError = grid.NewState();
    private double[] next = grid.NewState();
    private double time;

    /// <summary>The step to try next. The first try is the whole span.</summary>
    private double proposedStep = double.PositiveInfinity;

    /// <summary>How many of the problem's stops lie behind.</summary>
    private int stopsPassed;

    public double[] State { get; private set; } = grid.Initial();

    /// <summary>The steps so far, rejected ones included.</summary>
    public long Steps { get; private set; }

    /// <exception cref="ConvergenceException">The work runs out, or no step is short enough.</exception>
    public void AdvanceTo(double target)
    {
        var stops = grid.Problem.Stops;
        while (time < target)
        {
            while (stopsPassed < stops.Count && stops[stopsPassed] <= time)
                stopsPassed++;

            double end = stopsPassed < stops.Count ? Math.Min(stops[stopsPassed], target) : target;
            CrossSpan(end);
        }
    }

    /// <summary>Steps up to a time before which there is no stop.</summary>
    private void CrossSpan(double end)
    {
        double margin = Math.Min(SwitchMargin * grid.Problem.Horizon, (end - time) * MostMarginShare);
        var allowed = new Interval(time + margin, end - margin);
        while (time < end)
            TryStep(end, allowed);
    }

    private void TryStep(double end, Interval allowed)
    {
        double remaining = end - time;
        proposedStep = Math.Min(proposedStep, scheme.LongestStep);
        bool lands = proposedStep * MostStretch >= remaining;
        double step = lands ? remaining : proposedStep;
        scheme.Step(time, step, allowed, State, next, error);

        // An error in modes that decay within a step is gone before it is read, if another such step follows.
        double errorSize = ErrorSize(step);
        if (errorSize > control.Tolerance && remaining >= 2 * step && scheme.Gamma > 0)
        {
            DampError(step, allowed);
            errorSize = ErrorSize(step);
        }
        Steps++;
        RequireHeadway(errorSize, step, lands);

        double idealGrowth = Math.Pow(control.Tolerance / errorSize, 1.0 / scheme.Order);
        double growth = Math.Clamp(Safety * idealGrowth, LeastGrowth, MostGrowth);
        if (errorSize > control.Tolerance)
        {
            proposedStep = step * Math.Min(growth, lands ? ShareAfterRejectedLanding : ShareAfterRejection);
            return;
        }

        (State, next) = (next, State);
        time = lands ? end : time + step;
        if (IsWorthResizing(step, growth, lands))
            proposedStep = step * growth;
        control.Progress?.Report(time / grid.Problem.Horizon);
    }

    /// <summary>Solves twice with the error as the right-hand side, which leaves only its lasting modes.</summary>
    private void DampError(double step, Interval allowed)
    {
        double endOfStep = Math.Clamp(time + step, allowed.Low, allowed.High);
        grid.Solve(endOfStep, scheme.Gamma * step, error, onceDampedError);
        grid.Solve(endOfStep, scheme.Gamma * step, onceDampedError, error);
    }

    private bool IsWorthResizing(double step, double growth, bool lands)
    {
        // A step that was cut short to land is no reason to shorten the next.
        if (lands)
            return step * growth > proposedStep;

        // If the field changes, every stage needs a new factorisation anyway.
        return growth > WorthwhileGrowth || grid.Problem.Equation.Changes;
    }

    /// <summary>
    /// The local error as a probability: in the bins, and in what has left. For exits, the relative error of the time
    /// spent inside is added.
    /// </summary>
    private double ErrorSize(double step)
    {
        var tallyErrors = grid.TalliesOf(error);
        double size = grid.VisibleNorm(error);
        foreach (double exited in tallyErrors.Exited)
            size += Math.Abs(exited);
        if (grid.Problem.Question != Question.Exit)
            return size;

        double timeInside = Math.Max(step, grid.TalliesOf(State).MassIntegral);
        return size + Math.Abs(tallyErrors.MassIntegral) / timeInside;
    }

    private void RequireHeadway(double errorSize, double step, bool lands)
    {
        if (grid.Work > control.WorkLimit)
            throw Stopped("a greater effort", lackedResources: true);

        bool isLostInRounding = !lands && step < LeastRelativeStep * time;
        if (!double.IsFinite(errorSize) || isLostInRounding)
            throw Stopped("a smoother field", lackedResources: false);
    }

    private ConvergenceException Stopped(string remedy, bool lackedResources)
    {
        string message =
            $"Time stepping stopped at t = {time.Text(4)} of {grid.Problem.Horizon.Text(4)}, "
            + $"after {Steps.Count()} steps. Use a looser tolerance, {remedy}, or robots.";
        return new(message) { LackedResources = lackedResources };
    }
}
