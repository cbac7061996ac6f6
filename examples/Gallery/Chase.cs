namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 4e–i. A Gaussian signal travels round a ring; its height 1 and width 0.05 are ours.
/// Expect robots to follow it up to about the estimated critical speed of 3e-4, and to fall behind beyond.
/// </summary>
internal static class Chase
{
    public static Exhibit Run()
    {
        var robot = new Robot(Catalogue.Adaptive(Catalogue.MaximaRate(), 1, 10), speed: 0.01);
        var ring = Arena.Line(1, Exp(-Pow((x - 0.5) / 0.05, 2) / 2), Wall.Periodic);
        var curve = ChaseCurve.Compute(new(robot, ring), Variation.Logarithmic("speed", 1e-5, 1e-2, 40).Values);
        Figure SpaceTime(double speed, string title) =>
            MasterEquation
                .Evolve(
                    new(robot, ring.WithFieldVelocity(speed)),
                    Enumerable.Range(0, 51).Select(i => i / (50 * speed)),
                    1e-4,
                    [50]
                )
                .PlotSpaceTime(title);
        return new(
            Figure.Grid(
                1,
                curve.Plot(),
                Figure.Grid(
                    2,
                    SpaceTime(1e-4, "Density at the speed 1e-4"),
                    SpaceTime(3e-3, "Density at the speed 3e-3")
                )
            ),
            "the critical speed",
            curve.CriticalSpeed!.Value
        );
    }
}
