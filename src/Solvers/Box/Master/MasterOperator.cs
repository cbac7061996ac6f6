namespace MarkovianRobots;

/// <summary>
/// shift − A for the master equation on one grid: the <see cref="MarkovianRobots.Stencil"/> and the
/// <see cref="OpenWalls"/>. The last density's row is the sum of all the densities' rows.
/// </summary>
internal sealed class MasterOperator
{
    private readonly StudyEquation equation;
    private readonly int samples;
    private readonly MasterStencil terms;

    /// <param name="grid">The grid, whose problem is a study's master equation.</param>
    /// <param name="layout">Its components.</param>
    /// <param name="samples">The number of points over which a coefficient is averaged in one place.</param>
    public MasterOperator(BoxGrid grid, MasterBoxLayout layout, int samples)
    {
        Grid = grid;
        Layout = layout;
        this.samples = samples;
        equation = (StudyEquation)grid.Problem.Equation;
        terms = new(grid, layout, equation.Study.Coefficients);
        Walls = new(grid, layout);
        Means = MeansAt(time: 0);
        Stencil = new(grid, layout.Parities, workspace: new([]));
    }

    public BoxGrid Grid { get; }

    public MasterBoxLayout Layout { get; }

    public OpenWalls Walls { get; }

    /// <summary>The coefficients at the time that was last assembled.</summary>
    public StaggeredCoefficients Means { get; private set; }

    /// <summary>The terms of −A within the box at that time.</summary>
    public Stencil Stencil { get; private set; }

    public StaggeredCoefficients MeansAt(double time) => new(Grid, equation, Layout.Harmonics.TopOrder, time, samples);

    public void Assemble(double time)
    {
        Means = MeansAt(time);
        Stencil = terms.Build(Means);
    }

    /// <summary>Writes some components of (shift − A)·state, and leaves the others of the result as they are.</summary>
    /// <param name="shift">The shift.</param>
    /// <param name="state">The vector.</param>
    /// <param name="result">Its image.</param>
    /// <param name="components">The components of whole harmonics, in order.</param>
    /// <param name="threads">The threads to use.</param>
    public void Apply(double shift, double[] state, double[] result, int[] components, int threads)
    {
        Stencil.Apply(shift, state, result, components, threads);
        Walls.Add(Means, state, result, components);
        if (shift == 0 || components[0] != 0)
            return;

        for (int density = 0; density < Layout.MassRow; density++)
            Vectors.AddScaled(Grid.Component(result, Layout.MassRow), shift, Grid.Component(state, density));
    }
}
