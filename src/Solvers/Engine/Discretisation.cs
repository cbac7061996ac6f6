namespace MarkovianRobots;

/// <summary>
/// An equation on one grid, as du/dt = A(t)·u in the field's frame. A state vector holds the unknowns u, then the
/// <see cref="Tallies"/>. docs/methods.md gives the schemes in space.
/// </summary>
internal abstract class Discretisation(Problem problem)
{
    /// <summary>Exits are tallied for all the sides of a 3D box, whatever the dimension.</summary>
    public const int Sides = 2 * SpaceTime.MostAxes;

    /// <summary>Every scheme in space has this order, with an error in even powers of the cell size.</summary>
    public const int ConvergenceOrder = 2;

    /// <summary>No smaller <see cref="Accuracy"/> is asked for: rounding would keep a solve from it.</summary>
    public const double BestAccuracy = 1e-13;

    private const double DefaultAccuracy = 1e-10;

    public Problem Problem { get; } = problem;

    public abstract int Unknowns { get; }

    /// <summary>The work after which an iterative solve gives up.</summary>
    public double WorkLimit { get; set; } = double.PositiveInfinity;

    /// <summary>The error that an iterative solve may leave, relative to the mean density.</summary>
    public double Accuracy { get; set; } = DefaultAccuracy;

    /// <summary>Roughly the nanoseconds spent, counted rather than timed so that results are reproducible.</summary>
    public double Work { get; protected set; }

    private int[] TalliedStates => Problem.Question == Question.Exit ? Problem.Equation.CaptureStates : [];

    /// <summary>Gives up storage for reuse. The grid cannot be used afterwards.</summary>
    public virtual void Release() { }

    public double[] NewState() => new double[Unknowns + Tallies.CommonCount + TalliedStates.Length];

    public Tallies TalliesOf(double[] state) => new(state.AsSpan(Unknowns));

    /// <summary>The start, with a mass of one.</summary>
    public abstract double[] Initial();

    /// <summary>The solution of A·u = 0, with a mass of one.</summary>
    public abstract double[] Stationary();

    /// <summary>The mass inside the arena, captured robots included.</summary>
    public abstract double Mass(double[] state);

    /// <summary>The L1 norm of the unknowns, as a probability.</summary>
    public abstract double Norm(double[] state);

    /// <summary>The part of an error's norm that bins can see.</summary>
    public virtual double VisibleNorm(double[] error) => Norm(error);

    /// <summary>Whether an unknown is a density, rather than a higher moment or padding.</summary>
    public abstract bool HoldsMass(int unknown);

    /// <summary>The density in each cell: of all robots, or for the master equation of those in one state.</summary>
    public abstract CellDensity InCells(double[] state, int? motifState = null);

    /// <summary>The master equation's mass in one state.</summary>
    public virtual double MassIn(double[] state, int motifState) => InCells(state, motifState).Mass();

    /// <summary>The mass in each of the <see cref="Equation.CaptureStates"/>.</summary>
    public double[] CapturedMasses(double[] state) =>
        Array.ConvertAll(Problem.Equation.CaptureStates, captor => MassIn(state, captor));

    /// <summary>
    /// Integrals over the bins, which are fixed in the arena, in the layout of <see cref="BinIntegrals"/>.
    /// </summary>
    public abstract double[] Read(double[] state, double time);

    public virtual TimeScheme NewTimeScheme() => TimeScheme.For(this);

    /// <summary>One implicit step: solves (1 − step·A(time))·result = right, tallies included.</summary>
    public void Solve(double time, double step, double[] right, double[] result)
    {
        Problem.Cancellation.ThrowIfCancellationRequested();
        SolveUnknowns(time, step, right, result);
        if (Problem.Arena.Domain.Absorbs || Problem.Question == Question.Exit)
            StepTallies(step, right, result);
    }

    /// <summary>Scales a state, in place, to a mass of one.</summary>
    public double[] Normalised(double[] state)
    {
        double mass = Mass(state);
        if (!double.IsFinite(mass) || mass == 0)
        {
            throw new ConvergenceException(
                "The equation is singular to rounding on this grid. Use robots, or bring the rates closer together."
            );
        }
        for (int i = 0; i < Unknowns; i++)
            state[i] /= mass;
        return state;
    }

    protected abstract void SolveUnknowns(double time, double step, double[] right, double[] result);

    /// <summary>Adds the flux out through each <see cref="Side"/> to its entry, which starts at zero.</summary>
    protected abstract void Outflow(double[] state, Span<double> throughSide);

    protected void FindTallyRates(double[] state, Tallies rates)
    {
        rates.Exited.Clear();
        Outflow(state, rates.Exited);
        rates.MassIntegral = Mass(state);
        int[] talliedStates = TalliedStates;
        for (int i = 0; i < talliedStates.Length; i++)
            rates.CaptureIntegrals[i] = MassIn(state, talliedStates[i]);
    }

    // No unknown depends on a tally, so the tallies follow from the unknowns just solved.
    private void StepTallies(double step, double[] right, double[] result)
    {
        var rates = new Tallies(stackalloc double[Tallies.CommonCount + TalliedStates.Length]);
        FindTallyRates(result, rates);

        Span<double> before = TalliesOf(right).All;
        Span<double> after = TalliesOf(result).All;
        for (int i = 0; i < rates.All.Length; i++)
            after[i] = before[i] + step * rates.All[i];
    }
}
