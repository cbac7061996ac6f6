namespace MarkovianRobots;

/// <summary>Divides a problem's first times into <see cref="WindowGroup"/>s, and plans their windows.</summary>
/// <remarks>The constants are empirical.</remarks>
internal sealed class WindowGrouping
{
    /// <summary>The reach grows by at most this factor within a group, until it spans half of the arena.</summary>
    private const double GroupGrowth = 2;

    /// <summary>The window holds this many standard deviations more than leave the tolerance outside.</summary>
    private const double SpareDeviations = 1;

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
    private readonly PathChoice pathChoice;
    private readonly Exposure exposure;

    public WindowGrouping(Problem problem, double tolerance, FrameDistance distance)
    {
        this.problem = problem;
        this.tolerance = tolerance;
        this.distance = distance;
        planner = new(problem);
        pathChoice = new(problem, planner, tolerance);
        exposure = ((StudyEquation)problem.Equation).Diagnosis.Exposure;
    }

    private double Diffusivity => problem.Equation.Study!.Coefficients.Diffusivity;

    private bool IsSharp => planner.StartIsSharp || problem.Arena.Domain.Absorbs;

    private double Deviations => Math.Sqrt(-2 * Math.Log(tolerance)) + SpareDeviations;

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

    public WindowPlan PlanFor(double[] times, PathRules? paths, double widening)
    {
        double reach = Reach(times[^1], widening);
        double firstReach = times[0] > 0 ? Reach(times[0], widening) : double.PositiveInfinity;
        bool watchesCuts = reach < FullReach(times[^1]);
        bool hasFronts = planner.StartIsSharp && !pathChoice.HasFadedAt(times[0]);
        return new(problem, planner, times, planner.Plan(reach, firstReach), watchesCuts, paths, hasFronts);
    }

    /// <summary>
    /// Whether elements are needed for a peak. A point's front has none, and D0's layers make them dear.
    /// </summary>
    public bool HasPeak(WindowPlan plan) =>
        plan.Paths is null
        && (problem.Start.Point is null || PathRules.Serve(problem) || !pathChoice.IsSharpAt(plan.Times[^1]));

    /// <summary>Null if the times need implicit steps.</summary>
    private WindowGroup? GroupOf(double[] times, PathRules? front)
    {
        var plan = PlanFor(times, front, widening: 1);
        var allPaths = pathChoice.AllUpTo(times, Reach(times[^1], widening: 1)) is { } rules
            ? new PathQuadrature(rules, times, distance)
            : null;
        if (Pays(plan))
            return new(times, plan, allPaths);
        return allPaths?.WorkFor(tolerance) <= PathQuadrature.WorkLimit(problem)
            ? new(times, Plan: null, allPaths)
            : null;
    }

    private bool Pays(WindowPlan plan)
    {
        if (!WindowSolves.Allow(plan, WindowLadder.FirstSolve))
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
}
