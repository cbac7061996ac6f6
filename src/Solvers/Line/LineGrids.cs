namespace MarkovianRobots;

/// <summary>Cells along one axis.</summary>
internal sealed record Mesh(double[] Faces, double[] Widths)
{
    public int Cells => Widths.Length;

    /// <summary>The points at given shares of each cell's width, cell by cell.</summary>
    public double[] Points(ReadOnlySpan<double> shares)
    {
        var points = new double[Cells * shares.Length];
        for (int i = 0; i < points.Length; i++) points[i] = Faces[i / shares.Length] + shares[i % shares.Length] * Widths[i / shares.Length];
        return points;
    }
}

/// <summary>
/// Meshes for a problem that varies along one axis. The coarsest has a face at every bin edge, jump and kink, and is graded
/// towards layers. Each finer one halves every cell, which keeps the error's expansion in even powers.
/// </summary>
internal sealed class LineGrids : IGrids
{
    private readonly Problem problem;
    private readonly int axis;
    private readonly double length;
    private readonly List<double> faces;

    public LineGrids(Problem problem)
    {
        (this.problem, axis, length) = (problem, problem.Axes[0], problem.Bins.Size[0]);
        Smooth = !problem.Features.HasLooseJumps;
        faces = problem.Options.Cells is null ? Adapted() : [.. Even(FixedCells(problem)[0])];
    }

    public bool Smooth { get; }

    private bool IsMaster => problem.Equation.Method == Method.Master;

    /// <summary>The user's cells along the problem's axes.</summary>
    public static int[] FixedCells(Problem problem)
    {
        var given = problem.Options.Cells!;
        int[] cells = given.Count == 1 || given.Count == problem.Arena.Dimension ? [.. problem.Axes.Select(axis => given[axis % given.Count])] : [];
        return cells.Length > 0 && cells.Index().All(at => at.Item is >= 4 and <= 10_000_000 && at.Item % problem.Bins.Counts[at.Index] == 0) ? cells
            : throw new StudyException($"The cells ({string.Join(", ", given)}) do not fit the bins ({string.Join(", ", problem.Bins.Counts)}).",
                "Give one count for each axis, or one for all: from 4 to 10,000,000, and a multiple of the bins.");
    }

    public double[] Cells(int level) => [Math.ScaleB(faces.Count - 1, level)];

    public double Bytes(int level, int order)
    {
        double block = IsMaster ? (order + 1) * problem.Equation.Study!.Body.States : 1, entries = IsMaster ? 2 * (order + 1) * problem.Equation.Study!.Chain.Count : 0;
        bool wide = IsMaster && (problem.Equation.Study!.Body.Diffusivity > 0 || problem.Arena.Travels);
        return Cells(level)[0] * (8 * block * (3 * block * (problem.Arena.IsPeriodic(axis) ? 2.5 : wide ? 1 : 0.6) + 50) + 32 * entries);
    }

