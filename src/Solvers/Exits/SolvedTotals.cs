namespace MarkovianRobots;

/// <summary>The totals of exits, and the record of their solve.</summary>
internal sealed record SolvedTotals(ExitTotals Totals, RunRecord Run)
{
    public double Error => Run.ErrorEstimate!.Value;
}
