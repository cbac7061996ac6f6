namespace MarkovianRobots;

/// <summary>The master equation in two or three directions, in harmonics of the heading.</summary>
/// <remarks>
/// <para>In the code, <c>state</c> is the vector of all unknowns, and <c>motifState</c> is a state of the robot.</para>
/// <para>
/// <b>The equation.</b> The density of each state over headings e is expanded as P(x, e) = Σ u_h(x)·Y_h(e), in the
/// <see cref="Harmonics"/> Y_h up to some order. Each amplitude u_h has a value for every state, and follows
/// <code>
/// ∂u_h/∂t = −Σ_a Σ_h′ ⟨Y_h·e_a·Y_h′⟩·∂_a(v·u_h′) + D0·∇²u_h + U·∇u_h − K_l·u_h
/// </code>
/// The terms are swimming at the state's speed v along each axis a, which couples the order l of Y_h to l ± 1;
/// diffusion; the travel of the field's frame at the velocity U; and the matrix K_l between states, which holds the
/// transitions, their turns and the rotational diffusion. Only v and K_l vary in space. The constant harmonic's
/// amplitude is the density. See "The model" in docs/theory.md.
/// </para>
/// <para>
/// <b>The grid.</b> Mirroring an axis either leaves a harmonic as it is or changes its sign: that is its
/// <see cref="Parity"/>. Swimming along an axis couples only harmonics of opposite parity along it. So each harmonic
/// lives on faces along the axes in which it is odd, and at centres along the others, and every ∂_a is a difference of
/// two neighbours that is centred just where it is needed. Mirror walls are exact, since all that they ask is that odd
/// harmonics vanish on them. This is the scheme of Seibold and Frank's StaRMAP.
/// </para>
/// <para>
/// <b>The solve.</b> The state vector has a component for each harmonic and state (<see cref="MasterBoxLayout"/>). The
/// matrix A is never stored: <see cref="MasterStencil"/> lists its terms, and a <see cref="MarkovianRobots.Stencil"/>
/// applies them. <see cref="BoxSystem"/> solves by GMRES, and <see cref="MasterPreconditioner"/> inverts the same
/// equation with v and K_l averaged over space. See "The master equation" in docs/methods.md.
/// </para>
/// </remarks>
internal sealed class MasterBox : BoxSystem
{
    /// <summary>The empirical cost of one sample of the rates, in the units of Work.</summary>
    private const double WorkPerSample = 40;

    private readonly StudyEquation equation;
    private readonly Coefficients coefficients;
    private readonly MasterBoxLayout layout;
    private readonly int samples;
    private readonly MasterStencil terms;
    private readonly MasterPreconditioner preconditioner;

    /// <param name="grid">The grid, whose problem is a study's master equation.</param>
    /// <param name="topOrder">The highest angular order that is kept.</param>
    /// <param name="samples">The number of points over which a rate, or the start, is averaged in one place.</param>
    public MasterBox(BoxGrid grid, int topOrder, int samples)
        : this(grid, new MasterBoxLayout(grid, (StudyEquation)grid.Problem.Equation, topOrder), samples) { }

    private MasterBox(BoxGrid grid, MasterBoxLayout layout, int samples)
        : base(grid, layout.Components, densities: layout.States)
    {
        this.layout = layout;
        this.samples = samples;
        equation = (StudyEquation)Problem.Equation;
        coefficients = equation.Study.Coefficients;
        terms = new(grid, layout, coefficients);
        preconditioner = new(grid, layout, coefficients, Threads);
        Stencil = new(grid, layout.Parities, workspace: new([]));
    }

    /// <summary>The terms of −A at the time that was last prepared.</summary>
    public Stencil Stencil { get; private set; }

    public override IPreconditioner Preconditioner => preconditioner;

    public override double[] Initial() =>
        Normalised(SharedAmongStates(BoxStart.Density(Grid, samples), fields => equation.Study.StartingStates(fields)));

    public override void Apply(double shift, double[] state, double[] result)
    {
        Stencil.Apply(shift, state, result, Threads);
        if (shift != 0)
            CompleteMassRow(result, shift, state);
    }

    public override double[] Read(double[] state, double time)
    {
        var values = new double[MasterBlocks.Of(Problem).Count * Problem.Bins.Total];
        var integrals = new BinIntegrals(Problem, values);
        double[] Binned(ReadOnlySpan<double> atCentres) => BoxBins.Integrate(Grid, atCentres, time);

        double[] total = TotalDensity(state);
        var means = MeansAt(time);
        Binned(total).CopyTo(integrals.Total);
        for (int motifState = 0; motifState < layout.States; motifState++)
            Binned(Component(state, layout.DensityOf(motifState))).CopyTo(integrals.InState(motifState));
        foreach (var (axisIndex, gridAxis) in Grid.UsedAxes.Index())
        {
            for (int motifState = 0; motifState < layout.States; motifState++)
                Binned(Polarisation(state, gridAxis, motifState)).CopyTo(integrals.Polarisation(axisIndex, motifState));
            Binned(Current(state, total, gridAxis, means)).CopyTo(integrals.Current(axisIndex));
        }
        return values;
    }

