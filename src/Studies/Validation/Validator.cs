namespace MarkovianRobots;

/// <summary>The library's main job.</summary>
public static class Validator
{
    /// <summary>Runs the master equation, the Fokker–Planck equation and robots, tests them against each other, and says what the motif does.</summary>
    /// <exception cref="StudyException">The study has no result of the kind asked for.</exception>
    public static Validation Validate(this Study study, ValidationOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new();
        if (options.FalseAlarmRate is not (>= 1e-9 and <= 0.5)) throw new StudyException($"The false-alarm rate is {options.FalseAlarmRate.Text()}.", "Give a value from 1e-9 to 0.5.");
        Limits.Positive(options.ReductionShare, "share of the response that the reduction may miss");
        options.Simulation?.Check();
        if (options.Simulation?.Robots < 16) throw new StudyException($"{options.Simulation.Robots} robots are too few for a statistical test.", "Give at least 16, or leave the number out.");
        var query = new Query(options.Times is null && study.Arena.Absorbs, options.Times, options.Tolerance, options.Bins, options.Solver, options.Simulation);
        IReadOnlyList<double>? curve = options.Times;
        Answer Solve(Method method, double from, double to)
        {
            var answer = query.Ask(study, method, ProgressRelay.Part(progress, from, to), cancellation);
            if (answer.Exits is not { } found) return answer;
            // The survival curve only has to be finer than the robots' error bars. Its times are odd numbers, which no front meets exactly.
            curve ??= [.. Enumerable.Range(0, 16).Select(i => (i + 0.937) / 5 * found.MeanTime.Value)];
            var loose = (query with { Times = curve, Tolerance = Math.Max(2e-4, found.Run.Tolerance!.Value), Solver = (options.Solver ?? new()) with { Effort = 0.2 * (options.Solver?.Effort ?? 1) } })
                .Ask(study, method, null, cancellation).Exits!;
            return new(new Exits(study, [.. found.Probabilities.Values], found.MeanTime, [.. loose.Survival], found.Run)) { CurveError = loose.Run.ErrorEstimate!.Value };
        }

        var master = study.Arena.Absorbs && study.Dimension > 1 ? null : Solve(Method.Master, 0, 0.2);
        Answer? reduced = null;
        string? noReduction = null;
        try
        {
            reduced = Solve(Method.FokkerPlanck, 0.2, 0.3);
        }
        catch (Exception error) when (error is ConvergenceException or StudyException { Subject: "transitions" or "field" })
        {
            noReduction = (error as StudyException)?.Cause ?? $"The reduced equation could not be solved. {error.Message}";
        }
        return Judge(study, master, reduced, (query with { Times = curve }).Ask(study, Method.Simulation, ProgressRelay.Part(progress, 0.3, 1), cancellation), options, noReduction);
    }

    internal static Validation Judge(Study study, Answer? master, Answer? reduced, Answer robots, ValidationOptions options, string? noReduction = null)
    {
        var test = new Agreement(robots, options.FalseAlarmRate);
        double? p = master is null ? null : test.PValue(master);
        var check = reduced is null ? null : ReductionCheck.Of(master ?? robots, reduced, options.ReductionShare);
        // Without the master equation the reduction is set against noisy robots, and fails only if they can tell it apart.
        if (master is null && check is { Holds: false } && test.PValue(reduced!) >= options.FalseAlarmRate) check = check with { Holds = true, WithinNoise = true };
        double sensitivity = test.Sensitivity(master);
        bool missesResponse = master is { Densities: [{ Time: null, Deviation: > ReductionCheck.Negligible }] } && test.PValueOfFlat() >= options.FalseAlarmRate;
        return new(study, master, reduced, robots, options.FalseAlarmRate)
        {
            PValue = p,
            Sensitivity = sensitivity,
            ReductionHolds = check?.Holds ?? false,
            ReductionError = check?.Error,
            Response = check?.Response ?? (robots.Exits is null ? (master ?? robots).Densities.Max(density => density.Deviation) : 1),
            Verdict = [
                Verdicts.Finding(study, master ?? robots),
                Verdicts.OnRobots(p, options.FalseAlarmRate, master),
                check is null ? noReduction! : Verdicts.OnReduction(check, robots.Exits is not null, master is not null, options.ReductionShare),
                Verdicts.OnSensitivity(sensitivity, robots, missesResponse)],
            Warnings = [.. new[] { master, reduced, robots }.OfType<Answer>()
                .SelectMany(answer => answer.Run.Warnings.Select((warning, i) => i == 0 && !answer.Run.Converged ? $"{answer.Run.Name}: {warning}" : warning)).Distinct()],
        };
    }
}
