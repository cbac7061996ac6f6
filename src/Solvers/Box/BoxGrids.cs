namespace MarkovianRobots;

/// <summary>
/// Grids of one shape for a problem that varies along two or three axes. An axis is even, which the fast transform needs,
/// unless a jump, a kink or a narrow feature makes a graded mesh far smaller or far more accurate.
/// </summary>
internal sealed class BoxGrids : IGrids
{
    private const int RoughSamples = 47;
    private readonly Problem problem;

    // Level 0 splits each of these cells in one part or in two.
    private readonly Mesh[] unit;
    private readonly int firstStep;

    public BoxGrids(Problem problem)
    {
        this.problem = problem;
        Smoothness =
            problem.Features.HasLooseJumps ? Smoothness.Broken
            : problem.Features.HasLooseKinks ? Smoothness.Kinked
            : Smoothness.Smooth;
        if (problem.Options.Cells is not null)
        {
            unit = [.. problem.Bins.Size.Zip(LineGrids.FixedCells(problem), Mesh.Even)];
            return;
        }
        var rates = new Features(
            problem.Equation.Shapes,
            SpaceTime.Variables,
            problem.Arena.Domain.Extent(problem.Horizon)
        );
        var plans = problem.Axes.Select((_, i) => Plan(i, rates)).ToList();
        // Where every axis wants more cells than bins, starting at twice the unit gives grids that are closer together.
        firstStep = plans.TrueForAll(plan => plan.Wanted > plan.Mesh.Cells) ? 1 : 0;
        unit =
        [
            .. plans.Select(plan =>
                plan.Mesh.Split(
                    (int)
                        Math.Min(
                            1e6 / plan.Mesh.Cells + 1,
                            Friendly(Math.Ceiling(plan.Wanted / (plan.Mesh.Cells * Multiplier(firstStep))))
                        )
                )
            ),
        ];
    }

    public Smoothness Smoothness { get; private set; }

    private bool IsMaster => problem.Equation.Method == Method.Master;

    private bool IsQuadrature => problem.IsEquilibrium;

    /// <summary>A grid that is quick whatever the field, for rough estimates.</summary>
    public static Discretisation Coarse(Problem problem) =>
        Build(
            problem,
            [.. problem.Bins.Size.Select(length => Mesh.Even(length, problem.Axes.Length == 2 ? 32 : 16))],
            1,
            1,
            0
        );

    public double[] Cells(int level) => [.. unit.Select(mesh => mesh.Cells * Parts(level))];

    public double Bytes(int level, int order)
    {
        double cells = Cells(level).Aggregate((a, b) => a * b),
            inTime = problem.Times.Length == 0 ? 0
            : problem.Equation.Changes ? 9
            : 5;
        // A graded axis has a dense transform, which is given up beyond some thousand cells.
        if (cells > 1e9 || (!IsQuadrature && unit.Any(mesh => !mesh.IsEven && mesh.Cells * Parts(level) > 1200)))
            return Math.Max(1e12, 400 * cells);
        if (IsQuadrature)
            return cells / 100;
        if (!IsMaster)
            return 8 * cells * (Gmres.Kept + inTime + 24);
        var coefficients = problem.Equation.Study!.Coefficients;
        double harmonics = coefficients.Dimension == 2 ? 2 * order + 1
            : unit.Length == 2 ? (order + 1) * (order + 2) / 2
            : (order + 1) * (order + 1),
            unknowns = cells * harmonics * coefficients.States;
        return 8
            * (
                unknowns * (unknowns > 2e9 ? 1e3 : Gmres.Kept + inTime + 4)
                + cells * (16 + Math.Pow(2, unit.Length) * coefficients.Chain.Count)
                + (coefficients.Dimension == 3 ? 6 * Math.Pow(order + 2, 4) : 0)
            );
    }

    public Mesh[] Meshes(int level) => [.. unit.Select(mesh => mesh.Split((int)Parts(level)))];

