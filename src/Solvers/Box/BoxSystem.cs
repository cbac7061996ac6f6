namespace MarkovianRobots;

/// <summary>
/// An equation du/dt = A·u on a <see cref="BoxGrid"/>. Every question comes down to (shift − A)·u = shift·right: an
/// implicit step has shift = 1/step, and the stationary state has shift = 0. That is solved by <see cref="Gmres"/>,
/// which needs only <see cref="Apply"/> and a <see cref="Preconditioner"/>. See "The master equation" in
/// docs/methods.md.
/// </summary>
/// <remarks>
/// The unknowns are a row of components, each with a value for every cell, <see cref="BoxGrid.ComponentLength"/> apart.
/// The first components are the densities. If there are several, the equation of the last is replaced by the sum of
/// all their equations: the balance of the whole mass, in which fast transitions cancel exactly.
/// </remarks>
internal abstract class BoxSystem : Discretisation
{
    /// <summary>On fewer unknowns, more threads do not pay. Empirical.</summary>
    private const int FewestUnknownsForThreads = 30_000;

    /// <summary>The preconditioner's shift for a stationary state, times the slow time. Empirical.</summary>
    public const double StationaryShift = 0.1;

    /// <summary>Rounding keeps a residual from falling much below this share of the solution.</summary>
    private const double RoundingFloor = 2e-13;

    // A step whose shift, times the slow time, is below EndlessShift leaves almost nothing of the mass. Its residual is
    // measured against the solution, or against what a flat density would leave. All four are empirical.
    private const double EndlessShift = 1e-12;
    private const double LeastEndlessScale = 0.01;
    private const double EndlessScalePerShare = 1000;
    private const double EndlessFlatShare = 1e-6;

    // Empirical costs of an iteration, for each unknown, in the units of Work. Orthogonalising grows with the basis.
    private const double WorkPerIteration = 25;
    private const double WorkPerBasisVector = 0.2;
    private const double MostWorkForBasis = 60;

    /// <summary>A solve also finds a residual before its iterations, and one after.</summary>
    private const int ResidualsPerSolve = 2;

    private readonly int densities;
    private readonly Gmres gmres;
    private double assembledAt = double.NaN;

    protected BoxSystem(BoxGrid grid, int components, int densities)
        : base(grid.Problem)
    {
        Grid = grid;
        this.densities = densities;
        Unknowns = components * grid.ComponentLength;
        Threads = ThreadsFor(Unknowns, Problem);
        gmres = new(Unknowns, Problem.MemoryLimit, Threads, Problem.Cancellation) { Share = Problem.Options.Share };
    }

    public override int Unknowns { get; }

    /// <summary>The approximate inverse of <see cref="Apply"/>, which <see cref="Assemble"/> keeps current.</summary>
    public abstract IPreconditioner Preconditioner { get; }

    protected BoxGrid Grid { get; }

    protected int Threads { get; }

    /// <summary>The iterations of a solve after which another preconditioner is tried; null if there is none.</summary>
    protected virtual int? Patience => null;

    public static int ThreadsFor(int unknowns, Problem problem) =>
        unknowns < FewestUnknownsForThreads ? 1 : problem.Threads;

    public override bool HoldsMass(int unknown) =>
        unknown < densities * Grid.ComponentLength && unknown % Grid.ComponentLength < Grid.Cells;

    public override double Norm(double[] state)
    {
        double[] volumes = Grid.Volumes;
        double sum = 0;
        for (int first = 0; first < Unknowns; first += Grid.ComponentLength)
        {
            for (int cell = 0; cell < volumes.Length; cell++)
                sum += volumes[cell] * Math.Abs(state[first + cell]);
        }
        return sum;
    }

    public override double Mass(double[] state)
    {
        double mass = 0;
        for (int component = 0; component < densities; component++)
            mass += Vectors.Dot(Grid.Volumes, Component(state, component));
        return mass;
    }

    public override CellDensity InCells(double[] state, int? motifState = null)
    {
        double[] values = motifState is { } one ? SumOf(state, DensityOf(one), count: 1) : TotalDensity(state);
        return new(Problem, Grid.Plain.Meshes[Grid.FirstUsedAxis..], Grid.WithoutGhosts(values));
    }

    public override double[] Stationary()
    {
        Prepare(0);
        double[] state = Normalised(Guess());

        // The shift is in the preconditioner alone. It makes that regular, and keeps every conserved sum of the guess.
        Iterate(shift: 0, preconditionerShift: StationaryShift / Problem.Scales.SlowTime, right: null, state);
        return Normalised(state);
    }

    /// <summary>result = (shift − A)·state, with the last density's row replaced by the sum of all theirs.</summary>
    public abstract void Apply(double shift, double[] state, double[] result);

    /// <summary>Makes A and the preconditioner those of a time.</summary>
    public void Prepare(double time)
    {
        if (time == assembledAt)
            return;
        assembledAt = time;
        Assemble(time);
    }

    /// <summary>The component that holds the density of one of the motif's states.</summary>
    protected virtual int DensityOf(int motifState) => motifState;

    protected abstract void Assemble(double time);

    /// <summary>Takes the next <see cref="Preconditioner"/>, for the time that is assembled.</summary>
    protected virtual void ChangePreconditioner(double time) { }

    /// <summary>Where the iteration for the stationary state starts.</summary>
    protected abstract double[] Guess();

