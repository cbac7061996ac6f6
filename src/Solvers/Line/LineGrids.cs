namespace MarkovianRobots;

/// <summary>Meshes for a problem that varies along one axis. Each halves every cell of the one before.</summary>
internal sealed class LineGrids : IGrids
{
    private readonly Problem problem;
    private readonly int axis;
    private readonly Mesh coarsest;

    public LineGrids(Problem problem)
    {
        (this.problem, axis) = (problem, problem.Axes[0]);
        Smoothness = problem.Features.HasLooseJumps ? Smoothness.Broken : Smoothness.Smooth;
        coarsest = problem.Options.Cells is null
            ? new MeshPlan(problem, 0).Graded()
            : Mesh.Even(problem.Bins.Size[0], FixedCells(problem)[0]);
    }

    public Smoothness Smoothness { get; }

    private bool IsMaster => problem.Equation.Method == Method.Master;

    /// <summary>The user's cells along the problem's axes.</summary>
    public static int[] FixedCells(Problem problem)
    {
        var given = problem.Options.Cells!;
        int[] cells =
            given.Count == 1 || given.Count == problem.Arena.Dimension
                ? [.. problem.Axes.Select(axis => given[axis % given.Count])]
                : [];
        return
            cells.Length > 0
            && cells
                .Index()
                .All(at => at.Item is >= 4 and <= 10_000_000 && at.Item % problem.Bins.Counts[at.Index] == 0)
            ? cells
            : throw new StudyException(
                $"The cells ({string.Join(", ", given)}) do not fit the bins ({string.Join(", ", problem.Bins.Counts)}).",
                "Give one count for each axis, or one for all: from 4 to 10,000,000, and a multiple of the bins."
            );
    }

    public double[] Cells(int level) => [Math.ScaleB(coarsest.Cells, level)];

    public double Bytes(int level, int order)
    {
        double block = IsMaster ? (order + 1) * problem.Equation.Study!.Coefficients.States : 1,
            entries = IsMaster ? 2 * (order + 1) * problem.Equation.Study!.Chain.Count : 0;
        bool wide = IsMaster && (problem.Equation.Study!.Coefficients.Diffusivity > 0 || problem.Arena.Travels);
        return Cells(level)[0]
            * (
                8
                    * block
                    * (
                        3
                            * block
                            * (
                                problem.Arena.Domain.IsPeriodic(axis) ? 2.5
                                : wide ? 1
                                : 0.6
                            )
                        + 50
                    )
                + 32 * entries
            );
    }

    public Mesh[] Meshes(int level) => [coarsest.Split(1 << level)];

    public Discretisation Build(int level, int order)
    {
        problem.Options.Share?.Exchange(Bytes(level, order));
        var mesh = Meshes(level)[0];
        return IsMaster
            ? new MasterLine(problem, mesh, order, Smoothness == Smoothness.Smooth ? 1 : 8)
            : new FokkerPlanckLine(problem, mesh);
    }
}
