namespace MarkovianRobots;

/// <summary>The best point that an <see cref="OptimumSearch"/> met.</summary>
/// <param name="Parameters">The parameters' values there.</param>
/// <param name="Value">The objective there.</param>
/// <param name="Evaluations">How many points the search tried.</param>
/// <param name="Warnings">Reasons to think that a better point exists.</param>
internal sealed record SearchOutcome(
    Dictionary<string, double> Parameters,
    double Value,
    int Evaluations,
    IReadOnlyList<string> Warnings
);
