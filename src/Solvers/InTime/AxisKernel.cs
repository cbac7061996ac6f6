using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// A multiple of a square <see cref="SparseAxisMatrix"/>, laid out for vectors. Along an outer axis, a row of it adds
/// up whole runs of values. Along the inner axis, each of its diagonals multiplies a shifted line.
/// </summary>
internal sealed class AxisKernel
{
    private readonly BlockMemory memory;
    private readonly int nodes;
    private readonly int length;
    private readonly int stride;
    private readonly BlockTerm[][] rows = [];
    private readonly WeightedTerm[] diagonals = [];

    /// <summary>The entries that join the two ends of a ring, along the inner axis.</summary>
    private readonly (int Row, int Column, double Value)[] corners = [];

    /// <param name="memory">Where the blocks will lie.</param>
    /// <param name="matrix">The matrix.</param>
    /// <param name="factor">Its multiple.</param>
    /// <param name="stride">The distance between neighbours along the axis.</param>
    /// <param name="nodes">The length of a block.</param>
    public AxisKernel(BlockMemory memory, SparseAxisMatrix matrix, double factor, int stride, int nodes)
    {
        this.memory = memory;
        this.nodes = nodes;
        this.stride = stride;
        length = matrix.Columns;
        if (stride > 1)
        {
            BlockTerm TermOf(SparseAxisMatrix.Entry entry) => new(entry.Column * stride, factor * entry.Value);
            rows = Array.ConvertAll(matrix.Rows, row => row.Select(TermOf).ToArray());
            return;
        }

        var entries = matrix.Rows.SelectMany((own, row) => own.Select(entry => (Row: row, entry.Column, entry.Value)));
        int farthest = Math.Min(BlockMemory.Margin, length / 2);
        var byNearness = entries.ToLookup(entry => Math.Abs(entry.Column - entry.Row) <= farthest);
        corners = [.. byNearness[false].Select(entry => entry with { Value = factor * entry.Value })];

        List<WeightedTerm> terms = [];
        foreach (var diagonal in byNearness[true].GroupBy(entry => entry.Column - entry.Row))
        {
            var weights = new double[length];
            foreach (var entry in diagonal)
                weights[entry.Row] = entry.Value;
            terms.Add(new(diagonal.Key, factor, memory.Keep(weights)));
        }
        diagonals = [.. terms];
    }

    /// <summary>Adds the matrix times one block to another.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(int target, int source)
    {
        for (int first = 0; first < nodes; first += length * stride)
        {
            for (int row = 0; row < rows.Length; row++)
            {
                int run = target + first + row * stride;
                memory.Sum(run, new(run, 1), source + first, rows[row], stride);
            }
            if (stride == 1)
                memory.Add(target + first, source + first, diagonals, length);
            foreach (var (row, column, value) in corners)
                memory[target + first + row] += value * memory[source + first + column];
        }
    }
}
