namespace MarkovianRobots;

/// <summary>
/// A grid over two or three of the arena's axes. They take the last of three slots, the very last contiguous in memory.
/// A quantity on faces is stored at the index of the cell above the face; on a wall it is zero.
/// </summary>
internal sealed class BoxGrid
{
    public BoxGrid(Problem problem, Mesh[] meshes)
    {
        (Problem, First) = (problem, 3 - meshes.Length);
        Axes = [.. Enumerable.Repeat(-1, First), .. problem.Axes];
        Meshes = [.. Enumerable.Repeat(Mesh.Even(1, 1), First), .. meshes];
        Shape = Array.ConvertAll(Meshes, mesh => mesh.Cells);
        Strides = [Shape[1] * Shape[2], Shape[2], 1];
        Cells = Shape[0] * Strides[0];
        Volumes = new double[Cells];
        int cell = 0;
        foreach (double a in Meshes[0].Widths)
        foreach (double b in Meshes[1].Widths)
        foreach (double c in Meshes[2].Widths)
            Volumes[cell++] = a * b * c;
    }

    public Problem Problem { get; }

    /// <summary>The first slot in use.</summary>
    public int First { get; }

    public int[] Axes { get; }

    public int[] Shape { get; }

    public int[] Strides { get; }

    public Mesh[] Meshes { get; }

    public double[] Volumes { get; }

    public int Cells { get; }

    /// <summary>The distance between two components in a state vector.</summary>
    public int Stride => Lanes.Padded(Cells);

    public IEnumerable<int> Slots => Enumerable.Range(First, 3 - First);

    public bool IsPeriodic(int slot) => slot >= First && Problem.Arena.Domain.IsPeriodic(Axes[slot]);

    /// <summary>Whether a slot's waves are complex: only on an even ring.</summary>
    public bool IsComplex(int slot) => IsPeriodic(slot) && Meshes[slot].IsEven;

    public bool Absorbs(int slot, int side) => Problem.Arena.Sides[2 * Axes[slot] + side] == Wall.Absorbing;

    public double Velocity(int slot) => slot < First ? 0 : Problem.Arena.Velocity[Axes[slot]];

    public int Along(int cell, int slot) => cell / Strides[slot] % Shape[slot];

    /// <summary>The first cell of a line along a slot; there are Cells/Shape[slot] lines.</summary>
    public int LineStart(int slot, int line) =>
        line / Strides[slot] * Strides[slot] * Shape[slot] + line % Strides[slot];

    /// <summary>Coordinates for a tape: in every cell, the point at these shares of its widths.</summary>
    public double[][] Points(double time, params double[] shares)
    {
        double[][] points = Problem.Points(time);
        foreach (int slot in Slots)
            points[Axes[slot]] = Spread(slot, Meshes[slot].Points(shares[slot]));
        return points;
    }

    /// <summary>A value for every cell, from one for each place along a slot.</summary>
    public double[] Spread(int slot, double[] along)
    {
        var values = new double[Cells];
        for (int run = 0; run < Cells / Strides[slot]; run++)
            values.AsSpan(run * Strides[slot], Strides[slot]).Fill(along[run % Shape[slot]]);
        return values;
    }

    /// <summary>Multiplies each cell's value by a factor for its place along a slot.</summary>
    public void Scale(double[] values, int slot, Func<int, double> factor)
    {
        double[] factors = Spread(slot, [.. Enumerable.Range(0, Shape[slot]).Select(factor)]);
        for (int cell = 0; cell < Cells; cell++)
            values[cell] *= factors[cell];
    }

    /// <summary>target += factor·source moved up by some cells along a slot, round the box.</summary>
    public void AddShifted(Span<double> target, double factor, ReadOnlySpan<double> source, int slot, int cells)
    {
        int span = Strides[slot] * Shape[slot],
            offset = (cells % Shape[slot] + Shape[slot]) % Shape[slot] * Strides[slot];
        for (int first = 0; first < Cells; first += span)
        {
            Vectors.AddScaled(target.Slice(first + offset, span - offset), factor, source.Slice(first, span - offset));
            Vectors.AddScaled(target.Slice(first, offset), factor, source.Slice(first + span - offset, offset));
        }
    }

