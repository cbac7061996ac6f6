namespace MarkovianRobots;

/// <summary>
/// Follows the robots on one grid until none is free. While the field changes, that takes accurate time steps. Once it
/// is static, implicit Euler steps of any length h give the totals and the time integrals exactly: they sum to
/// A·Σh·u = −u(0), which is what ∫u dt solves. See "Exits" in docs/methods.md.
/// </summary>
internal sealed class Emptying
{
    /// <summary>Without traps a single step serves, of so many times the slowest time of the study.</summary>
    private const double EndlessStep = 1e24;

    /// <summary>With traps, steps grow by this factor until one divides the free robots by as much.</summary>
    private const double StepGrowth = 4;

    private const int MostDrainingSteps = 400;

    /// <summary>Iterative solves are this many times more accurate than the share that may stay free.</summary>
    private const double DrainingAccuracyDivisor = 20;

    private const int DampingSteps = 6;

    /// <summary>A damping step lasts for a flight over this share of the arena.</summary>
    private const double DampingFlight = 0.25;

    /// <summary>Robots still free are shared among the outcomes only while they are fewer than this share.</summary>
    private const double MostFreeToShare = 0.5;

    private readonly Discretisation grid;

    /// <summary>Null for a Fokker–Planck equation, which has no states to be trapped in.</summary>
    private readonly Traps? traps;

    private double[] state;
    private double time;

    /// <summary>By state, the cells in which robots are stuck. They are found when first needed.</summary>
    private ILookup<int, int>? stuckCells;

    private Emptying(Discretisation grid, double[] stateAtHorizon, long steps)
    {
        this.grid = grid;
        traps = Problem.Equation.Method == Method.Master ? Problem.Equation.Study!.Traps : null;
        state = stateAtHorizon;
        time = Problem.Horizon;
        Steps = steps;
    }

    /// <summary>The accurate time steps up to the horizon.</summary>
    public long Steps { get; }

    private Problem Problem => grid.Problem;

    /// <summary>Follows the robots up to the problem's horizon, which is zero in a static field.</summary>
    public static Emptying UpToHorizon(Discretisation grid, StepControl control)
    {
        if (grid.Problem.Horizon == 0)
            return new(grid, grid.Initial(), steps: 0);

        var integrator = new Integrator(grid, control);
        integrator.AdvanceTo(grid.Problem.Horizon);
        var emptying = new Emptying(grid, integrator.State, integrator.Steps);
        emptying.DampRipples();
        return emptying;
    }

    /// <summary>The share that may yet leave or be captured.</summary>
    public double FreeShare() => grid.Mass(state) - grid.CapturedMasses(state).Sum() - StuckShare();

    /// <summary>The share that will provably never leave or be captured.</summary>
    public double StuckShare()
    {
        if (traps is not { MayStick: true })
            return 0;

        stuckCells ??= FindStuckCells(traps);
        double mass = 0;
        foreach (var cellsOfState in stuckCells)
        {
            var density = grid.InCells(state, motifState: cellsOfState.Key);
            mass += cellsOfState.Sum(density.MassIn);
        }
        return mass;
    }

    /// <summary>Goes on, in a field that does not change any more, until less than a share is free.</summary>
    public void Drain(double remainder)
    {
        bool hasTraps = Problem.Equation.CaptureStates.Length > 0 || traps is { MayStick: true };
        if (time == 0 && !hasTraps)
        {
            EulerStep(EndlessStep * Problem.Scales.SlowTime);
            return;
        }

        // An error in the captured mass counts for as long as the drain lasts.
        double accuracy = Math.Min(grid.Accuracy, remainder / DrainingAccuracyDivisor);
        grid.Accuracy = Math.Max(Discretisation.BestAccuracy, accuracy);

        double step = Problem.Equation.FirstHorizon;
        double free = FreeShare();
        for (int count = 0; count < MostDrainingSteps && Math.Abs(free) > remainder; count++)
        {
            EulerStep(step);
            double freeBefore = free;
            free = FreeShare();
            if (free > freeBefore / StepGrowth)
                step *= StepGrowth;
        }
    }

    /// <summary>The totals. Those still free are counted as stuck, or else shared among the outcomes.</summary>
    public ExitTotals Totals(bool freeAreStuck)
    {
        double[] walls = [.. grid.TalliesOf(state).Exited];
        double[] captured = grid.CapturedMasses(state);
        double stuck = StuckShare();
        double free = FreeShare();
        if (freeAreStuck)
        {
            stuck += free;
        }
        else if (free < MostFreeToShare)
        {
            double decided = 1 - free;
            Vectors.Scale(walls, 1 / decided, walls);
            Vectors.Scale(captured, 1 / decided, captured);
            stuck /= decided;
        }
        return ExitTotals.At(Problem, time, grid.TalliesOf(state), walls, stuck, captured);
    }

    // Without diffusion a grid's shortest waves stand still, so they would stay long after the last robot. A few
    // implicit steps remove them, and take few real robots with them.
    private void DampRipples()
    {
        bool hasRipples = Problem.Equation is { Method: Method.Master, Study.Coefficients.Diffusivity: 0 };
        if (!hasRipples)
            return;

        for (int count = 0; count < DampingSteps; count++)
            EulerStep(DampingFlight * Problem.Equation.FirstHorizon);
    }

    private void EulerStep(double step)
    {
        double[] next = grid.NewState();
        grid.Solve(Problem.Horizon, step, state, next);
        state = next;
        time += step;
    }

    private ILookup<int, int> FindStuckCells(Traps known)
    {
        var cells = grid.InCells(state);
        List<(int State, int Cell)> places = [];
        for (int cell = 0; cell < cells.Values.Length; cell++)
        {
            bool[] isStuck = known.Stuck(cells.Centre(cell), Problem.Horizon);
            for (int motifState = 0; motifState < isStuck.Length; motifState++)
            {
                if (isStuck[motifState])
                    places.Add((motifState, cell));
            }
        }
        return places.ToLookup(place => place.State, place => place.Cell);
    }
}
