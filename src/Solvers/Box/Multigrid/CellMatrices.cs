using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>A matrix between the ranks of a motif's states in every cell of a grid: an array for each entry.</summary>
internal sealed class CellMatrices
{
    private readonly BoxGrid grid;
    private readonly int size;

    /// <summary>By [row·size + column][cell], padded as a component is.</summary>
    private readonly double[][] entries;

    /// <summary>Matrices of zeros.</summary>
    public CellMatrices(BoxGrid grid, int size)
    {
        this.grid = grid;
        this.size = size;
        entries = new double[size * size][];
        for (int entry = 0; entry < entries.Length; entry++)
            entries[entry] = new double[grid.ComponentLength];
    }

    public Span<double> this[int row, int column] => entries[row * size + column].AsSpan(0, grid.Cells);

    /// <summary>Adds a multiple of a coefficient to one entry.</summary>
    public void Add(int row, int column, double factor, StaggeredCoefficients.Coefficient coefficient)
    {
        var target = this[row, column];
        if (coefficient.Weights is { } weights)
        {
            Vectors.AddScaled(target, factor * coefficient.Factor, weights);
            return;
        }
        foreach (ref double value in target)
            value += factor * coefficient.Factor;
    }

    /// <summary>Inverts each matrix in place. Where the mask is zero, the result is zero.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Invert(double[] mask)
    {
        var identity = new Vector<double>(1);
        var block = new RawSpan<RealAmplitudes>(new RealAmplitudes[entries.Length]);
        for (int cell = 0; cell < grid.ComponentLength; cell += Vector<double>.Count)
        {
            // A masked matrix may be singular, so the identity stands in for it.
            var kept = new Vector<double>(mask, cell);
            for (int entry = 0; entry < entries.Length; entry++)
            {
                var standIn = entry % (size + 1) == 0 ? identity - kept : default;
                block[entry] = new(kept * new Vector<double>(entries[entry], cell) + standIn);
            }
            SmallMatrix.Invert(block, size);
            for (int entry = 0; entry < entries.Length; entry++)
                (kept * block[entry].Value).CopyTo(entries[entry], cell);
        }
    }

    /// <summary>target += matrix·(wanted − found), for the components of one harmonic.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddCorrection(int firstComponent, double[] wanted, double[] found, double[] target)
    {
        for (int row = 0; row < size; row++)
        {
            var corrected = new RawSpan<double>(grid.Component(target, firstComponent + row));
            for (int column = 0; column < size; column++)
            {
                var ahead = new RawSpan<double>(grid.Component(wanted, firstComponent + column));
                var behind = new RawSpan<double>(grid.Component(found, firstComponent + column));
                Vectors.AddDifference(corrected, 1, new(this[row, column]), ahead, behind);
            }
        }
    }
}
