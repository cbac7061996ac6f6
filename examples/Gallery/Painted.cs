namespace MarkovianRobots.Gallery;

/// <summary>
/// A picture painted with light-driven robots. They swim faster in the light, so they gather in the dark: P ∝ 1/v.
/// The designed light is the picture's negative. Expect the master equation and the robots to show the picture, which
/// the master equation misses by less than 0.01 in L1.
/// </summary>
internal static class Painted
{
    private const int Pixels = 128;

    /// <summary>The density of the brightest tone over that of the darkest. The robots could reach 6.</summary>
    private const double Contrast = 5;

    private static readonly SimulationOptions FullSize = new() { Robots = 20_000, Duration = 400 };

    public static Exhibit Run(int bins = Pixels, SimulationOptions? size = null)
    {
        var motif = Motif.Empty.Transition("swim", "swim", rate: 1, Turn.Uniform);
        var swimmer = new Robot(motif, speed: "0.1 + 0.5*light");
        var dish = new Study(swimmer, Arena.Plane(width: 1, height: 1, [("light", 0)]));

        var options = new PaintingOptions
        {
            FieldRange = new(0, 1),
            Bins = [bins],
            Tolerance = 1e-2,
        };
        var painting = Painting.ForDensity(Picture(), dish, options);
        var robots = Simulation.Stationary(painting.Study, [bins], size ?? FullSize);
        return new(painting.Plot(robots), "the master equation's miss", painting.Error);
    }

    private static Formula Picture()
    {
        double[] centres = [.. Enumerable.Range(0, Pixels).Select(pixel => (pixel + 0.5) / Pixels)];
        var densities = new double[Pixels, Pixels];
        foreach (var (column, across) in centres.Index())
        {
            foreach (var (row, up) in centres.Index())
                densities[column, row] = double.Lerp(1, Contrast, Landscape.ToneAt(across, up));
        }
        return Field.FromArray(centres, centres, densities);
    }
}
