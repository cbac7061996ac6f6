using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Where the unknowns of a line lie in a state vector. Each cell has a block of them, which ends with the densities
/// of the states. Between walls, one more block, without densities, holds what lives on the last face.
/// </summary>
/// <remarks>
/// A ring is folded in two, so that its seam stays inside the band: its blocks are those of the first cell, the last,
/// the second, the second last, and so on.
/// </remarks>
internal class LineLayout
{
    /// <summary>Stands for a cell beyond a wall, or for a row that does not exist.</summary>
    public const int None = -1;

    private readonly int[] blockStarts;

    public LineLayout(Problem problem, Mesh mesh, int blockSize, int densities)
    {
        Mesh = mesh;
        Cells = mesh.Cells;
        Edges = GridEdges.Of(problem.Arena.Domain, problem.Axes[0]);
        IsRing = Edges.IsRing;
        BlockSize = blockSize;
        Densities = densities;
        Unknowns = IsRing ? Cells * blockSize : (Cells + 1) * blockSize - densities;

        blockStarts = new int[Cells + 1];
        for (int position = 0; position <= Cells; position++)
            blockStarts[position] = blockSize * (IsRing ? Folded(position) : position);
        Weights = new double[Unknowns];
        for (int cell = 0; cell < Cells; cell++)
            Weights.AsSpan(DensityAt(cell), densities).Fill(mesh.Widths[cell]);
    }

    public Mesh Mesh { get; }

    public int Cells { get; }

    public GridEdges Edges { get; }

    public bool IsRing { get; }

    /// <summary>The number of distinct faces: a ring's last is its first.</summary>
    public int Faces => IsRing ? Cells : Cells + 1;

    public int BlockSize { get; }

    /// <summary>The number of densities in each block.</summary>
    public int Densities { get; }

    public int Unknowns { get; }

    /// <summary>The length that each unknown stands for; zero for one that is held at zero.</summary>
    public double[] Weights { get; }

    /// <summary>Where the block of a cell, and of the face before it, begins.</summary>
    [MethodImpl(Lanes.Inline)]
    public int BlockAt(int position) => blockStarts[position];

    /// <summary>Where a cell's densities begin.</summary>
    [MethodImpl(Lanes.Inline)]
    public int DensityAt(int cell) => blockStarts[cell] + BlockSize - Densities;

    /// <summary>The row that balances a cell's whole mass: that of its last density.</summary>
    [MethodImpl(Lanes.Inline)]
    public int MassRow(int cell) => blockStarts[cell] + BlockSize - 1;

    public bool IsDensity(int unknown) => unknown % BlockSize >= BlockSize - Densities;

    /// <summary>The cell on the low side of a face, or <see cref="None"/> at a wall.</summary>
    [MethodImpl(Lanes.Inline)]
    public int CellBefore(int face)
    {
        if (face > 0)
            return face - 1;
        return IsRing ? Cells - 1 : None;
    }

    /// <summary>The cell on the high side of one of the <see cref="Faces"/>, or <see cref="None"/> at a wall.</summary>
    [MethodImpl(Lanes.Inline)]
    public int CellAfter(int face) => face < Cells ? face : None;

    /// <summary>The sum of a cell's densities.</summary>
    public double Total(double[] state, int cell)
    {
        int first = DensityAt(cell);
        int end = first + Densities;
        double sum = 0;
        for (int i = first; i < end; i++)
            sum += state[i];
        return sum;
    }

    private int Folded(int position)
    {
        if (position == Cells)
            return 0;
        return 2 * position < Cells ? 2 * position : 2 * (Cells - position) - 1;
    }
}
