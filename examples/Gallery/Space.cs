namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 6, with the master equation added: the robot of <see cref="Plane"/> around a Gaussian source in
/// space. Expect a weak peak at the centre: the contrast over 8³ bins is 1.067.
/// </summary>
internal static class Space
{
    private static readonly SimulationOptions FullSize = new() { Robots = 1024, Duration = 600_000 };

    public static Exhibit Run(SimulationOptions? size = null)
    {
        var motif = Catalogue.Adaptive(Catalogue.MaximaRate(), low: 1, high: 10, Turn.Uniform);
        var squaredDistance = Pow(x - 0.5, 2) + Pow(y - 0.5, 2) + Pow(z - 0.5, 2);
        var source = 0.5 + Exp(-squaredDistance / 0.03);
        var study = new Study(new Robot(motif, speed: 0.01), Arena.Space(width: 1, height: 1, depth: 1, source));

        var validation = study.Validate(new() { Simulation = size ?? FullSize });
        return new(validation.Plot(), "the contrast", validation.Master!.Densities[0].Contrast);
    }
}
