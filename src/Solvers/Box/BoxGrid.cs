namespace MarkovianRobots;

/// <summary>A grid of cells over two or three of the arena's axes.</summary>
/// <remarks>
/// <para>
/// The grid always has three axes of its own. A <c>gridAxis</c> is 0, 1 or 2, and the last is contiguous in memory.
/// It is not an axis of the arena: the problem's axes take the last grid axes, so if there are only two, grid axis 0
/// is unused and has a single cell. A problem in x and z has x on grid axis 1, and z on grid axis 2.
/// </para>
/// <para>
/// A quantity has one value for each cell. Along an axis in which it is odd (see <see cref="Parity"/>), that is the
/// value on the cell's lower face. The last face is not stored: it is the first again, or a wall like the first, on
/// which the quantity is zero.
/// </para>
/// <para>
/// The master equation needs both end faces of an axis with an absorbing wall. That axis then ends in a ghost: a cell
/// without width, which stores the last face, and in which every quantity at centres is zero.
/// </para>
/// </remarks>
internal sealed class BoxGrid
{
    public const int AxisCount = 3;

    /// <summary>The grid axis that is contiguous in memory.</summary>
    public const int InnerAxis = AxisCount - 1;

    /// <summary>The points of the lattice in a cell. It is prime, and <see cref="LatticeSteps"/> go with it.</summary>
    public const int LatticePoints = 47;

    /// <summary>On fewer cells, evaluating formulas is not worth more threads. Empirical.</summary>
    private const int FewestCellsForThreads = 1000;

    /// <summary>
    /// From one point of the lattice to the next along each grid axis, in 47ths of the cell, wrapping round. A plane
    /// uses the last two: 18/47 is close to the golden section 0.382, which spreads points evenly. With the first, no
    /// two points in space are closer than 0.18 of a cell. Another number of points needs other steps.
    /// </summary>
    private static readonly int[] LatticeSteps = [12, 1, 18];

    /// <summary>A diffusive layer, D0/v, under this share of the arena is too thin to hold, and acts as none.</summary>
    private const double ThinnestLayer = 1e-7;

    private readonly double totalVolume;

    /// <summary>By <see cref="Parity.Bits"/>; made when first needed. Two threads may both do so, alike.</summary>
    private readonly double[]?[] masks = new double[Parity.Kinds][];

    /// <param name="problem">A problem with two or three axes.</param>
    /// <param name="meshes">A mesh for each of them.</param>
    public BoxGrid(Problem problem, Mesh[] meshes)
    {
        Problem = problem;
        Plain = this;
        FirstUsedAxis = AxisCount - meshes.Length;
        UsedAxes = [.. Enumerable.Range(FirstUsedAxis, meshes.Length)];
        Meshes = [.. Enumerable.Repeat(Mesh.Even(1, 1), FirstUsedAxis), .. meshes];
        Edges = new GridEdges[AxisCount];
        for (int gridAxis = 0; gridAxis < AxisCount; gridAxis++)
        {
            Edges[gridAxis] = Uses(gridAxis)
                ? GridEdges.Of(problem.Arena.Domain, ArenaAxis(gridAxis))
                : new(GridEdge.Mirror, GridEdge.Mirror);
        }
        Shape = Array.ConvertAll(Meshes, mesh => mesh.Cells);
        Strides = [Shape[1] * Shape[2], Shape[2], 1];
        Cells = Shape[0] * Strides[0];
        ComponentLength = Lanes.Padded(Cells);
        Volumes = CellVolumes();
        totalVolume = Volumes.Sum();
    }

    public Problem Problem { get; }

    /// <summary>This grid without its ghosts.</summary>
    public BoxGrid Plain { get; private init; }

    public int FirstUsedAxis { get; }

    /// <summary>The grid axes that stand for an axis of the arena.</summary>
    public int[] UsedAxes { get; }

    /// <summary>The cells along each grid axis.</summary>
    public Mesh[] Meshes { get; }

    /// <summary>What the grid does at the ends of each grid axis.</summary>
    public GridEdges[] Edges { get; }

    /// <summary>The number of cells along each grid axis.</summary>
    public int[] Shape { get; }

    /// <summary>The distance in memory between neighbours along each grid axis.</summary>
    public int[] Strides { get; }

    public int Cells { get; }

