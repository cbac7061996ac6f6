using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>The best parameters that a search found, and what the master equation says of them.</summary>
public sealed class Optimum
{
    private readonly Objective objective;
    private readonly Method method;
    private readonly Answer? master,
        reduced;

    internal Optimum(
        Study study,
        Dictionary<string, double> parameters,
        Objective objective,
        Method method,
        double value,
        int evaluations,
        List<string> warnings,
        CancellationToken cancellation
    )
    {
        (Study, Parameters, this.objective, this.method, Value, Evaluations) = (
            study,
            parameters.AsReadOnly(),
            objective,
            method,
            value,
            evaluations
        );
        T? Try<T>(Func<T> step, string what)
        {
            try
            {
                return step();
            }
            catch (Exception error) when (error is StudyException or ConvergenceException)
            {
                warnings.Add($"{what}: {(error as StudyException)?.Cause ?? error.Message}");
                return default;
            }
        }

        const string Unconfirmed = "The optimum could not be confirmed with the master equation";
        ConfirmedValue =
            method == Method.Master
                ? value
                : Try<double?>(() => objective.Evaluate(study, Method.Master, cancellation), Unconfirmed);
        var query = new Query(study.Domain.Absorbs);
        if (ConfirmedValue is not null && (study.Domain.Absorbs || !study.Arena.Changes))
            (master, reduced) = (
                Try(
                    () => query.Ask(study, Method.Master, null, cancellation),
                    "There is no master solution to compare"
                ),
                Try(() => query.Ask(study, Method.FokkerPlanck, null, cancellation), "There is no reduced solution")
            );
        // An objective of the user's own may have no stationary density behind it; its two values are then all there is to compare.
        ReductionHolds =
            master is not null ? reduced is not null && ReductionCheck.Of(master, reduced).Holds
            : ConfirmedValue is { } confirmed && method != Method.Master
                ? Math.Abs(confirmed - value) <= 0.05 * Math.Abs(confirmed)
            : null;
        if (ReductionHolds == false)
        {
            warnings.Insert(
                0,
                method == Method.Master
                    ? "This design works where the reduction fails, so its f and D do not explain it."
                    : "The optimum lies where the reduction fails, so its value by Fokker–Planck cannot be trusted. Optimise with the master equation, or bound the parameters so that runs stay short."
            );
        }
        Warnings = warnings.AsReadOnly();
    }

    /// <summary>The best values.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>The study at those values.</summary>
    public Study Study { get; }

    /// <summary>The objective there, by the equation that the search used.</summary>
    public double Value { get; }

    /// <summary>The objective there by the master equation; null if that could not be solved.</summary>
    public double? ConfirmedValue { get; }

    /// <summary>Whether the reduction holds at the optimum, by the rule of a validation; null if that could not be decided.</summary>
    public bool? ReductionHolds { get; }

    /// <summary>How often the objective was computed.</summary>
    public int Evaluations { get; }

    /// <summary>Anything that a user should know before using the design.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The optimum, with its study as design.toml.</summary>
    public Report Report()
    {
        JsonObject Json() =>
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
        void Fill(Page page)
        {
            page.Box(Findings()).Warnings(Warnings);
            if (master is { Exits: null })
                page.Figure("density", DensityFigures.Compare([.. master.Densities, .. reduced?.Densities ?? []]));
            if (StudyWriter.TryWrite(Study) is { } text)
                page.File("design.toml", Output.Text(text));
            Reports.Describe(page, Study);
        }

        return new("optimum", "Optimum", Study, () => string.Join('\n', Findings()), Json, Fill)
        {
            Warnings = Warnings,
        };
    }

    /// <summary>The values, the confirmation and any warnings.</summary>
    public override string ToString() => Report().ToString();

    private string[] Findings() =>
        [
            $"The best {objective.Name} is {Value.Text(5)}, at {Words.List(Parameters.Select(pair => $"{pair.Key} = {pair.Value.Text(5)}"))} ({Evaluations.Count()} evaluations).",
            ConfirmedValue is { } confirmed
                ? $"The master equation gives {confirmed.Text(5)} there{ReductionHolds switch { true => ", and the reduction holds.", false => ", and the reduction does NOT hold.", _ => "." }}"
                : "The master equation did not confirm it.",
        ];
}
