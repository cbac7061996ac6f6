namespace MarkovianRobots;

/// <summary>
/// The products of <see cref="AxisModes"/> along a problem's two or three axes. A component holds either their
/// amplitudes or the values at their nodes, with the last axis contiguous and padded to whole vectors.
/// </summary>
internal sealed class ModeBox
{
    private readonly Problem problem;

    // By Parity.Bits, and then by axis; made when first needed.
    private readonly AxisMatrix[]?[] toNodes = new AxisMatrix[Parity.Kinds][];
    private readonly AxisMatrix[]?[] toModes = new AxisMatrix[Parity.Kinds][];

    /// <summary>By [axis][even, then odd].</summary>
    private readonly AxisMatrix[][] toBins;

    public ModeBox(Problem problem, AxisModes[] axes)
    {
        this.problem = problem;
        Axes = axes;
        Shape = Array.ConvertAll(axes, modes => modes.Count);
        Length = AxisMatrix.LengthOf(Shape);
        Volume = problem.Bins.Size.Aggregate((a, b) => a * b);
        toBins =
        [
            .. axes.Zip(problem.Bins.Counts, (modes, bins) =>
                new[] { modes.Integrals(bins, false), modes.Integrals(bins, true) }
            ),
        ];

        Weights = new double[Length];
        Array.Fill(Weights, 1);
        foreach (var (index, modes) in axes.Index())
            Vectors.Multiply(Weights, Spread(index, modes.Weights, padding: 0));
    }

    public AxisModes[] Axes { get; }

    public int[] Shape { get; }

    /// <summary>The room for one component.</summary>
    public int Length { get; }

    public double Volume { get; }

    /// <summary>Each node's share of the volume.</summary>
    public double[] Weights { get; }

    /// <summary>The room that a transform needs between its steps.</summary>
    public int Room => 2 * Length;

    /// <summary>The grid axis (see <see cref="BoxGrid"/>) of one of the problem's axes.</summary>
    public int GridAxisOf(int index) => BoxGrid.AxisCount - Axes.Length + index;

    public Span<double> Component(double[] vector, int component) => vector.AsSpan(component * Length, Length);

    /// <summary>The nodes as <see cref="Problem.Points"/>. Padding repeats a real one.</summary>
    public double[][] Points()
    {
        double[][] points = problem.Points(time: 0);
        foreach (var (index, modes) in Axes.Index())
        {
            double[] places = Array.ConvertAll(modes.Nodes, node => node * problem.Bins.Size[index]);
            points[problem.Axes[index]] = Spread(index, places, padding: places[0]);
        }
        return points;
    }

    /// <summary>For every mode, κ along one of the problem's axes.</summary>
    public double[] WaveNumbers(int index) =>
        Spread(index, Array.ConvertAll(Axes[index].WaveNumbers, kappa => kappa / problem.Bins.Size[index]), padding: 0);

    public void ToNodes(Parity parity, ReadOnlySpan<double> amplitudes, Span<double> values, Span<double> room)
    {
        toNodes[parity.Bits] ??= AlongEachAxis(parity, (index, odd) => Axes[index].ToNodes(odd));
        AxisMatrix.ApplyAll(toNodes[parity.Bits]!, amplitudes, values, room);
    }

    public void ToModes(Parity parity, ReadOnlySpan<double> values, Span<double> amplitudes, Span<double> room)
    {
        toModes[parity.Bits] ??= AlongEachAxis(parity, (index, odd) => Axes[index].ToModes(odd));
        AxisMatrix.ApplyAll(toModes[parity.Bits]!, values, amplitudes, room);
    }

    /// <summary>Writes the integrals over the problem's bins.</summary>
    public void Integrate(Parity parity, ReadOnlySpan<double> amplitudes, Span<double> integrals)
    {
        Unpadded(AlongEachAxis(parity, (index, odd) => toBins[index][odd ? 1 : 0]), amplitudes).CopyTo(integrals);
        Vectors.Scale(integrals, Volume, integrals);
    }

    /// <summary>An even component at the centres of even cells.</summary>
    public CellDensity InCells(ReadOnlySpan<double> amplitudes, int[] cells)
    {
        var matrices = AlongEachAxis(Parity.Even, (index, _) => Axes[index].ToCentres(cells[index]));
        return new(problem, [.. problem.Bins.Size.Zip(cells, Mesh.Even)], Unpadded(matrices, amplitudes));
    }

    /// <summary>Writes the amplitudes here of some components in other modes.</summary>
    public void Project(ModeBox other, double[] source, Parity[] parities, double[] target)
    {
        AxisMatrix[][] projections =
        [
            .. Axes.Zip(other.Axes, (own, theirs) => new[] { own.From(theirs, false), own.From(theirs, true) }),
        ];
        var room = new double[AxisMatrix.RoomFor(AlongEachAxis(Parity.Even, (index, _) => projections[index][0]))];
        foreach (var (component, parity) in parities.Index())
        {
            var matrices = AlongEachAxis(parity, (index, odd) => projections[index][odd ? 1 : 0]);
            AxisMatrix.ApplyAll(matrices, other.Component(source, component), Component(target, component), room);
        }
    }

    private static double[] Unpadded(AxisMatrix[] matrices, ReadOnlySpan<double> amplitudes)
    {
        var padded = new double[AxisMatrix.LengthOf(Array.ConvertAll(matrices, matrix => matrix.Rows))];
        AxisMatrix.ApplyAll(matrices, amplitudes, padded, new double[AxisMatrix.RoomFor(matrices)]);

        int run = matrices[^1].Rows;
        int rows = padded.Length / Lanes.Padded(run);
        var values = new double[rows * run];
        for (int row = 0; row < rows; row++)
            Array.Copy(padded, row * Lanes.Padded(run), values, row * run, run);
        return values;
    }

    private AxisMatrix[] AlongEachAxis(Parity parity, Func<int, bool, AxisMatrix> matrixFor)
    {
        var matrices = new AxisMatrix[Axes.Length];
        for (int index = 0; index < matrices.Length; index++)
            matrices[index] = matrixFor(index, parity.IsOddAlong(GridAxisOf(index)));
        return matrices;
    }

    /// <summary>A value for every entry of a component, from one for each position along an axis.</summary>
    private double[] Spread(int index, double[] byPosition, double padding)
    {
        bool isInner = index == Axes.Length - 1;
        int positions = isInner ? Lanes.Padded(Shape[index]) : Shape[index];
        int stride = isInner ? 1 : AxisMatrix.LengthOf(Shape[(index + 1)..]);
        var values = new double[Length];
        for (int run = 0; run < Length / stride; run++)
        {
            int position = run % positions;
            values.AsSpan(run * stride, stride).Fill(position < byPosition.Length ? byPosition[position] : padding);
        }
        return values;
    }
}