    /// <summary>The start's density in each cell, not normalised.</summary>
    public double[] StartingDensity(int samples)
    {
        var density = new double[Cells];
        if (Problem.Start.Point is not { } point)
        {
            foreach (double[] shares in SamplePoints(samples))
                Vectors.AddScaled(density, 1, Problem.StartingDensity(Cells, Points(0, shares)));
            return density;
        }
        foreach (var a in Near(0, point))
        foreach (var b in Near(1, point))
        foreach (var c in Near(2, point))
            density[a.Offset + b.Offset + c.Offset] += a.Weight * b.Weight * c.Weight;
        return density;
    }

    /// <summary>
    /// The shares of a cell's widths at which it is sampled. The points form a lattice with no two on a line along an axis,
    /// so that a jump which follows an axis is placed to one part in their number.
    /// </summary>
    public static IEnumerable<double[]> SamplePoints(int count) =>
        Enumerable
            .Range(0, count)
            .Select(i => new[] { (i * 12 % count + 0.5) / count, (i + 0.5) / count, (i * 18 % count + 0.5) / count });

    /// <summary>Integrals over the bins of values at centres. A travelling field's frame is first shifted back into the arena's.</summary>
    public double[] Binned(ReadOnlySpan<double> values, double time)
    {
        foreach (int slot in Slots.Where(slot => Velocity(slot) * time != 0))
        {
            var moved = new double[Cells];
            foreach (
                var (index, weight) in Lagrange(
                    Math.IEEERemainder(Velocity(slot) * time / Meshes[slot].Widths[0], Shape[slot]),
                    8
                )
            )
                AddShifted(moved, weight, values, slot, index);
            values = moved;
        }
        int[] bins = [.. Enumerable.Repeat(1, First), .. Problem.Bins.Counts];
        int[][] binOf =
        [
            .. Meshes.Select(
                (mesh, slot) => Array.ConvertAll(mesh.Points(0.5), at => (int)(at / mesh.Faces[^1] * bins[slot]))
            ),
        ];
        var sums = new double[Problem.Bins.Total];
        int cell = 0;
        foreach (int a in binOf[0])
        foreach (int b in binOf[1])
        foreach (int c in binOf[2])
            sums[(a * bins[1] + b) * bins[2] + c] += Volumes[cell] * values[cell++];
        return sums;
    }

    // On an even mesh a point is spread by cubic weights, so that its error stays regular wherever it falls. A graded mesh has a face there.
    private IEnumerable<(int Offset, double Weight)> Near(int slot, double[] point)
    {
        if (slot < First)
            return [(0, 1)];
        var (mesh, cells, at) = (Meshes[slot], Shape[slot], point[Axes[slot]]);
        var nodes = mesh.IsEven
            ? Lagrange(at / mesh.Widths[0] - 0.5, 4)
            : Lagrange(mesh.Faces.Index().MinBy(face => Math.Abs(face.Item - at)).Index - 0.5, 2);
        return from node in nodes
            let cell = IsPeriodic(slot) ? (node.Index + cells) % cells
            : node.Index < 0 ? -1 - node.Index
            : Math.Min(node.Index, 2 * cells - 1 - node.Index)
            select (cell * Strides[slot], node.Weight / mesh.Widths[cell]);
    }

    private static IEnumerable<(int Index, double Weight)> Lagrange(double at, int count)
    {
        var nodes = Enumerable.Range((int)Math.Floor(at) - count / 2 + 1, count);
        return nodes.Select(node =>
            (
                node,
                nodes
                    .Where(other => other != node)
                    .Aggregate(1.0, (weight, other) => weight * (at - other) / (node - other))
            )
        );
    }
}
