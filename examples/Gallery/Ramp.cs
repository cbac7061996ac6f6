namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 3. Two robots with the same two rates, swapped, have the same D and reversal rate in every flat
/// field. Expect one to climb the ramp and the other to descend it, with robots on the solvers' curves.
/// The climber's contrast is 2.62.
/// </summary>
internal static class Ramp
{
    private const int Bins = 20;

    public static Exhibit Run(SimulationOptions? size = null)
    {
        var climber = Solve(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), size);
        var descender = Solve(Catalogue.Motif1(alpha: 5, beta: 9 * c + 1), size);

        var figure = Figure.Of(
            "Motif 1 on the ramp c = x: master equation (lines) and robots (points)",
            "x",
            "stationary density",
            [.. climber.Curves("α = 9c + 1, β = 5", colour: 0), .. descender.Curves("α = 5, β = 9c + 1", colour: 1)]
        );
        return new(figure, "the climber's contrast", climber.Solved.Contrast);
    }

    private static Densities Solve(Motif motif, SimulationOptions? size)
    {
        var study = new Study(new Robot(motif, speed: 0.01), Arena.Line(length: 1, field: x));
        var solved = MasterEquation.Stationary(study, bins: [Bins]);
        var simulated = Simulation.Stationary(study, [Bins], size);
        return new(solved, simulated);
    }

    private sealed record Densities(Density Solved, Density Simulated)
    {
        // A line, and points that share its colour and its entry in the legend.
        public Curve[] Curves(string name, int colour) =>
            [
                new(name, Solved.Centres(), Solved.Values) { Colour = colour },
                new("", Simulated.Centres(), Simulated.Values, Simulated.StandardErrors) { Colour = colour },
            ];
    }
}
