namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 6, with the master equation added: the same robot around a Gaussian source in space.
/// Expect a weak peak at the centre: the contrast over 8³ bins is 1.067.
/// </summary>
internal static class Space
{
    public static Exhibit Run(SimulationOptions? size = null)
    {
        var robot = new Robot(Catalogue.Adaptive(Catalogue.MaximaRate(), 1, 10, Turn.Uniform), speed: 0.01);
        var source = 0.5 + Exp(-(Pow(x - 0.5, 2) + Pow(y - 0.5, 2) + Pow(z - 0.5, 2)) / 0.03);
        var validation = new Study(robot, Arena.Space(1, 1, 1, source)).Validate(
            new() { Simulation = size ?? new() { Robots = 1024, Duration = 600_000 } }
        );
        return new(validation.Plot(), "the contrast", validation.Master!.Densities[0].Contrast);
    }
}
