namespace MarkovianRobots;

/// <summary>
/// The master equation in time along two or three axes, for as long as explicit steps are affordable. Times are solved
/// in groups, each on a window that follows the robots' spread, by an <see cref="WindowLadder"/>. While a point start
/// has a sharp front, a <see cref="PathQuadrature"/> takes the robots that form it. See "The master equation in time"
/// in docs/methods.md.
/// </summary>
/// <remarks>The constants are empirical.</remarks>
internal sealed class WindowSolver
{
    /// <summary>A higher power leaves paths less to follow, and the grid a steeper front.</summary>
    private const int ForwardPower = 2;

    /// <summary>
    /// Paths are used while they hold more than this many tolerances, and may take this share of one.
    /// </summary>
    private const double LeastMassOnPaths = 20;
    private const double PathShare = 0.6;

    /// <summary>
    /// Noise makes paths dearer, and blurs a front by some share of its radius. Beyond these shares, the grid resolves
    /// the front of robots that have turned once, and that of all robots.
    /// </summary>
    private const double MostBlurAfterTurn = 0.025;
    private const double MostBlur = 0.09;

    /// <summary>The blur by rotational noise, over (d − 1)·Dr·t.</summary>
    private const double BlurPerRotation = 0.15;

    /// <summary>Paths take every transition, which is too dear beyond so many.</summary>
    private const double MostTransitions = 300;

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

