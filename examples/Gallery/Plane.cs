namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 5, with the master equation added: adaptive motif 2 with uniform turns in the plane.
/// Expect all three methods to follow the field. The reduction is 1.4e-5 from the master equation.
/// </summary>
internal static class Plane
{
    private static readonly SimulationOptions FullSize = new() { Robots = 1024, Duration = 200_000 };

    public static Exhibit Run(SimulationOptions? size = null)
    {
        var motif = Catalogue.Adaptive(Catalogue.MaximaRate(), low: 1, high: 10, Turn.Uniform);
        var field = 1 + 0.5 * Sin(2 * Pi * x) * Cos(3 * Pi * y);
        var study = new Study(new Robot(motif, speed: 0.01), Arena.Plane(width: 1, height: 1, field));

        var validation = study.Validate(new() { Simulation = size ?? FullSize });
        return new(validation.Plot(), "the reduction's error", validation.ReductionError!.Value);
    }
}
