using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>Grids for a problem that varies along one axis. Each level halves every cell of the one before.</summary>
internal sealed class LineGrids : IGrids
{
    private const int FewestFixedCells = 4;
    private const int MostFixedCells = 10_000_000;

    /// <summary>Where a jump may cut through cells, rates are averaged over this many points a half cell.</summary>
    private const int SamplesAcrossJumps = 8;

    // An empirical model of the memory. A stored row of the band is about three blocks long, times one of the factors.
    private const double BlocksPerRow = 3;
    private const double RingBand = 2.5;
    private const double FullBand = 1;
    private const double NarrowBand = 0.6;
    private const double OtherDoublesPerUnknown = 50;
    private const double BytesPerTransitionEntry = 32;

    private readonly Problem problem;
    private readonly Mesh coarsest;

    public LineGrids(Problem problem)
    {
        this.problem = problem;
        Smoothness = problem.Features.HasLooseJumps ? Smoothness.Broken : Smoothness.Smooth;
        coarsest = problem.Options.Cells is null
            ? new MeshPlan(problem, 0).Graded()
            : Mesh.Even(problem.Bins.Size[0], FixedCells(problem)[0]);
    }

    public Smoothness Smoothness { get; }

    private bool IsMaster => problem.Equation.Method == Method.Master;

    /// <summary>The user's cells along the problem's axes, whether those are one or more.</summary>
    public static int[] FixedCells(Problem problem)
    {
        var given = problem.Options.Cells!;
        if (given.Count != 1 && given.Count != problem.Arena.Dimension)
            throw CellsDoNotFit(given, problem.Bins);

        var cells = new int[problem.Axes.Length];
        for (int index = 0; index < cells.Length; index++)
        {
            int count = given.Count == 1 ? given[0] : given[problem.Axes[index]];
            if (count is < FewestFixedCells or > MostFixedCells || count % problem.Bins.Counts[index] != 0)
                throw CellsDoNotFit(given, problem.Bins);
            cells[index] = count;
        }
        return cells;
    }

    public double[] Cells(int level) => [Math.ScaleB(coarsest.Cells, level)];

    public double Bytes(int level, int order)
    {
        double blockSize = 1;
        double transitionEntries = 0;
        if (IsMaster)
        {
            var study = problem.Equation.Study!;
            blockSize = (order + 1) * study.Coefficients.States;
            transitionEntries = 2 * (order + 1) * study.Chain.Count;
        }
        double doublesPerUnknown = BlocksPerRow * blockSize * BandFactor() + OtherDoublesPerUnknown;
        double bytesPerCell =
            sizeof(double) * blockSize * doublesPerUnknown + BytesPerTransitionEntry * transitionEntries;
        return Cells(level)[0] * bytesPerCell;
    }

    public Mesh[] Meshes(int level) => [coarsest.Split(1 << level)];

    public Discretisation Build(int level, int order)
    {
        problem.Options.Share?.Exchange(Bytes(level, order));
        var mesh = Meshes(level)[0];
        int samples = Smoothness == Smoothness.Smooth ? 1 : SamplesAcrossJumps;
        return problem.Equation.Method switch
        {
            Method.Master => new MasterLine(problem, mesh, order, samples),
            Method.FokkerPlanck => new FokkerPlanckLine(problem, mesh),
            Method.Simulation => throw new UnreachableException("Robots have no grid."),
        };
    }

    private static StudyException CellsDoNotFit(IReadOnlyList<int> given, Binning bins)
    {
        string cellCounts = string.Join(", ", given);
        string binCounts = string.Join(", ", bins.Counts);
        return new(
            $"The cells ({cellCounts}) do not fit the bins ({binCounts}).",
            "Give one count for each axis, or one for all: from 4 to 10,000,000, and a multiple of the bins."
        );
    }

    /// <summary>A folded ring widens the band. So do D0 and travel, which couple a moment to its neighbours.</summary>
    private double BandFactor()
    {
        if (GridEdges.Of(problem.Arena.Domain, problem.Axes[0]).IsRing)
            return RingBand;
        bool couplesNeighbours =
            IsMaster && (problem.Equation.Study!.Coefficients.Diffusivity > 0 || problem.Arena.Travels);
        return couplesNeighbours ? FullBand : NarrowBand;
    }
}
