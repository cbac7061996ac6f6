namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 5, with the master equation added: adaptive motif 2 with uniform turns in the plane.
/// Expect all three methods to follow the field. The reduction is 1.4e-5 from the master equation.
/// </summary>
internal static class Plane
{
    public static Exhibit Run(SimulationOptions? size = null)
    {
        var robot = new Robot(Catalogue.Adaptive(Catalogue.MaximaRate(), 1, 10, Turn.Uniform), speed: 0.01);
        var validation = new Study(robot, Arena.Plane(1, 1, 1 + 0.5 * Sin(2 * Pi * x) * Cos(3 * Pi * y))).Validate(
            new() { Simulation = size ?? new() { Robots = 1024, Duration = 200_000 } }
        );
        return new(validation.Plot(), "the reduction's error", validation.ReductionError!.Value);
    }
}
