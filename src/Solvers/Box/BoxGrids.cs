namespace MarkovianRobots;

/// <summary>
/// Uniform grids of one shape for a problem that varies along two or three axes. The coarsest resolves the field's features,
/// and has faces on the bins' edges and, where a small multiple allows, on the jumps.
/// </summary>
internal sealed class BoxGrids : IGrids
{
    private const int RoughSamples = 47;
    private readonly Problem problem;
    private readonly double[] unit;
    private readonly int first = 1;

    public BoxGrids(Problem problem)
    {
        this.problem = problem;
        Smooth = !problem.Features.HasLooseJumps;
        if (problem.Options.Cells is not null)
        {
            unit = [.. LineGrids.FixedCells(problem).Select(cells => (double)cells)];
            return;
        }
        var wanted = new double[problem.Axes.Length];
        var rates = new Features(problem.Equation.Shapes, Arena.Variables, problem.Arena.Box(problem.Horizon));
        unit = new double[wanted.Length];
        foreach (var (i, axis) in problem.Axes.Index())
        {
            double length = problem.Arena.Lengths[axis];
            var jumps = problem.Features.Switches(axis, jumpsOnly: true);
            int multiple = Enumerable.Range(1, 128).Select(factor => factor * problem.Bins.Counts[i]).TakeWhile((cells, tried) => tried == 0 || cells <= (wanted.Length == 2 ? 200 : 40))
                .FirstOrDefault(cells => jumps.TrueForAll(at => Math.Abs(Math.IEEERemainder(at / length * cells, 1)) < 1e-9));
            var points = problem.Features.Refine(axis, [0, .. problem.Features.Switches(axis), length], 0.1, finest: 1e-4);
            double narrowest = points.Zip(points.Skip(1), (low, high) => high - low).Min();
            // Only a delegate's jump is chased down to the smallest cell.
            bool chased = narrowest < 1e-4 * length && problem.Features.IsSampled;
            Smooth &= multiple > 0 && !chased;
            unit[i] = multiple > 0 ? multiple : problem.Bins.Counts[i];
            wanted[i] = Math.Max(chased ? 32 : Math.Max(8, 0.75 * length / narrowest), problem.Start.Point is null ? 0 : Math.Min(wanted.Length == 2 ? 128 : 32, length / problem.FirstSpread));
            // The density steps across a jump by an amount that a layer of one run length decides. Coarser grids would agree on a wrong one.
            if (chased || rates.HasLooseJumps || rates.Switches(axis, jumpsOnly: true).Count > 0 || problem.Seam(axis).Jump > 1e-6) wanted[i] = Math.Max(wanted[i], length / (3 * problem.Scales.JumpLayer));
            // The weights of a point start must not reach an absorbing wall.
            for (int side = 0; side < 2 && problem.Start.Point is { } point; side++)
            {
                if (problem.Arena.Sides[2 * axis + side] == Wall.Absorbing) wanted[i] = Math.Max(wanted[i], 1.6 * length / Math.Abs(side * length - point[axis]));
            }
        }
        // Start where the axis that needs least is served, and stretch the others.
        while (first < 2 && Enumerable.Range(0, unit.Length).All(i => wanted[i] > unit[i])) first++;
        for (int i = 0; i < unit.Length; i++) unit[i] *= Friendly(Math.Ceiling(wanted[i] / (unit[i] * Multiplier(first - 1))));
    }

    public bool Smooth { get; }

    private bool IsMaster => problem.Equation.Method == Method.Master;

    private bool IsQuadrature => !IsMaster && problem.Question == Question.Stationary && problem.Equation is StudyEquation && problem.Axes.All(axis => problem.Arena.Velocity[axis] == 0);

    /// <summary>A grid that is quick whatever the field, for rough estimates.</summary>
    public static Discretisation Coarse(Problem problem) => Build(problem, [.. problem.Axes.Select(_ => problem.Axes.Length == 2 ? 32 : 16)], 1, smooth: true);

    public double[] Cells(int level) => [.. unit.Select(cells => cells * (problem.Options.Cells is null ? Multiplier(level + first - 1) : level + 1))];

    public double Bytes(int level, int order)
    {
        double cells = Cells(level).Aggregate((a, b) => a * b), inTime = problem.Times.Length == 0 ? 0 : problem.Equation.Changes ? 9 : 5;
        if (cells > 1e9) return cells * 400;
        if (IsQuadrature) return cells / 100;
        if (!IsMaster) return 8 * cells * (Gmres.Kept + inTime + 24);
        var body = problem.Equation.Study!.Body;
        double harmonics = body.Dimension == 2 ? 2 * order + 1 : unit.Length == 2 ? (order + 1) * (order + 2) / 2 : (order + 1) * (order + 1), unknowns = cells * harmonics * body.States;
        return 8 * (unknowns * (unknowns > 2e9 ? 1e3 : Gmres.Kept + inTime + 4) + cells * (16 + Math.Pow(2, unit.Length) * body.Chain.Count) + (body.Dimension == 3 ? 6 * Math.Pow(order + 2, 4) : 0));
    }

    public Discretisation Build(int level, int order)
    {
        int[] cells = [.. Cells(level).Select(count => (int)count)];
        return IsQuadrature ? new Equilibrium(problem, cells, Smooth) : Build(problem, cells, order, Smooth, level);
    }

    private static BoxSystem Build(Problem problem, int[] cells, int order, bool smooth, int level = 0) => problem.Equation.Method == Method.Master
        ? new MasterBox(new(problem, cells), order, smooth ? 1 : RoughSamples) : new FokkerPlanckBox(new(problem, cells), smooth ? 1 : RoughSamples, level);

    // 1, 2, 3, 4, 6, 8, 12, ...: doubling alone would cost eight times as much at each step in 3D.
    private static double Multiplier(int step) => step == 0 ? 1 : Math.ScaleB(step % 2 == 1 ? 2 : 3, (step - 1) / 2);

    // The next count that the fast transform likes.
    private static double Friendly(double count)
    {
        double power = Math.ScaleB(1, Math.ILogB(count));
        return count <= 6 ? count : power * Math.Ceiling(4 * count / power) / 4;
    }
}
