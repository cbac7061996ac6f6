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
/// applies them. <see cref="BoxSystem"/> solves by GMRES. <see cref="MasterPreconditioner"/> inverts the same equation
/// with v and K_l averaged over space, and where that is too rough, <see cref="MasterMultigrid"/> takes its place.
/// See "The master equation" in docs/methods.md.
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
    private readonly PreconditionerChoice choice;

    // Each is made when it is first chosen.
    private MasterPreconditioner? waves;
    private MasterMultigrid? multigrid;

    /// <param name="grid">The grid, whose problem is a study's master equation.</param>
    /// <param name="topOrder">The highest angular order that is kept.</param>
    /// <param name="samples">The number of points over which a rate, or the start, is averaged in one place.</param>
    /// <param name="choice">The choice of preconditioner, which the problem's grids share.</param>
    public MasterBox(BoxGrid grid, int topOrder, int samples, PreconditionerChoice choice)
        : this(grid, LayoutFor(grid, topOrder), samples, choice) { }

    private MasterBox(BoxGrid grid, MasterBoxLayout layout, int samples, PreconditionerChoice choice)
        : base(grid, layout.Components, densities: layout.States)
    {
        this.layout = layout;
        this.samples = samples;
        equation = (StudyEquation)Problem.Equation;
        coefficients = equation.Study.Coefficients;
        Operator = new(grid, layout, samples);
        this.choice = choice;
    }

    /// <summary>shift − A at the time that was last prepared.</summary>
    public MasterOperator Operator { get; }

    public override IPreconditioner Preconditioner => choice.UsesMultigrid ? multigrid! : waves!;

    protected override int? Patience => choice.Patience;

    public override double[] Initial()
    {
        double[] density = Grid.WithGhosts(BoxStart.Density(Grid.Plain, samples));
        return Normalised(SharedAmongStates(density, fields => equation.Study.StartingStates(fields)));
    }

    public override void Apply(double shift, double[] state, double[] result) =>
        Operator.Apply(shift, state, result, layout.AllComponents, Threads);

    public override double[] Read(double[] state, double time)
    {
        var values = new double[MasterBlocks.Of(Problem).Count * Problem.Bins.Total];
        var integrals = new BinIntegrals(Problem, values);
        double[] Binned(ReadOnlySpan<double> atCentres) => BoxBins.Integrate(Grid, atCentres, time);

        double[] total = TotalDensity(state);
        var means = equation.Changes ? Operator.MeansAt(time) : Operator.Means;
        Binned(total).CopyTo(integrals.Total);
        for (int motifState = 0; motifState < layout.States; motifState++)
            Binned(Component(state, layout.DensityOf(motifState))).CopyTo(integrals.InState(motifState));
        foreach (var (axisIndex, gridAxis) in Grid.UsedAxes.Index())
        {
            for (int motifState = 0; motifState < layout.States; motifState++)
                Binned(Polarisation(state, gridAxis, motifState)).CopyTo(integrals.Polarisation(axisIndex, motifState));
            Binned(AtCentres(Current(state, total, gridAxis, means), gridAxis, factor: 1))
                .CopyTo(integrals.Current(axisIndex));
        }
        return values;
    }

    protected override int DensityOf(int motifState) => layout.DensityOf(motifState);

    /// <summary>A flat density, with the states at their local occupancy, or equal where that is not unique.</summary>
    protected override double[] Guess()
    {
        double[] flat = Grid.Mask(Parity.Even)[..Grid.Cells];
        double[] equalShares = [.. Enumerable.Repeat(1.0 / layout.States, layout.States)];
        return SharedAmongStates(flat, fields => coefficients.At(fields).Occupancy() ?? equalShares);
    }

    protected override void Outflow(double[] state, Span<double> throughSide)
    {
        double[] total = TotalDensity(state);
        foreach (int gridAxis in Grid.UsedAxes.Where(Grid.HasGhost))
        {
            double[] current = Current(state, total, gridAxis, Operator.Means);
            int lowSide = (int)NamedWall.SideAt(Grid.ArenaAxis(gridAxis), End.Low);
            int highSide = (int)NamedWall.SideAt(Grid.ArenaAxis(gridAxis), End.High);
            for (int line = 0; line < Grid.LinesAlong(gridAxis); line++)
            {
                int first = Grid.LineStart(gridAxis, line);
                double faceArea = Grid.Volumes[first] / Grid.Meshes[gridAxis].Widths[0];
                throughSide[lowSide] -= faceArea * current[first];
                throughSide[highSide] += faceArea * current[Grid.LineEnd(gridAxis, line)];
            }
        }
    }

    protected override void Assemble(double time)
    {
        Operator.Assemble(time);
        AssemblePreconditioner(time);

        int cornersPerCell = 1 << Grid.UsedAxes.Length;
        Work += WorkPerSample * Grid.Cells * samples * cornersPerCell;
    }

    protected override void ChangePreconditioner(double time)
    {
        choice.Next();
        if (choice.UsesMultigrid && multigrid is null)
            Problem.Options.Share?.Grow(sizeof(double) * Unknowns * BoxMemory.MultigridVectors(layout.States));
        AssemblePreconditioner(time);
    }

    private static MasterBoxLayout LayoutFor(BoxGrid grid, int topOrder) =>
        new((StudyEquation)grid.Problem.Equation, grid.UsedAxes.Length, topOrder);

    private void AssemblePreconditioner(double time)
    {
        if (choice.UsesMultigrid)
        {
            multigrid ??= new(Operator, unitMass: Normalised(Guess()));
            multigrid.Assemble(time);
            return;
        }

        waves ??= new(Grid, layout, coefficients, Threads);
        waves.Average(Operator.Means);
    }

    /// <summary>One state's density times its mean heading along an axis, at centres.</summary>
    private double[] Polarisation(double[] state, int gridAxis, int motifState)
    {
        var heading = layout.HeadingAlong(gridAxis);
        return AtCentres(Component(state, layout.ComponentOf(heading.Column, motifState)), gridAxis, heading.Value);
    }

    /// <summary>−D0·∂P + Σ v·polarisation on the faces of an axis.</summary>
    private double[] Current(double[] state, double[] total, int gridAxis, StaggeredCoefficients means)
    {
        var heading = layout.HeadingAlong(gridAxis);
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
        return onFaces;
    }

    /// <summary>−D0·∂P on the faces of an axis.</summary>
    private double[] DiffusiveCurrent(double[] total, int gridAxis)
    {
        var current = new double[Grid.Cells];
        Grid.AddShifted(current, 1, total, gridAxis, cells: 1);
        Vectors.AddScaled(current, -1, total);
        var mesh = Grid.Meshes[gridAxis];
        Grid.Scale(current, gridAxis, face =>
            Grid.IsMirror(gridAxis, face) ? 0 : coefficients.Diffusivity / mesh.Gap(face)
        );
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