    public Discretisation Build(int level, int order)
    {
        int each = 1 << level;
        var mesh = new Mesh(new double[(faces.Count - 1) * each + 1], new double[(faces.Count - 1) * each]);
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            mesh.Widths[cell] = (faces[(cell >> level) + 1] - faces[cell >> level]) / each;
            mesh.Faces[cell] = faces[cell >> level] + cell % each * mesh.Widths[cell];
        }
        mesh.Faces[^1] = length;
        return IsMaster ? new MasterLine(problem, mesh, order, Smooth ? 1 : 8) : new FokkerPlanckLine(problem, mesh);
    }

    private IEnumerable<double> Even(int count) => Enumerable.Range(0, count + 1).Select(i => i == count ? length : length * i / count);

    private List<double> Adapted()
    {
        int bins = problem.Bins.Counts[0];
        var switches = problem.Features.Switches(axis);
        double[] start = problem.Start.Point is { } point ? [point[axis]] : [];
        var points = problem.Features.Refine(axis, Merge([.. switches, .. start], [.. Even(bins * ((15 + bins) / bins)), .. problem.Features.Knots(axis)]), 0.01);

        // A jump that moves cannot be graded towards, and needs cells of its layer's size wherever it goes.
        if (!Smooth && IsMaster) points = Merge(points, Even((int)Math.Min(1e6, 1 + length / (3 * problem.Scales.JumpLayer))));
        double layer = Math.Max(problem.Scales.Layer, 1e-12 * length), spread = Math.Max(1e-9 * length, problem.FirstSpread / 2);
        bool ring = problem.Arena.IsPeriodic(axis);
        List<(double At, double Size)> targets = [.. switches.Select(at => (at, layer))];
        if (!ring || problem.Seam(axis) is not ( < 1e-8, < 0.01)) targets.AddRange([(0, layer), (length, layer)]);
        // A jump in the start spreads like a point start.
        if (problem.Start.Density is { } density) start = [.. new Features([density], Arena.Variables, problem.Arena.Box(0)).Switches(axis, jumpsOnly: true), .. ring ? [0.0] : Array.Empty<double>()];
        targets.AddRange(start.Select(at => (at, Math.Min(problem.Start.Point is null ? length : layer, spread))));
        if (ring) targets.AddRange([.. targets.Where(target => target.At == 0 || target.At == length).Select(target => (length - target.At, target.Size))]);
        points = Graded(points, targets);

        // Bins are fixed in the arena, so in the field's frame their edges are elsewhere at each time.
        if (problem.Arena.Velocity[axis] != 0) points = Merge(points, problem.Times.SelectMany(time => Even(bins).Select(edge => problem.Arena.InFieldFrame(axis, edge, time))));
        return problem.Start.Point is { } position ? Mirrored(points, position[axis]) : points;
    }

    // The ends and the exact points, with the other points that are not within rounding of one.
    private List<double> Merge(List<double> exact, IEnumerable<double> others)
    {
        exact = [.. exact.Append(0).Append(length).Distinct().Order()];
        List<double> merged = [.. exact];
        double last = 0, gap = 1e-11 * length;
        foreach (double point in others.Order())
        {
            int above = exact.BinarySearch(point);
            if (above >= 0 || point - last < gap || point - exact[~above - 1] < gap || exact[~above] - point < gap) continue;
            merged.Add(last = point);
        }
        merged.Sort();
        return merged;
    }

    // Halves cells until none is wider than a target's size plus its distance from it. Every narrow cell is a target too.
    private static List<double> Graded(List<double> points, List<(double At, double Size)> targets)
    {
        var sizes = new double[points.Count];
        for (int i = 0; i < sizes.Length; i++) sizes[i] = 4 * Math.Min(i > 0 ? points[i] - points[i - 1] : points[^1], i + 1 < sizes.Length ? points[i + 1] - points[i] : points[^1]);
        foreach (var (at, size) in targets)
        {
            int found = points.BinarySearch(at), index = found >= 0 ? found : Math.Min(~found, sizes.Length - 1);
            sizes[index] = Math.Min(sizes[index], size);
        }
        for (int i = 1; i < sizes.Length; i++) sizes[i] = Math.Min(sizes[i], sizes[i - 1] + points[i] - points[i - 1]);
        for (int i = sizes.Length - 2; i >= 0; i--) sizes[i] = Math.Min(sizes[i], sizes[i + 1] + points[i + 1] - points[i]);
        List<double> graded = [0];
        void Split(double low, double high, double lowSize, double highSize)
        {
            double half = (high - low) / 2;
            if (2 * half <= 1.001 * Math.Min(lowSize, highSize) || half < 4e-13 * points[^1])
            {
                graded.Add(high);
                return;
            }
            Split(low, low + half, lowSize, Math.Min(lowSize, highSize) + half);
            Split(low + half, high, Math.Min(lowSize, highSize) + half, highSize);
        }

        for (int i = 1; i < points.Count; i++) Split(points[i - 1], points[i], sizes[i - 1], sizes[i]);
        return graded;
    }

    // Equal cells on both sides of a point start, so that it is shared equally.
    private List<double> Mirrored(List<double> points, double start)
    {
        int at = points.BinarySearch(start);
        if (at <= 0 || at == points.Count - 1) return points;
        double nearest = Math.Min(start - points[at - 1], points[at + 1] - start) / 2;
        return Merge(points, [start - nearest, start + nearest]);
    }
}
