namespace MarkovianRobots;

/// <summary>
/// The nodes of a plan at one resolution, and the order of its unknowns. A block holds a value for each node, with the
/// last axis fastest. The unknowns are a block for each harmonic, generation and state, in that order.
/// </summary>
/// <remarks>An axis is given here by its index in <see cref="Problem.Axes"/>.</remarks>
internal sealed class WindowGrid
{
    public WindowGrid(WindowPlan plan, GridResolution resolution)
    {
        Plan = plan;
        Resolution = resolution;
        var level = plan.LevelOf(resolution.Level);
        bool diffuses = plan.Coefficients.Diffusivity > 0;
        Axes = [.. plan.Window.Select((axis, index) => new StaggeredAxis(axis, level, IsInner(index), diffuses))];
        Nodes = Stride(-1);
        Layout = new((StudyEquation)Problem.Equation, Axes.Length, resolution.Order);
        Volumes = Product(Array.ConvertAll(Axes, axis => axis.Even.Weights));
    }

    public WindowPlan Plan { get; }

    public GridResolution Resolution { get; }

    public StaggeredAxis[] Axes { get; }

    /// <summary>The length of a block.</summary>
    public int Nodes { get; }

    /// <summary>Which harmonics are kept.</summary>
    public MasterBoxLayout Layout { get; }

    /// <summary>The volume that each node of a density stands for.</summary>
    public double[] Volumes { get; }

    public Problem Problem => Plan.Problem;

    public int States => Layout.States;

    public int Blocks => Layout.Components * Plan.Generations;

    /// <summary>The generation that is read. The earlier ones are left to paths.</summary>
    public int LastGeneration => Plan.Generations - 1;

    /// <summary>The block that has the product of one factor along each axis.</summary>
    public static double[] Product(double[][] factors) =>
        factors.Aggregate((outer, inner) => [.. outer.SelectMany(a => inner.Select(b => a * b))]);

    public bool IsInner(int index) => index == Plan.Window.Length - 1;

    /// <summary>The distance in a block between neighbours along an axis.</summary>
    public int Stride(int index) => Axes.Skip(index + 1).Aggregate(1, (stride, axis) => stride * axis.Even.Length);

    /// <summary>The number by which <see cref="Harmonics"/> and <see cref="Parity"/> know an axis.</summary>
    public int GridAxis(int index) => BoxGrid.AxisCount - Axes.Length + index;

    public Parity ParityOf(int harmonic) => Layout.Harmonics.All[harmonic].Parity;

    public AxisSpace[] Spaces(Parity parity) =>
        [.. Axes.Select((axis, index) => axis.Space(parity.IsOddAlong(GridAxis(index))))];

    /// <summary>Where a block begins among the unknowns.</summary>
    public int Offset(int harmonic, int generation, int state)
    {
        int place = Layout.ComponentOf(harmonic, state) / States;
        return ((place * Plan.Generations + generation) * States + state) * Nodes;
    }

    /// <summary>The places in a block that have one node along an axis.</summary>
    public int[] Slab(int index, int node)
    {
        int stride = Stride(index);
        int length = Axes[index].Even.Length;
        var lines = Enumerable.Range(0, Nodes / length);
        return [.. lines.Select(line => (line / stride * length + node) * stride + line % stride)];
    }

    /// <summary>The <see cref="Problem.Points"/>, in the field's frame, of a lattice of places in the window.</summary>
    public double[][] Points(double[][] places, double time)
    {
        double[][] points = Problem.Points(time);
        int count = places.Aggregate(1, (product, along) => product * along.Length);
        int stride = count;
        foreach (var (index, along) in places.Index())
        {
            var window = Axes[index].Window;
            double InFieldFrame(double place) => Problem.Arena.InFieldFrame(window.Axis, window.InArena(place), time);
            double[] coordinates = Array.ConvertAll(along, InFieldFrame);
            var row = new double[count];
            stride /= along.Length;
            for (int node = 0; node < along.Length; node++)
                row.AsSpan(node * stride, stride).Fill(coordinates[node]);
            for (int first = along.Length * stride; first < count; first += along.Length * stride)
                Array.Copy(row, 0, row, first, along.Length * stride);
            points[window.Axis] = row;
        }
        return points;
    }
}
