namespace MarkovianRobots;

/// <summary>
/// Follows the robots on one grid until none is free. While the field changes, that takes accurate time steps. Once it
/// is static, implicit Euler steps of any length h give the totals and the time integrals exactly: they sum to
/// A·Σh·u = −u(0), which is what ∫u dt solves.
/// </summary>
internal sealed class Emptying
{
    /// <summary>Without traps a single step serves, of so many times the slowest time of the study.</summary>
    private const double Endless = 1e24;

    /// <summary>
    /// With traps, a step grows by this factor until it leaves less than its inverse of the free robots.
    /// </summary>
    private const double Growth = 4;

    private const int MostSteps = 400;

    private readonly Discretisation grid;
    private readonly int[] captors;
    private readonly Traps? traps;
    private double[] state;
    private double time;
    private List<(int State, int Cell)>? stuckCells;

    public Emptying(Discretisation grid, StepControl control)
    {
        this.grid = grid;
        captors = grid.Problem.Equation.CaptureStates;
        traps = grid.Problem.Equation.Method == Method.Master ? grid.Problem.Equation.Study!.Traps : null;
        time = grid.Problem.Horizon;

        var integrator = time > 0 ? new Integrator(grid, control) : null;
        integrator?.AdvanceTo(time);
        state = integrator?.State ?? grid.Initial();
        Steps = integrator?.Steps ?? 0;
        if (time > 0)
            DampRipples();
    }

    public long Steps { get; }

    /// <summary>The share that may yet leave or be captured.</summary>
    public double Free => grid.Mass(state) - Captured().Sum() - Stuck();

    /// <summary>Goes on, in a field that does not change any more, until less than a share is free.</summary>
    public void Drain(double remainder)
    {
        if (time == 0 && captors.Length == 0 && traps?.MayStick != true)
        {
            Step(Endless * grid.Problem.Scales.SlowTime);
            return;
        }

        // An error in the captured mass counts for as long as the drain lasts.
        grid.Accuracy = Math.Max(1e-13, Math.Min(grid.Accuracy, remainder / 20));
        double step = grid.Problem.Equation.FirstHorizon;
        double free = Free;
        for (int count = 0; count < MostSteps && Math.Abs(free) > remainder; count++)
        {
            Step(step);
            double before = free;
            free = Free;
            if (free > before / Growth)
                step *= Growth;
        }
    }

    /// <summary>The totals. Those still free are shared among the outcomes, or else counted as stuck.</summary>
    public ExitTotals Totals(bool freeAreStuck)
    {
        double[] walls = state[grid.Unknowns..(grid.Unknowns + Discretisation.Sides)];
        double[] captured = Captured();
        double stuck = Stuck() + (freeAreStuck ? Free : 0);
        if (!freeAreStuck && Free is var free and < 0.5)
        {
            Vectors.Scale(walls, 1 / (1 - free), walls);
            Vectors.Scale(captured, 1 / (1 - free), captured);
            stuck /= 1 - free;
        }

        // By parts, the moment of an outcome with the running total F is T·F(T) − ∫F dt.
        double staying = stuck + captured.Sum();
        double wallMoment = grid.Problem.Arena.Domain.Absorbs ? grid.MassIntegral(state) - time * staying : 0;
        double[] moments = [.. captured.Select((share, i) => time * share - grid.CaptureIntegral(state, i))];
        return new(walls, stuck, captured, wallMoment, moments);
    }

    // A grid's shortest waves stand still, so they would stay long after the last robot. A few implicit steps, each
    // as long as a flight over a quarter of the arena, remove them and take few real robots with them.
    private void DampRipples()
    {
        const int DampingSteps = 6;
        if (traps is null || grid.Problem.Equation.Study!.Coefficients.Diffusivity > 0)
            return;

        for (int count = 0; count < DampingSteps; count++)
            Step(grid.Problem.Equation.FirstHorizon / 4);
    }

    private void Step(double step)
    {
        double[] next = grid.NewState();
        grid.Solve(grid.Problem.Horizon, step, state, next);
        state = next;
        time += step;
    }

    private double[] Captured() => Array.ConvertAll(captors, captor => grid.InCells(state, captor).Mass());

    /// <summary>The share that will provably never leave or be captured.</summary>
    public double Stuck()
    {
        if (traps is not { MayStick: true })
            return 0;

        stuckCells ??= FindStuckCells(traps);
        double mass = 0;
        foreach (var places in stuckCells.GroupBy(place => place.State, place => place.Cell))
        {
            var density = grid.InCells(state, places.Key);
            mass += places.Sum(cell => density.Volume(cell) * density.Values[cell]);
        }
        return mass;
    }

    private List<(int State, int Cell)> FindStuckCells(Traps known)
    {
        var cells = grid.InCells(state);
        List<(int State, int Cell)> found = [];
        for (int cell = 0; cell < cells.Values.Length; cell++)
        {
            bool[] stuck = known.Stuck(cells.Centre(cell), grid.Problem.Horizon);
            found.AddRange(Enumerable.Range(0, stuck.Length).Where(i => stuck[i]).Select(i => (i, cell)));
        }
        return found;
    }
}
