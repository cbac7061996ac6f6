namespace MarkovianRobots;

/// <summary>
/// A preconditioner for a <see cref="MasterBox"/> whose coefficients vary too widely for their means to stand in for
/// them: one V-cycle of multigrid, with the same equation assembled on each coarser grid (Trottenberg, Oosterlee and
/// Schüller, Multigrid). See "The master equation" in docs/methods.md.
/// </summary>
/// <remarks>
/// Each level joins only the narrowest cells of the one before, so a graded mesh is coarsened along the axis on which
/// the smoother has worked. The counts are empirical.
/// </remarks>
internal sealed class MasterMultigrid : IPreconditioner
{
    private const int Sweeps = 2;
    private const int SweepsOnCoarsest = 12;

    /// <summary>No axis is left with fewer cells: a stencil needs two.</summary>
    private const int FewestCells = 2;

    /// <summary>A pair of cells is joined if it is no wider than this many of the narrowest pair of all.</summary>
    private const double WidestPair = 1.5;

    /// <summary>
    /// Cells are joined again until a level has at most this share of those before, which bounds the cost.
    /// </summary>
    private const double MostShareKept = 0.7;

    /// <summary>A level's coefficients are averaged over many points if that takes no more samples than this.</summary>
    private const int MostSamplesPerFineCell = 4;

    /// <summary>What a sweep costs for each unknown of its level, in the units of Work.</summary>
    private const double WorkPerSweep = 8;

    /// <summary>
    /// Robots that rest and turn 10⁴ times as often in one place spread 10⁸ times more slowly there. A shift above
    /// that rate would hide their error from the residual.
    /// </summary>
    private const double ShareOfStationaryShift = 1e-8;

    private readonly List<MultigridLevel> levels = [];

    /// <summary>From each level to the next.</summary>
    private readonly List<GridTransfer> transfers = [];

    /// <summary>A state with a mass of one, by which a solution's mass is mended; null if walls absorb.</summary>
    private readonly double[]? unitMass;

    /// <param name="finest">The equation, which its owner assembles.</param>
    /// <param name="unitMass">A plausible state with a mass of one.</param>
    public MasterMultigrid(MasterOperator finest, double[] unitMass)
    {
        var grid = finest.Grid;
        this.unitMass = grid.Problem.Arena.Domain.Absorbs ? null : unitMass;
        levels.Add(new(finest));
        while (Coarser(grid) is { } coarser)
        {
            int samples =
                coarser.Cells * BoxGrid.LatticePoints <= MostSamplesPerFineCell * finest.Grid.Cells
                    ? BoxGrid.LatticePoints
                    : 1;
            transfers.Add(new(grid, coarser));
            levels.Add(new(new MasterOperator(coarser, finest.Layout, samples)));
            grid = coarser;
        }
        ExtraWork = WorkPerSweep * (2 * Sweeps + 2) * levels.Sum(level => (double)level.Grid.Cells) / finest.Grid.Cells;
    }

    /// <summary>The slowest modes, which graze the grid's shortest waves, are left this many times too small.</summary>
    public double Conditioning => 10;

    public double ExtraWork { get; }

    /// <summary>Assembles the coarser levels for the time of the finest.</summary>
    public void Assemble(double time)
    {
        foreach (var level in levels.Skip(1))
            level.Equation.Assemble(time);
        foreach (var level in levels)
            level.Forget();
    }

    public void Solve(double shift, double[] vector)
    {
        // In a closed box, the exact inverse divides the mass by the shift.
        double mass = MassOf(vector, levels[0].Equation.Layout.MassRow) / shift;
        SolveForMass(shift, vector, mass);
    }

    public void SolveStationary(double shift, double[] vector) =>
        SolveForMass(ShareOfStationaryShift * shift, vector, mass: 0);

    /// <summary>The next grid; null if no axis can be coarsened.</summary>
    private static BoxGrid? Coarser(BoxGrid grid)
    {
        Mesh[] meshes = grid.Plain.Meshes[grid.FirstUsedAxis..];
        var pairs = meshes
            .Where(mesh => mesh.Cells > FewestCells)
            .SelectMany(mesh => mesh.Widths.Zip(mesh.Widths.Skip(1), (a, b) => a + b));
        if (!pairs.Any())
            return null;

        static double CellsOf(Mesh[] meshes) => meshes.Aggregate(1.0, (cells, mesh) => cells * mesh.Cells);
        double widest = WidestPair * pairs.Min();
        Mesh[] joined = Array.ConvertAll(meshes, mesh => Joined(mesh, widest));
        while (CellsOf(joined) > MostShareKept * CellsOf(meshes) && joined.Any(mesh => mesh.Cells > FewestCells))
        {
            widest *= 2;
            joined = Array.ConvertAll(joined, mesh => Joined(mesh, widest));
        }
        return BoxGrid.WithWallFaces(grid.Problem, joined);
    }

    private static Mesh Joined(Mesh mesh, double widest)
    {
        List<double> faces = [0];
        int cell = 0;
        while (cell < mesh.Cells)
        {
            bool joins =
                mesh.Cells > FewestCells
                && cell + 1 < mesh.Cells
                && mesh.Widths[cell] + mesh.Widths[cell + 1] <= widest;
            cell += joins ? 2 : 1;
            faces.Add(mesh.Faces[cell]);
        }
        return Mesh.Graded([.. faces]);
    }

    private double MassOf(double[] vector, int density) =>
        Vectors.Dot(levels[0].Grid.Volumes, levels[0].Grid.Component(vector, density));

    /// <summary>One cycle. In a closed box its result is given a mass, so that GMRES keeps that to rounding.</summary>
    private void SolveForMass(double shift, double[] vector, double mass)
    {
        var finest = levels[0];
        Array.Copy(vector, finest.Right, finest.Right.Length);
        Cycle(0, shift);
        finest.Solution.CopyTo(vector, 0);
        if (unitMass is null)
            return;

        double found = Enumerable.Range(0, finest.Equation.Layout.States).Sum(density => MassOf(vector, density));
        Vectors.AddScaled(vector, mass - found, unitMass);
    }

    private void Cycle(int depth, double shift)
    {
        var level = levels[depth];
        level.Begin(shift);
        if (depth == transfers.Count)
        {
            level.Sweep(SweepsOnCoarsest);
            return;
        }

        level.Sweep(Sweeps);
        level.Restrict(transfers[depth], levels[depth + 1]);
        Cycle(depth + 1, shift);
        level.AddCorrection(transfers[depth], levels[depth + 1]);
        level.Sweep(Sweeps);
    }
}