    protected override int DensityOf(int motifState) => layout.DensityOf(motifState);

    /// <summary>A flat density, with the states at their local occupancy, or equal where that is not unique.</summary>
    protected override double[] Guess()
    {
        double[] flat = [.. Enumerable.Repeat(1.0, Grid.Cells)];
        double[] equalShares = [.. Enumerable.Repeat(1.0 / layout.States, layout.States)];
        return SharedAmongStates(flat, fields => coefficients.At(fields).Occupancy() ?? equalShares);
    }

    /// <summary>Nothing leaves: <see cref="Stencil"/> has no absorbing edge.</summary>
    protected override void Outflow(double[] state, Span<double> throughSide) { }

    protected override void Assemble(double time)
    {
        var means = MeansAt(time);
        Stencil = terms.Build(means);
        preconditioner.Average(means);

        int cornersPerCell = 1 << Grid.UsedAxes.Length;
        Work += WorkPerSample * Grid.Cells * samples * cornersPerCell;
    }

    private StaggeredCoefficients MeansAt(double time) => new(Grid, equation, layout.Harmonics.TopOrder, time, samples);

    /// <summary>The heading's component along an axis is the entry's value times its column's harmonic.</summary>
    private Harmonics.Entry HeadingAlong(int gridAxis) =>
        layout.Harmonics.Streaming(gridAxis, MasterBoxLayout.ConstantHarmonic)[0];

    /// <summary>One state's density times its mean heading along an axis, at centres.</summary>
    private double[] Polarisation(double[] state, int gridAxis, int motifState)
    {
        var heading = HeadingAlong(gridAxis);
        return AtCentres(Component(state, layout.ComponentOf(heading.Column, motifState)), gridAxis, heading.Value);
    }

    /// <summary>−D0·∂P + Σ v·polarisation along an axis, at centres.</summary>
    private double[] Current(double[] state, double[] total, int gridAxis, StaggeredCoefficients means)
    {
        var heading = HeadingAlong(gridAxis);
        double[] onFaces = DiffusiveCurrent(total, gridAxis);
        for (int motifState = 0; motifState < layout.States; motifState++)
        {
            var amplitude = Component(state, layout.ComponentOf(heading.Column, motifState));
            var speed = means.Speed(motifState, layout.Harmonics.All[heading.Column].Parity);
            if (speed.Weights is null)
                Vectors.AddScaled(onFaces, heading.Value * speed.Factor, amplitude);
            else
                Vectors.AddProduct(new(onFaces), heading.Value * speed.Factor, new(speed.Weights), new(amplitude));
        }
        return AtCentres(onFaces, gridAxis, factor: 1);
    }

    /// <summary>−D0·∂P on the faces of an axis.</summary>
    private double[] DiffusiveCurrent(double[] total, int gridAxis)
    {
        var current = new double[Grid.Cells];
        Grid.AddShifted(current, 1, total, gridAxis, cells: 1);
        Vectors.AddScaled(current, -1, total);
        Grid.Scale(current, gridAxis, face => coefficients.Diffusivity / Grid.Meshes[gridAxis].Gap(face));
        if (Stencil.OddVanishesAt(Grid.Edges[gridAxis]))
        {
            for (int line = 0; line < Grid.LinesAlong(gridAxis); line++)
                current[Grid.LineStart(gridAxis, line)] = 0;
        }
        return current;
    }

    /// <summary>A factor times the mean of each cell's two faces along an axis.</summary>
    private double[] AtCentres(ReadOnlySpan<double> onFaces, int gridAxis, double factor)
    {
        var values = new double[Grid.Cells];
        Grid.AddShifted(values, factor / 2, onFaces, gridAxis, cells: -1);
        Grid.AddShifted(values, factor / 2, onFaces, gridAxis, cells: 0);
        return values;
    }

    /// <summary>A state vector with uniform headings, from a density and the states' shares at given fields.</summary>
    private double[] SharedAmongStates(double[] density, Func<double[], double[]> sharesAt)
    {
        double[] state = NewState();
        double[][] fields = equation.FieldsAt(Grid.Cells, Grid.Centres(0));

        // A point start has the shares of its own place in all the cells that it is spread over.
        double[]? sharesAtStart = Problem.Start.Point is { } point ? sharesAt(Problem.Arena.FieldsAt(point)) : null;
        int parts = Grid.Shape[1];
        int cellsPerPart = Grid.Cells / parts;
        void FillPart(int part)
        {
            for (int cell = part * cellsPerPart; cell < (part + 1) * cellsPerPart; cell++)
            {
                if (density[cell] == 0)
                    continue;
                double[] shares = sharesAtStart ?? sharesAt(CoefficientRows.At(fields, cell));
                for (int motifState = 0; motifState < layout.States; motifState++)
                    Component(state, layout.DensityOf(motifState))[cell] = density[cell] * shares[motifState];
            }
        }
        Workers.For(parts, Threads, FillPart);
        return state;
    }
}