    /// <summary>The room for one quantity in a state vector: its cells, padded with zeros to whole vectors.</summary>
    public int ComponentLength { get; }

    public double[] Volumes { get; }

    /// <summary>The threads with which to evaluate formulas over the grid.</summary>
    public int SamplingThreads => Cells < FewestCellsForThreads ? 1 : Problem.Threads;

    /// <summary>
    /// The points at which a cell is sampled, as shares of its width along each grid axis: its centre alone, or the
    /// <see cref="LatticePoints"/>. No two of those are level along any axis, so a jump which follows an axis is placed
    /// to one part in their number.
    /// </summary>
    public static IEnumerable<double[]> SampleShares(int count)
    {
        Kernel.Assert(count is 1 or LatticePoints);
        for (int point = 0; point < count; point++)
        {
            var shares = new double[AxisCount];
            for (int gridAxis = 0; gridAxis < AxisCount; gridAxis++)
                shares[gridAxis] = (point * LatticeSteps[gridAxis] % count + 0.5) / count;
            yield return shares;
        }
    }

    /// <summary>A grid with a ghost on each axis that has an absorbing wall.</summary>
    public static BoxGrid WithWallFaces(Problem problem, Mesh[] meshes)
    {
        var plain = new BoxGrid(problem, meshes);
        var domain = problem.Arena.Domain;
        Mesh Extended(Mesh mesh, int axis) => domain.AbsorbsAlong(axis) ? mesh.WithGhost() : mesh;
        return domain.Absorbs ? new(problem, [.. meshes.Zip(problem.Axes, Extended)]) { Plain = plain } : plain;
    }

    /// <summary>Whether D0 is enough to hold the master equation's density at zero on an absorbing wall.</summary>
    public static bool DiffusesOut(Problem problem)
    {
        var study = problem.Equation.Study!;
        double topSpeed = study.Until(problem.Horizon).TopSpeed;
        return study.Coefficients.Diffusivity > ThinnestLayer * study.Domain.Lengths.Min() * topSpeed;
    }

    public bool HasGhost(int gridAxis) => Shape[gridAxis] > Plain.Shape[gridAxis];

    /// <summary>Whether a face, counted from 0 to the number of real cells, is a mirror wall.</summary>
    public bool IsMirror(int gridAxis, int face) =>
        (face == 0 && Edges[gridAxis].IsClosed(End.Low))
        || (face == Plain.Shape[gridAxis] && Edges[gridAxis].IsClosed(End.High));

    /// <summary>Whether the master equation's odd harmonics can be non-zero on the face at an end.</summary>
    public bool IsOpen(int gridAxis, End end) =>
        Edges[gridAxis].At(end) switch
        {
            GridEdge.Wrap => true,
            GridEdge.Mirror => false,
            GridEdge.Absorb => !DiffusesOut(Problem),
        };

    /// <summary>Whether a harmonic is held at zero in the first or the last position that is stored.</summary>
    public bool Vanishes(Parity parity, int gridAxis, End end)
    {
        bool isOdd = parity.IsOddAlong(gridAxis);
        if (end == End.Low)
            return isOdd && Uses(gridAxis) && !IsOpen(gridAxis, end);
        return HasGhost(gridAxis) && !(isOdd && IsOpen(gridAxis, end));
    }

    /// <summary>Zero where a harmonic <see cref="Vanishes"/> and in a component's padding, and one elsewhere.</summary>
    public double[] Mask(Parity parity) => masks[parity.Bits] ??= NewMask(parity);

    /// <summary>One component of a vector, without its padding.</summary>
    public Span<double> Component(double[] vector, int component) => vector.AsSpan(component * ComponentLength, Cells);

    /// <summary>The cells at one position along a grid axis.</summary>
    public int[] CellsAt(int gridAxis, int position) =>
        [
            .. Enumerable
                .Range(0, LinesAlong(gridAxis))
                .Select(line => LineStart(gridAxis, line) + position * Strides[gridAxis]),
        ];

    /// <summary>Values in the cells of the <see cref="Plain"/> grid.</summary>
    public double[] WithoutGhosts(double[] values) =>
        Plain == this ? values : [.. values.Where((_, cell) => Volumes[cell] > 0)];

    /// <summary>The reverse, with zeros in the ghosts.</summary>
    public double[] WithGhosts(double[] values)
    {
        int next = 0;
        return Plain == this ? values : Array.ConvertAll(Volumes, volume => volume > 0 ? values[next++] : 0);
    }

