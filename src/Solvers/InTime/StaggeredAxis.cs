namespace MarkovianRobots;

/// <summary>
/// Staggered spectral elements along one axis. A harmonic that is odd along it is continuous and of some degree p, on
/// Lobatto's nodes. One that is even has degree p − 1, on Gauss's nodes, and may jump at faces. The derivative takes
/// the first kind to the second exactly, and its negative adjoint takes the second to the first. For p = 1 these are
/// the staggered differences of <see cref="MasterBox"/>, and they keep the diffusive limit for every p.
/// </summary>
internal sealed class StaggeredAxis
{
    private readonly bool diffuses;

    /// <param name="window">The part of the axis that is solved.</param>
    /// <param name="level">How fine the elements are.</param>
    /// <param name="isInner">Whether the axis is contiguous in memory, and so is padded to whole vectors.</param>
    /// <param name="diffuses">Whether D0 holds the density at zero on an absorbing wall.</param>
    public StaggeredAxis(WindowAxis window, WindowLevel level, bool isInner, bool diffuses)
    {
        this.diffuses = diffuses;
        Window = window;
        Degree = level.Degree;
        Mesh = Mesh.Graded(window.Faces).Split(level.Parts);
        int length = (int)LengthOf(window, level, isInner);
        Even = new(window, Mesh, GaussBasis.Of(Degree), Degree, length);
        Odd = new(window, Mesh, LobattoBasis.Of(Degree + 1), Degree, length);

        OfOdd = DerivativeOfOdd(isOpen: SwimsOut);
        OfEven = Adjoint(OfOdd);
        var throughWalls = DerivativeOfOdd(isOpen: Absorbs);
        Gradient = Adjoint(throughWalls);
        SecondOfEven = throughWalls.Times(Gradient);
        SecondOfOdd = OfEven.Times(OfOdd);
    }

    public WindowAxis Window { get; }

    public Mesh Mesh { get; }

    public int Degree { get; }

    public AxisSpace Even { get; }

    public AxisSpace Odd { get; }

    /// <summary>
    /// The derivative of an odd harmonic, which vanishes at any end where none <see cref="SwimsOut"/>.
    /// </summary>
    public SparseAxisMatrix OfOdd { get; }

    /// <summary>The derivative of an even harmonic, less its value on a wall where robots swim out.</summary>
    public SparseAxisMatrix OfEven { get; }

    /// <summary>The derivative of an even harmonic that vanishes on absorbing walls.</summary>
    public SparseAxisMatrix Gradient { get; }

    public SparseAxisMatrix SecondOfEven { get; }

    public SparseAxisMatrix SecondOfOdd { get; }

    /// <summary>The nodes that are stored for a harmonic of either kind.</summary>
    public static double LengthOf(WindowAxis window, WindowLevel level, bool isInner)
    {
        double nodes = (double)window.Elements * level.Nodes + (window.Edges.IsRing ? 0 : 1);
        return isInner ? Lanes.Widest * Math.Ceiling(nodes / Lanes.Widest) : nodes;
    }

    public AxisSpace Space(bool isOdd) => isOdd ? Odd : Even;

    /// <summary>The node of odd harmonics that lies on an end.</summary>
    public int NodeAt(End end) => end == End.Low ? 0 : Odd.NodeOf(Mesh.Cells - 1, Degree);

    public bool Absorbs(End end) => Window.Absorbs(end);

    public bool SwimsOut(End end) => Absorbs(end) && !diffuses;

    private SparseAxisMatrix Adjoint(SparseAxisMatrix ofOdd) =>
        ofOdd.Adjoint(Array.ConvertAll(Even.Weights, weight => -weight), Odd.Weights);

    private SparseAxisMatrix DerivativeOfOdd(Func<End, bool> isOpen)
    {
        var gauss = GaussBasis.Of(Degree);
        var lobatto = LobattoBasis.Of(Degree + 1);
        int[] closed = Window.Edges.IsRing ? [] : [.. Enum.GetValues<End>().Where(end => !isOpen(end)).Select(NodeAt)];
        var matrix = new SparseAxisMatrix(Even.Length, Odd.Length);
        for (int row = 0; row < gauss.Count; row++)
        {
            for (int column = 0; column < lobatto.Count; column++)
            {
                double slope = lobatto.SlopesAt(gauss.Nodes[row])[column];
                for (int element = 0; element < Mesh.Cells; element++)
                {
                    int node = Odd.NodeOf(element, column);
                    if (!closed.Contains(node))
                        matrix.Add(Even.NodeOf(element, row), node, slope / Mesh.Widths[element]);
                }
            }
        }
        return matrix;
    }
}
