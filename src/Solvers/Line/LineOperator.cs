using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>
/// The matrix A of a <see cref="LineSystem"/>, as a list of entries that add up. The fluxes of mass are also kept by
/// face, so that they can be evaluated without the rounding of a factored matrix.
/// </summary>
internal sealed class LineOperator
{
    // Larger storage is not handed on: a few megabytes are all that a thread holds on to.
    private const int MostSpareEntries = 1 << 17;
    private const int MostSpareBand = 1 << 19;

    /// <summary>
    /// A small solve would spend most of its time on fresh memory, so each thread hands its last grid's storage to
    /// its next.
    /// </summary>
    [ThreadStatic]
    private static Storage? spare;

    private readonly LineLayout layout;
    private readonly List<Entry> entries;
    private readonly List<MassFlux> fluxes;
    private readonly double[]? spareBand;
    private BandMatrix? matrix;

    public LineOperator(LineLayout layout)
    {
        this.layout = layout;
        entries = spare?.Entries ?? [];
        fluxes = spare?.Fluxes ?? [];
        spareBand = spare?.Band;
        spare = null;
    }

    public int EntryCount => entries.Count;

    /// <summary>Gives up the storage for reuse. The operator cannot be used afterwards.</summary>
    public void Release()
    {
        Clear();
        if (entries.Capacity <= MostSpareEntries && matrix?.Storage.Length <= MostSpareBand)
            spare = new(entries, fluxes, matrix.Storage);
    }

    public void Clear()
    {
        entries.Clear();
        fluxes.Clear();
    }

    [MethodImpl(Lanes.Inline)]
    public void Add(int row, int column, double value)
    {
        if (value != 0)
            entries.Add(new(row, column, value));
    }

    /// <summary>Moves value·u[column] from one row to another. Either may be <see cref="LineLayout.None"/>.</summary>
    /// <remarks>Its callers have many calls each, which would be slow to compile if they were inlined.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void AddTransfer(int fromRow, int toRow, int column, double value)
    {
        if (fromRow != LineLayout.None)
            Add(fromRow, column, -value);
        if (toRow != LineLayout.None)
            Add(toRow, column, value);
    }

    /// <summary>Adds value·u[column] to the flux of mass through a face, towards larger x.</summary>
    public void AddMassFlux(int face, int column, double value)
    {
        if (value == 0)
            return;
        fluxes.Add(new(face, column, value));
        int after = layout.CellAfter(face);
        if (after != LineLayout.None)
            Add(layout.MassRow(after), column, value);
        int before = layout.CellBefore(face);
        if (before != LineLayout.None)
            Add(layout.MassRow(before), column, -value);
    }

    /// <summary>The flux of mass through each face, both ends included, in the field's frame.</summary>
    public double[] MassFluxes(double[] state)
    {
        var through = new double[layout.Cells + 1];
        foreach (var flux in fluxes)
            through[flux.Face] += flux.Value * state[flux.Column];
        if (layout.IsRing)
            through[^1] = through[0];
        return through;
    }

    /// <summary>The highest rate at which an unknown drives mass through a face.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Stiffness()
    {
        double stiffness = 0;
        foreach (var flux in fluxes)
            stiffness = Math.Max(stiffness, Math.Abs(flux.Value) / layout.Weights[flux.Column]);
        return stiffness;
    }

    /// <summary>The column sums of B − step·A, with one unknown in each cell.</summary>
    /// <remarks>All that leaves a cell then enters another or a wall, so the sums need no subtraction.</remarks>
    public double[] ColumnSums(double step)
    {
        double[] sums = [.. layout.Weights];
        foreach (var flux in fluxes)
        {
            if (!layout.IsRing && (flux.Face == 0 || flux.Face == layout.Cells))
                sums[flux.Column] += step * Math.Abs(flux.Value);
        }
        return sums;
    }

    /// <summary>How many diagonals B − step·A has below and above the main one.</summary>
    [MethodImpl(Lanes.Inline)]
    public Bandwidths FindBandwidths()
    {
        // A mass row of B reaches back to its cell's first density.
        int lower = layout.Densities - 1;
        int upper = 0;
        foreach (var entry in CollectionsMarshal.AsSpan(entries))
        {
            lower = Math.Max(lower, entry.Row - entry.Column);
            upper = Math.Max(upper, entry.Column - entry.Row);
        }
        return new(lower, upper);
    }

    /// <summary>B − step·A, not yet factored. It may overwrite the matrix that the last call returned.</summary>
    [MethodImpl(Lanes.Inline)]
    public BandMatrix StepMatrix(double step, Bandwidths band)
    {
        if (matrix is null || band.Lower > matrix.Lower || band.Upper > matrix.Upper)
            matrix = new(layout.Unknowns, band.Lower, band.Upper, spareBand);
        else
            matrix.Clear();
        foreach (var entry in CollectionsMarshal.AsSpan(entries))
            matrix[entry.Row, entry.Column] -= step * entry.Value;

        // An unknown that is held at zero gets the equation u = 0.
        double[] weights = layout.Weights;
        for (int i = 0; i < weights.Length; i++)
            matrix[i, i] += weights[i] > 0 ? weights[i] : 1;
        for (int cell = 0; cell < layout.Cells; cell++)
        {
            int massRow = layout.MassRow(cell);
            for (int density = layout.DensityAt(cell); density < massRow; density++)
                matrix[massRow, density] += layout.Mesh.Widths[cell];
        }
        return matrix;
    }

    public readonly record struct Bandwidths(int Lower, int Upper);

    private readonly record struct Entry(int Row, int Column, double Value);

    private readonly record struct MassFlux(int Face, int Column, double Value);

    private sealed record Storage(List<Entry> Entries, List<MassFlux> Fluxes, double[] Band);
}
