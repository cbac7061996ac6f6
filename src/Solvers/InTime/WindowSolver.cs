namespace MarkovianRobots;

/// <summary>
/// The master equation in time along two or three axes, for as long as explicit steps or paths are affordable. Times
/// are solved in groups, each on a window that follows the robots' spread, by a <see cref="WindowLadder"/>. While a
/// point start has a sharp front, a <see cref="PathQuadrature"/> takes the robots that form it. Where it is less work,
/// that takes all robots. See "The master equation in time" in docs/methods.md.
/// </summary>
/// <remarks>The constants are empirical.</remarks>
internal sealed class WindowSolver
{
    /// <summary>
    /// The paths of a front may take this share of the tolerance, and whatever the elements leave. It is small, since
    /// their work can grow by little, and that of the elements only by a level.
    /// </summary>
    private const double PathShare = 0.4;

    /// <summary>Paths over two turns are as dear as a level, and get more.</summary>
    private const double PathShareOfTwoTurns = 0.6;

    /// <summary>What the elements leave is usually about this share.</summary>
    private const double UsualPathShare = 0.8;

    /// <summary>
    /// Behind a front, elements get near a tolerance of this share of its mass at about this resolution.
    /// </summary>
    private const double ErrorPerFrontMass = 0.006;
    private const int OrderBehindFronts = 9;

    /// <summary>Each further level gains this factor there.</summary>
    private const double GainBehindFronts = 4;

    /// <summary>A window is widened by this factor while over this share of the tolerance lies at its cuts.</summary>
    private const double Widening = 1.5;
    private const double ShareAtCuts = 0.1;

    private readonly Problem problem;
    private readonly double tolerance;
    private readonly FrameDistance distance;
    private readonly WindowGrouping grouping;

    /// <param name="problem">A problem that this solver <see cref="Serves"/>.</param>
    /// <param name="tolerance">The error allowed at each time.</param>
    /// <param name="distance">The distance between two <see cref="Snapshot"/>s, in the tolerance's measure.</param>
    public WindowSolver(Problem problem, double tolerance, FrameDistance distance)
    {
        this.problem = problem;
        this.tolerance = tolerance;
        this.distance = distance;
        grouping = new(problem, tolerance, distance);
    }

    private double PathWorkLimit => PathQuadrature.WorkLimit(problem);

    /// <summary>A grid or an order of the user's own asks for second-order differences.</summary>
    public static bool Serves(Problem problem) =>
        problem is { Equation.Method: Method.Master, StepsInTime: true, IsAlongOneAxis: false }
        && problem.Options is { Cells: null, AngularOrder: null };

    /// <inheritdoc cref="WindowGrouping.Groups"/>
    public List<WindowGroup> Groups() => grouping.Groups();

    /// <inheritdoc cref="WindowGrouping.SinglePlan"/>
    public WindowPlan? SinglePlan() => grouping.SinglePlan();

    /// <summary>
    /// A <see cref="Snapshot"/> of all robots at each of a group's times. Elements are tried for as long as they may be
    /// less work than paths alone.
    /// </summary>
    public WindowAnswer Solve(WindowGroup group, bool findsPeaks, IProgress<double>? progress)
    {
        if (group.AllPaths is not { } allPaths)
            return Solve(group.Plan!, findsPeaks, progress);

        double work = allPaths.WorkFor(tolerance);
        double rivalWork = work <= PathWorkLimit ? work : double.PositiveInfinity;
        WindowAnswer? onGrid = null;
        if (group.Plan is { } plan && ((findsPeaks && grouping.HasPeak(plan)) || MayBeat(plan, rivalWork)))
        {
            var part = ProgressRelay.Part(progress, 0, 0.5);
            onGrid = OnElements(plan, findsPeaks, part, reserved: 0, rivalWork);

            // If neither way meets the tolerance, paths must be clearly better.
            if (onGrid.Shortfall is null || allPaths.WorkFor(Math.Max(tolerance, WorstOf(onGrid) / 2)) > PathWorkLimit)
                return WithFront(onGrid, plan);
        }

        var rest = ProgressRelay.Part(progress, onGrid is null ? 0 : 0.5, 1);
        var frames = allPaths.Solve(tolerance, PathWorkLimit, PathQuadrature.Stage(rest));

        // Paths find no peak, and that of the elements has an error of its own.
        frames = [.. frames.Select((frame, i) => frame with { Peak = onGrid?.Frames[i].Peak })];
        return new(frames, Nodes: null, Order: null, Steps: 0, Shortfall: null);
    }

