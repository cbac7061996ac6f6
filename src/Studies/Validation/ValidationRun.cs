namespace MarkovianRobots;

/// <summary>
/// Runs the three methods of a validation in turn, and hands on each answer and finding as soon as it exists.
/// </summary>
internal sealed class ValidationRun(
    Study study,
    ValidationOptions options,
    IProgress<double>? progress,
    CancellationToken cancellation
)
{
    // Where the master equation's share of the progress ends, and the reduced equation's.
    private const double MasterDone = 0.2;
    private const double ReducedDone = 0.3;

    // A survival curve only has to be finer than the robots' error bars.
    private const double CurveTolerance = 2e-4;
    private const double CurveEffort = 0.2;

    // Its points reach about three mean times, at odd fractions that no front meets exactly.
    private const int CurvePoints = 16;
    private const int CurvePointsPerMeanTime = 5;
    private const double FirstCurvePoint = 0.937;

    /// <summary>Where the mean time is not finite, so many crossings of the arena stand in for it.</summary>
    private const double CrossingsForMeanTime = 10;

    private readonly Query query = options.QueryFor(study);

    /// <summary>For exits, the times of every method's survival curve. The first solver to answer sets them.</summary>
    private IReadOnlyList<double>? curveTimes;

    public Validation Run()
    {
        bool hasMaster = MasterReach.Obstacle(study, query.Question, options.Solver) is null;
        var master = hasMaster ? Solve(Method.Master, 0, MasterDone) : null;
        if (master is not null)
            Tell(master, Findings.Of(study, master));

        var (reduced, noReduction) = TryReduce();
        if (reduced is not null)
            Tell(reduced, OnReduced(master, reduced));
        else
            options.OnFinding?.Invoke(noReduction!);

        var robots = Simulate();
        options.OnAnswer?.Invoke(robots);
        return new Judgement(study, master, reduced, robots, options).Conclude(noReduction);
    }

    private void Tell(Answer answer, string finding)
    {
        options.OnAnswer?.Invoke(answer);
        options.OnFinding?.Invoke(finding);
    }

    private string OnReduced(Answer? master, Answer reduced)
    {
        if (master is null)
            return $"By the reduced equation alone: {Findings.Of(study, reduced)}";

        var check = ReductionCheck.Of(master, reduced, options.ReductionShare);
        return Verdicts.OnReduction(check, query.Exits, hasMaster: true, options.ReductionShare);
    }

    private (Answer? Answer, string? WhyNot) TryReduce()
    {
        try
        {
            return (Solve(Method.FokkerPlanck, MasterDone, ReducedDone), null);
        }
        catch (StudyException error) when (error.Subject?.Split(' ')[0] is "transitions" or "field" or "speed")
        {
            return (null, error.Cause);
        }
        catch (ConvergenceException error)
        {
            return (null, $"The reduced equation could not be solved. {error.Message}");
        }
    }

    private Answer Simulate()
    {
        var withCurve = query with { Times = curveTimes ?? query.Times };
        return withCurve.Ask(study, Method.Simulation, ProgressRelay.Part(progress, ReducedDone, 1), cancellation);
    }

    /// <summary>Asks a solver, within its share of the progress. Exits get their survival curve afterwards.</summary>
    private Answer Solve(Method method, double from, double to)
    {
        double curveFrom = query.Exits ? (from + to) / 2 : to;
        var answer = query.Ask(study, method, ProgressRelay.Part(progress, from, curveFrom), cancellation);
        if (answer.Exits is not { } exits)
            return answer;

        curveTimes ??= CurveTimes(exits);
        var solver = CurveSolver(method, exits, ProgressRelay.Part(progress, curveFrom, to));
        return new(exits.With(solver.Survival(curveTimes), exits.Run));
    }

    private Solver CurveSolver(Method method, Exits exits, IProgress<double>? curveProgress)
    {
        var usual = options.Solver ?? new();
        var settings = usual with { Effort = CurveEffort * usual.Effort };
        double tolerance = Math.Max(CurveTolerance, exits.Run.Tolerance!.Value);
        return new(new StudyEquation(study, method), tolerance, settings, curveProgress, cancellation);
    }

    private double[] CurveTimes(Exits exits)
    {
        double meanTime = exits.MeanTimeOfLeavers.Value;
        if (!double.IsFinite(meanTime))
            meanTime = CrossingsForMeanTime * ExitOutlook.CrossingTime(study);

        double TimeOf(int point) => (point + FirstCurvePoint) / CurvePointsPerMeanTime * meanTime;
        return [.. Enumerable.Range(0, CurvePoints).Select(TimeOf)];
    }
}