    public Discretisation Build(int level, int order)
    {
        problem.Options.Share?.Exchange(Bytes(level, order));
        Mesh[] meshes = Meshes(level);
        bool broken = Smoothness == Smoothness.Broken;
        return IsQuadrature
            ? new Equilibrium(problem, meshes, broken)
            : Build(problem, meshes, order, broken ? RoughSamples : 1, level);
    }

    private static BoxSystem Build(Problem problem, Mesh[] meshes, int order, int samples, int level) =>
        problem.Equation.Method == Method.Master
            ? new MasterBox(new(problem, meshes), order, samples)
            : new FokkerPlanckBox(new(problem, meshes), samples, level);

    // 1, 2, 3, 4, 6, 8, 12, ...: doubling alone would cost eight times as much at each step in 3D.
    private static double Multiplier(int step) => step == 0 ? 1 : Math.ScaleB(step % 2 == 1 ? 2 : 3, (step - 1) / 2);

    // The next count that the fast transform likes.
    private static double Friendly(double count)
    {
        double power = Math.ScaleB(1, Math.ILogB(count));
        return count <= 6 ? count : power * Math.Ceiling(4 * count / power) / 4;
    }

    private double Parts(int level) => problem.Options.Cells is null ? Multiplier(level + firstStep) : level + 1;

    // A graded mesh as it is, or the bins and the number of even cells wanted.
    private (Mesh Mesh, double Wanted) Plan(int index, Features rates)
    {
        var (axis, length, features) = (problem.Axes[index], problem.Bins.Size[index], problem.Features);
        List<double> switches = features.Switches(axis),
            jumps = features.Switches(axis, jumpsOnly: true),
            knots = features.Knots(axis),
            points = features.Refine(axis, [0, .. switches, length], 0.1, finest: 1e-5);
        double narrowest = points.Zip(points.Skip(1), (low, high) => high - low).Min();
        // Only a delegate's jump is chased down to the smallest cell.
        bool chased = narrowest < 1e-5 * length && features.IsSampled,
            seam = problem.Seam(axis).Jump > 1e-8;
        double wanted = Math.Max(
            chased ? 32 : Math.Max(8, 0.75 * length / narrowest),
            problem.Start.Point is null ? 0 : length / problem.FirstSpread
        );
        // The weights of a point start must not reach an absorbing wall.
        for (int side = 0; side < 2 && problem.Start.Point is { } point; side++)
        {
            if (problem.Arena.Sides[2 * axis + side] == Wall.Absorbing)
                wanted = Math.Max(wanted, 1.6 * length / Math.Abs(side * length - point[axis]));
        }
        if (chased)
            Smoothness = Smoothness.Broken;
        if (knots.Count > MeshPlan.MostKnots && Smoothness == Smoothness.Smooth)
            Smoothness = Smoothness.Kinked;
        if (Smoothness != Smoothness.Broken && problem.Arena.Velocity[axis] == 0)
        {
            bool needsFaces = switches.Count > 0 || seam || knots.Count is > 0 and <= MeshPlan.MostKnots;
            if (
                (needsFaces || wanted > 32)
                && new MeshPlan(problem, index).Graded() is { Cells: <= 250 } graded
                && (needsFaces || wanted > 2 * graded.Cells)
            )
                return (graded, graded.Cells);
        }
        if (jumps.Count > 0)
            Smoothness = Smoothness.Broken;
        if ((switches.Count > 0 || knots.Count > 0) && Smoothness == Smoothness.Smooth)
            Smoothness = Smoothness.Kinked;
        // The density steps across a jump by an amount that a layer of one run length decides. Coarser grids would agree on a wrong one.
        if (chased || seam || rates.HasLooseJumps || rates.Switches(axis, jumpsOnly: true).Count > 0)
            wanted = Math.Max(wanted, length / (3 * problem.Scales.JumpLayer));
        return (Mesh.Even(length, problem.Bins.Counts[index]), wanted);
    }
}
