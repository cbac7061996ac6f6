namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 3. Two robots with the same two rates, swapped, have the same D and reversal rate in every flat field.
/// Expect one to climb the ramp and the other to descend it, with robots on the solvers' curves. The climber's contrast is 2.62.
/// </summary>
internal static class Ramp
{
    public static Exhibit Run(SimulationOptions? size = null)
    {
        List<Curve> curves = [];
        List<double> contrasts = [];
        foreach (
            var (name, motif) in new[]
            {
                ("α = 9c + 1, β = 5", Catalogue.Motif1(9 * c + 1, 5)),
                ("α = 5, β = 9c + 1", Catalogue.Motif1(5, 9 * c + 1)),
            }
        )
        {
            var study = new Study(new Robot(motif, speed: 0.01), Arena.Line(length: 1, field: x));
            Density solved = MasterEquation.Stationary(study, bins: [20]),
                robots = Simulation.Stationary(study, [20], size);
            curves.Add(new(name, solved.Centres(), solved.Values) { Colour = contrasts.Count });
            curves.Add(new("", robots.Centres(), robots.Values, robots.StandardErrors) { Colour = contrasts.Count });
            contrasts.Add(solved.Contrast);
        }
        return new(
            Figure.Of(
                "Motif 1 on the ramp c = x: master equation (lines) and robots (points)",
                "x",
                "stationary density",
                [.. curves]
            ),
            "the climber's contrast",
            contrasts[0]
        );
    }
}
