namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 4a–d. Adaptive motif 2 finds maxima, minima or a target value by the choice of β(c) alone; the landscape is ours.
/// Expect densities that follow the field, mirror it, and peak at c = 1. The target seeker's contrast is near the bound 10^(20/101) = 1.578.
/// </summary>
internal static class Tasks
{
    public static Exhibit Run()
    {
        Arena landscape = Arena.Line(1, 1 + 0.5 * Sin(4 * Pi * x) + 0.3 * Cos(10 * Pi * x)),
            slope = Arena.Line(1, 2 * x);
        (string Name, Formula Beta, Arena Arena)[] tasks =
        [
            ("maxima", Catalogue.MaximaRate(), landscape),
            ("minima", Catalogue.MinimaRate(), landscape),
            ("c = 1 on the ramp c = 2x", Catalogue.TargetRate(), slope),
        ];
        Density[] densities =
        [
            .. tasks.Select(task =>
                MasterEquation.Stationary(
                    new(new Robot(Catalogue.Adaptive(task.Beta, 1, 10), speed: 0.01), task.Arena),
                    bins: [200]
                )
            ),
        ];
        Curve[] curves =
        [
            .. tasks.Select(
                (task, i) => new Curve(task.Name, densities[i].Centres(), densities[i].Values) { Colour = i }
            ),
        ];
        double[] levels = [.. Enumerable.Range(0, 101).Select(i => i / 50.0)],
            places = densities[0].Centres();
        return new(
            Figure.Grid(
                2,
                Figure.Of(
                    "The designs",
                    "c",
                    "β",
                    [.. tasks.Select(task => new Curve(task.Name, levels, task.Beta.Evaluate("c", levels)))]
                ),
                Figure.Of(
                    "The landscape",
                    "x",
                    "c",
                    new Curve("c", places, landscape.Field.Evaluate("x", places)) { Colour = 6 }
                ),
                Figure.Of("Seeking c = 1 on the ramp c = 2x", "x", "stationary density", curves[2]),
                Figure.Of("Seeking extremes of the landscape", "x", "stationary density", curves[..2])
            ),
            "the target seeker's contrast",
            densities[2].Contrast
        );
    }
}
