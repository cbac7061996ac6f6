namespace MarkovianRobots;

/// <summary>
/// The master equation, its reduction and simulated robots side by side, with a verdict. Get one from
/// <see cref="Validator.Validate"/>.
/// </summary>
public sealed class Validation
{
    internal Validation(Study? study, Answer? master, Answer? fokkerPlanck, Answer robots, double falseAlarmRate)
    {
        Study = study;
        Master = master;
        FokkerPlanck = fokkerPlanck;
        Simulation = robots;
        FalseAlarmRate = falseAlarmRate;
    }

    /// <summary>
    /// The master equation's answer; null with absorbing walls in 2D and 3D, and for captures there that would need a
    /// huge grid.
    /// </summary>
    public Answer? Master { get; }

    /// <summary>The reduced equation's answer; null if the study has no reduction, or it was not solved.</summary>
    public Answer? FokkerPlanck { get; }

    /// <summary>The simulation's answer.</summary>
    public Answer Simulation { get; }

    /// <summary>Whether robots and master equation agree or disagree, or the test was inconclusive.</summary>
    public Outcome Outcome
    {
        get
        {
            if (!Conclusive)
                return Outcome.Inconclusive;
            return Agrees == true ? Outcome.Agree : Outcome.Disagree;
        }
    }

    /// <summary>
    /// False if there is no master solution, or if the run found no difference but could not have caught a tenth of
    /// the robots misplaced, at some time asked for.
    /// </summary>
    public bool Conclusive { get; internal init; }

    /// <summary>
    /// Whether no disagreement was found; null if there is no master solution to test against. It is evidence only if
    /// the test was <see cref="Conclusive"/>.
    /// </summary>
    public bool? Agrees => PValue is { } p ? p >= FalseAlarmRate : null;

    /// <summary>
    /// A bound on the probability of so large a difference between robots and master equation by chance, capped at
    /// one; null if there is no master solution.
    /// </summary>
    public double? PValue { get; internal init; }

    /// <summary>The largest probability of reporting a disagreement where there is none.</summary>
    public double FalseAlarmRate { get; }

    /// <summary>
    /// The difference that the test would find nine times in ten: in any one bin, as a share of the mean density; or in
    /// an exit probability, and as a share of the mean exit time.
    /// </summary>
    public double Sensitivity { get; internal init; }

    /// <summary>Whether the reduction's error is small beside the response. False if there is no reduction.</summary>
    public bool ReductionHolds { get; internal init; }

    /// <summary>False if the solvers' errors, or the robots' noise, could turn <see cref="ReductionHolds"/>.</summary>
    public bool ReductionConclusive { get; internal init; }

    /// <summary>
    /// The L1 distance of the reduced density from the master equation's (or, without one, from the robots'), at the
    /// worst time. For exits, the larger of that distance in the probabilities and the relative error of the mean time.
    /// Null if there is no reduction.
    /// </summary>
    public double? ReductionError { get; internal init; }

    /// <summary>
    /// What the error is set against: the L1 distance of the density from flat, at that time. One for exits.
    /// </summary>
    public double Response { get; internal init; }

    /// <summary>Whether each solver that gave an answer met its tolerance.</summary>
    public bool Converged => Master?.Run.Converged != false && FokkerPlanck?.Run.Converged != false;

    /// <summary>The findings in plain words.</summary>
    public IReadOnlyList<string> Verdict { get; internal init; } = [];

    /// <summary>The warnings of all three methods.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Study? Study { get; }

    /// <summary>The density whose peak is reported: a solver's at the last time, the master equation's first.</summary>
    internal Density? Headline => (Master ?? FokkerPlanck)?.Densities is [.., var last] ? last : null;

    internal IEnumerable<Answer> Answers => new[] { Master, FokkerPlanck, Simulation }.OfType<Answer>();

    /// <summary>Gives the result in words.</summary>
    /// <returns>The verdict and the warnings, a line each.</returns>
    public override string ToString() =>
        string.Join('\n', [.. Verdict, .. Warnings.Select(warning => $"Warning: {warning}")]);
}
