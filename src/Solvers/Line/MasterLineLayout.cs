using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Where the moments of a <see cref="MasterLine"/> lie, and what holds for them at the two ends.
/// </summary>
/// <remarks>
/// A block holds the odd moments on the cell's left face, then the even ones at its centre, each from the highest
/// order down. Every moment has one value for each state, and order 0, which comes last, is the densities.
/// </remarks>
internal sealed class MasterLineLayout : LineLayout
{
    /// <summary>A diffusive layer, D0/v, under this share of the line is too thin to hold, and acts as none.</summary>
    private const double ThinnestLayer = 1e-11;

    public MasterLineLayout(Problem problem, Mesh mesh, Coefficients coefficients, int topOrder)
        : base(problem, mesh, blockSize: (topOrder + 1) * coefficients.States, densities: coefficients.States)
    {
        TopOrder = topOrder;
        double topSpeed = problem.Equation.Study!.Until(problem.Horizon).TopSpeed;
        bool diffuses = coefficients.Diffusivity > ThinnestLayer * mesh.Length * topSpeed;
        LowEnd = ConditionAt(Edges.Low, diffuses);
        HighEnd = ConditionAt(Edges.High, diffuses);
        for (int order = 1; order <= topOrder; order++)
            SetWeights(order);
    }

    /// <summary>The highest angular order that is kept.</summary>
    public int TopOrder { get; }

    public EndCondition LowEnd { get; }

    public EndCondition HighEnd { get; }

    [MethodImpl(Lanes.Inline)]
    public static bool LivesOnFaces(int order) => order % 2 == 1;

    /// <summary>Where a moment's values begin within any block.</summary>
    [MethodImpl(Lanes.Inline)]
    public int OffsetOf(int order)
    {
        int oddMoments = (TopOrder + 1) / 2;
        int lowestOfItsKind = LivesOnFaces(order) ? oddMoments - 1 : TopOrder;
        return Densities * (lowestOfItsKind - order / 2);
    }

    /// <summary>Where a moment's values begin: at a cell if its order is even, and at a face if it is odd.</summary>
    [MethodImpl(Lanes.Inline)]
    public int MomentAt(int order, int position) => BlockAt(position) + OffsetOf(order);

    /// <summary>Whether odd moments can be non-zero on a face.</summary>
    [MethodImpl(Lanes.Inline)]
    public bool IsOpen(int face)
    {
        if (face == 0)
            return LowEnd.IsOpen;
        return face < Cells || HighEnd.IsOpen;
    }

    private static EndCondition ConditionAt(GridEdge edge, bool diffuses) =>
        edge switch
        {
            GridEdge.Wrap => new(IsOpen: true, SwimsOut: false, DiffusesOut: false),
            GridEdge.Mirror => new(IsOpen: false, SwimsOut: false, DiffusesOut: false),
            GridEdge.Absorb when diffuses => new(IsOpen: false, SwimsOut: false, DiffusesOut: true),
            GridEdge.Absorb => new(IsOpen: true, SwimsOut: true, DiffusesOut: false),
        };

    /// <summary>An even moment stands for its cell, and an odd one for the half cells beside its face.</summary>
    private void SetWeights(int order)
    {
        for (int cell = 0; cell < Cells; cell++)
        {
            double width = Mesh.Widths[cell];
            if (!LivesOnFaces(order))
            {
                AddWeight(MomentAt(order, cell), width);
                continue;
            }
            if (IsOpen(cell))
                AddWeight(MomentAt(order, cell), width / 2);
            if (IsOpen(cell + 1))
                AddWeight(MomentAt(order, cell + 1), width / 2);
        }
    }

    private void AddWeight(int moment, double length)
    {
        for (int motifState = 0; motifState < Densities; motifState++)
            Weights[moment + motifState] += length;
    }

    /// <summary>The boundary condition at one end.</summary>
    /// <param name="IsOpen">Odd moments are unknowns on the end's face. Otherwise they vanish there.</param>
    /// <param name="SwimsOut">Robots swim out and none swim in. In 1D that is u_0 = ∓u_1 on the face.</param>
    /// <param name="DiffusesOut">The even moments vanish on the face, and D0 carries them out.</param>
    public readonly record struct EndCondition(bool IsOpen, bool SwimsOut, bool DiffusesOut);
}
