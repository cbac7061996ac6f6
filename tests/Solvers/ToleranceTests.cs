using System.Text.Json;

namespace MarkovianRobots.Tests;

/// <summary>What a solver does with a tolerance that it cannot reach.</summary>
public class ToleranceTests
{
    [Test, Category("Slow"), Explicit]
    public void A_tolerance_out_of_reach_costs_no_accuracy_in_time()
    {
        var options = new SolverOptions { Effort = 0.01 };

        // On its ring this study reaches any tolerance. Between mirrors its start has kinks.
        var ring = Input("gives-up");
        var study = new Study(ring.Robot, ring.Arena.WithWalls(Axis.X, Wall.Reflecting, Wall.Reflecting), ring.Start);
        RunRecord Solve(double tolerance) =>
            MasterEquation.Evolve(study, times: [0.3], tolerance, bins: [20], options).Run;

        double[] errors = ErrorEstimates(Solve, tolerances: [1e-2, 1e-4, 1e-7, 1e-11]);
        ShouldNotWorsen(errors);
        Assert.That(errors[^1], Is.InRange(1e-11, 1e-4));
    }

    [Test, Category("Slow"), Explicit]
    public void A_tolerance_out_of_reach_costs_no_accuracy_in_the_plane()
    {
        var options = new SolverOptions { Effort = 0.002 };
        RunRecord Solve(double tolerance) =>
            MasterEquation.Stationary(Case("plane"), tolerance, bins: [4], options).Run;

        double[] errors = ErrorEstimates(Solve, tolerances: [1e-3, 1e-5, 1e-8]);
        ShouldNotWorsen(errors);
        Assert.That(errors[^1], Is.InRange(1e-8, 1e-3));
    }

    [Test, Category("Slow"), Explicit]
    public void Waves_on_a_ring_reach_the_default_tolerance() =>
        Assert.That(MasterEquation.Evolve(Input("gives-up"), times: [0.3, 3], bins: [20]).Run.Converged);

    [Test]
    public void Each_time_has_its_own_error()
    {
        // A point start has sharp fronts at the first time, and has spread evenly by the second.
        var study = new Study(new Robot(Catalogue.Memoryless(1), 1), Arena.Line(2, 0), Start.At(0.7));
        var options = new SolverOptions { Effort = 0.01 };
        var evolution = MasterEquation.Evolve(study, times: [0.55, 40], tolerance: 1e-9, bins: [10], options);
        double[] errors = [.. evolution.Densities.Select(density => density.ErrorEstimate.Value)];

        Assert.That(errors[0], Is.GreaterThan(1e-9).And.EqualTo(evolution.Run.ErrorEstimate));
        Assert.That(errors[1], Is.LessThan(1e-9));
        Assert.That(evolution.Densities[1].Deviation, Is.LessThan(1e-5));
        Assert.That(evolution.Run.Warnings[0], Does.Contain("not reached at t = 0.55:"));

        var json = JsonDocument.Parse(evolution.Report().Json).RootElement;
        Assert.That(Flat(json.GetProperty("error_estimates")), Is.EqualTo(errors));
    }

    [Test]
    public void Rounding_is_not_called_a_lack_of_effort()
    {
        var run = FokkerPlanck.Stationary(Ramp(0.05), tolerance: 1e-14).Run;
        Assert.That(run.LackedResources, Is.False);
        Assert.That(run.Warnings, Has.None.Contain("work"));
    }

    private static double[] ErrorEstimates(Func<double, RunRecord> solve, double[] tolerances) =>
        Array.ConvertAll(tolerances, tolerance => solve(tolerance).ErrorEstimate.Value);

    // Two estimates of one grid's error differ a little with the accuracy of its steps.
    private static void ShouldNotWorsen(double[] errors)
    {
        foreach (var (looser, tighter) in errors.Zip(errors.Skip(1)))
            Assert.That(tighter, Is.LessThan(1.1 * looser));
    }
}
