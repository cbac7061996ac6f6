namespace MarkovianRobots;

/// <summary>The library's main job.</summary>
public static class Validator
{
    /// <summary>Runs the master equation, the Fokker–Planck equation and robots, tests them against each other, and says what the motif does.</summary>
    /// <exception cref="StudyException">The study has no result of the kind asked for.</exception>
    public static Validation Validate(
        this Study study,
        ValidationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        options.Check();
        return new ValidationRun(study, options, progress, cancellation).Run();
    }

    /// <summary>
    /// The method for a study's exits: the master equation where it serves on a grid of usual size, or else robots.
    /// </summary>
    /// <param name="study">The study.</param>
    public static Method MethodForExits(this Study study) =>
        MasterReach.Obstacle(study, exits: true) is null ? Method.Master : Method.Simulation;

    internal static Validation Judge(
        Study study,
        Answer? master,
        Answer? reduced,
        Answer robots,
        ValidationOptions options,
        string? noReduction = null
    )
    {
        double alarmRate = options.FalseAlarmRate;
        var test = new Agreement(robots, alarmRate);
        double? p = master is null ? null : test.PValue(master);
        var blindness = p >= alarmRate ? Blindness.Of(test, master!, study.Domain.Absorbs) : null;

        // Without the master equation the reduction is set against noisy robots, and fails only if they tell it apart.
        var check = reduced is null ? null : ReductionCheck.Of(master ?? robots, reduced, options.ReductionShare);
        if (master is null && check is { Holds: false } && test.PValue(reduced!) >= alarmRate)
            check = check with { Holds = true, WithinNoise = true, Doubt = null };

        double sensitivity = test.Sensitivity(master);
        bool missesResponse =
            master is { Densities: [{ Time: null, Deviation: > ReductionCheck.Negligible }] }
            && test.PValueOfFlat() >= alarmRate;
        List<string> verdict =
        [
            Findings.Of(study, master ?? robots),
            p is { } chance
                ? Verdicts.OnRobots(chance, alarmRate, master!, blindness)
                : $"The test of the robots is inconclusive: {MasterReach.Obstacle(study, robots.Exits is not null)}.",
            check is null
                ? noReduction!
                : Verdicts.OnReduction(check, robots.Exits is not null, master is not null, options.ReductionShare),
        ];
        bool wasCompared = master is not null || reduced is not null;
        if (wasCompared && blindness is null)
            verdict.Add(Verdicts.OnSensitivity(sensitivity, robots, missesResponse));

        return new(study, master, reduced, robots, alarmRate)
        {
            PValue = p,
            Conclusive = master is not null && blindness is null,
            Sensitivity = sensitivity,
            ReductionHolds = check?.Holds ?? false,
            ReductionConclusive = check is not ({ Doubt: not null } or { WithinNoise: true }),
            ReductionError = check?.Error,
            Response = check?.Response
                ?? (master ?? robots).Densities.Select(density => density.Deviation).DefaultIfEmpty(1).Max(),
            Verdict = verdict,
            Warnings = [.. new[] { master, reduced, robots }.OfType<Answer>().SelectMany(NamedWarnings).Distinct()],
        };
    }

    // A shortfall comes first, and needs its method's name. What the reduced equation's bins hide is said once.
    private static IEnumerable<string> NamedWarnings(Answer answer) =>
        answer
            .Run.Warnings.Select(
                (warning, i) => i == 0 && !answer.Run.Converged ? $"{answer.Run.Name}: {warning}" : warning
            )
            .Where(warning => answer.Run.Method != Method.FokkerPlanck || !HiddenFeature.IsWarning(warning));
}
