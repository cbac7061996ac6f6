namespace MarkovianRobots.Benchmarks;

/// <summary>
/// Long simulations against the master equation; z is a bin's difference in standard errors.
/// Without a bias, expect a root mean square of z near 1, and no small p.
/// </summary>
internal static class Bias
{
    private const int RobotCount = 8192;

    // Far below the simulations' standard errors.
    private const double SolverTolerance = 1e-5;

    public static void Measure()
    {
        var ramp = Cases.Load("ramp-up");
        var plane = Cases.Load("plane-fast");
        var fasterRamp = new Study(new Robot(ramp.Robot.Motif, speed: 0.1), ramp.Arena);
        var straightRuns = new Study(new Robot(plane.Robot.Motif, speed: 0.5), plane.Arena);

        Table.Header("Study", "Mean standard error", "Root mean square of z", "p");
        Compare("ramp-up at speed 0.1", fasterRamp, duration: 500_000);
        Compare("ramp-fast", Cases.Load("ramp-fast"), duration: 350_000);
        Compare("plane-fast without Dr", straightRuns, duration: 30_000);
        Compare("plane-fast", plane, duration: 1000);

        Compare("light-driven", Cases.Load("light-driven"), duration: 3000);
        Compare("a tenfold jump in speed", AcrossEdge(diffusivity: 0), duration: 10_000);
        Compare("the same with D0 = 0.01", AcrossEdge(diffusivity: 0.01), duration: 100);
    }

    private static Study AcrossEdge(double diffusivity) =>
        new(new Robot(Catalogue.Memoryless(2), "0.1 + 0.9*c", diffusivity), Arena.Line(1, "step(x - 0.5)"));

    private static void Compare(string name, Study study, double duration)
    {
        int[] bins = study.Arena.Dimension == 1 ? [10] : [3, 3];
        var validation = study.Validate(
            new()
            {
                Bins = bins,
                Tolerance = SolverTolerance,
                Simulation = new() { Robots = RobotCount, Duration = duration },
            }
        );
        var simulated = validation.Simulation.Densities[0].Values;
        var standardErrors = validation.Simulation.Densities[0].StandardErrors!;
        var exact = validation.Master!.Densities[0].Values;

        var scores = simulated.Select((value, bin) => (value - exact[bin]) / standardErrors[bin]);
        double rootMeanSquare = Math.Sqrt(scores.Average(score => Math.Pow(score, 2)));
        double errorPercent = 100 * standardErrors.Sum() / simulated.Sum();
        Table.Row(name, $"{errorPercent:0.000} %", $"{rootMeanSquare:0.00}", $"{validation.PValue:0.00}");
    }
}
