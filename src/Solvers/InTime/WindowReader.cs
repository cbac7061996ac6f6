namespace MarkovianRobots;

/// <summary>
/// Reads bins, fluxes and peaks from the unknowns of a <see cref="WindowGrid"/>, for the robots of its last
/// generation. Each method takes the place of the unknowns in the memory.
/// </summary>
internal sealed class WindowReader
{
    /// <summary>The mass at a cut is that in this share of the element beside it. Empirical.</summary>
    private const double ShareAtCut = 0.25;

    private const int Density = MasterBoxLayout.ConstantHarmonic;

    private readonly WindowGrid grid;
    private readonly BlockMemory memory;
    private readonly WindowOperator motion;
    private readonly SparseAxisMatrix[] evenBins;
    private readonly SparseAxisMatrix[] oddBins;
    private readonly List<WallFaces> walls = [];

    public WindowReader(WindowGrid grid, BlockMemory memory, WindowOperator motion)
    {
        this.grid = grid;
        this.memory = memory;
        this.motion = motion;
        evenBins = [.. grid.Axes.Zip(Problem.Bins.Counts, (axis, bins) => axis.Even.Bins(bins))];
        oddBins = [.. grid.Axes.Zip(Problem.Bins.Counts, (axis, bins) => axis.Odd.Bins(bins))];
        foreach (var (index, axis) in grid.Axes.Index())
            walls.AddRange(Enum.GetValues<End>().Where(axis.Absorbs).Select(end => FacesOf(index, end)));
    }

    private Problem Problem => grid.Problem;

    /// <summary>Writes the integrals over the bins.</summary>
    public void ReadBins(int unknowns, BinIntegrals bins)
    {
        for (int state = 0; state < grid.States; state++)
        {
            double[] masses = SparseAxisMatrix.ApplyAll(evenBins, [.. Block(unknowns, Density, state)]);
            masses.CopyTo(bins.InState(state));
            Vectors.AddScaled(bins.Total, 1, masses);
        }
        for (int index = 0; index < grid.Axes.Length; index++)
            ReadCurrent(unknowns, index, bins);
    }

    /// <summary>Adds a multiple of the rates at which the tallies grow.</summary>
    public void AddRates(int unknowns, double factor, Tallies tallies)
    {
        for (int state = 0; state < grid.States; state++)
        {
            foreach (var wall in walls)
                tallies.Exited[wall.Side] += factor * Outflow(unknowns, wall, state);
            if (Problem.Question != Question.Exit)
                continue;

            double mass = Vectors.Dot(grid.Volumes, Block(unknowns, Density, state));
            tallies.MassIntegral += factor * mass;
            if (Array.IndexOf(Problem.Equation.CaptureStates, state) is >= 0 and int captor)
                tallies.CaptureIntegrals[captor] += factor * mass;
        }
    }

    /// <summary>
    /// The mass of all generations beside the window's cuts, which bounds what those have turned back.
    /// </summary>
    public double MassAtCuts(int unknowns)
    {
        double[] density = DensityOfAll(unknowns);
        double mass = 0;
        foreach (var (index, axis) in grid.Axes.Index())
        {
            foreach (var end in axis.Window.Cuts)
            {
                double width = ShareAtCut * axis.Window.WidthAt(end);
                double cut = end == End.Low ? axis.Mesh.Faces[0] : axis.Mesh.Faces[^1];
                SparseAxisMatrix[] integrals = Array.ConvertAll(grid.Axes, other => other.Even.Bins(1));
                integrals[index] = axis.Even.Integral(new(cut - width, cut + width));
                mass += Math.Abs(SparseAxisMatrix.ApplyAll(integrals, density)[0]);
            }
        }
        return mass;
    }

