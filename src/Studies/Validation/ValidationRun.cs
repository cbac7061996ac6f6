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
    /// <summary>Where the master equation's share of the progress ends, and the reduced equation's.</summary>
    private const double MasterDone = 0.2,
        ReducedDone = 0.3;

    /// <summary>A survival curve only has to be finer than the robots' error bars.</summary>
    private const double CurveTolerance = 2e-4,
        CurveEffort = 0.2;

    private readonly Query query = new(
        options.Times is null && study.Traps.EndsInExits,
        options.Times,
        options.Tolerance,
        options.Bins,
        options.Solver,
        options.Simulation
    );

    private IReadOnlyList<double>? times = options.Times;

    public Validation Run()
    {
        bool hasMaster = MasterReach.Obstacle(study, query.Exits, options.Solver) is null;
        var master = hasMaster ? Solve(Method.Master, 0, MasterDone) : null;
        if (master is not null)
            Tell(master, Findings.Of(study, master));

        var (reduced, noReduction) = Reduce();
        if (reduced is not null)
            Tell(reduced, OnReduced(master, reduced));
        else
            options.OnFinding?.Invoke(noReduction!);

        var part = ProgressRelay.Part(progress, ReducedDone, 1);
        var robots = (query with { Times = times }).Ask(study, Method.Simulation, part, cancellation);
        options.OnAnswer?.Invoke(robots);
        return Validator.Judge(study, master, reduced, robots, options, noReduction);
    }

    private void Tell(Answer answer, string finding)
    {
        options.OnAnswer?.Invoke(answer);
        options.OnFinding?.Invoke(finding);
    }

    private string OnReduced(Answer? master, Answer reduced) =>
        master is null
            ? $"By the reduced equation alone: {Findings.Of(study, reduced)}"
            : Verdicts.OnReduction(
                ReductionCheck.Of(master, reduced, options.ReductionShare),
                query.Exits,
                true,
                options.ReductionShare
            );

    private (Answer? Answer, string? WhyNot) Reduce()
    {
        try
        {
            return (Solve(Method.FokkerPlanck, MasterDone, ReducedDone), null);
        }
        catch (StudyException error) when (error.Subject is "transitions" or "field")
        {
            return (null, error.Cause);
        }
        catch (ConvergenceException error)
        {
            return (null, $"The reduced equation could not be solved. {error.Message}");
        }
    }

    private Answer Solve(Method method, double from, double to)
    {
        double middle = query.Exits ? (from + to) / 2 : to;
        var answer = query.Ask(study, method, ProgressRelay.Part(progress, from, middle), cancellation);
        if (answer.Exits is not { } exits)
            return answer;

        times ??= CurveTimes(exits);
        var settings = options.Solver ?? new();
        var solver = new Solver(
            new StudyEquation(study, method),
            Math.Max(CurveTolerance, exits.Run.Tolerance!.Value),
            settings with
            {
                Effort = CurveEffort * settings.Effort,
            },
            ProgressRelay.Part(progress, middle, to),
            cancellation
        );
        return new(exits.With(solver.Survival(times), exits.Run));
    }

    // Up to three mean times, at odd fractions that no front meets exactly.
    private double[] CurveTimes(Exits exits)
    {
        double mean = exits.MeanTimeOfLeavers.Value;
        double scale = double.IsFinite(mean) ? mean : 10 * ExitOutlook.CrossingTime(study);
        return [.. Enumerable.Range(0, 16).Select(i => (i + 0.937) / 5 * scale)];
    }
}
