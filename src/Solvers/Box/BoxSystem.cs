namespace MarkovianRobots;

/// <summary>
/// An equation on a <see cref="BoxGrid"/>, solved by GMRES. The preconditioner is the same equation with its coefficients
/// averaged over space, which separates into waves and is inverted exactly. The first components are the densities.
/// </summary>
internal abstract unsafe class BoxSystem : Discretisation
{
    private readonly int densities;
    private readonly int[] parities;
    private readonly AxisTransform[,,] transforms = new AxisTransform[3, 2, 2];
    private readonly GradedWaves?[] graded = new GradedWaves?[3];
    private readonly Gmres gmres;
    private readonly double[]? imaginary;
    private double assembledAt = double.NaN;

    /// <summary>Bit s of a component's parity is set if it lives on the faces of slot s.</summary>
    protected BoxSystem(BoxGrid grid, int[] parities, int densities)
        : base(grid.Problem)
    {
        (Grid, this.parities, this.densities, Unknowns) = (grid, parities, densities, parities.Length * grid.Stride);
        Threads = Unknowns < 30_000 ? 1 : Problem.Threads;
        gmres = new(Unknowns, Problem.MemoryLimit, Threads, Problem.Cancellation) { Share = Problem.Options.Share };
        imaginary = grid.Slots.Any(grid.IsComplex) ? new double[Unknowns] : null;
        foreach (int slot in grid.Slots)
        {
            graded[slot] = grid.Meshes[slot].IsEven ? null : new(grid, slot);
            for (int kind = 0; kind < 4; kind++)
                transforms[slot, kind / 2, kind % 2] = new(
                    grid,
                    slot,
                    onFaces: kind / 2 == 1,
                    inverse: kind % 2 == 1,
                    graded[slot]
                );
        }
    }

    public override int Unknowns { get; }

    protected BoxGrid Grid { get; }

    protected int Threads { get; }

    /// <summary>How far the true error may exceed the preconditioned residual.</summary>
    protected double Conditioning { get; set; } = 1;

    public override bool HoldsMass(int unknown) =>
        unknown < densities * Grid.Stride && unknown % Grid.Stride < Grid.Cells;

    public override double Norm(double[] state)
    {
        double sum = 0;
        for (int first = 0; first < Unknowns; first += Grid.Stride)
        {
            for (int cell = 0; cell < Grid.Cells; cell++)
                sum += Grid.Volumes[cell] * Math.Abs(state[first + cell]);
        }
        return sum;
    }

    public override double Mass(double[] state) =>
        Enumerable.Range(0, densities).Sum(i => Vectors.Dot(Grid.Volumes, state.AsSpan(i * Grid.Stride)));

    public override CellDensity InCells(double[] state, int? motifState = null)
    {
        var values = new double[Grid.Cells];
        foreach (int component in motifState is { } one ? [ComponentOf(one)] : Enumerable.Range(0, densities))
            Vectors.AddScaled(values, 1, state.AsSpan(component * Grid.Stride, Grid.Cells));
        return new(Problem, Grid.Meshes[Grid.First..], values);
    }

    public override double[] Stationary()
    {
        Prepare(0);
        double[] state = Normalised(Guess());
        // The shift is in the preconditioner alone. It makes that regular, and keeps every conserved sum of the guess.
        Iterate(0, 0.1 / Problem.Scales.SlowTime, null, state);
        return Normalised(state);
    }

    /// <summary>(shift − A)·state. For the master equation, one density's row is replaced by the sum of all.</summary>
    public abstract void Apply(double shift, double[] state, double[] result);

    /// <summary>Solves the averaged equation in place, for a right-hand side in the form that <see cref="Apply"/> gives.</summary>
    public void Precondition(double shift, double[] vector)
    {
        fixed (
            double* real = vector,
                other = imaginary
        )
        {
            Transform(real, other, 0);
            SolveWaves(shift, real, other);
            Transform(real, other, 1);
        }
    }

    public void Prepare(double time)
    {
        if (time != assembledAt)
            Assemble(assembledAt = time);
    }

    /// <summary>The component that holds a state's density.</summary>
    protected virtual int ComponentOf(int motifState) => motifState;

    protected abstract void Assemble(double time);

    protected abstract double[] Guess();

    /// <summary>Inverts the averaged equation wave by wave. The imaginary parts are null without a periodic axis.</summary>
    protected abstract void SolveWaves(double shift, double* real, double* imaginary);

