using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>
/// Grids of one shape for a problem that varies along two or three axes. Each level splits every cell of the same
/// base meshes, which come from a <see cref="BoxAxisPlan"/> or from the user, into more parts.
/// </summary>
internal sealed class BoxGrids : IGrids
{
    // The cells along each axis of the grid for rough estimates.
    private const int CoarseCellsInPlane = 32;
    private const int CoarseCellsInSpace = 16;

    /// <summary>About the most cells along an axis of a base mesh.</summary>
    private const double MostBaseCells = 1e6;

    /// <summary>The fast transform is quick on every count up to this.</summary>
    private const double LargestSmallCount = 6;

    private readonly Problem problem;
    private readonly Mesh[] baseMeshes;
    private readonly PreconditionerChoice choice;

    /// <summary>Where level 0 stands in the sequence of <see cref="PartsAtStep"/>.</summary>
    private readonly int firstStep;

    public BoxGrids(Problem problem)
    {
        this.problem = problem;
        choice = new(problem);
        Smoothness = SmoothnessOffTheAxes(problem.Features);
        if (problem.Options.Cells is not null)
        {
            baseMeshes = [.. problem.Bins.Size.Zip(LineGrids.FixedCells(problem), Mesh.Even)];
            return;
        }

        var extent = problem.Arena.Domain.Extent(problem.Horizon);
        var equationFeatures = new Features(problem.Equation.Shapes, SpaceTime.Variables, extent);
        var plans = new BoxAxisPlan[problem.Axes.Length];
        for (int index = 0; index < plans.Length; index++)
        {
            plans[index] = new(problem, index, equationFeatures, Smoothness);
            Smoothness = plans[index].Smoothness;
        }

        // Where every axis wants more cells than bins, starting at two parts gives grids that are closer together.
        firstStep = Array.TrueForAll(plans, plan => plan.WantedCells > plan.Mesh.Cells) ? 1 : 0;
        baseMeshes = Array.ConvertAll(plans, BaseMesh);
    }

    public Smoothness Smoothness { get; }

    /// <summary>A grid that is quick whatever the field, for rough estimates.</summary>
    public static Discretisation Coarse(Problem problem)
    {
        int cells = problem.Axes.Length == 2 ? CoarseCellsInPlane : CoarseCellsInSpace;
        Mesh[] meshes = [.. problem.Bins.Size.Select(length => Mesh.Even(length, cells))];
        return NewSystem(problem, meshes, order: 1, samples: 1, level: 0, new(problem));
    }

    public double[] Cells(int level) => [.. baseMeshes.Select(mesh => mesh.Cells * Parts(level))];

    public double Bytes(int level, int order)
    {
        double cells = Cells(level).Aggregate((a, b) => a * b);
        var gradedMeshes = baseMeshes.Where(mesh => !mesh.IsEven);
        double longestGraded = gradedMeshes.Select(mesh => mesh.Cells * Parts(level)).DefaultIfEmpty(0).Max();
        return BoxMemory.Bytes(problem, cells, longestGraded, order, choice.UsesMultigrid);
    }

    public Mesh[] Meshes(int level) => [.. baseMeshes.Select(mesh => mesh.Split((int)Parts(level)))];

    public Discretisation Build(int level, int order)
    {
        problem.Options.Share?.Exchange(Bytes(level, order));
        Mesh[] meshes = Meshes(level);
        bool jumpsCutCells = Smoothness == Smoothness.Broken;
        if (problem.IsEquilibrium)
            return new Equilibrium(problem, meshes, scattersPoints: jumpsCutCells);
        return NewSystem(problem, meshes, order, jumpsCutCells ? BoxGrid.LatticePoints : 1, level, choice);
    }

    private static BoxSystem NewSystem(
        Problem problem,
        Mesh[] meshes,
        int order,
        int samples,
        int level,
        PreconditionerChoice choice
    ) =>
        problem.Equation.Method switch
        {
            Method.Master => new MasterBox(BoxGrid.WithWallFaces(problem, meshes), order, samples, choice),
            Method.FokkerPlanck => new FokkerPlanckBox(new(problem, meshes), samples, level),
            Method.Simulation => throw new UnreachableException("Robots have no grid."),
        };

    /// <summary>What is left by the jumps and kinks that follow no axis, and so lie on no mesh's faces.</summary>
    private static Smoothness SmoothnessOffTheAxes(Features features)
    {
        if (features.HasLooseJumps)
            return Smoothness.Broken;
        return features.HasLooseKinks ? Smoothness.Kinked : Smoothness.Smooth;
    }

    /// <summary>1, 2, 3, 4, 6, 8, 12, ...: doubling alone would cost eight times as much at each step in 3D.</summary>
    private static double PartsAtStep(int step)
    {
        if (step == 0)
            return 1;
        int doublings = (step - 1) / 2;
        return Math.ScaleB(step % 2 == 1 ? 2 : 3, doublings);
    }

    /// <summary>The next count that the fast transform likes: a power of two times 1, 5/4, 6/4 or 7/4.</summary>
    private static double RoundedUpForTransform(double count)
    {
        if (count <= LargestSmallCount)
            return count;
        double powerOfTwo = Math.ScaleB(1, Math.ILogB(count));
        double quarters = Math.Ceiling(4 * count / powerOfTwo);
        return powerOfTwo * quarters / 4;
    }

    /// <summary>A plan's mesh, split so that level 0 has the cells that it wants.</summary>
    private Mesh BaseMesh(BoxAxisPlan plan)
    {
        double neededParts = Math.Ceiling(plan.WantedCells / (plan.Mesh.Cells * PartsAtStep(firstStep)));
        double mostParts = MostBaseCells / plan.Mesh.Cells + 1;
        return plan.Mesh.Split((int)Math.Min(mostParts, RoundedUpForTransform(neededParts)));
    }

    /// <summary>Into how many parts a level splits each cell of the base meshes.</summary>
    private double Parts(int level) => problem.Options.Cells is null ? PartsAtStep(level + firstStep) : level + 1;
}
