namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 4a–d. Adaptive motif 2 finds maxima, minima or a target value by the choice of β(c) alone; the
/// landscape is ours. Expect densities that follow the field, mirror it, and peak at c = 1.
/// The target seeker's contrast is near the bound 10^(20/101) = 1.578.
/// </summary>
internal static class Tasks
{
    private const int Bins = 200;
    private const int FieldColour = 6;

    public static Exhibit Run()
    {
        var landscape = Arena.Line(length: 1, field: 1 + 0.5 * Sin(4 * Pi * x) + 0.3 * Cos(10 * Pi * x));
        var ramp = Arena.Line(length: 1, field: 2 * x);
        var maxima = Solve("maxima", Catalogue.MaximaRate(), landscape, colour: 0);
        var minima = Solve("minima", Catalogue.MinimaRate(), landscape, colour: 1);
        var target = Solve("c = 1 on the ramp c = 2x", Catalogue.TargetRate(), ramp, colour: 2);

        var figure = Figure.Grid(
            columns: 2,
            PlotDesigns(maxima, minima, target),
            PlotField(landscape, maxima.Density.Centres()),
            PlotDensities("Seeking c = 1 on the ramp c = 2x", target),
            PlotDensities("Seeking extremes of the landscape", maxima, minima)
        );
        return new(figure, "the target seeker's contrast", target.Density.Contrast);
    }

    private static Seeker Solve(string name, Formula beta, Arena arena, int colour)
    {
        var robot = new Robot(Catalogue.Adaptive(beta, low: 1, high: 10), speed: 0.01);
        var density = MasterEquation.Stationary(new Study(robot, arena), bins: [Bins]);
        return new(name, beta, density, colour);
    }

    private static Figure PlotDesigns(params Seeker[] seekers)
    {
        const double HighestField = 2;
        const int Intervals = 100;
        double[] fieldValues =
        [
            .. Enumerable.Range(0, Intervals + 1).Select(point => HighestField * point / Intervals),
        ];
        Curve Design(Seeker seeker) => new(seeker.Name, fieldValues, seeker.Beta.Evaluate("c", fieldValues));

        return Figure.Of("The designs", "c", "β", [.. seekers.Select(Design)]);
    }

    private static Figure PlotField(Arena landscape, double[] positions)
    {
        var field = new Curve("c", positions, landscape.Field.Evaluate("x", positions)) { Colour = FieldColour };
        return Figure.Of("The landscape", "x", "c", field);
    }

    private static Figure PlotDensities(string title, params Seeker[] seekers)
    {
        static Curve CurveOf(Seeker seeker) =>
            new(seeker.Name, seeker.Density.Centres(), seeker.Density.Values) { Colour = seeker.Colour };

        return Figure.Of(title, "x", "stationary density", [.. seekers.Select(CurveOf)]);
    }

    private sealed record Seeker(string Name, Formula Beta, Density Density, int Colour);
}
