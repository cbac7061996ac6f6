namespace MarkovianRobots;

/// <summary>
/// du/dt = A(t)·u on one grid, in the field's frame. A state vector holds the unknowns, then the tallies: what has left
/// through each of six sides, the time integral of the mass inside, and for exits that of each capturing state's mass.
/// </summary>
internal abstract class Discretisation(Problem problem)
{
    public const int Sides = 6;

    /// <summary>The tallies that every problem has.</summary>
    private const int CommonTallies = Sides + 1;

    /// <summary>Every scheme in space has this order, with an error in even powers of the cell size.</summary>
    public const int Order = 2;

    public Problem Problem { get; } = problem;

    public abstract int Unknowns { get; }

    /// <summary>The work after which an iterative solve gives up.</summary>
    public double WorkLimit { get; set; } = double.PositiveInfinity;

    private int[] TalliedStates => Problem.Question == Question.Exit ? Problem.Equation.CaptureStates : [];

    /// <summary>The error that an iterative solve may leave, relative to the mean density.</summary>
    public double Accuracy { get; set; } = 1e-10;

    /// <summary>Roughly the nanoseconds spent, counted rather than timed so that results are reproducible.</summary>
    public double Work { get; protected set; }

    /// <summary>Gives up storage for reuse. The grid cannot be used afterwards.</summary>
    public virtual void Release() { }

    public double[] NewState() => new double[Unknowns + CommonTallies + TalliedStates.Length];

    /// <summary>The time integral of the mass inside.</summary>
    public double MassIntegral(double[] state) => state[Unknowns + Sides];

    /// <summary>The time integral of the mass in one of the equation's capturing states, by its place among them.</summary>
    public double CaptureIntegral(double[] state, int index) => state[Unknowns + CommonTallies + index];

    /// <summary>The density in each cell: of all robots, or for the master equation of those in one state.</summary>
    public abstract CellDensity InCells(double[] state, int? motifState = null);

    /// <summary>The start, with a mass of one.</summary>
    public abstract double[] Initial();

    public abstract double[] Stationary();

    /// <summary>The L1 norm, as a probability.</summary>
    public abstract double Norm(double[] state);

    /// <summary>The part of an error that bins can see.</summary>
    public virtual double VisibleNorm(double[] error) => Norm(error);

    /// <summary>
    /// Integrals over the bins of the density, and for the master equation also of each state's density, of each state's polarisation
    /// along each axis, and of the current along each axis. Bins are fixed in the arena.
    /// </summary>
    public abstract double[] Read(double[] state, double time);

    /// <summary>One implicit step: solves (1 − step·A(time))·result = right, tallies included.</summary>
    public void Solve(double time, double step, double[] right, double[] result)
    {
        Problem.Cancellation.ThrowIfCancellationRequested();
        SolveUnknowns(time, step, right, result);
        if (!Problem.Arena.Domain.Absorbs && Problem.Question != Question.Exit)
            return;

        int[] tallied = TalliedStates;
        Span<double> rates = stackalloc double[CommonTallies + tallied.Length];
        Outflow(result, rates[..CommonTallies]);
        for (int i = 0; i < tallied.Length; i++)
            rates[CommonTallies + i] = InCells(result, tallied[i]).Mass();
        for (int i = 0; i < rates.Length; i++)
            result[Unknowns + i] = right[Unknowns + i] + step * rates[i];
    }

    public abstract double Mass(double[] state);

    protected abstract void SolveUnknowns(double time, double step, double[] right, double[] result);

    /// <summary>Adds the flux out through each side, and sets the last entry to the mass.</summary>
    protected abstract void Outflow(double[] state, Span<double> rates);

    /// <summary>Whether an unknown is a density, rather than a higher moment or padding.</summary>
    public abstract bool HoldsMass(int unknown);

    public double[] Normalised(double[] state)
    {
        double mass = Mass(state);
        if (!double.IsFinite(mass) || mass == 0)
            throw new ConvergenceException(
                "The equation is singular to rounding on this grid. Use robots, or bring the rates closer together."
            );
        for (int i = 0; i < Unknowns; i++)
            state[i] /= mass;
        return state;
    }
}
