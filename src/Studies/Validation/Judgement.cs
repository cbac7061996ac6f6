namespace MarkovianRobots;

/// <summary>Sets the three methods' answers against each other, and draws the verdict.</summary>
/// <param name="study">The study.</param>
/// <param name="master">The master equation's answer, if there is one.</param>
/// <param name="reduced">The Fokker–Planck equation's, if there is one.</param>
/// <param name="robots">The simulation's.</param>
/// <param name="options">The false-alarm rate, and what the reduction may miss.</param>
internal sealed class Judgement(Study study, Answer? master, Answer? reduced, Answer robots, ValidationOptions options)
{
    private readonly Agreement test = new(robots, options.FalseAlarmRate);

    /// <summary>The answer that rests on no reduction: the master equation's, or else the robots'.</summary>
    private Answer Full => master ?? robots;

    private bool IsOfExits => robots.Exits is not null;

    /// <param name="noReduction">The sentence that says why there is no reduced answer, if there is none.</param>
    public Validation Conclude(string? noReduction)
    {
        double? pValue = master is null ? null : test.PValue(master);
        var blindness = Passes(pValue) ? Blindness.Of(test, master!, study.Domain.Absorbs) : null;
        var check = CheckReduction();
        double sensitivity = test.Sensitivity(master);

        List<string> verdict =
        [
            Findings.Of(study, Full),
            OnRobots(pValue, blindness),
            check is null ? noReduction! : OnReduction(check),
        ];
        bool wasCompared = master is not null || reduced is not null;
        if (wasCompared && blindness is null)
            verdict.Add(Verdicts.OnSensitivity(sensitivity, robots, MissesResponse()));
        if ((master ?? reduced) is { } solved && Findings.OnCurrent(solved) is { } current)
            verdict.Add(master is null ? $"By the reduced equation alone: {current}" : current);

        return new(study, master, reduced, robots, options.FalseAlarmRate)
        {
            PValue = pValue,
            Conclusive = master is not null && blindness is null,
            Sensitivity = sensitivity,
            ReductionHolds = check?.Holds ?? false,
            ReductionConclusive = check?.IsConclusive ?? true,
            ReductionError = check?.Error,
            Response = check?.Response ?? LargestResponse(),
            Verdict = verdict,
            Warnings = AllWarnings(),
        };
    }

    private static IEnumerable<string> WarningsOf(RunRecord run)
    {
        foreach (var (place, warning) in run.Warnings.Index())
        {
            // A shortfall comes first, and needs its method's name.
            bool isShortfall = place == 0 && !run.Converged;
            string named = isShortfall ? $"{run.Name}: {warning}" : warning;

            // What the bins hide is said once, and not again for the reduced equation.
            bool isRepeated = run.Method == Method.FokkerPlanck && HiddenFeature.IsWarning(named);
            if (!isRepeated)
                yield return named;
        }
    }

    private bool Passes(double? pValue) => pValue >= options.FalseAlarmRate;

    private ReductionCheck? CheckReduction()
    {
        if (reduced is null)
            return null;

        // Without the master equation the reduction is set against noisy robots, and fails only if they tell it apart.
        var check = ReductionCheck.Of(Full, reduced, options.ReductionShare);
        if (master is null && !check.Holds && Passes(test.PValue(reduced)))
            return check with { Holds = true, WithinNoise = true, Doubt = null };
        return check;
    }

    /// <summary>Whether the stationary density is not flat, but these robots would pass for flat.</summary>
    private bool MissesResponse()
    {
        bool responds = master is { Densities: [{ Time: null, Deviation: > ReductionCheck.Negligible }] };
        return responds && Passes(test.PValueOfFlat());
    }

    private double LargestResponse() => Full.Densities.Select(density => density.Deviation).DefaultIfEmpty(1).Max();

    private string OnRobots(double? pValue, Blindness? blindness)
    {
        if (pValue is null)
        {
            string? obstacle = MasterReach.Obstacle(study, options.QueryFor(study).Question);
            return $"The test of the robots is inconclusive: {obstacle}.";
        }
        return Verdicts.OnRobots(pValue.Value, options.FalseAlarmRate, master!, blindness);
    }

    private string OnReduction(ReductionCheck check) =>
        Verdicts.OnReduction(check, IsOfExits, hasMaster: master is not null, options.ReductionShare);

    private List<string> AllWarnings()
    {
        var answers = new[] { master, reduced, robots }.OfType<Answer>();
        return [.. answers.SelectMany(answer => WarningsOf(answer.Run)).Distinct()];
    }
}