    /// <summary>κ = (2/h)·sin(kh/2), which a staggered difference gives in place of the wave number k, for each wave along a slot.</summary>
    protected double[] Symbols(int slot) => graded[slot]?.Numbers ?? Sines(slot, 0.5);

    /// <summary>sin(kh)/h, the same for a central difference. A graded axis does not travel, and has none.</summary>
    protected double[] CentralSymbols(int slot) => graded[slot] is null ? Sines(slot, 1) : new double[Grid.Shape[slot]];

    /// <summary>For every wave, the sum of one term for each slot.</summary>
    protected double[] OverWaves(Func<int, double[]> term)
    {
        double[][] terms = [term(0), term(1), term(2)];
        var sums = new double[Grid.Stride];
        int wave = 0;
        foreach (double a in terms[0])
        foreach (double b in terms[1])
        foreach (double c in terms[2])
            sums[wave++] = a + b + c;
        return sums;
    }

    protected override void SolveUnknowns(double time, double step, double[] right, double[] result)
    {
        Prepare(Problem.Equation.Changes ? time : 0);
        // With the right-hand side as the guess, every residual has no mass, so the mass is kept to rounding.
        if (Problem.Arena.Domain.Absorbs && step > Problem.Scales.SlowTime)
            Array.Clear(result);
        else
            right.CopyTo(result, 0);
        Iterate(1 / step, 1 / step, right, result);
    }

    private double[] Sines(int slot, double cells) =>
        [
            .. Grid.Meshes[slot]
                .Widths.Select(
                    (width, j) => Math.Sin(AxisTransform.Wave(Grid, slot, j) * width * cells) / (width * cells)
                ),
        ];

    private void Iterate(double shift, double preconditionerShift, double[]? right, double[] state)
    {
        int before = gmres.Iterations,
            last = (densities - 1) * Grid.Stride;
        void Residual(double[] x, double[] result)
        {
            Apply(shift, x, result);
            Vectors.Scale(result, -1, result);
            if (right is not null)
                Vectors.AddScaled(result, shift, right);
            for (int i = 0; i < densities - 1 && right is not null; i++)
                Vectors.AddScaled(result.AsSpan(last, Grid.Stride), shift, right.AsSpan(i * Grid.Stride, Grid.Stride));
            Precondition(preconditionerShift, result);
        }

        // The scale is that of a flat density, or of the solution itself where an endless step leaves almost nothing.
        double flat = Math.Sqrt(Grid.Cells) / Problem.Bins.Size.Aggregate((a, b) => a * b);
        bool endless = shift > 0 && shift * Problem.Scales.SlowTime < 1e-12 && Problem.Times.Length == 0;
        double perIteration = 25 + graded.Sum(waves => waves?.Numbers.Length ?? 0) / 10.0;
        double Spent() =>
            (perIteration + Math.Min(60, 0.2 * (gmres.Iterations - before)))
            * Unknowns
            * (gmres.Iterations - before + 2);
        double Goal()
        {
            double size = Math.Sqrt(Vectors.Dot(state.AsSpan(0, Unknowns), state));
            return Math.Max(
                2e-13 * size,
                Accuracy
                    / Conditioning
                    * (endless ? Math.Max(size / 100, 1e-6 * flat * shift * Problem.Scales.SlowTime) : flat)
            );
        }

        gmres.Solve(
            Residual,
            (x, result) =>
            {
                if (Work + Spent() > WorkLimit)
                    throw OutOfWork();
                Apply(shift, x, result);
                Precondition(preconditionerShift, result);
            },
            state,
            Goal
        );
        Work += Spent();
    }

    private ConvergenceException OutOfWork() =>
        new(
            $"A grid of {Grid.Cells.Count()} cells needs more work than the effort allows, so there is no result. "
                + "Use a looser tolerance, a greater effort, or robots."
        )
        {
            LackedResources = true,
        };

    private void Transform(double* real, double* other, int inverse)
    {
        // Real waves need real values, so they come first on the way in and last on the way out.
        int[] order = [.. Grid.Slots.OrderBy(slot => Grid.IsComplex(slot) != (inverse == 1))];
        int inner = parities.Length >= 2 * Threads ? 1 : Threads;
        Workers.For(parities.Length, inner == 1 ? Threads : 1, component =>
        {
            long offset = (long)component * Grid.Stride;
            if (other != null && inverse == 0)
                new Span<double>(other + offset, Grid.Stride).Clear();
            foreach (int slot in order)
                transforms[slot, parities[component] >> slot & 1, inverse].Run(real + offset, other + offset, inner);
        });
    }
}