    public bool Uses(int gridAxis) => gridAxis >= FirstUsedAxis;

    /// <summary>The arena's axis that a used grid axis stands for.</summary>
    public int ArenaAxis(int gridAxis) => Problem.Axes[gridAxis - FirstUsedAxis];

    /// <summary>The speed at which the field, and the grid with it, travels along a grid axis.</summary>
    public double FieldSpeed(int gridAxis) => Uses(gridAxis) ? Problem.Arena.Velocity[ArenaAxis(gridAxis)] : 0;

    /// <summary>A cell's number along a grid axis.</summary>
    public int PositionOf(int cell, int gridAxis) => cell / Strides[gridAxis] % Shape[gridAxis];

    /// <summary>The number of lines of cells that run along a grid axis.</summary>
    public int LinesAlong(int gridAxis) => Cells / Shape[gridAxis];

    /// <summary>The first cell of one of those lines.</summary>
    public int LineStart(int gridAxis, int line)
    {
        int stride = Strides[gridAxis];
        return line / stride * stride * Shape[gridAxis] + line % stride;
    }

    /// <summary>The last cell of one of those lines.</summary>
    public int LineEnd(int gridAxis, int line) => LineStart(gridAxis, line) + (Shape[gridAxis] - 1) * Strides[gridAxis];

    /// <summary>The mean over the box of values in the cells.</summary>
    public double Mean(double[] values) => Vectors.Dot(values, Volumes) / totalVolume;

    /// <summary>Coordinates for a tape: in every cell, the point at given shares of its widths.</summary>
    public double[][] Points(double time, double[] shares)
    {
        double[][] points = Problem.Points(time);
        foreach (int gridAxis in UsedAxes)
            points[ArenaAxis(gridAxis)] = InEveryCell(gridAxis, Meshes[gridAxis].Points(shares[gridAxis]));
        return points;
    }

    public double[][] Centres(double time) => Points(time, [0.5, 0.5, 0.5]);

    /// <summary>A value for every cell, from one for each position along a grid axis.</summary>
    public double[] InEveryCell(int gridAxis, double[] byPosition)
    {
        int stride = Strides[gridAxis];
        var values = new double[Cells];
        for (int run = 0; run < Cells / stride; run++)
            values.AsSpan(run * stride, stride).Fill(byPosition[run % Shape[gridAxis]]);
        return values;
    }

    /// <summary>Multiplies each cell's value by a factor for its position along a grid axis.</summary>
    public void Scale(double[] values, int gridAxis, Func<int, double> factorAt)
    {
        Vectors.Multiply(values, InEveryCell(gridAxis, [.. Enumerable.Range(0, Shape[gridAxis]).Select(factorAt)]));
    }

    /// <summary>target += factor·source, moved up by some cells along a grid axis, and round the box.</summary>
    public void AddShifted(Span<double> target, double factor, ReadOnlySpan<double> source, int gridAxis, int cells)
    {
        int positions = Shape[gridAxis];
        int slab = Strides[gridAxis] * positions;
        int wrapped = (cells % positions + positions) % positions * Strides[gridAxis];
        int moved = slab - wrapped;
        for (int first = 0; first < Cells; first += slab)
        {
            Vectors.AddScaled(target.Slice(first + wrapped, moved), factor, source.Slice(first, moved));
            Vectors.AddScaled(target.Slice(first, wrapped), factor, source.Slice(first + moved, wrapped));
        }
    }

    private double[] NewMask(Parity parity)
    {
        var mask = new double[ComponentLength];
        mask.AsSpan(0, Cells).Fill(1);
        foreach (int gridAxis in UsedAxes)
        {
            foreach (var end in Enum.GetValues<End>().Where(end => Vanishes(parity, gridAxis, end)))
            {
                foreach (int cell in CellsAt(gridAxis, Meshes[gridAxis].CellAt(end)))
                    mask[cell] = 0;
            }
        }
        return mask;
    }

    private double[] CellVolumes()
    {
        var volumes = new double[Cells];
        int cell = 0;
        foreach (double outer in Meshes[0].Widths)
        {
            foreach (double middle in Meshes[1].Widths)
            {
                foreach (double inner in Meshes[2].Widths)
                    volumes[cell++] = outer * middle * inner;
            }
        }
        return volumes;
    }
}