    /// <summary>One component of a vector, without its padding.</summary>
    protected Span<double> Component(double[] vector, int component) => Grid.Component(vector, component);

    protected double[] TotalDensity(double[] state) => SumOf(state, firstComponent: 0, densities);

    /// <summary>Adds factor·(the source's other densities) to the last density's row, making it their sum.</summary>
    private void CompleteMassRow(double[] target, double factor, double[] source)
    {
        int massRow = densities - 1;
        for (int component = 0; component < massRow; component++)
            Vectors.AddScaled(Component(target, massRow), factor, Component(source, component));
    }

    protected override void SolveUnknowns(double time, double step, double[] right, double[] result)
    {
        Prepare(Problem.Equation.Changes ? time : 0);

        // With the right-hand side as the guess, every residual has no mass, so the mass is kept to rounding. But
        // where most of the mass leaves within the step, zero is the closer guess.
        if (Problem.Arena.Domain.Absorbs && step > Problem.Scales.SlowTime)
            Array.Clear(result);
        else
            right.CopyTo(result, 0);
        Iterate(shift: 1 / step, preconditionerShift: 1 / step, right, result);
    }

    private double[] SumOf(double[] state, int firstComponent, int count)
    {
        var sum = new double[Grid.Cells];
        for (int component = firstComponent; component < firstComponent + count; component++)
            Vectors.AddScaled(sum, 1, Component(state, component));
        return sum;
    }

    /// <summary>Improves a state until (shift − A)·state = shift·right, where null stands for zero.</summary>
    private void Iterate(double shift, double preconditionerShift, double[]? right, double[] state)
    {
        // An iteration that is broken off may have gone astray, so the next starts from the same guess.
        double[] guess = Patience is null ? state : [.. state];
        while (!TryIterating(shift, preconditionerShift, right, state))
        {
            guess.CopyTo(state, 0);
            ChangePreconditioner(assembledAt);
        }
    }

    /// <summary>False if the <see cref="Patience"/> has run out.</summary>
    private bool TryIterating(double shift, double preconditionerShift, double[]? right, double[] state)
    {
        var preconditioner = Preconditioner;
        int iterationsBefore = gmres.Iterations;

        void Precondition(double[] vector)
        {
            if (shift == 0)
                preconditioner.SolveStationary(preconditionerShift, vector);
            else
                preconditioner.Solve(preconditionerShift, vector);
        }

        void Residual(double[] guess, double[] result)
        {
            Apply(shift, guess, result);
            Vectors.Scale(result, -1, result);
            if (right is not null)
            {
                Vectors.AddScaled(result, shift, right);
                CompleteMassRow(result, shift, right);
            }
            Precondition(result);
        }

        void Operator(double[] vector, double[] result)
        {
            if (Work + WorkOf(gmres.Iterations - iterationsBefore) > WorkLimit)
                throw OutOfWork();
            Apply(shift, vector, result);
            Precondition(result);
        }

        bool isSolved = gmres.Solve(Residual, Operator, state, () => ResidualGoal(shift, state), Patience);
        Work += WorkOf(gmres.Iterations - iterationsBefore);
        return isSolved;
    }

    /// <summary>The Euclidean norm of the preconditioned residual at which a solve stops.</summary>
    private double ResidualGoal(double shift, double[] state)
    {
        double solutionNorm = Math.Sqrt(Vectors.Dot(state.AsSpan(0, Unknowns), state));
        double flatNorm = Math.Sqrt(Grid.Cells) / Problem.Bins.Size.Aggregate((a, b) => a * b);

        // The scale is that of a flat density, or of the solution itself where an endless step leaves almost nothing.
        double slowTime = Problem.Scales.SlowTime;
        bool isEndless = shift > 0 && shift * slowTime < EndlessShift && Problem.Times.Length == 0;
        double scale = isEndless
            ? Math.Max(solutionNorm * EndlessScale(state), EndlessFlatShare * flatNorm * shift * slowTime)
            : flatNorm;
        return Math.Max(RoundingFloor * solutionNorm, Accuracy / Preconditioner.Conditioning * scale);
    }

    /// <summary>The scale of an endless step's residual, over its solution. Rare exits need more digits.</summary>
    private double EndlessScale(double[] state)
    {
        if (Problem.Equation.Method != Method.Master)
            return LeastEndlessScale;

        var throughSide = new double[Sides];
        Outflow(state, throughSide);
        var outflows = Problem
            .Arena.Domain.Walls.Where(wall => wall.Absorbs)
            .Select(wall => throughSide[(int)wall.Side]);
        double rarest = outflows.DefaultIfEmpty(0).Min() / throughSide.Sum();
        double scale = EndlessScalePerShare * Math.Min(rarest, 1.0 / Sides);
        return scale > LeastEndlessScale ? scale : LeastEndlessScale;
    }

    private double WorkOf(int iterations)
    {
        double orthogonalising = Math.Min(MostWorkForBasis, WorkPerBasisVector * iterations);
        double perUnknown = WorkPerIteration + Preconditioner.ExtraWork + orthogonalising;
        return perUnknown * Unknowns * (iterations + ResidualsPerSolve);
    }

    private ConvergenceException OutOfWork() =>
        new(
            $"A grid of {Grid.Cells.Count()} cells needs more work than the effort allows, so there is no result. "
                + "Use a looser tolerance, a greater effort, or robots."
        )
        {
            LackedResources = true,
        };
}
