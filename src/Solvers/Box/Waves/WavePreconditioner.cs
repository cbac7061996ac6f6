namespace MarkovianRobots;

/// <summary>
/// A preconditioner that is the system's own equation with its coefficients averaged over space. That equation couples
/// no two waves, so it is inverted exactly in three steps: transform every component to waves along each axis, solve a
/// small system for each wave, and transform back. See "The master equation" in docs/methods.md.
/// </summary>
/// <remarks>A wave of the box is a product of one <see cref="IAxisWaves"/> from each grid axis.</remarks>
internal abstract class WavePreconditioner : IPreconditioner
{
    /// <summary>A dense transform costs one unit of Work for this many cells along its axis. Empirical.</summary>
    private const double GradedCellsPerWork = 10;

    /// <summary>With this many components for each thread, threads take whole ones rather than share each.</summary>
    private const int FewestComponentsPerThread = 2;

    private readonly Parity[] parities;
    private readonly double[] imaginaryParts;
    private readonly AxisPass[] toWaves;
    private readonly AxisPass[] toCells;

    /// <param name="grid">The grid.</param>
    /// <param name="parities">The parity of each of the system's components.</param>
    /// <param name="threads">The threads to use.</param>
    protected WavePreconditioner(BoxGrid grid, Parity[] parities, int threads)
    {
        Grid = grid;
        Threads = threads;
        this.parities = parities;
        Waves = [.. Enumerable.Range(0, BoxGrid.AxisCount).Select(WavesAlong)];

        // Real waves need real values, so they come first on the way in and last on the way out.
        int[] realAxes = Array.FindAll(grid.UsedAxes, gridAxis => !Waves[gridAxis].AreComplex);
        int[] complexAxes = Array.FindAll(grid.UsedAxes, gridAxis => Waves[gridAxis].AreComplex);
        toWaves = Passes([.. realAxes, .. complexAxes], TransformDirection.ToWaves);
        toCells = Passes([.. complexAxes, .. realAxes], TransformDirection.ToCells);
        imaginaryParts = complexAxes.Length > 0 ? new double[parities.Length * grid.ComponentLength] : [];
        ExtraWork = grid.Meshes.Sum(mesh => mesh.IsEven ? 0 : mesh.Cells) / GradedCellsPerWork;
    }

    public double Conditioning { get; protected set; } = 1;

    public double ExtraWork { get; }

    protected BoxGrid Grid { get; }

    protected int Threads { get; }

    /// <summary>For each grid axis. An unused one has the constant alone.</summary>
    protected IAxisWaves[] Waves { get; }

    public void Solve(double shift, double[] vector)
    {
        var spectrum = new Spectrum(vector, imaginaryParts);
        Transform(spectrum, toWaves, startsReal: true);
        SolveWaves(shift, spectrum);
        Transform(spectrum, toCells, startsReal: false);

        // The waves leave odd quantities free on an absorbing wall, where diffusion holds them at zero.
        for (int component = 0; Grid.Plain != Grid && component < parities.Length; component++)
            Vectors.Multiply(Grid.Component(vector, component), Grid.Mask(parities[component]));
    }

    /// <summary>Solves the averaged equation in place, wave by wave.</summary>
    protected abstract void SolveWaves(double shift, Spectrum spectrum);

    /// <summary>For every wave of the box, the sum of one term from each grid axis, padded as a component is.</summary>
    /// <param name="termsAlong">Gives the term of each wave along a grid axis.</param>
    protected double[] SumOverAxes(Func<int, double[]> termsAlong)
    {
        double[] outerTerms = termsAlong(0);
        double[] middleTerms = termsAlong(1);
        double[] innerTerms = termsAlong(2);
        var sums = new double[Grid.ComponentLength];
        int wave = 0;
        foreach (double outer in outerTerms)
        {
            foreach (double middle in middleTerms)
            {
                foreach (double inner in innerTerms)
                    sums[wave++] = outer + middle + inner;
            }
        }
        return sums;
    }

    private IAxisWaves WavesAlong(int gridAxis) =>
        Grid.Meshes[gridAxis].IsEven ? new EvenWaves(Grid, gridAxis) : new GradedWaves(Grid, gridAxis);

    private AxisPass[] Passes(int[] gridAxes, TransformDirection direction)
    {
        AxisPass PassAlong(int gridAxis) =>
            new(
                gridAxis,
                AtCentres: Waves[gridAxis].NewTransform(onFaces: false, direction),
                OnFaces: Waves[gridAxis].NewTransform(onFaces: true, direction)
            );
        return Array.ConvertAll(gridAxes, PassAlong);
    }

    private void Transform(Spectrum spectrum, AxisPass[] passes, bool startsReal)
    {
        bool threadsTakeComponents = parities.Length >= FewestComponentsPerThread * Threads;
        int threadsAcross = threadsTakeComponents ? Threads : 1;
        int threadsWithin = threadsTakeComponents ? 1 : Threads;
        Workers.For(parities.Length, threadsAcross, component =>
        {
            if (startsReal && spectrum.IsComplex)
                Array.Clear(spectrum.Imaginary, component * Grid.ComponentLength, Grid.ComponentLength);
            foreach (var pass in passes)
            {
                var transform = parities[component].IsOddAlong(pass.GridAxis) ? pass.OnFaces : pass.AtCentres;
                transform.Run(spectrum, component, threadsWithin);
            }
        });
    }

    /// <summary>The transforms along one grid axis in one direction, for either parity.</summary>
    private sealed record AxisPass(int GridAxis, AxisTransform AtCentres, AxisTransform OnFaces);
}
