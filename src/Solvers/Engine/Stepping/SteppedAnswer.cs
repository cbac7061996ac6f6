namespace MarkovianRobots;

/// <summary>Answers a question in time: steps a grid through the problem's times, and reads a frame at each.</summary>
/// <param name="read">Makes a frame of a grid, its state and the time.</param>
internal sealed class SteppedAnswer(Func<Discretisation, double[], double, GridFrame> read)
{
    /// <summary>The time steps on the grid that was solved last.</summary>
    public long Steps { get; private set; }

    /// <summary>The <see cref="GridAnswer"/>.</summary>
    public GridFrame[] SolveOn(Discretisation grid, StepControl control)
    {
        double[] times = grid.Problem.Times;
        var integrator = new Integrator(grid, control);
        var frames = new GridFrame[times.Length];
        for (int i = 0; i < times.Length; i++)
        {
            integrator.AdvanceTo(times[i]);
            frames[i] = read(grid, integrator.State, times[i]);
        }
        Steps = integrator.Steps;
        return frames;
    }
}
