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
    /// <summary>The paths of a front may take this share of the tolerance, and whatever the elements leave.</summary>
    private const double PathShare = 0.6;

    /// <summary>The work of paths at an effort of one, in nominal nanoseconds.</summary>
    private const double MostPathWork = 1.5e11;

    /// <summary>
    /// Behind a front, elements get near a tolerance of this share of its mass at about this resolution.
    /// </summary>
    private const double ErrorPerFrontMass = 0.03;
    private const int OrderBehindFronts = 9;

    /// <summary>Each further level gains this factor there.</summary>
    private const double GainBehindFronts = 4;

    /// <summary>The reach grows by at most this factor within a group, until it spans half of the arena.</summary>
    private const double GroupGrowth = 2;

    /// <summary>The window holds this many standard deviations more than leave the tolerance outside.</summary>
    private const double SpareDeviations = 1;

    /// <summary>A window is widened by this factor while over this share of the tolerance lies at its cuts.</summary>
    private const double Widening = 1.5;
    private const double ShareAtCuts = 0.1;

    // Beyond so many steps of the first answer, implicit steps are faster: for smooth problems, and for the others.
    private const double MostSmoothSteps = 1500;
    private const double MostSteps = 12_000;

    /// <summary>
    /// But waves that robots have not damped by so many transitions hold implicit steps back as well.
    /// </summary>
    private const double FewTransitions = 30;

    private static readonly Shortfall OutOfPaths = new(
        "more paths need more work than the effort allows (raise --effort)",
        LackedResources: true
    );

    private readonly Problem problem;
    private readonly double tolerance;
    private readonly FrameDistance distance;
    private readonly WindowPlanner planner;
    private readonly PathChoice pathChoice;
    private readonly Exposure exposure;

    /// <param name="problem">A problem that this solver <see cref="Serves"/>.</param>
    /// <param name="tolerance">The error allowed at each time.</param>
    /// <param name="distance">The distance between two <see cref="Snapshot"/>s, in the tolerance's measure.</param>
    public WindowSolver(Problem problem, double tolerance, FrameDistance distance)
    {
        this.problem = problem;
        this.tolerance = tolerance;
        this.distance = distance;
        planner = new(problem);
        pathChoice = new(problem, planner, tolerance);
        exposure = ((StudyEquation)problem.Equation).Diagnosis.Exposure;
    }

    private double Diffusivity => problem.Equation.Study!.Coefficients.Diffusivity;

    private double PathWorkLimit => problem.Options.Effort * MostPathWork;

    private bool IsSharp => planner.StartIsSharp || problem.Arena.Domain.Absorbs;

    private double Deviations => Math.Sqrt(-2 * Math.Log(tolerance)) + SpareDeviations;

    /// <summary>A grid or an order of the user's own asks for second-order differences.</summary>
    public static bool Serves(Problem problem) =>
        problem is { Equation.Method: Method.Master, StepsInTime: true, IsAlongOneAxis: false }
        && problem.Options is { Cells: null, AngularOrder: null };

    /// <summary>
    /// The groups of the problem's first times. The later ones, which may be all, need implicit steps.
    /// </summary>
    public List<WindowGroup> Groups()
    {
        List<WindowGroup> groups = [];
        foreach (var (times, front) in Spans())
        {
            var group = GroupOf(times, front);
            bool isWhole = group is not null;

            // Implicit steps are slow only on what is sharp, so without that they may as well take all times.
            for (int count = times.Length / 2; group is null && count > 0 && IsSharp; count /= 2)
                group = GroupOf(times[..count], front);
            if (group is not null)
                groups.Add(group);
            if (!isWhole)
                break;
        }
        return groups;
    }

    /// <summary>The plan for all times on one window, without paths; null if it needs implicit steps.</summary>
    public WindowPlan? SinglePlan() =>
        PlanFor(problem.Times, paths: null, widening: 1) is var plan && Pays(plan) ? plan : null;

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
        if (group.Plan is { } plan && ((findsPeaks && HasPeak(plan)) || MayBeat(plan, rivalWork)))
        {
            var part = ProgressRelay.Part(progress, 0, 0.5);
            onGrid = OnElements(plan, findsPeaks, part, reserved: 0, rivalWork);

            // If neither way meets the tolerance, paths must be clearly better.
            if (onGrid.Shortfall is null || allPaths.WorkFor(Math.Max(tolerance, WorstOf(onGrid) / 2)) > PathWorkLimit)
                return WithFront(onGrid, plan);
        }

        var rest = ProgressRelay.Part(progress, onGrid is null ? 0 : 0.5, 1);
        var frames = allPaths.Solve(tolerance, PathWorkLimit, PathStage(rest));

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
        var shortfall = error <= tolerance ? null : worst.Shortfall ?? OutOfPaths;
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

    private static IProgress<double>? PathStage(IProgress<double>? progress) =>
        ProgressRelay.Stage(progress, $"{RunRecord.NameOf(Method.Master)}, paths");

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
        double share = plan.Paths is null ? 1 : Math.Sqrt(1 - PathShare * PathShare);
        double[] goals = Array.ConvertAll(plan.Times, _ => share * tolerance - reserved);
        var solves = new WindowSolves(plan, findsPeaks, progress, rivalWork);
        WindowAnswer? answer = null;
        for (double widening = Widening; answer is null; widening *= Widening)
        {
            var wider = PlanFor(plan.Times, plan.Paths, widening);
            answer = new WindowLadder(solves, distance, goals).Climb(
                Fits(wider) ? ShareAtCuts * tolerance : double.PositiveInfinity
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
        double goal = Math.Max(left, PathShare * Math.Max(tolerance, ofGrid / 2));
        var onPaths = new PathQuadrature(plan.Paths, plan.Times, distance).Solve(goal, PathWorkLimit);
        return onGrid with { Frames = [.. onGrid.Frames.Zip(onPaths, Sum)] };
    }

    /// <summary>
    /// Whether elements are needed for a peak. A point's front has none, and D0's layers make them dear.
    /// </summary>
    private bool HasPeak(WindowPlan plan) =>
        plan.Paths is null
        && (problem.Start.Point is null || PathRules.Serve(problem) || !pathChoice.IsSharpAt(plan.Times[^1]));

    /// <summary>Whether elements, with the paths of a front, are likely to be less work than paths alone.</summary>
    private bool MayBeat(WindowPlan plan, double rivalWork)
    {
        if (double.IsInfinity(rivalWork))
            return true;
        if (plan.Paths is null)
            return new WindowSolves(plan, findsPeaks: false, progress: null, rivalWork).Obstacle(
                WindowLadder.FirstSolve
            )
                is null;

        double mass = PathQuadrature.RoughMasses(plan.Paths, plan.Times).Max();
        double levels = Math.Max(0, Math.Ceiling(Math.Log(ErrorPerFrontMass * mass / tolerance, GainBehindFronts)));
        double ofFront = new PathQuadrature(plan.Paths, plan.Times, distance).WorkFor(PathShare * tolerance);
        var solves = new WindowSolves(plan, findsPeaks: false, progress: null, rivalWork - ofFront);
        return solves.Obstacle(new(WindowLadder.FirstLevel + (int)levels, OrderBehindFronts)) is null;
    }

    /// <summary>Null if the times need implicit steps.</summary>
    private WindowGroup? GroupOf(double[] times, PathRules? front)
    {
        var plan = PlanFor(times, front, widening: 1);
        var allPaths = pathChoice.AllUpTo(times, Reach(times[^1], widening: 1)) is { } rules
            ? new PathQuadrature(rules, times, distance)
            : null;
        if (Pays(plan))
            return new(times, plan, allPaths);
        return allPaths?.WorkFor(tolerance) <= PathWorkLimit ? new(times, Plan: null, allPaths) : null;
    }

    private static bool Fits(WindowPlan plan) =>
        new WindowSolves(plan, findsPeaks: false, progress: null).Obstacle(WindowLadder.FirstSolve) is null;

    private bool Pays(WindowPlan plan)
    {
        if (!Fits(plan))
            return false;

        bool hasWaves = Diffusivity == 0 && plan.TopRate() * plan.Times[^1] <= FewTransitions;
        double stableSteps = plan.Times[^1] / plan.StableStep(WindowLadder.FirstSolve);
        return stableSteps <= (IsSharp || hasWaves || problem.Equation.Changes ? MostSteps : MostSmoothSteps);
    }

    private IEnumerable<(double[] Times, PathRules? Front)> Spans()
    {
        double[] times = problem.Times;
        double halfArena = problem.Bins.Size.Max() / 2;
        for (int first = 0, end; first < times.Length; first = end)
        {
            double firstReach = Reach(times[first], widening: 1);
            bool IsBeyond(double time) =>
                IsSharp && firstReach < halfArena && Reach(time, 1) > GroupGrowth * firstReach;
            end = Array.FindIndex(times, first, IsBeyond) is >= 0 and int beyond ? beyond : times.Length;

            var paths = pathChoice.FrontAt(times[first]);
            bool IsOtherwise(double time) => pathChoice.FrontAt(time)?.MostTurns != paths?.MostTurns;
            if (paths is not null && IsOtherwise(times[end - 1]))
                end = Array.FindIndex(times, first, IsOtherwise);
            yield return (times[first..end], paths);
        }
    }

    /// <summary>No robot gets further by a time, but for the far tail of D0's spread.</summary>
    private double FullReach(double time) => exposure.TopSpeed * time + Deviations * Math.Sqrt(2 * Diffusivity * time);

    /// <summary>A guess of how far all but a negligible share of the robots get.</summary>
    private double Reach(double time, double widening) =>
        Math.Min(FullReach(time), widening * Deviations * Math.Sqrt(2 * problem.Scales.Diffusion * time));

    private WindowPlan PlanFor(double[] times, PathRules? paths, double widening)
    {
        double reach = Reach(times[^1], widening);
        double firstReach = times[0] > 0 ? Reach(times[0], widening) : double.PositiveInfinity;
        return new(problem, planner, times, planner.Plan(reach, firstReach), reach < FullReach(times[^1]), paths);
    }
}
