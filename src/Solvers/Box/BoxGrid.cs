namespace MarkovianRobots;

/// <summary>
/// A uniform grid over two or three of the arena's axes. They take the last of three slots, the very last contiguous in memory.
/// A quantity on faces is stored at the index of the cell above the face; on a wall it is zero.
/// </summary>
internal sealed class BoxGrid
{
    public BoxGrid(Problem problem, int[] cells)
    {
        (Problem, First) = (problem, 3 - cells.Length);
        Axes = [.. Enumerable.Repeat(-1, First), .. problem.Axes];
        Shape = [.. Enumerable.Repeat(1, First), .. cells];
        Widths = [.. Axes.Select((axis, slot) => axis < 0 ? 1 : problem.Arena.Lengths[axis] / Shape[slot])];
        Strides = [Shape[1] * Shape[2], Shape[2], 1];
        Cells = Shape[0] * Strides[0];
    }

    public Problem Problem { get; }

    /// <summary>The first slot in use.</summary>
    public int First { get; }

    public int[] Axes { get; }

    public int[] Shape { get; }

    public int[] Strides { get; }

    public double[] Widths { get; }

    public int Cells { get; }

    /// <summary>The distance between two components in a state vector.</summary>
    public int Stride => Lanes.Padded(Cells);

    public double CellVolume => Widths[0] * Widths[1] * Widths[2];

    public IEnumerable<int> Slots => Enumerable.Range(First, 3 - First);

    public bool IsPeriodic(int slot) => slot >= First && Problem.Arena.IsPeriodic(Axes[slot]);

    public bool Absorbs(int slot, int side) => Problem.Arena.Sides[2 * Axes[slot] + side] == Wall.Absorbing;

    public double Velocity(int slot) => slot < First ? 0 : Problem.Arena.Velocity[Axes[slot]];

    public int Along(int cell, int slot) => cell / Strides[slot] % Shape[slot];

    /// <summary>The first cell of a line along a slot; there are Cells/Shape[slot] lines.</summary>
    public int LineStart(int slot, int line) => line / Strides[slot] * Strides[slot] * Shape[slot] + line % Strides[slot];

    /// <summary>Coordinates for a tape: in every cell, the point at these shares of its widths.</summary>
    public double[][] Points(double time, params double[] shares)
    {
        double[][] points = Problem.Points(time);
        foreach (int slot in Slots)
        {
            double[] row = points[Axes[slot]] = new double[Cells];
            for (int run = 0; run < Cells / Strides[slot]; run++) row.AsSpan(run * Strides[slot], Strides[slot]).Fill((run % Shape[slot] + shares[slot]) * Widths[slot]);
        }
        return points;
    }

    /// <summary>target += factor·source moved up by some cells along a slot, round the box.</summary>
    public void AddShifted(Span<double> target, double factor, ReadOnlySpan<double> source, int slot, int cells)
    {
        int span = Strides[slot] * Shape[slot], offset = (cells % Shape[slot] + Shape[slot]) % Shape[slot] * Strides[slot];
        for (int first = 0; first < Cells; first += span)
        {
            Vectors.AddScaled(target.Slice(first + offset, span - offset), factor, source.Slice(first, span - offset));
            Vectors.AddScaled(target.Slice(first, offset), factor, source.Slice(first + span - offset, offset));
        }
    }

    /// <summary>The start's density in each cell, not normalised. A point is spread by cubic weights, so its error stays regular wherever it falls.</summary>
    public double[] StartingDensity(int samples)
    {
        var density = new double[Cells];
        if (Problem.Start.Point is not { } point)
        {
            foreach (double[] shares in SamplePoints(samples)) Vectors.AddScaled(density, 1, Problem.StartingDensity(Cells, Points(0, shares)));
            return density;
        }
        IEnumerable<(int Offset, double Weight)> Near(int slot) => slot < First ? [(0, 1)] : Lagrange(point[Axes[slot]] / Widths[slot] - 0.5, 4).Select(node =>
            node.Index >= 0 && node.Index < Shape[slot] ? (node.Index * Strides[slot], node.Weight)
            : IsPeriodic(slot) ? ((node.Index + Shape[slot]) % Shape[slot] * Strides[slot], node.Weight)
            : ((node.Index < 0 ? -1 - node.Index : 2 * Shape[slot] - 1 - node.Index) * Strides[slot], node.Weight));
        foreach (var a in Near(0)) foreach (var b in Near(1)) foreach (var c in Near(2)) density[a.Offset + b.Offset + c.Offset] += a.Weight * b.Weight * c.Weight;
        return density;
    }

    /// <summary>
    /// The shares of a cell's widths at which it is sampled. The points form a lattice with no two on a line along an axis,
    /// so that a jump which follows an axis is placed to one part in their number.
    /// </summary>
    public static IEnumerable<double[]> SamplePoints(int count) =>
        Enumerable.Range(0, count).Select(i => new[] { (i * 12 % count + 0.5) / count, (i + 0.5) / count, (i * 18 % count + 0.5) / count });

    /// <summary>Integrals over the bins of values at centres. A travelling field's frame is first shifted back into the arena's.</summary>
    public double[] Binned(ReadOnlySpan<double> values, double time)
    {
        foreach (int slot in Slots.Where(slot => Velocity(slot) * time != 0))
        {
            var moved = new double[Cells];
            foreach (var (index, weight) in Lagrange(Math.IEEERemainder(Velocity(slot) * time / Widths[slot], Shape[slot]), 8)) AddShifted(moved, weight, values, slot, index);
            values = moved;
        }
        int[] bins = [.. Enumerable.Repeat(1, First), .. Problem.Bins.Counts];
        var sums = new double[Problem.Bins.Total];
        for (int line = 0, each = Shape[2] / bins[2]; line < Cells / Shape[2]; line++)
        {
            int first = (line / Shape[1] / (Shape[0] / bins[0]) * bins[1] + line % Shape[1] / (Shape[1] / bins[1])) * bins[2];
            for (int bin = 0; bin < bins[2]; bin++)
            {
                foreach (double value in values.Slice(line * Shape[2] + bin * each, each)) sums[first + bin] += value;
            }
        }
        Vectors.Scale(sums, CellVolume, sums);
        return sums;
    }

    private static IEnumerable<(int Index, double Weight)> Lagrange(double at, int count)
    {
        var nodes = Enumerable.Range((int)Math.Floor(at) - count / 2 + 1, count);
        return nodes.Select(node => (node, nodes.Where(other => other != node).Aggregate(1.0, (weight, other) => weight * (at - other) / (node - other))));
    }
}