    private readonly Problem problem;
    private readonly double tolerance;
    private readonly FrameDistance distance;
    private readonly WindowPlanner planner;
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
        exposure = ((StudyEquation)problem.Equation).Diagnosis.Exposure;
    }

    private double Diffusivity => problem.Equation.Study!.Coefficients.Diffusivity;

    private bool IsSharp => planner.StartIsSharp || problem.Arena.Domain.Absorbs;

    private double Deviations => Math.Sqrt(-2 * Math.Log(tolerance)) + SpareDeviations;

    /// <summary>A grid or an order of the user's own asks for second-order differences.</summary>
    public static bool Serves(Problem problem) =>
        problem is { Equation.Method: Method.Master, StepsInTime: true, IsAlongOneAxis: false }
        && problem.Options is { Cells: null, AngularOrder: null };

    /// <summary>
    /// The plans for the problem's first times. The later ones, which may be all, need implicit steps.
    /// </summary>
    public List<WindowPlan> Plans()
    {
        List<WindowPlan> plans = [];
        foreach (var (times, paths) in Groups())
        {
            var plan = PlanFor(times, paths, widening: 1);
            bool isWhole = Pays(plan);

            // Implicit steps are slow only on what is sharp, so without that they may as well take all times.
            while (!Pays(plan) && plan.Times.Length > 1 && IsSharp)
                plan = PlanFor(plan.Times[..(plan.Times.Length / 2)], paths, widening: 1);
            if (Pays(plan))
                plans.Add(plan);
            if (!isWhole)
                break;
        }
        return plans;
    }

    /// <summary>The plan for all times on one window, without paths; null if it needs implicit steps.</summary>
    public WindowPlan? SinglePlan() =>
        PlanFor(problem.Times, paths: null, widening: 1) is var plan && Pays(plan) ? plan : null;

    /// <summary>A <see cref="Snapshot"/> of all robots at each of a plan's times.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="findsPeaks">Whether frames have the density's peak.</param>
    /// <param name="progress">Receives the share done.</param>
    /// <param name="reserved">A part of the tolerance that is to be left unused.</param>
    public WindowAnswer Solve(WindowPlan plan, bool findsPeaks, IProgress<double>? progress, double reserved = 0)
    {
        var solves = new WindowSolves(plan, findsPeaks, progress);
        var onPaths = plan.Paths is null
            ? null
            : new PathQuadrature(plan.Paths, plan.Times, distance).Solve(PathShare * tolerance, solves.WorkLimit);
        double GoalAt(int frame)
        {
            double ofPaths = Math.Min(PathShare * tolerance, onPaths?[frame].Error ?? 0);
            return Math.Sqrt(tolerance * tolerance - ofPaths * ofPaths) - reserved;
        }
        double[] goals = [.. Enumerable.Range(0, plan.Times.Length).Select(GoalAt)];

        WindowAnswer? answer = null;
        for (double widening = Widening; answer is null; widening *= Widening)
        {
            var wider = new WindowSolves(PlanFor(plan.Times, plan.Paths, widening), findsPeaks, progress);
            bool canWiden = wider.Obstacle(WindowLadder.FirstSolve) is null;
            answer = new WindowLadder(solves, distance, goals).Climb(
                canWiden ? ShareAtCuts * tolerance : double.PositiveInfinity
            );
            solves = wider;
        }
        return onPaths is null ? answer : answer with { Frames = [.. answer.Frames.Zip(onPaths, Sum)] };
    }

    /// <summary>The record of the answers to the problem's first times. The grid is that of the last.</summary>
    public RunRecord Record(WindowAnswer[] answers)
    {
        RefinedFrame[] frames = [.. answers.SelectMany(answer => answer.Frames)];
        var worst = answers.MaxBy(answer => answer.Frames.Max(frame => frame.Error))!;
        double error = frames.Max(frame => frame.Error);

        // If the elements have met their goals, the paths have run out of work.
        var shortfall = error <= tolerance ? null : worst.Shortfall ?? Shortfall.Work;
        return new(Method.Master)
        {
            Tolerance = tolerance,
            ErrorEstimate = error,
            Cells = problem.CellsAlongAllAxes(answers[^1].Nodes),
            AngularOrder = answers.Max(answer => answer.Order),
            Steps = answers.Sum(answer => answer.Steps),
            LackedResources = shortfall?.LackedResources ?? false,
            Warnings = shortfall is null
                ? problem.Warnings
                : [shortfall.Warning(tolerance, problem.Times, frames), .. problem.Warnings],
        };
    }

    /// <summary>The paths' scatter is independent of the grid's error, so their squares add.</summary>
    private static RefinedFrame Sum(RefinedFrame onGrid, RefinedFrame onPaths)
    {
        Vectors.AddScaled(onGrid.Values, 1, onPaths.Values);
        return onGrid with { Error = double.Hypot(onGrid.Error, onPaths.Error) };
    }

    private bool Pays(WindowPlan plan)
    {
        var first = WindowLadder.FirstSolve;
        if (new WindowSolves(plan, findsPeaks: false, progress: null).Obstacle(first) is not null)
            return false;

        bool hasWaves = Diffusivity == 0 && plan.TopRate() * plan.Times[^1] <= FewTransitions;
        double stableSteps = plan.Times[^1] / plan.StableStep(first);
        return stableSteps <= (IsSharp || hasWaves || problem.Equation.Changes ? MostSteps : MostSmoothSteps);
    }

    private IEnumerable<(double[] Times, PathRules? Paths)> Groups()
    {
        double[] times = problem.Times;
        double halfArena = problem.Bins.Size.Max() / 2;
        for (int first = 0, end; first < times.Length; first = end)
        {
            double firstReach = Reach(times[first], widening: 1);
            bool IsBeyond(double time) =>
                IsSharp && firstReach < halfArena && Reach(time, 1) > GroupGrowth * firstReach;
            end = Array.FindIndex(times, first, IsBeyond) is >= 0 and int beyond ? beyond : times.Length;

            var paths = PathsAt(times[first]);
            bool IsOtherwise(double time) => PathsAt(time)?.MostTurns != paths?.MostTurns;
            if (paths is not null && IsOtherwise(times[end - 1]))
                end = Array.FindIndex(times, first, IsOtherwise);
            yield return (times[first..end], paths);
        }
    }

    /// <summary>The rules for paths, if a point start still has a sharp front at a time.</summary>
    private PathRules? PathsAt(double time)
    {
        if (time == 0 || !PathRules.Serve(problem))
            return null;

        var swimming = exposure.RotationalDiffusivities.Where((_, state) => exposure.Speeds[state].High > 0);
        double rotation = swimming.Select(range => range.Low).DefaultIfEmpty(double.PositiveInfinity).Min();
        double blur =
            BlurPerRotation * (problem.Arena.Dimension - 1) * rotation * time
            + Math.Sqrt(2 * Diffusivity / time) / exposure.TopSpeed;
        var rules = new PathRules(problem, mostTurns: blur < MostBlurAfterTurn ? 1 : 0, ForwardPower);
        double straightRate = exposure.Rates.Where((_, transition) => !rules.Turns[transition]).Sum(rate => rate.High);
        if (!(blur < MostBlur) || straightRate * time > MostTransitions)
            return null;

        return PathQuadrature.RoughMasses(rules, [time])[0] > LeastMassOnPaths * tolerance ? rules : null;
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
