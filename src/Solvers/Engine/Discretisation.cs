namespace MarkovianRobots;

/// <summary>
/// du/dt = A(t)·u on one grid, in the field's frame. A state vector holds the unknowns, then the tallies: what has left
/// through each of six sides, and the time integral of the survivors.
/// </summary>
internal abstract class Discretisation(Problem problem)
{
    public const int Tallies = 7;

    /// <summary>Every scheme in space has this order, with an error in even powers of the cell size.</summary>
    public const int Order = 2;

    public Problem Problem { get; } = problem;

    public abstract int Unknowns { get; }

    /// <summary>The error that an iterative solve may leave, relative to the mean density.</summary>
    public double Accuracy { get; set; } = 1e-10;

    /// <summary>Roughly the nanoseconds spent, counted rather than timed so that results are reproducible.</summary>
    public double Work { get; protected set; }

    /// <summary>Gives up storage for reuse. The grid cannot be used afterwards.</summary>
    public virtual void Release()
    {
    }

    public double[] NewState() => new double[Unknowns + Tallies];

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
        if (!Problem.Arena.Absorbs) return;
        Span<double> rates = stackalloc double[Tallies];
        Outflow(result, rates);
        for (int i = 0; i < Tallies; i++) result[Unknowns + i] = right[Unknowns + i] + step * rates[i];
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
        if (!double.IsFinite(mass) || mass == 0) throw new ConvergenceException("The equation is singular to rounding on this grid. Use robots, or bring the rates closer together.");
        for (int i = 0; i < Unknowns; i++) state[i] /= mass;
        return state;
    }
}