    /// <summary>The same on elements, with the paths of the plan's front if it has one.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="findsPeaks">Whether frames have the density's peak.</param>
    /// <param name="progress">Receives the share done.</param>
    /// <param name="reserved">A part of the tolerance that is to be left unused.</param>
    public WindowAnswer Solve(WindowPlan plan, bool findsPeaks, IProgress<double>? progress, double reserved = 0) =>
        WithFront(OnElements(plan, findsPeaks, progress, reserved, rivalWork: double.PositiveInfinity), plan);

    /// <summary>The record of the answers to the problem's first times. The grid is the last that was used.</summary>
    public RunRecord Record(WindowAnswer[] answers)
    {
        RefinedFrame[] frames = [.. answers.SelectMany(answer => answer.Frames)];
        var worst = answers.MaxBy(WorstOf)!;
        double[]? nodes = answers.Select(answer => answer.Nodes).LastOrDefault(found => found is not null);
        double error = frames.Max(frame => frame.Error);

        // If the elements have met their goals, the paths have run out of work.
        var shortfall = error <= tolerance ? null : worst.Shortfall ?? PathQuadrature.OutOfWork;
        return new(Method.Master)
        {
            Tolerance = tolerance,
            ErrorEstimate = error,
            Cells = nodes is null ? [] : problem.CellsAlongAllAxes(nodes),
            AngularOrder = answers.Max(answer => answer.Order),
            Steps = answers.Sum(answer => answer.Steps),
            LackedResources = shortfall?.LackedResources ?? false,
            Warnings = shortfall is null
                ? problem.Warnings
                : [shortfall.Warning(tolerance, problem.Times, frames), .. problem.Warnings],
        };
    }

    private static double WorstOf(WindowAnswer answer) => answer.Frames.Max(frame => frame.Error);

    private static double ShareOf(PathRules? front) =>
        front is null ? 0 : (front.MostTurns > 1 ? PathShareOfTwoTurns : PathShare);

    /// <summary>The paths' scatter is independent of the grid's error, so their squares add.</summary>
    private static RefinedFrame Sum(RefinedFrame onGrid, RefinedFrame onPaths)
    {
        Vectors.AddScaled(onGrid.Values, 1, onPaths.Values);
        return onGrid with { Error = double.Hypot(onGrid.Error, onPaths.Error) };
    }

    private WindowAnswer OnElements(
        WindowPlan plan,
        bool findsPeaks,
        IProgress<double>? progress,
        double reserved,
        double rivalWork
    )
    {
        double share = Math.Sqrt(1 - Math.Pow(ShareOf(plan.Paths), 2));
        double[] goals = Array.ConvertAll(plan.Times, _ => share * tolerance - reserved);
        var solves = new WindowSolves(plan, findsPeaks, progress, rivalWork);
        WindowAnswer? answer = null;
        for (double widening = Widening; answer is null; widening *= Widening)
        {
            var wider = grouping.PlanFor(plan.Times, plan.Paths, widening);
            bool canWiden = WindowSolves.Allow(wider, WindowLadder.FirstSolve);
            answer = new WindowLadder(solves, distance, goals).Climb(
                canWiden ? ShareAtCuts * tolerance : double.PositiveInfinity
            );
            solves = new(wider, findsPeaks, progress, rivalWork);
        }
        return answer;
    }

    private WindowAnswer WithFront(WindowAnswer onGrid, WindowPlan plan)
    {
        if (plan.Paths is null)
            return onGrid;

        // If the elements fall short, a far smaller error of the paths would be wasted.
        double ofGrid = WorstOf(onGrid);
        double left = Math.Sqrt(Math.Max(0, tolerance * tolerance - ofGrid * ofGrid));
        double goal = Math.Max(left, ShareOf(plan.Paths) * Math.Max(tolerance, ofGrid / 2));
        var onPaths = new PathQuadrature(plan.Paths, plan.Times, distance).Solve(goal, PathWorkLimit);
        return onGrid with { Frames = [.. onGrid.Frames.Zip(onPaths, Sum)] };
    }

    /// <summary>Whether elements, with the paths of a front, are likely to be less work than paths alone.</summary>
    private bool MayBeat(WindowPlan plan, double rivalWork)
    {
        if (double.IsInfinity(rivalWork))
            return true;
        if (plan.Paths is null)
            return WindowSolves.Allow(plan, WindowLadder.FirstSolve, rivalWork);

        double mass = PathQuadrature.RoughMasses(plan.Paths, plan.Times).Max();
        double levels = Math.Max(0, Math.Ceiling(Math.Log(ErrorPerFrontMass * mass / tolerance, GainBehindFronts)));
        double ofFront = new PathQuadrature(plan.Paths, plan.Times, distance).WorkFor(UsualPathShare * tolerance);
        var needed = new GridResolution(WindowLadder.FirstLevel + (int)levels, OrderBehindFronts);
        return WindowSolves.Allow(plan, needed, rivalWork - ofFront);
    }
}
