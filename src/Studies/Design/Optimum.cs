using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>
/// The best parameters that the <see cref="Optimiser"/> found, and what the master equation says of them.
/// </summary>
public sealed class Optimum
{
    private const int Digits = 5;

    private readonly Objective objective;
    private readonly Method method;
    private readonly OptimumConfirmation confirmation;

    internal Optimum(
        Study study,
        Objective objective,
        Method method,
        SearchOutcome outcome,
        OptimumConfirmation confirmation
    )
    {
        this.objective = objective;
        this.method = method;
        this.confirmation = confirmation;
        Study = study;
        Parameters = outcome.Parameters.AsReadOnly();
        Value = outcome.Value;
        Evaluations = outcome.Evaluations;

        List<string> warnings = [.. outcome.Warnings, .. confirmation.Failures];
        if (confirmation.ReductionWarning is { } gravest)
            warnings.Insert(0, gravest);
        Warnings = warnings.AsReadOnly();
    }

    /// <summary>The best value of each parameter that had bounds, by name.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>The study at those values.</summary>
    public Study Study { get; }

    /// <summary>The objective there, by the equation that the search used.</summary>
    public double Value { get; }

    /// <summary>The objective there by the master equation; null if that could not be solved.</summary>
    public double? ConfirmedValue => confirmation.Value;

    /// <summary>
    /// Whether the reduction holds at the optimum, by the rule of a validation. Where the master equation has no exits
    /// or stationary density to compare, it is whether the objective's two values agree within 5 %. Null if it could
    /// not be decided.
    /// </summary>
    public bool? ReductionHolds => confirmation.ReductionHolds;

    /// <summary>How many sets of values the search tried, those that gave no valid study included.</summary>
    public int Evaluations { get; }

    /// <summary>Anything that a user should know before using the design.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Presents the optimum as the tool does.</summary>
    /// <returns>The findings, with the study as design.toml if a file can hold it.</returns>
    public Report Report() => new("optimum", "Optimum", Study, Summary, Json, Fill) { Warnings = Warnings };

    /// <summary>Summarises the optimum.</summary>
    /// <returns>The values, the confirmation and any warnings.</returns>
    public override string ToString() => Report().ToString();

    private string Summary() => string.Join('\n', Findings());

    private JsonObject Json() =>
        new()
        {
            ["objective"] = objective.Name,
            ["method"] = ResultJson.MethodName(method),
            ["parameters"] = ResultJson.Keyed(Parameters.Select(pair => (pair.Key, ResultJson.Number(pair.Value)))),
            ["value"] = ResultJson.Number(Value),
            ["confirmed_value"] = ResultJson.Number(ConfirmedValue),
            ["reduction_holds"] = ReductionHolds,
            ["evaluations"] = Evaluations,
            ["warnings"] = ResultJson.Texts(Warnings),
        };

    private void Fill(Page page)
    {
        page.Box(Findings()).Warnings(Warnings);
        if (confirmation.Master is { Exits: null } master)
        {
            var reduced = confirmation.Reduced?.Densities ?? [];
            page.Figure("density", DensityFigures.Compare([.. master.Densities, .. reduced]));
        }
        InverseDesignReport.AddStudy(page, Study);
    }

    private string[] Findings() => [OnBest(), OnConfirmation()];

    private string OnBest()
    {
        string values = Words.List(Parameters.Select(pair => $"{pair.Key} = {pair.Value.Text(Digits)}"));
        return $"The best {objective.Name} is {Value.Text(Digits)}, at {values} ({Evaluations.Count()} evaluations).";
    }

    private string OnConfirmation()
    {
        if (ConfirmedValue is not { } confirmed)
            return "The master equation did not confirm it.";

        string onReduction = ReductionHolds switch
        {
            true => ", and the reduction holds",
            false => ", and the reduction does NOT hold",
            null => "",
        };
        return $"The master equation gives {confirmed.Text(Digits)} there{onReduction}.";
    }
}