    /// <summary>The peak and the dip of all generations, placed in the field's frame.</summary>
    public Peak FindPeak(int unknowns, double time)
    {
        Mesh[] cells = Array.ConvertAll(grid.Axes, axis => axis.Mesh.Split(axis.Degree + 1));
        SparseAxisMatrix[] atCentres = [.. grid.Axes.Zip(cells, (axis, mesh) => axis.Even.ValuesAt(mesh.Centres()))];
        var peak = GridPeak.Find(
            Problem,
            new(Problem, cells, SparseAxisMatrix.ApplyAll(atCentres, DensityOfAll(unknowns)))
        );
        foreach (var window in grid.Plan.Window)
        {
            foreach (double[] position in (double[][])[peak.Highest.Position, peak.Lowest.Position])
                position[window.Axis] = Problem.Arena.InFieldFrame(
                    window.Axis,
                    window.InArena(position[window.Axis]),
                    time
                );
        }

        // Beyond a cut there are no robots.
        bool isCut = Array.Exists(grid.Plan.Window, window => window.Cuts.Length > 0);
        return isCut ? peak with { Lowest = peak.Lowest with { Value = 0 } } : peak;
    }

    private Span<double> Block(int unknowns, int harmonic, int state) =>
        memory.At(unknowns + grid.Offset(harmonic, grid.LastGeneration, state), grid.Nodes);

    private double[] DensityOfAll(int unknowns)
    {
        var density = new double[grid.Nodes];
        for (int block = 0; block < grid.Plan.Generations * grid.States; block++)
            Vectors.AddScaled(density, 1, memory.At(unknowns + block * grid.Nodes, grid.Nodes));
        return density;
    }

    // Paths give no −D0·∇P, so that comes from all generations.
    private void ReadCurrent(int unknowns, int index, BinIntegrals bins)
    {
        var axis = grid.Axes[index];
        var heading = grid.Layout.HeadingAlong(grid.GridAxis(index));
        SparseAxisMatrix[] toBins = [.. evenBins];
        toBins[index] = oddBins[index];

        int outer = grid.Nodes / (grid.Stride(index) * axis.Even.Length);
        double diffusivity = grid.Plan.Coefficients.Diffusivity;
        var current = new double[grid.Nodes];
        if (diffusivity > 0)
            Vectors.AddScaled(current, -diffusivity, axis.Gradient.Apply(DensityOfAll(unknowns), outer));
        for (int state = 0; state < grid.States; state++)
        {
            var polarisation = new double[grid.Nodes];
            Vectors.Scale(polarisation, heading.Value, Block(unknowns, heading.Column, state));
            SparseAxisMatrix.ApplyAll(toBins, polarisation).CopyTo(bins.Polarisation(index, state));
            var speed = motion.Speed(heading.Column, state);
            for (int node = 0; node < current.Length; node++)
                current[node] += speed.At(memory, node) * polarisation[node];
        }
        SparseAxisMatrix.ApplyAll(toBins, current).CopyTo(bins.Current(index));
    }

    private WallFaces FacesOf(int index, End end)
    {
        var axis = grid.Axes[index];
        double outwards = end == End.Low ? -1 : 1;
        double[] areas =
        [
            .. grid.Slab(index, node: 0).Select(node => outwards * grid.Volumes[node] / axis.Even.Weights[0]),
        ];
        int side = (int)NamedWall.SideAt(axis.Window.Axis, end);
        return new(side, index, axis.NodeAt(end), grid.Slab(index, axis.NodeAt(end)), areas);
    }

    private double Outflow(int unknowns, WallFaces wall, int state)
    {
        var heading = grid.Layout.HeadingAlong(grid.GridAxis(wall.Index));
        var speed = motion.Speed(heading.Column, state);
        var amplitude = Block(unknowns, heading.Column, state);
        var density = Block(unknowns, Density, state);
        var gradient = grid.Axes[wall.Index].Gradient.Rows[wall.Node];
        int stride = grid.Stride(wall.Index);
        double diffusivity = grid.Plan.Coefficients.Diffusivity;
        double outflow = 0;
        for (int face = 0; face < wall.Slab.Length; face++)
        {
            int node = wall.Slab[face];
            double current = heading.Value * speed.At(memory, node) * amplitude[node];
            for (int i = 0; diffusivity > 0 && i < gradient.Count; i++)
                current -= diffusivity * gradient[i].Value * density[node + (gradient[i].Column - wall.Node) * stride];
            outflow += wall.Areas[face] * current;
        }
        return outflow;
    }

    /// <summary>An absorbing wall: its node along its axis, its places in a block, and their outward areas.</summary>
    private sealed record WallFaces(int Side, int Index, int Node, int[] Slab, double[] Areas);
}
