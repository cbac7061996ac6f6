namespace MarkovianRobots;

/// <summary>
/// What the master equation says of the best study that a search found. Building one runs the solvers; a solver's
/// failure becomes a warning.
/// </summary>
internal sealed class OptimumConfirmation
{
    /// <summary>An objective's two values agree if they differ by at most this share of the master's.</summary>
    private const double AgreementShare = 0.05;

    private readonly bool searchUsedMaster;
    private readonly List<string> failures = [];

    /// <param name="study">The best study.</param>
    /// <param name="objective">The objective.</param>
    /// <param name="method">The equation that the search used.</param>
    /// <param name="searchValue">The objective's value by that equation.</param>
    /// <param name="cancellation">Stops the solvers.</param>
    public OptimumConfirmation(
        Study study,
        Objective objective,
        Method method,
        double searchValue,
        CancellationToken cancellation
    )
    {
        searchUsedMaster = method switch
        {
            Method.Master => true,
            Method.FokkerPlanck or Method.Simulation => false,
        };

        double? ByMaster() => objective.Evaluate(study, Method.Master, cancellation);
        Value = searchUsedMaster
            ? searchValue
            : Attempt(ByMaster, "The optimum could not be confirmed with the master equation");

        bool hasExitsOrSteadyState = study.Domain.Absorbs || !study.Arena.Changes;
        if (Value is not null && hasExitsOrSteadyState)
        {
            var query = new Query(
                Exits: study.Domain.Absorbs,
                Bins: study.Domain.Absorbs ? null : BinsFor(study.Arena)
            );
            Answer Solve(Method equation) => query.Ask(study, equation, progress: null, cancellation);
            Master = Attempt(() => Solve(Method.Master), "There is no master solution to compare");
            Reduced = Attempt(() => Solve(Method.FokkerPlanck), "There is no reduced solution");
        }
        ReductionHolds = JudgeReduction(searchValue);
    }

    /// <summary>The objective by the master equation; null if that could not be solved.</summary>
    public double? Value { get; }

    /// <summary>The study's exits if a wall absorbs, or else its stationary density; null if there are none.</summary>
    public Answer? Master { get; }

    /// <summary>The same by the Fokker–Planck equation.</summary>
    public Answer? Reduced { get; }

    /// <summary>Null if it could not be decided.</summary>
    public bool? ReductionHolds { get; }

    /// <summary>A warning for each solve that failed.</summary>
    public IReadOnlyList<string> Failures => failures;

    /// <summary>What it means that the reduction fails; null unless it does.</summary>
    public string? ReductionWarning
    {
        get
        {
            if (ReductionHolds != false)
                return null;
            if (searchUsedMaster)
                return "This design works where the reduction fails, so its f and D do not explain it.";
            return "The optimum lies where the reduction fails, so its value by Fokker–Planck cannot be trusted. "
                + "Optimise with the master equation, or bound the parameters so that runs stay short.";
        }
    }

    /// <summary>On bins that average the fields away, any two densities would agree.</summary>
    private static int[] BinsFor(Arena arena) =>
        FinerBins.Resolving(Binning.For(arena, bins: null), RobotMeans.FieldsOf(arena)).Counts;

    private bool? JudgeReduction(double searchValue)
    {
        if (Master is not null)
            return Reduced is not null && ReductionCheck.Of(Master, Reduced).Holds;

        // An objective of the user's own may have no stationary density behind it. Its two values are then all there is
        // to compare.
        if (searchUsedMaster || Value is not { } confirmed)
            return null;
        return Math.Abs(confirmed - searchValue) <= AgreementShare * Math.Abs(confirmed);
    }

    /// <summary>Runs a solve. If it fails, adds that to the <see cref="Failures"/> and gives null.</summary>
    private T? Attempt<T>(Func<T> solve, string consequence)
    {
        try
        {
            return solve();
        }
        catch (StudyException error)
        {
            failures.Add($"{consequence}: {error.Cause}");
        }
        catch (ConvergenceException error)
        {
            failures.Add($"{consequence}: {error.Message}");
        }
        return default;
    }
}
