namespace MarkovianRobots;

/// <summary>Steps a grid's state through time, keeping each step's estimated error below a tolerance.</summary>
internal sealed class Integrator(Discretisation grid, StepControl control)
{
    private readonly double tolerance = control.Tolerance;
    private readonly TimeScheme scheme = TimeScheme.For(grid);
    private readonly double[] error = grid.NewState(),
        filtered = grid.NewState();
    private double[] next = grid.NewState();
    private double time,
        step = double.PositiveInfinity;
    private int stop;

    public double[] State { get; private set; } = grid.Initial();

    public long Steps { get; private set; }

    public void AdvanceTo(double target)
    {
        var stops = grid.Problem.Stops;
        while (time < target)
        {
            while (stop < stops.Count && stops[stop] <= time)
                stop++;
            double end = stop < stops.Count ? Math.Min(stops[stop], target) : target;
            Cross(end, end == target);
        }
    }

    private void Cross(double end, bool isRead)
    {
        double margin = Math.Min(1e-13 * grid.Problem.Horizon, (end - time) / 4);
        var allowed = new Interval(time + margin, end - margin);
        while (time < end)
        {
            bool lands = step * 1.001 >= end - time;
            double taken = lands ? end - time : step;
            scheme.Step(time, taken, allowed, State, next, error);
            double size = Size(error, taken);
            // An error in modes that decay within a step is gone before it is read. Solving with it twice more leaves the rest.
            if (size > tolerance && !(lands && isRead) && end - time >= 2 * taken)
            {
                double at = Math.Clamp(time + taken, allowed.Low, allowed.High);
                grid.Solve(at, scheme.Gamma * taken, error, filtered);
                grid.Solve(at, scheme.Gamma * taken, filtered, error);
                size = Size(error, taken);
            }
            Steps++;
            if (grid.Work > control.WorkLimit)
                throw Stopped("a greater effort", lackedResources: true);
            if (!double.IsFinite(size) || taken < 1e-15 * time && !lands)
                throw Stopped("a smoother field");
            double growth = Math.Clamp(0.9 * Math.Pow(tolerance / size, 1.0 / scheme.Order), 0.1, 8);
            if (size > tolerance)
            {
                step = taken * Math.Min(growth, lands ? 1.0 / 3 : 0.7);
                continue;
            }
            (State, next, time) = (next, State, lands ? end : time + taken);
            // A new step size costs a new factorisation, unless the field changes and every stage needs one anyway.
            if (!lands && (growth > 1.4 || grid.Problem.Equation.Changes))
                step = taken * growth;
            else if (lands && taken * growth > step)
                step = taken * growth;
            control.Progress?.Report(time / grid.Problem.Horizon);
        }
    }

    private ConvergenceException Stopped(string remedy, bool lackedResources = false) =>
        new(
            $"Time stepping stopped at t = {time.Text(4)} of {grid.Problem.Horizon.Text(4)}, after {Steps.Count()} "
                + $"steps. Use a looser tolerance, {remedy}, or robots."
        )
        {
            LackedResources = lackedResources,
        };

    private double Size(double[] estimate, double taken)
    {
        double size = grid.VisibleNorm(estimate);
        for (int side = 0; side < Discretisation.Sides; side++)
            size += Math.Abs(estimate[grid.Unknowns + side]);
        if (grid.Problem.Question != Question.Exit)
            return size;

        return size + Math.Abs(grid.MassIntegral(estimate)) / Math.Max(taken, grid.MassIntegral(State));
    }
}
