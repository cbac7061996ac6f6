using System.Globalization;
using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>A solve that is refused says what to do, and one that is cancelled stops.</summary>
public class StoppedSolveTests
{
    [Test]
    public void A_solve_that_does_not_fit_is_refused_with_a_tolerance_that_does()
    {
        var options = new SolverOptions { MemoryLimit = 40_000_000 };
        Density Solve(double tolerance) => MasterEquation.Stationary(Case("plane"), tolerance, options: options);

        // The remedy begins "A tolerance of 1e-5 would fit."
        string remedy = Refused(() => Solve(1e-11), "MB", "would fit").Remedy;
        double suggested = double.Parse(remedy.Split(' ')[3], CultureInfo.InvariantCulture);
        Assert.That(Solve(suggested).Run.Converged);
    }

    [Test]
    public void Long_calls_report_progress_and_can_be_cancelled([Values] Method method)
    {
        using var stop = new CancellationTokenSource();
        var cancelAtFirstReport = new ProgressRelay(_ => stop.Cancel());
        var query = Stationary with { Tolerance = 1e-7 };
        Assert.Catch<OperationCanceledException>(() =>
            query.Ask(Case("space"), method, cancelAtFirstReport, stop.Token)
        );
    }

    [Test]
    public void A_missing_stationary_density_names_what_to_ask_for([Values] Method method)
    {
        Refused(() => Stationary.Ask(Case("exit-ramp"), method), "a wall absorbs", "exit command");
        Refused(() => Stationary.Ask(Case("pulsing"), method), "changes in time", "--times");
        Refused(() => new Query(Exits: true).Ask(Case("ramp-up"), method), "no wall absorbs");
    }
}
